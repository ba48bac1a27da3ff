"""Rows of touching patches at given steps, with what each row is beside it."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats
from chartgen.colour.chromaticity import to_ab
from chartgen.colour.conversions import to_d50_lab, to_lch
from chartgen.colour.directions import direction_word
from chartgen.devices import is_profile
from chartgen.layout.blocks import Block, Content, LetteredRow, check_width, line_block, paragraph
from chartgen.layout.centres import as_given, centre_of
from chartgen.layout.context import Context
from chartgen.layout.samples import FRAME, OUT_OF_GAMUT, gamut_marks, named, outlined_field, patch_row, values_of
from chartgen.layout.settings import ChartSettings
from chartgen.panels.stepping import SteppingPanel
from chartgen.scene import shapes
from chartgen.scene.items import Box, Item
from chartgen.scene.notes import Sample, Stepped
from chartgen.support.words import Wording, Words, fixed, literal
from chartgen.typesetting.lettering import Lettering, in_a_row
from chartgen.typesetting.paragraphs import set_display

_LOWEST_ROW = 18.0
_LOWEST_ROW_IN_EXCERPT = 12.0
_ROW_STRETCH = 44.0
_MOST_IN_A_CELL = 18
_WHOLE_WIDTH = 12

_FAINT = Words("† has a tint under 3 %, which a press may drop.")
_TICKS = Words("Ticks mark the edges between patches.")
_AT_8_BITS = Words("“At 8 bits” is the smallest and largest step that an 8-bit path leaves.")
_AROUND = Words("<title> around <centre>")
_IN_DEVICE = Words("<title> in <device>")
_IN_OTHER_DEVICE = Words("<title> in <own>, shown in <shown>")


class SeriesPanel(SteppingPanel, frozen=True, kw_only=True):
    formula: bool = True
    ends: bool = True

    def cell_span(self, settings: ChartSettings) -> tuple[int, int]:
        """Long rows take the page's width, unless the template has set panels side by side on purpose."""
        long = self.count(settings) > _MOST_IN_A_CELL and self.span == (1, 1) and not self.device
        return (_WHOLE_WIDTH, 1) if long else self.span

    def notes(self, context: Context) -> list[Wording]:
        notes = super().notes(context)
        if not context.on_surround:
            notes.append(_TICKS)
        if shows_steps_at_8_bits(context):
            notes.append(_AT_8_BITS)
        return notes

    def defined_content(self, context: Context, room: Box) -> Content:
        rows = self.all_series(context)
        labeller = RowLabeller(context, rows, several_directions=len(self.direction) > 1)
        layout = SeriesRows(context, rows, room, labeller, with_ends=self.ends and _has_side_columns(context))
        lowest = _LOWEST_ROW_IN_EXCERPT if context.is_excerpt else _LOWEST_ROW
        margin = Block(MARGIN - 3, backdrop=layout.backdrop)
        body = [
            Block(lowest, partial(layout.draw, line), _ROW_STRETCH, backdrop=margin.backdrop)
            for row in rows
            for line in layout.lines(row)
        ]
        footnotes = _footnotes(context, rows, room.width)
        if context.on_surround:
            return Content(self._title(context), body, [Block(TICK, layout.draw_ticks)], footnotes)
        head = [Block(1.3 * context.small, layout.draw_head), Block(FRAME), margin]
        foot = [margin, Block(FRAME + 3), *self._captions(context, room.width), *footnotes]
        return Content(self._title(context), body, head, foot)

    def _title(self, context: Context) -> Wording:
        title: Wording = self.usual_title
        if self.centre is not None and not (centre := centre_of(context, self.centre)).is_grey_by_name:
            title = _AROUND.format(title=title, centre=as_given(centre))
        if not self.device:
            return title
        shown = context.reproduction.device.name
        if shown.casefold() == self.device.casefold() or is_profile(self.device):
            return _IN_DEVICE.format(title=title, device=literal(shown))
        return _IN_OTHER_DEVICE.format(title=title, own=literal(self.device), shown=literal(shown))

    def _captions(self, context: Context, width: float) -> list[Block]:
        if not self.formula or context.is_excerpt:
            return []
        model = context.model(self.model)
        captions = dict.fromkeys(model.caption(direction) for direction in self.directions)
        style = context.type(context.small + 1)
        lines = [line for caption in captions for line in set_display(caption, style, width)]
        return [line_block(context, line, style.size, indent=(width - line.width) / 2) for line in lines]


def _footnotes(context: Context, rows: list[list[Sample]], width: float) -> list[Block]:
    notes = []
    if any(not sample.in_gamut for row in rows for sample in row):
        notes.append(context.say(OUT_OF_GAMUT))
    if any(map(has_faint_tint, rows)):
        notes.append(context.say(_FAINT))
    if not notes:
        return []
    return [Block(2), *paragraph(context, " ".join(notes), width, 6.5)]


# --- What stands beside a row of patches: its step, the values at its ends, and what 8 bits leave of it.

_FAINTEST_TINT = 0.03
_NO_INK = 1e-5
_SYMBOLS = {"WN": "Y", "RG": "a", "YB": "b", "lightness": "L^*", "chroma": "C^*", "hue": "h"}


class Labels(NamedTuple):
    """The columns beside the field: two on either side."""

    step: Lettering
    first: Lettering
    last: Lettering
    at_8_bits: Lettering


def has_faint_tint(row: Sequence[Sample]) -> bool:
    if row[0].paint.space != "cmyk":
        return False
    values = values_of(row)
    return bool(np.any((values > _NO_INK) & (values < _FAINTEST_TINT)))


def _has_side_columns(context: Context) -> bool:
    """A screen and a figure have no room for them."""
    return not (context.on_surround or context.is_excerpt)


def shows_steps_at_8_bits(context: Context) -> bool:
    """With dither at 8 bits, that column would only repeat the step."""
    quantizer = context.reproduction.quantizer
    return _has_side_columns(context) and not (quantizer.dither and quantizer.bits == 8)


class RowLabeller:
    def __init__(self, context: Context, rows: Sequence[Sequence[Sample]], several_directions: bool) -> None:
        """With several directions in one panel, each row names its own."""
        self._context = context
        self._several_directions = several_directions
        self._at_8_bits = _steps_at_8_bits(rows) if shows_steps_at_8_bits(context) else {}

    def headings(self, row: Sequence[Sample]) -> Labels:
        series = _series_of(row)
        symbol = "" if self._several_directions else f"${_symbol(series.direction)}$ "
        return Labels(
            step=self._line(Words("$<s>$ in <unit>").format(s=series.model.step_symbol, unit=series.model.unit)),
            first=self._line(Words("<symbol>first").format(symbol=symbol)),
            last=self._line(Words("<symbol>last").format(symbol=symbol)),
            at_8_bits=self._line(Words("at 8 bits") if self._at_8_bits else ""),
        )

    def of_line(self, row: Sequence[Sample], start: int, end: int) -> Labels:
        """The labels for the patches from `start` to before `end`. A further line of a row gives only its ends."""
        direction = _series_of(row).direction
        labels = Labels(
            step=Lettering(),
            first=self._coordinate(row[start], direction),
            last=self._coordinate(row[end - 1], direction),
            at_8_bits=Lettering(),
        )
        if start > 0:
            return labels
        return labels._replace(step=self._step(row), at_8_bits=self._line(self._at_8_bits.get(_series_of(row), "")))

    def _step(self, row: Sequence[Sample]) -> Lettering:
        series = _series_of(row)
        label = f"{series.step:g}"
        if self._several_directions:
            degree_sign = "" if series.direction.isalpha() else "°"
            label = f"{self._context.say(direction_word(series.direction))}{degree_sign}  {label}"
        if has_faint_tint(row):
            label = f"† {label}"
        if self._context.on_surround:  # there is no heading to name the unit
            label = f"{label} {series.model.unit}"
        return self._context.number(label, self._context.small)

    def _coordinate(self, sample: Sample, direction: str) -> Lettering:
        """A patch's value in the coordinate that its series steps in."""
        context = self._context
        if np.isnan(sample.XYZ).any():
            return self._line("–")
        value = context.number(_coordinate_in(direction, sample.XYZ, context.surround.white), context.small)
        if not self._several_directions:
            return value
        return in_a_row([self._line(f"${_symbol(direction)}$ "), value])

    def _line(self, wording: Wording) -> Lettering:
        return self._context.line(wording, self._context.small)


def _coordinate_in(direction: str, XYZ: Floats, white: Floats) -> str:
    if direction == "WN":
        return fixed(XYZ[1], 3)
    if direction in ("lightness", "chroma", "hue"):
        L, C, h = (fixed(value, 2) for value in to_lch(to_d50_lab(XYZ, white)))
        return {"lightness": L, "chroma": C, "hue": f"{h}°"}[direction]
    a, b = (fixed(float(value), 4) for value in to_ab(XYZ, white))
    return {"RG": a, "YB": b}.get(direction, f"{a}; {b}")


def _series_of(row: Sequence[Sample]) -> Stepped:
    assert row[0].series
    return row[0].series


def _symbol(direction: str) -> str:
    return _SYMBOLS.get(direction, "a; b")


def _steps_at_8_bits(rows: Sequence[Sequence[Sample]]) -> dict[Stepped, Wording]:
    """For each of these rows of one length, the smallest and the largest step that an 8-bit path leaves."""
    values = np.concatenate([values_of(row) for row in rows])
    seen = np.split(np.maximum(rows[0][0].reproduction.seen_at_8_bits(values), 0), len(rows))
    return {_series_of(row): _range_of_steps(row, colours) for row, colours in zip(rows, seen, strict=True)}


def _range_of_steps(row: Sequence[Sample], seen: Floats) -> Wording:
    """The smallest and the largest step between patches that are in gamut."""
    series = _series_of(row)
    in_gamut = np.array([sample.in_gamut for sample in row])
    steps = series.model.steps(seen[:-1], seen[1:])[in_gamut[:-1] & in_gamut[1:]]
    steps = steps[~np.isnan(steps)]
    if not steps.size:
        return "–"
    least = _step_size(steps.min(), series.step)
    most = _step_size(steps.max(), series.step)
    if least == most:
        return least
    return Words("<least> to <most>").format(least=least, most=most)


def _step_size(step: float, aim: float) -> str:
    if step == 0:
        return "$0$"
    decimals = max(1, -math.floor(math.log10(aim)))
    return f"${fixed(step, decimals)}$"


# --- Lays out the rows of a series panel: the field, and the labels on either side of it.

_NARROWEST_PATCH = 11.0
_WIDEST_PATCH = 90.0
MARGIN = 7.0  # of surround, beside the patches
TICK = 2.5
_COLUMN_GAP = 7.0
_LETTER_WIDTH = 1.7  # ems


class _Line(NamedTuple):
    """A row of patches, or as much of it as fits across."""

    samples: list[Sample]
    start: int
    end: int
    labels: Labels


class SeriesRows:
    def __init__(
        self, context: Context, rows: list[list[Sample]], room: Box, labeller: RowLabeller, with_ends: bool
    ) -> None:
        self._context = context
        self._labeller = labeller
        self._with_ends = with_ends
        self._headings = labeller.headings(rows[0])
        self._measure_columns([self._headings, *(labeller.of_line(row, 0, len(row)) for row in rows)])
        beside_patches = self._left + self._right + 2 * MARGIN
        check_width("a series", beside_patches + 2 * _NARROWEST_PATCH, room, context)
        self._across = _patches_in_a_line(len(rows[0]), room.width - beside_patches)
        self._pitch = min(_WIDEST_PATCH, (room.width - beside_patches) / self._across)

    def _measure_columns(self, all_labels: list[Labels]) -> None:
        context = self._context
        # Room for a sign even where there is none, so that the fields of neighbouring panels line up.
        widest_end = context.number("-0.0000", context.small).width
        self._end_width = max(widest_end, *(max(each.first.width, each.last.width) for each in all_labels))
        self._step_right = _LETTER_WIDTH * context.small + max(each.step.width for each in all_labels)
        self._left = self._step_right
        self._right = 0.0
        if context.on_surround:
            return
        to_field = _COLUMN_GAP / 2 + FRAME
        if self._with_ends:
            to_field += self._end_width + _COLUMN_GAP
        self._left += to_field
        last_column = max(each.at_8_bits.width for each in all_labels)
        self._right = to_field + last_column
        if not last_column:
            self._right -= _COLUMN_GAP if self._with_ends else _COLUMN_GAP / 2
        elif not self._with_ends:
            self._right += _COLUMN_GAP / 2

    def lines(self, row: list[Sample]) -> Iterator[_Line]:
        """A further line repeats the last patch of the one before, so that every step has its edge."""
        for start in range(0, len(row) - 1, self._across - 1):
            end = min(start + self._across, len(row))
            yield _Line(row, start, end, self._labeller.of_line(row, start, end))

    def backdrop(self, box: Box) -> list[Item]:
        return outlined_field(self._context, box.trimmed(left=self._left, right=self._right))

    def draw_head(self, box: Box) -> list[Item]:
        return [*self._draw_labels(self._headings, box, box.bottom - 1), *self.draw_ticks(box)]

    def draw_ticks(self, box: Box) -> Iterator[Item]:
        """Marks the edges above the field, because nothing may stand between the patches."""
        left = self._row_area(box).x
        for index in range(self._across + 1):
            x = left + index * self._pitch
            yield shapes.line((x, box.bottom - TICK), (x, box.bottom), self._context.ink)

    def draw(self, line: _Line, box: Box) -> list[LetteredRow]:
        return [LetteredRow(partial(self._draw_line, line, box), continues=line.start > 0)]

    def _row_area(self, box: Box) -> Box:
        return box.trimmed(self._left, 0, self._right, 0).middle(self._across * self._pitch, box.height)

    def _draw_line(self, line: _Line, box: Box, letter: str) -> Iterator[Item]:
        context = self._context
        baseline = box.centre[1] + 0.33 * context.small
        samples = named(line.samples[line.start : line.end], letter, first=line.start + 1)
        if line.start == 0:
            yield from context.line(letter, context.small).at(box.x, baseline, context.ink)
        else:
            samples[0] = samples[0]._replace(id="")  # it is listed with the line before
        row = self._row_area(box).inset(0, max(3, 0.11 * box.height))
        row = row._replace(width=len(samples) * self._pitch)
        yield from patch_row(samples, row)
        yield from gamut_marks(context, samples, row, row.bottom + 2.8)
        yield from self._draw_labels(line.labels, box, baseline)

    def _draw_labels(self, labels: Labels, box: Box, y: float) -> Iterator[Item]:
        ink = self._context.ink
        yield from labels.step.at(box.x + self._step_right, y, ink, "right")
        if self._with_ends:
            after_step = box.x + self._step_right + _COLUMN_GAP
            after_field = box.right - self._right + FRAME + _COLUMN_GAP / 2
            yield from labels.first.at(after_step + self._end_width, y, ink, "right")
            yield from labels.last.at(after_field + self._end_width, y, ink, "right")
        yield from labels.at_8_bits.at(box.right, y, ink, "right")


def _patches_in_a_line(patches: int, width: float) -> int:
    """How many patches a line holds, for as few lines of equal length as will do."""
    steps = patches - 1
    most_steps = int(width / _NARROWEST_PATCH) - 1
    lines = math.ceil(steps / most_steps)
    return math.ceil(steps / lines) + 1
