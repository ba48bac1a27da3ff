"""The commands `render` and `templates`."""

from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from typing import Any

import click

from chartgen.cli import options
from chartgen.cli.options import FILE, completing, number, one_of
from chartgen.cli.printing import Listing, show


def _template_names() -> Iterable[str]:
    from chartgen.chart.template import built_in_templates

    return built_in_templates()


_OPTIONS_BY_JOB = {
    "The page": "output page paper panel lang title font",
    "What the chart shows (see chartgen templates)": "model constants centre anchor patches steps values seed",
    "For a printer or a press": "device dither intent pdfx tag linearization",
    "For a display or an image": "size dpi bits gamma background",
    "How it is viewed": "surround surround_y white_luminance adapt flare contrast_step",
    "Your own colours": "colours sheet set columns illuminant observer",
    "Tests and worksheets": "copies repeats distance",
    "For an instrument": "instrument manifest ti1 ti2 device_class",
}


@click.command(cls=options.Command, groups=_OPTIONS_BY_JOB)
@click.argument("template", shell_complete=completing(_template_names))
@click.option("-o", "--output", type=FILE, required=True, help="A .pdf, .ps, .eps, .png, .tif, .svg or .html file.")
@options.model
@options.viewing
@options.centre
@click.option(
    "--colours", "--colors", type=FILE, help="A table of named colours or a swatch file, for colour-tolerance."
)
@options.table_of_colours
@click.option("--values", is_flag=True, default=None, help="Add a page with each patch's device values and Lab.")
@options.anchor
@click.option("--patches", type=int, help="Patches in each series, or levels of a target.")
@click.option("--step", "steps", type=number, multiple=True, help="A step in JND. Repeatable.")
@click.option("--repeats", type=int, help="How often a target or a blind test shows each level.")
@click.option("--copies", type=int, help="So many different worksheets, with their solutions in NAME-key.pdf.")
@click.option("--seed", type=int, help="For shuffling, exercises, blind tests and dither.")
@click.option("--instrument", type=one_of("i1pro", "colormunki"), help="Sizes the patches of a target.")
@click.option("--distance", type=number, help="Viewing distance of a blind test, in mm (400).")
@click.option(
    "--page",
    metavar="STYLE",
    help="slides (a panel on each), figure (one panel, for a paper), sheet, plain, simple, screen, captioned or bare.",
)
@options.paper
@options.language
@click.option("--title", help="The title at the foot of each page.")
@click.option(
    "--font", type=FILE, multiple=True, help="A .ttf, .ttc or .otf for characters that ours lack. Repeatable."
)
@click.option("--panel", metavar="CODE", help="Write only this panel, cropped.")
@options.device(
    "srgb (default), gray, cmyk, cmy, display-p3, adobe-rgb, rec709, rec2020, rec2100-pq, PROFILE.icc, "
    "or a measurement file.",
)
@click.option(
    "--adapt/--no-adapt", default=None, help="Make the surround the device's neutral (print: yes; RGB image: no)."
)
@click.option("--gamma", type=number, help="Give a named RGB space this pure power as its curve, such as 2.4.")
@options.intent
@click.option("--pdfx", is_flag=True, default=None, help="Write PDF/X-4, for a printer's profile as --device.")
@click.option("--tag", is_flag=True, default=None, help="Make a PDF carry the device's profile.")
@click.option("--linearization", metavar="FILE.cal", type=FILE, help="Apply these correction curves.")
@click.option("--flare", type=number, metavar="PERCENT", help="Reflected room light, as a share of white.")
@click.option("--contrast-step", type=int, metavar="1..8", help="Room light as an ISO 9241-306 contrast step.")
@click.option(
    "--size", metavar="WxH", help="An image's exact size in pixels, or a name such as 4K (for a screen, 1920x1080)."
)
@click.option("--background", type=one_of("surround", "black"), help="What frames for a meter stand on (surround).")
@click.option("--dpi", type=number, help="Pixels per inch of a paper page as an image (150).")
@click.option("--bits", type=one_of("8", "10", "16"), help="Bits for each channel of an image (8).")
@click.option(
    "--dither/--no-dither",
    default=None,
    help="Carry the steps through 8 bits (on for 8- and 10-bit images, checks and blind tests; else off).",
)
@click.option("--manifest", metavar="FILE.json", type=FILE, help="Also write where each patch is, and what it holds.")
@click.option("--ti1", type=FILE, help="Also write an Argyll target for dispread.")
@click.option("--ti2", type=FILE, help="Also write an Argyll layout for chartread.")
@click.option(
    "--class",
    "device_class",
    type=one_of("display", "printer"),
    help="What --ti1 and --ti2 call an RGB or grey device (display). printtarg -K needs printer.",
)
def render(
    template: str,
    output: Path,
    manifest: Path | None,
    ti1: Path | None,
    ti2: Path | None,
    panel: str | None,
    **settings: Any,
) -> None:
    """Render a built-in TEMPLATE or a TOML file. The suffix picks the format.

    \b
    Examples:
      chartgen render jnd-series -o chart.pdf
      chartgen render display-steps -o steps.png --size 2560x1440
      chartgen render threshold-laws -o laws.pdf --lang de
    """
    from chartgen.api.charts import write_chart

    for repeatable in ("steps", "font"):
        settings[repeatable] = settings[repeatable] or None
    for path in write_chart(template, output, manifest, ti1, ti2, panel, settings).files:
        click.echo(path)


@click.command(cls=options.Command)
@click.argument("name", required=False, shell_complete=completing(_template_names))
@options.output_format
def templates(name: str | None, format: str) -> None:
    """List the built-in templates, or print one to start your own from.

    \b
    Example:
      chartgen templates jnd-series > mine.toml
    """
    from chartgen.chart.jobs import JOBS
    from chartgen.chart.template import built_in_templates
    from chartgen.errors import choose

    paths = built_in_templates()
    name = None if name is None else choose("template", name, paths)
    if name is not None and format == "table":
        click.echo(paths[name].read_bytes(), nl=False)  # TOML is UTF-8 in any locale
        return
    entries = [_entry(each, job) for job, names in JOBS.items() for each in names if name in (None, each)]
    if format == "table":
        click.echo(_by_job(entries))
        return
    rows = [(each["name"], each["description"], each["job"], " ".join(each["options"])) for each in entries]
    text = {"toml": paths[name].read_text(encoding="utf-8")} if name else {}
    data = {"templates": [each | text for each in entries]}
    show(format, data, Listing(("name", "description", "job", "options"), rows))


def _entry(name: str, job: str) -> dict[str, Any]:
    from chartgen.chart.jobs import followed_settings
    from chartgen.chart.template import load_template

    template = load_template(name)
    flags = [f"--{'step' if each == 'steps' else each}" for each in followed_settings(template)]
    return {"name": name, "description": template.settings.description, "job": job, "options": flags}


def _by_job(entries: list[dict[str, Any]]) -> str:
    formatter = click.HelpFormatter(max_width=120)
    for job, members in groupby(entries, lambda each: each["job"]):
        with formatter.section(job):
            formatter.write_dl([(each["name"].ljust(20), _summary(each)) for each in members])
    formatter.write_paragraph()
    formatter.write_text("Every template also follows the options for the page, the device and the viewing.")
    return formatter.getvalue().rstrip()


def _summary(entry: dict[str, Any]) -> str:
    follows = f" Follows {' '.join(entry['options'])}." if entry["options"] else ""
    return f"{entry['description']}.{follows}"
