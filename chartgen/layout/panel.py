"""What every panel has, and the numbering of the panels' equations."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import ClassVar, TypeVar

from msgspec import Struct

from chartgen.errors import ChartgenError, located, quoted
from chartgen.layout.blocks import Content
from chartgen.layout.context import Context
from chartgen.layout.settings import Cells, ChartSettings, WrittenCentre
from chartgen.scene.items import Box
from chartgen.support.words import Wording, say
from chartgen.typesetting.markup import Display, is_display, read_display

# --- What every panel has.

T = TypeVar("T")


class NamedColour(Struct, frozen=True, kw_only=True):
    colour: WrittenCentre
    name: Wording = ""


class Panel(Struct, frozen=True, kw_only=True):
    """One part of a chart. The fields of a kind of panel are its keys in a template."""

    title: Wording | None = None
    code: str | None = None
    device: str | None = None
    span: tuple[Cells, Cells] = (1, 1)
    grid: tuple[Cells, Cells] | None = None  # starts a new page with this many columns and rows
    join: bool = False  # goes on in the cell of the panel before

    # The chart's settings that the panel follows, unless it has a key of that name itself.
    follows: ClassVar[tuple[str, ...]] = ()
    # Whether smaller type is better than a second cell.
    shrinks: ClassVar[bool] = True
    # Whether it is running text, which an excerpt leaves out beside another panel.
    is_prose: ClassVar[bool] = False
    # Whether it holds rings whose gaps are drawn anew for each chart, and listed in a key.
    blind: ClassVar[bool] = False
    # Whether the viewer shows those rings one by one, and takes the answers.
    asks_on_screen: ClassVar[bool] = False

    def content(self, context: Context, room: Box) -> Content:
        """Computes what the panel shows, as blocks for a cell of the size `room`. It may be asked several times."""
        raise NotImplementedError

    def notes(self, context: Context) -> list[Wording]:
        """Lines for the foot of the sheet."""
        return []

    def test_name(self, context: Context) -> str:
        """The name of the blind test that the panel belongs to, if any."""
        return ""

    def earlier_test_name(self, context: Context) -> str:
        """The name of that test in an earlier release, if it had another."""
        return ""

    def for_each_colour(self, colours: Sequence[NamedColour]) -> "list[Panel]":
        """The panels that take its place, if it follows the chart's `colours`. There may be none of those."""
        return [self]

    def cell_span(self, settings: ChartSettings) -> tuple[int, int]:
        """How many columns and rows of the grid the panel covers."""
        return self.span

    def patch_count(self, settings: ChartSettings) -> int:
        """At most how many patches it draws, to refuse a chart that is too large before any work."""
        return 0


def first_set(*choices: T | None, default: T) -> T:
    return next((choice for choice in choices if choice is not None), default)


# --- Numbers the equations of a template before anything is laid out.
# So text may refer to a later equation, and a panel that is written alone keeps the numbers that it has on the sheet.


class PanelWithEquations(Panel, frozen=True, kw_only=True):
    def equation_lines(self, context: Context) -> Iterable[Wording]:
        """Lines of prose, among which are all the panel's displayed formulae that have a label."""
        raise NotImplementedError


def equation_numbers(panels: Iterable[Panel], context: Context) -> dict[str, str]:
    """The number for each label. An equation that is shown again keeps its number."""
    numbers: dict[str, str] = {}
    first_shown: dict[str, Display] = {}
    counter = count(1)
    for position, panel in enumerate(panels, start=1):
        with located(f"panel {position}"):
            for display in _displays(panel, context):
                if display.label is None:
                    continue
                if first_shown.setdefault(display.label, display) != display:
                    raise ChartgenError(f"the label {quoted(display.label)} is already that of another equation")
                if display.label not in numbers:
                    numbers[display.label] = display.tag or str(next(counter))
    return numbers


def _displays(panel: Panel, context: Context) -> Iterator[Display]:
    if not isinstance(panel, PanelWithEquations):
        return
    for wording in panel.equation_lines(context.on(panel.device)):
        line = say(wording, context.settings.lang).strip()
        if is_display(line):
            yield read_display(line)
