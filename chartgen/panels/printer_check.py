"""The printer check: its columns of rings with their key, and its rule with the remedies."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from chartgen.colour import conversions
from chartgen.colour.directions import WN
from chartgen.colour.series import make_series
from chartgen.colour.surround import GREY_Y
from chartgen.layout.blocks import Block, Content, check_width, paragraph
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel
from chartgen.layout.settings import ChartSettings
from chartgen.layout.text_table import table
from chartgen.panels.threshold_test import Background, ring_colour, ring_of, ring_shape
from chartgen.psychophysics import ring_check
from chartgen.psychophysics.ring_check import (
    DIRECTIONS,
    FAULTS,
    FEWEST_IN_THE_MIDDLE,
    HIGHLIGHTS,
    MIDTONES,
    ORIGIN_OF_THE_RULE,
    RINGS,
    SHADOWS,
    TONES,
    Fault,
    rings_needed,
)
from chartgen.psychophysics.trials import Trial, identifier
from chartgen.scene.items import Box, Item, Paint, Patch, Shape
from chartgen.scene.notes import Ring
from chartgen.scene.shapes import landolt_ring, line
from chartgen.support.words import Wording, Words

# --- The columns of rings of a printer check, and under them the key in which the reader marks a profile.

_MODEL = "labjnd"  # the levels and the rule are made for it
# In JND. The darkest ground leaves room below it for its strongest ring; in sRGB it has Y = 1.5.
_ABOVE_BLACK = 110
_LIGHTEST_Y = 94.0
_DIAMETER = 24.0
_LOWEST_ROW = 27.2  # the grain around one ring must not reach that of the next
_NARROWEST_COLUMN = 31.0
_BEFORE_COLOURS = 7.0
_CLEARANCE = 1.0  # of the box in which a ring's ground is measured
_KEY_ROW = 7.6
_KEY_RING = 6.0
_NUMBER_SIZE = 6.5

_ZONES = {
    SHADOWS: Words("Shadows"),
    MIDTONES: Words("Middle tones"),
    HIGHLIGHTS: Words("Highlights"),
    "HI": Words("Colours"),
}
_KEY = Words("Key: circle how far you got. That is the column’s mark.")


class _RingColumn(NamedTuple):
    letter: str
    ground: Paint
    ink: Paint
    rings: list[Ring]


class RingColumns(Panel, frozen=True, kw_only=True):
    shrinks: ClassVar[bool] = False
    blind: ClassVar[bool] = True

    def patch_count(self, settings: ChartSettings) -> int:
        return RINGS * len(DIRECTIONS)

    def test_name(self, context: Context) -> str:
        trials = [trial for column in trials_by_column(context).values() for trial in column]
        constants = sorted(context.model(_MODEL).constants.items())
        return identifier(trials, (constants, *context.reproduction.identity()))

    def content(self, context: Context, room: Box) -> Content:
        columns = [_column(context, letter, trials) for letter, trials in trials_by_column(context).items()]
        check_width("a row of rings", len(columns) * _NARROWEST_COLUMN + _BEFORE_COLOURS, room, context)
        grounds = partial(_draw_grounds, columns)
        rings = [
            Block(_LOWEST_ROW, partial(_draw_rings, context, columns, row), stretch=8, backdrop=grounds)
            for row in range(RINGS)
        ]
        letters = Block(1.25 * context.size, partial(_draw_letters, context, columns), keep=True)
        head = Block(1.4 * context.small, partial(_draw_zones, context, columns), keep=True)
        key_title = [Block(3), *paragraph(context, _KEY, room.width, face="bold"), letters]
        key_rows = [
            Block(_KEY_ROW, partial(_draw_key_row, context, columns, count), stretch=4) for count in range(RINGS + 1)
        ]
        key = [block._replace(keep=True) for block in (*key_title, *key_rows)]
        return Content("", [head, letters, *rings, *key])


def trials_by_column(context: Context) -> dict[str, list[Trial]]:
    """A grey device has no columns in colour."""
    columns = ring_check.draw_columns(context.settings.seed or 0)
    if context.reproduction.device.space == "gray":
        return {letter: columns[letter] for letter in TONES}
    return columns


def _ground_Y(context: Context, letter: str) -> float:
    """The tones are evenly spaced in L*, and follow the device's own black."""
    if letter not in TONES:
        return GREY_Y
    black = context.surround.white / 100 * context.reproduction.darkest_Y
    _, darkest = make_series(context.model(_MODEL), WN, black, 2, _ABOVE_BLACK, "first").XYZ
    lightnesses = np.linspace(conversions.lightness(darkest[1]), conversions.lightness(_LIGHTEST_Y), len(TONES))
    return float(conversions.luminance(lightnesses[TONES.index(letter)]))


def _column(context: Context, letter: str, trials: Sequence[Trial]) -> _RingColumn:
    Y = _ground_Y(context, letter)
    XYZ = context.surround.white / 100 * Y
    ground = context.colour(XYZ)
    behind = Background(XYZ, np.array(ground.values), ground)
    rings = [ring_of(trial, *ring_colour(context, context.model(_MODEL), behind, trial)) for trial in trials]
    return _RingColumn(letter, ground, _quiet_ink(context, Y), rings)


def _quiet_ink(context: Context, Y: float) -> Paint:
    """Legible, yet not so strong that a ring's number outshines the ring."""
    grey = 0.62 if Y < 8 else 0.0 if Y < 50 else 0.35
    return context.tint(grey, grey, grey)


def _places(columns: Sequence[_RingColumn], box: Box) -> Iterator[tuple[_RingColumn, Box]]:
    """The greys touch, so that no bare paper dazzles beside a dark one. The colours stand apart."""
    has_colours = len(columns) > len(TONES)
    places = box.trimmed(right=_BEFORE_COLOURS if has_colours else 0).columns(len(columns))
    for column, place in zip(columns, places, strict=True):
        yield column, place if column.letter in TONES else place._replace(x=place.x + _BEFORE_COLOURS)


def _draw_grounds(columns: Sequence[_RingColumn], box: Box) -> Iterator[Item]:
    """Each reaches under the rest of its group, so that the group is one picture of grain."""
    placed = list(_places(columns, box))
    for group in (placed[: len(TONES)], placed[len(TONES) :]):
        for column, place in group:
            _, last_place = group[-1]
            yield Patch(place, column.ground, place.joined(last_place), is_surround=True)


def _draw_rings(context: Context, columns: Sequence[_RingColumn], row: int, box: Box) -> Iterator[Item]:
    number = context.number(str(row + 1), _NUMBER_SIZE)
    for column, cell in _places(columns, box):
        place = cell.middle(_DIAMETER, _DIAMETER)
        beside = cell.trimmed(right=cell.right - place.x).inset(_CLEARANCE)
        yield ring_shape(column.rings[row]._replace(column=column.letter, ground=beside), place)
        yield from number.centred_on(*place.centre, column.ink)


def _draw_zones(context: Context, columns: Sequence[_RingColumn], box: Box) -> Iterator[Item]:
    for letters, name in _ZONES.items():
        if places := [place for column, place in _places(columns, box) if column.letter in letters]:
            span = places[0].joined(places[-1]).inset(2, 0)
            yield from context.line(name, context.small).at(span.centre[0], box.bottom - 3, context.ink, "centre")
            yield line((span.x, box.bottom - 0.5), (span.right, box.bottom - 0.5), context.ink)


def _draw_letters(context: Context, columns: Sequence[_RingColumn], box: Box) -> Iterator[Item]:
    for column, place in _places(columns, box):
        letter = context.line(column.letter, face="bold")
        yield from letter.at(place.centre[0], box.bottom - 2.5, context.ink, "centre")


def _draw_key_row(context: Context, columns: Sequence[_RingColumn], count: int, box: Box) -> Iterator[Item]:
    """Beside each count stands the last ring that it claims, small and black."""
    number = context.number(str(count), _NUMBER_SIZE)
    for column, cell in _places(columns, box):
        x, y = cell.centre
        yield from number.centred_on(x - 1.5, y, context.ink, "right")
        if count:
            gap_angle = column.rings[count - 1].gap_angle
            yield Shape((landolt_ring((x + 1.5 + _KEY_RING / 2, y), _KEY_RING, gap_angle),), context.ink)


# --- How the reader of a printer check gets from the marks to a verdict, and what to try for each fault.

_TITLE = Words("Is the printer sound?")
_HOW = Words(
    "Of your marks for C, D and E, drop the highest and the lowest: 6, 9 and 8 leave 8. Look up that middle mark here."
)
_PASS = Words(
    "**It is sound if each column from A to G gets that far,** and you saw none of the other signs below. <origin>"
)
_COLOURS = Words("H and I only compare two colour prints; if they are empty, turn off Greyscale.")
_NO_PASS = Words("no pass")
_SIGN = Words("**<sign>:** <meaning>")
# The counts cannot show these three.
_PALE = Fault(
    Words("Pale"),
    Words("column A is grey, not nearly black"),
    Words("Turn off Toner saving, or replace the black."),
)
_CAST = Fault(
    Words("A cast"),
    Words("greys are tinted"),
    Words("Run a nozzle check, and replace empty cartridges. Let the program or the printer manage colours, not both."),
)
_STRIPES = Fault(
    Words("Stripes"),
    Words("the grey bar is uneven"),
    Words("Clean and align the print head, or shake the toner. Turn off High speed."),
)


class CheckRule(Panel, frozen=True, kw_only=True):
    def content(self, context: Context, room: Box) -> Content:
        has_colours = context.reproduction.device.space != "gray"
        verdict = [_PASS.format(origin=ORIGIN_OF_THE_RULE), *([_COLOURS] if has_colours else [])]
        body = [
            *paragraph(context, _HOW, room.width),
            *_whole(_needed_table(context, room)),
            *paragraph(context, " ".join(map(context.say, verdict)), room.width),
            Block(2, stretch=6),
            *_whole(_remedy_table(context, room)),
        ]
        return Content(_TITLE, body)


def _needed_table(context: Context, room: Box) -> Content:
    """The rule is looked up, so that the reader has nothing to work out."""
    middles = range(FEWEST_IN_THE_MIDDLE, RINGS + 1)
    too_few = Words("0 to <n>").format(n=FEWEST_IN_THE_MIDDLE - 1)
    header: list[Wording] = [Words("Middle mark"), too_few, *map(str, middles)]
    labels = {SHADOWS[0]: Words("A and B need at least"), HIGHLIGHTS[0]: Words("C to G need at least")}
    rows: list[list[Wording]] = [
        [label, _NO_PASS, *(str(rings_needed(column, middle)) for middle in middles)]
        for column, label in labels.items()
    ]
    return table(context, "", header, rows, room)


def _remedy_table(context: Context, room: Box) -> Content:
    faults = [*FAULTS.values(), _PALE, _CAST, _STRIPES]
    rows = [(_SIGN.format(sign=fault.sign, meaning=fault.meaning), fault.remedy) for fault in faults]
    return table(context, "", (Words("If you see this"), Words("Try that")), rows, room)


def _whole(content: Content) -> list[Block]:
    """A table among other blocks, never cut."""
    *blocks, last = (*content.head, *content.body, *content.foot)
    return [*(block._replace(keep=True) for block in blocks), last]
