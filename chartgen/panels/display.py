"""Panels for judging a display."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Annotated, ClassVar, NamedTuple

import numpy as np

from chartgen.arrays import floats
from chartgen.devices import transfer
from chartgen.devices.rgb import PQ_CICP
from chartgen.devices.transfer import Transfer
from chartgen.errors import ChartgenError
from chartgen.layout.blocks import Block, Content, Draw, Drawn, LetteredRow, check_width, paragraph
from chartgen.layout.context import Context
from chartgen.layout.one_to_one import code_paint, pixel_size
from chartgen.layout.panel import Panel
from chartgen.layout.samples import OUT_OF_GAMUT, gamut_marks, named, patch_row, samples_of
from chartgen.layout.settings import ChartSettings
from chartgen.panels.series_rows import SeriesPanel
from chartgen.scene.items import Box, Item, Patch, RuledGround, ruled
from chartgen.scene.notes import Sample
from chartgen.support.schema import Between
from chartgen.support.words import Wording, Words, decimal_mark, fixed
from chartgen.typesetting.lettering import Lettering

# --- Lets the eye tell which transfer curve a display has near black.
# Lines of one code on black have a known share of that code's light, whatever the curve. A solid square among them has
# the code that gives this share on one curve, and so vanishes only on a display that has that curve. Room light and the
# display's own black add the same to both, and leave the match as it is. By calculation, the right squares are within
# 0.3 JND of their fields. Of a wrong pair, the darker is off by at least 3 JND and the lighter by at least 8.

CURVES = (transfer.SRGB, transfer.gamma(2.2), transfer.gamma(2.4))
# One row in four parts gamma 2.2 from 2.4 by 12 % in light. Every second row would part them by 6 %.
PITCH = 4
# Each curve gets a darker and a lighter field, with lines of one of these codes.
LINE_CODES = (range(38, 47), range(64, 79))
_TOP_CODE = 255
_BETWEEN_FIELDS = 8.0
_NARROWEST_FIELD = 20.0
_LOWEST = 24.0
_SQUARE = 0.5  # of the field's shorter side

_CURVE_TITLE = Words("Which curve does this display have?")
_HOW = Words("Step back until the lines blur: it is the one whose two squares vanish. Give a gamma with --gamma.")
_NOT_FOR_DEVICE = Words("This check is for displays with sRGB or a gamma curve, and not for <device>.")


class Match(NamedTuple):
    """Whole 8-bit codes, so that no path has anything to round."""

    line: int
    square: int


class CurveCheckPanel(Panel, frozen=True, kw_only=True):
    shrinks: ClassVar[bool] = False

    def content(self, context: Context, room: Box) -> Content:
        device = context.reproduction.device
        if device.space == "cmyk" or device.cicp == PQ_CICP:
            name = "CMYK" if device.space == "cmyk" else "PQ"
            return Content(
                _CURVE_TITLE, paragraph(context, _NOT_FOR_DEVICE.format(device=name), room.width, context.small)
            )
        across = 1 if room.height > room.width else len(CURVES)
        check_width("a curve check", across * (2 * _NARROWEST_FIELD + _BETWEEN_FIELDS), room, context)
        body = []
        for start in range(0, len(CURVES), across):
            curves = CURVES[start : start + across]
            body.append(Block(_LOWEST, partial(draw_curve_fields, context, curves), stretch=room.width / 3, keep=True))
            body.append(Block(1.6 * context.size, partial(_draw_names, context, curves)))
        how = paragraph(context, _HOW, room.width, context.small)
        return Content(_CURVE_TITLE, body, head=[*how, Block(2)])


def best_match(curve: Transfer, line_codes: range) -> Match:
    """The line for which the square's exact code is nearest to a whole one."""
    squares = _TOP_CODE * curve.from_light(curve.to_light(floats(line_codes) / _TOP_CODE) / PITCH)
    best = int(np.argmin(np.abs(squares - squares.round())))
    return Match(line=line_codes[best], square=round(squares[best]))


def draw_curve_fields(context: Context, curves: Sequence[Transfer], box: Box) -> Iterator[Item]:
    for curve, place in zip(curves, box.columns(len(curves), _BETWEEN_FIELDS), strict=True):
        for line_codes, field in zip(LINE_CODES, place.columns(len(LINE_CODES)), strict=True):
            yield from _field(context, best_match(curve, line_codes), field)


def _field(context: Context, match: Match, box: Box) -> list[Patch]:
    pixel = pixel_size(context)
    ground, *lines = ruled(box, code_paint(context, 0), RuledGround(code_paint(context, match.line), PITCH), pixel)
    # The square's upper and lower edges lie midway between two lines, where they add no light and take none.
    period = PITCH * pixel
    side = period * max(1, round(_SQUARE * min(box.width, box.height) / period))
    periods_above = int((box.height - side) / 2 / period)
    top = ground.box.y + periods_above * period + (PITCH // 2) * pixel
    square = Box(box.centre[0] - side / 2, top, side, side)
    return [ground, *lines, Patch(square, code_paint(context, match.square))]


def _draw_names(context: Context, curves: Sequence[Transfer], box: Box) -> Iterator[Item]:
    for curve, place in zip(curves, box.columns(len(curves), _BETWEEN_FIELDS), strict=True):
        yield from context.line(curve.name).at(place.centre[0], box.y + 1.1 * context.size, context.ink, "centre")


# --- Greys of given luminances, which show where a display crushes its blacks and clips its highlights.

Luminance = Annotated[float, Between(0, 10_000)]  # cd/m2

_GAP = 6.0
_LETTER_WIDTH = 16.0
_LOWEST_PATCH = 16.0
# Patches stay small, because a display dims a picture that is bright over a large area.
_LARGEST_PATCH = 44.0
_BAR = 0.25  # of a patch's height

_LUMINANCE_TITLE = Words("Luminance in cd/m²")
_BAR_NOTE = Words("The bar on top of each patch has <luminance> cd/m². Where the two merge, the display clips.")


class _GreysInLine(NamedTuple):
    """As many patches as fit across."""

    samples: list[Sample]
    labels: list[Lettering]
    start: int
    pitch: float
    bar: Sample | None


class LuminancesPanel(Panel, frozen=True, kw_only=True):
    luminances: tuple[Luminance, ...] = (0.01, 0.1, 1, 10, 100)
    against: Luminance | None = None  # of a bar that touches each patch

    follows: ClassVar[tuple[str, ...]] = ("background",)
    shrinks: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if not self.luminances:
            raise ChartgenError("luminances: the list is empty")

    def patch_count(self, settings: ChartSettings) -> int:
        return len(self.luminances)

    def content(self, context: Context, room: Box) -> Content:
        samples = _greys(context, self.luminances)
        height = _LOWEST_PATCH + _label_height(context)
        body = [
            Block(height, partial(_lettered, context, line), stretch=_LARGEST_PATCH - _LOWEST_PATCH)
            for line in self._lines(context, samples, room)
        ]
        notes = []
        if self.against is not None:
            notes.append(context.say(_BAR_NOTE.format(luminance=_numeral(context, self.against))))
        if not all(sample.in_gamut for sample in samples):
            notes.append(context.say(OUT_OF_GAMUT))
        return Content(
            _LUMINANCE_TITLE, body, head=[*paragraph(context, " ".join(notes), room.width, context.small), Block(3)]
        )

    def _lines(self, context: Context, samples: list[Sample], room: Box) -> Iterator[_GreysInLine]:
        labels = [context.line(_numeral(context, luminance)) for luminance in self.luminances]
        narrowest = max(_LOWEST_PATCH, *(label.width for label in labels)) + _GAP
        check_width("a row of luminances", _LETTER_WIDTH + narrowest, room, context)
        width = room.width - _LETTER_WIDTH
        line_count = math.ceil(len(samples) / max(1, int(width / narrowest)))
        across = math.ceil(len(samples) / line_count)
        bar = None if self.against is None else _greys(context, (self.against,))[0]
        for start in range(0, len(samples), across):
            end = start + across
            yield _GreysInLine(samples[start:end], labels[start:end], start, width / across, bar)


def _greys(context: Context, luminances: tuple[float, ...]) -> list[Sample]:
    surround = context.surround
    return samples_of(context, np.outer(floats(luminances) / surround.white_luminance, surround.white))


def _numeral(context: Context, luminance: float) -> str:
    """A luminance as a numeral without an exponent."""
    return np.format_float_positional(luminance, trim="-").replace(".", decimal_mark(context.settings.lang))


def _label_height(context: Context) -> float:
    return 2.2 * context.size


def _lettered(context: Context, line: _GreysInLine, box: Box) -> list[LetteredRow]:
    return [LetteredRow(partial(_draw_greys, context, line, box), continues=line.start > 0)]


def _draw_greys(context: Context, line: _GreysInLine, box: Box, letter: str) -> Iterator[Item]:
    row = box.trimmed(left=_LETTER_WIDTH, bottom=_label_height(context))
    row = row._replace(width=len(line.samples) * line.pitch)
    if line.start == 0:
        yield from context.line(letter, context.small).centred_on(box.x, row.centre[1], context.ink, "left")
    samples = named(line.samples, letter, first=line.start + 1)
    for sample, label, cell in zip(samples, line.labels, row.columns(len(samples)), strict=True):
        place = cell.middle(min(cell.width - _GAP, _LARGEST_PATCH), cell.height)
        if line.bar:
            yield Patch(place._replace(height=_BAR * place.height), line.bar.paint, spill=place, sample=line.bar)
            place = place.trimmed(top=_BAR * place.height)
        yield from patch_row([sample], place)
        yield from gamut_marks(context, [sample], place, place.bottom + 2.8, ink=context.ink)
        yield from label.at(place.centre[0], place.bottom + 1.45 * context.size, context.ink, "centre")


# --- A series with each patch's code value under it, so that one can read off where detail ends.

_CODES = Words("Numbers under greys are mean code values, from 0 to 255.")
_LEAST_GAP = 0.5  # ems, between two labels


class NumberedSeriesPanel(SeriesPanel, frozen=True, kw_only=True):
    def notes(self, context: Context) -> list[Wording]:
        notes = super().notes(context)
        if context.reproduction.device.space != "cmyk":
            notes.append(_CODES)
        return notes

    def defined_content(self, context: Context, room: Box) -> Content:
        content = super().defined_content(context, room)
        return content._replace(body=[_with_labels(context, line) for line in content.body])


def _with_labels(context: Context, line: Block) -> Block:
    return line._replace(height=line.height + context.small, draw=partial(_draw_with_codes, context, line.draw))


def _draw_with_codes(context: Context, draw_line: Draw, box: Box) -> Iterator[Drawn]:
    for drawn in draw_line(box.trimmed(bottom=context.small)):
        if isinstance(drawn, LetteredRow):
            yield drawn._replace(draw=partial(_labelled, context, drawn))
        else:
            yield drawn


def _labelled(context: Context, row: LetteredRow, letter: str) -> Iterator[Item]:
    """Where the patches are too narrow, only every second or third has a label."""
    items = list(row.draw(letter))
    yield from items
    samples = {item.box: item.sample for item in items if isinstance(item, Patch) and item.sample}
    boxes = list(samples)
    labels = [_label(context, sample) for sample in samples.values()]
    needed = max(label.width for label in labels) + _LEAST_GAP * context.small
    baseline = boxes[0].bottom + context.small
    if not all(sample.in_gamut for sample in samples.values()):
        baseline += 0.4 * context.small  # clear of the crosses
    for index in range(0, len(boxes), math.ceil(needed / boxes[0].width)):
        yield from labels[index].at(boxes[index].centre[0], baseline, context.ink_on_surround, "centre")


def _label(context: Context, sample: Sample) -> Lettering:
    """A patch that has no single code value gets its id."""
    codes = {fixed(value * _TOP_CODE, 1) for value in sample.paint.values}
    if len(codes) > 1 or sample.paint.space == "cmyk":
        return context.line(sample.id, context.small)
    return context.number(codes.pop(), context.small)
