"""Templates: TOML files that describe a chart. Nothing in them is evaluated."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import structs

from chartgen import limits
from chartgen.chart.page_size import PAGE_STYLES, parse_paper, parse_size
from chartgen.colour.models import MODELS, is_model_file
from chartgen.colour.notation import Intent
from chartgen.colour.surround import make_surround
from chartgen.devices import is_profile, standard_device
from chartgen.errors import ChartgenError, choose, located, quoted, warn
from chartgen.layout.panel import NamedColour, Panel
from chartgen.layout.settings import TemplateSettings
from chartgen.panels import KINDS, panel_class
from chartgen.support.schema import convert
from chartgen.support.sources import InMemory, as_source, name_of
from chartgen.support.toml_files import SINGLE_QUOTES, read_toml
from chartgen.support.words import valid_unicode

FORMAT = 1
# The keys whose value may be a file, and how to tell that it is one.
_NAMES_A_FILE: dict[str, Callable[[str], bool]] = {
    "device": is_profile,
    "linearization": bool,
    "font": bool,
    "file": bool,
    "colours": bool,
    **dict.fromkeys(("model", "models", "reference", "law", "laws", "over"), is_model_file),
}


class _File(TemplateSettings, frozen=True, kw_only=True):
    panel: tuple[dict[str, Any], ...]


class Template(NamedTuple):
    name: str
    settings: TemplateSettings
    panels: tuple[Panel, ...]
    place: str = ""  # what an error message calls it
    is_report: bool = False  # about a device, rather than for one


def built_in_templates() -> dict[str, Path]:
    package = Path(__file__).parent.parent
    # A wheel carries them inside the package; in a checkout they lie beside it.
    folder = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def template_path(name: str | os.PathLike[str]) -> Path:
    built_in = built_in_templates()
    path = Path(name)
    if str(name) not in built_in and (path.suffix or len(path.parts) > 1 or os.path.isfile(path)):  # noqa: PTH113
        return path
    return built_in[choose("template", str(name), built_in)]


def load_template(name: str | os.PathLike[str] | InMemory) -> Template:
    """The built-in template of this name, or the one in this file."""
    source = name if isinstance(name, InMemory) else template_path(name)
    path = name_of(source)
    data = read_toml(source, FORMAT)
    with located(source):
        template = template_from(data, valid_unicode(path.stem), path.parent)
    return template._replace(place=path.stem if path in built_in_templates().values() else str(source))


def template_from(data: Mapping[str, Any], name: str, folder: Path) -> Template:
    """The template for the keys of a TOML file, without `format`. Files that they name are found from `folder`."""
    if "law" in data and "panel" not in data:
        raise ChartgenError("this is a fitted model, not a template; give it as --model")
    keys = structs.asdict(convert(_with_paths(data, folder), _File))
    tables = keys.pop("panel")
    limits.PANELS.check(len(tables))
    if not tables:
        raise ChartgenError("a template needs at least one [[panel]]")
    panels = tuple(_panel(table, number, folder) for number, table in enumerate(tables, start=1))
    _check_names(keys)
    _check_places(panels, keys["grid"])
    return Template(name, TemplateSettings(**keys), panels)


def _panel(table: Mapping[str, Any], number: int, folder: Path) -> Panel:
    with located(f"panel {number}"):
        keys = _with_paths(table, folder)
        kinds = [keys.pop(key) for key in table if key.casefold() == "kind"]
        if not kinds:
            raise ChartgenError(f"the key 'kind' is missing. Choices: {', '.join(KINDS)}")
        return convert(keys, panel_class(str(kinds[0])))


def _check_names(keys: Mapping[str, Any]) -> None:
    """Values that are only looked up later are tried now, while a message can still name the file."""
    checks: dict[str, Callable[[Any], object]] = {
        "model": lambda name: is_model_file(name) or choose("model", name, MODELS),
        "device": lambda name: is_profile(name) or standard_device(name),
        "surround": make_surround,
        "paper": lambda paper: parse_paper(paper, PAGE_STYLES[keys["page"]].usual_size.smallest_mm),
        "size": parse_size,
    }
    for key, check in checks.items():
        if keys[key] is not None:
            with located(key):
                check(keys[key])


def _check_places(panels: tuple[Panel, ...], grid: tuple[int, int]) -> None:
    codes = [panel.code for panel in panels]
    for number, panel in enumerate(panels, start=1):
        grid = panel.grid or grid
        if panel.span[0] > grid[0] or panel.span[1] > grid[1]:
            raise ChartgenError(f"panel {number}: span: {list(panel.span)} does not fit the grid {list(grid)}")
        if panel.code and panel.code in codes[: number - 1]:
            raise ChartgenError(f"panel {number}: code: {quoted(panel.code)} is already that of another panel")


def _with_paths(table: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Files that a template names are found from its own folder."""
    return {key: _with_path(key.casefold(), value, folder) for key, value in table.items()}


def _with_path(key: str, value: Any, folder: Path) -> Any:
    if isinstance(value, list):
        return [_with_path(key, each, folder) for each in value]
    if isinstance(value, dict) and key == "curve":
        return _with_paths(value, folder)
    if not (isinstance(value, str) and key in _NAMES_A_FILE and _NAMES_A_FILE[key](value)):
        return value
    if re.search(r"[\b\t\n\f\r]", value):  # "data\new.csv" is valid TOML, with a line feed in it
        raise ChartgenError(f"{key}: a backslash in {quoted(value)} was read as an escape. {SINGLE_QUOTES}, or use /")
    return str(folder / value)


# --- Gives the colours of `--colours` or `--centre` to the panels that are shown once for each.


def with_named_colours(template: Template, given_intent: Intent | None = None) -> Template:
    """`given_intent` is the user's option, as against the template's own key."""
    if not any("colours" in panel.follows for panel in template.panels):
        return template
    colours, settings = _asked_for(template.settings, given_intent)
    panels = tuple(each for panel in template.panels for each in panel.for_each_colour(colours))
    limits.CHART_PATCHES.check(sum(panel.patch_count(settings) for panel in panels))
    if len(template.panels) == 1:
        panels, settings = _filling_their_pages(panels, settings)
    return template._replace(settings=settings, panels=panels)


def _asked_for(settings: TemplateSettings, given_intent: Intent | None) -> tuple[list[NamedColour], TemplateSettings]:
    """The colours, and the settings with the intent that they need."""
    if settings.colours is None:
        return [] if settings.centre is None else [NamedColour(colour=settings.centre)], settings
    if settings.centre is not None:
        raise ChartgenError("colours and centre both say which colours to show; give one of them")

    from chartgen.measuring.colour_lists import read_named_colours  # late: most charts need none of the readers

    listed, intent = read_named_colours(as_source(settings.colours), settings, settings.white_luminance)
    if intent == "absolute" and given_intent == "relative":
        warn("--intent relative is not used: these colours were measured on a print, and have its paper in them")
    elif given_intent:
        intent = given_intent
    colours = [NamedColour(name=name, colour=colour) for name, colour in listed]
    return colours, structs.replace(settings, intent=intent or settings.intent)


def _filling_their_pages(
    panels: tuple[Panel, ...], settings: TemplateSettings
) -> tuple[tuple[Panel, ...], TemplateSettings]:
    """So few colours that they would leave most of a page empty get all of it. A last one takes another along."""
    columns, rows = settings.grid
    if len(panels) <= rows:
        return panels, structs.replace(settings, grid=(1, len(panels)))
    _, height = panels[0].cell_span(settings)
    on_a_page = columns * max(1, rows // height)
    left_over = len(panels) % on_a_page
    if not 0 < left_over <= on_a_page // 2 or len(panels) < on_a_page:
        return panels, settings
    count = max(left_over, 2) if height == 1 and on_a_page > 3 else left_over
    first = structs.replace(panels[-count], grid=(1, count * height))
    return (*panels[:-count], first, *panels[len(panels) - count + 1 :]), settings
