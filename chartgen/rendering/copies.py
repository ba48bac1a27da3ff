"""The numbered copies of a worksheet, each with other numbers, and the key with their solutions."""

from collections.abc import Callable, Iterable

from msgspec import structs

from chartgen.chart.compose import ComposedChart, compose
from chartgen.chart.template import Template
from chartgen.errors import ChartgenError
from chartgen.layout.pagination import Group, groups_of
from chartgen.layout.panel import Panel
from chartgen.panels.general import TablePanel
from chartgen.panels.teaching.exercises import ExercisesPanel
from chartgen.support.progress import tracked
from chartgen.support.words import Words, say
from chartgen.writers import FileFormat

_SHEET = Words("Sheet <n> · Name:")
_SOLUTIONS = Words("Solutions of sheet <n>")
_RESULTS = Words("Results, for marking")
_SAME_AGAIN = Words("The worked solutions follow, sheet by sheet. The seed <n> gives the same sheets again.")
_LINE = " " + "_" * 28
_SEEDS_APART = 1000  # so that classes with neighbouring seeds share no sheet


def check_copies(template: Template, format: FileFormat, panel: str | None) -> None:
    if not _solutions_among(template.panels):
        raise ChartgenError(f"copies are for a sheet of exercises with solutions, and {template.name} has none")
    if all(_solutions_among(group.panels) for group in groups_of(template.panels, template.settings.code)):
        raise ChartgenError(f"{template.name} has only solutions, so its copies would be blank")
    if format.interactive or panel is not None:
        raise ChartgenError("copies are whole sheets to hand out; write them as PDF, and without --panel")


def composed_sheets(template: Template, format: FileFormat) -> ComposedChart:
    """All sheets in one chart. A panel that joins a solution is left to the key too."""
    sheets = _copies(template, format, _SHEET, _LINE, shown=lambda group: not _solutions_among(group.panels))
    return _as_one(sheets, template)


def composed_key(template: Template, format: FileFormat) -> ComposedChart:
    """A table of all results, and then the solutions of each sheet."""
    solutions = _copies(template, format, _SOLUTIONS, "", shown=lambda group: bool(_solutions_among(group.panels)))
    return _as_one([compose(_table_of_results(template, solutions), format), *solutions], template)


def _solutions_among(panels: Iterable[Panel]) -> list[ExercisesPanel]:
    return [panel for panel in panels if isinstance(panel, ExercisesPanel) and panel.show == "solutions"]


def _copies(
    template: Template, format: FileFormat, head: Words, line: str, shown: Callable[[Group], bool]
) -> list[ComposedChart]:
    settings = template.settings
    copies = []
    for number in tracked(range(1, (settings.copies or 1) + 1), "Drawing copies"):
        own = structs.replace(
            settings,
            seed=_SEEDS_APART * (settings.seed or 0) + number,
            title=_title(template, head.format(n=number)) + line,
        )
        copies.append(compose(template._replace(settings=own), format, shown=shown))
    return copies


def _table_of_results(template: Template, copies: list[ComposedChart]) -> Template:
    panels = _solutions_among(template.panels)
    results = [dict(sorted(each for panel in panels for each in panel.results(copy.context))) for copy in copies]
    table = TablePanel(
        header=(Words("Sheet", context="of a class"), *(Words("Exercise <n>").format(n=n) for n in results[0])),
        rows=tuple((number, *own.values()) for number, own in enumerate(results, start=1)),
    )
    settings = structs.replace(
        template.settings,
        title=_title(template, _RESULTS),
        notes=(_SAME_AGAIN.format(n=template.settings.seed or 0),),
        grid=(1, 1),
    )
    return template._replace(settings=settings, panels=(table,))


def _title(template: Template, *parts: Words) -> str:
    settings = template.settings
    return " · ".join(say(part, settings.lang) for part in (settings.title or template.name, *parts))


def _as_one(charts: list[ComposedChart], template: Template) -> ComposedChart:
    pages = tuple(page for chart in charts for page in chart.scene.pages)
    return charts[0]._replace(scene=structs.replace(charts[0].scene, pages=pages, title=_title(template)))
