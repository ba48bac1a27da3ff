"""Writes every built-in template into a folder, and an index.html that shows them by job."""

import io
import shlex
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from html import escape
from pathlib import Path
from shutil import copyfile

from chartgen.chart.jobs import JOBS
from chartgen.chart.template import load_template
from chartgen.cli import run

PICTURES = Path(__file__).parent.parent / "docs" / "pictures"
VARIANTS = {
    "jnd-series": [("dithered.pdf", "--dither"), ("dithered.ps", "--dither")],
    "first-lesson": [("slides.pdf", "--page", "slides"), ("slides.html", "--page", "slides")],
    "worksheet": [("class.pdf", "--copies", "3")],
}
PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>chartgen: all charts</title>
<style>
body { font: 16px/1.4 system-ui, sans-serif; max-width: 70em; margin: auto; padding: 1em; }
article { display: flex; flex-wrap: wrap; gap: 0 1.5em; padding: 1em 0; border-top: 1px solid #ccc; }
img { width: 22em; max-width: 100%; align-self: start; border: 1px solid #ccc; }
div { flex: 1 20em; min-width: 0; }
h3 { margin: 0; }
code { display: block; font-size: 0.85em; overflow-wrap: anywhere; }
</style>
<h1>All charts</h1>
<p>These are chartgen's built-in charts, by job. Print a PDF at actual size, and open an HTML file on the display that
it is to judge. Under each file stands the command that made it.</p>
"""


def commands(name: str, folder: Path) -> Iterator[list[str]]:
    for file_name in file_names(name):
        yield ["render", name, "-o", str(folder / file_name), *options(name, folder)]
    for ending, *extra in VARIANTS.get(name, ()):
        yield ["render", name, "-o", str(folder / f"{name}-{ending}"), *extra]


def file_names(name: str) -> Iterator[str]:
    if name in ("quick-test", "display-check"):
        yield f"{name}.html"
    if load_template(name).settings.is_document and name != "quick-test":
        yield f"{name}.pdf"
        yield f"{name}.ps"
    elif name != "quick-test":  # it adapts to the answers, so it has no fixed pages
        yield f"{name}.png"
    if name in ("display-steps", "threshold-test"):
        yield f"{name}-viewer.html"


def options(name: str, folder: Path) -> list[str]:
    if name in ("threshold-test", "printer-check", "display-check"):
        return ["--seed", "1"]  # so that one key serves every format
    if name in ("first-lesson", "visual-assessment"):
        return ["--dither"]
    if name.startswith("measure-"):
        return ["--ti2", str(folder / f"{name}.ti2")]
    return []


def made(command: list[str]) -> str:
    """Runs the command, and gives it with links to the files that it wrote."""
    with redirect_stdout(io.StringIO()) as listed:
        status = run(command)
    if status:
        sys.exit(status)
    names = [escape(Path(line).name) for line in listed.getvalue().splitlines()]
    links = ", ".join(f'<a href="{name}">{name}</a>' for name in names)
    return f"<p>{links}<code>chartgen {escape(shlex.join(command))}</code></p>"


def article(name: str, folder: Path) -> str:
    print(name, flush=True)
    copyfile(PICTURES / f"{name}.png", folder / "pictures" / f"{name}.png")
    description = escape(load_template(name).settings.description)
    files = "\n".join(map(made, commands(name, folder)))
    picture = f'<img src="pictures/{name}.png" alt="">'
    return f"<article>{picture}<div><h3>{name}</h3><p>{description}.</p>\n{files}</div></article>"


def main(folder: Path) -> None:
    (folder / "pictures").mkdir(parents=True, exist_ok=True)
    parts = [PAGE]
    for job, names in JOBS.items():
        parts += [f"<h2>{job}</h2>", *(article(name, folder) for name in names)]
    index = folder / "index.html"
    index.write_text("\n".join(parts), encoding="utf-8")
    print(f"Open {index}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
