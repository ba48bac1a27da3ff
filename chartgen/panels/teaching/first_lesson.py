"""The panels of a first lesson: Weber's law, the surround, and rounding."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour.directions import WN
from chartgen.colour.models.lightness import LightnessFunction
from chartgen.colour.series import make_series
from chartgen.colour.surround import DARKEST_Y, LIGHTEST_Y
from chartgen.devices.transfer import SRGB
from chartgen.errors import ChartgenError
from chartgen.layout.blocks import Block, Content, Drawn, LetteredRow, check_width, heading, paragraph
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel
from chartgen.layout.plotting.drawing import figure_blocks
from chartgen.layout.plotting.figure import Axis, Curve, Figure, Note
from chartgen.layout.samples import FRAME, OUT_OF_GAMUT, gamut_marks, named, outlined_field, patch_row, samples_of
from chartgen.layout.settings import ChartSettings, Step
from chartgen.panels.teaching.formulae import labjnd_in_force
from chartgen.scene.items import Box, Item, Patch
from chartgen.scene.notes import Sample
from chartgen.support.schema import Between
from chartgen.support.words import Words, significant

# --- The letter at the left of a row of pairs, so that the letters on a sheet have no gap.

_COLUMN = 1.8  # ems, enough for two letters


def letter_column(context: Context) -> float:
    return _COLUMN * context.small


def letter_beside(context: Context, x: float, row: Box) -> LetteredRow:
    """Shows the letter of the row that was drawn last."""

    def draw(letter: str) -> Iterable[Item]:
        baseline = row.centre[1] + 0.35 * context.small
        return context.line(letter, context.small).at(x, baseline, context.ink)

    return LetteredRow(draw, continues=True)


# --- Weber's law: pairs of greys to look at, and the threshold as a share of Y.

_GAP = 7.0
_NARROWEST_PAIR = 66.0  # for its label
_PLOTTED = (0.1, 100.0)
_SAME_AMOUNT = Words("In each pair, $Y$ rises by $<dY>$")
_SAME_SHARE = Words("In each pair, $Y$ rises by $<share>$ %")
_PAIR = Words("$<left>$ and $<right>$: $<n>$ JND")


class WeberPatches(Panel, frozen=True, kw_only=True):
    levels: tuple[Annotated[float, Between(0.1, 100)], ...] = (5, 25, 75)
    percent: Annotated[float, Between(0.1, 100)] = 8

    def __post_init__(self) -> None:
        if not self.levels:
            raise ChartgenError("levels: the list is empty")

    def patch_count(self, settings: ChartSettings) -> int:
        return 4 * len(self.levels)

    def content(self, context: Context, room: Box) -> Content:
        check_width("a row of pairs", _NARROWEST_PAIR * len(self.levels), room, context)
        Y = floats(self.levels)
        amount = float(np.median(Y)) * self.percent / 100  # so the pair in the middle is the same in both rows
        rows = [
            (_SAME_AMOUNT.format(dY=f"{amount:.4g}"), _pairs(context, Y, Y + amount)),
            (_SAME_SHARE.format(share=f"{self.percent:g}"), _pairs(context, Y, Y * (1 + self.percent / 100))),
        ]
        blocks: list[Block] = []
        for title, samples in rows:
            blocks += heading(context, title, room.width)
            blocks.append(Block(56, partial(_draw_row, context, samples), stretch=80))
        if not all(sample.in_gamut for _, samples in rows for sample in samples):
            blocks += paragraph(context, OUT_OF_GAMUT, room.width, 6.5)
        return Content(Words("The same amount, or the same share"), blocks)


def _pairs(context: Context, left: Floats, right: Floats) -> list[Sample]:
    """The first pair, then the second, and so on."""
    Y = np.column_stack([left, right]).ravel()
    return samples_of(context, np.outer(Y, context.surround.white / 100))


def _draw_row(context: Context, samples: list[Sample], box: Box) -> Iterator[Drawn]:
    field = box.inset(FRAME, FRAME + 1).trimmed(left=letter_column(context), bottom=1.4 * context.small)
    yield from outlined_field(context, field)
    places = field.inset(_GAP).columns(len(samples) // 2, 2 * _GAP)
    yield LetteredRow(partial(_draw_pairs, context, samples, places))
    yield letter_beside(context, box.x, field)
    for place, left, right in zip(places, samples[::2], samples[1::2], strict=True):
        steps = float(labjnd_in_force(context).difference(left.XYZ, right.XYZ))
        label = _PAIR.format(left=f"{left.XYZ[1]:.4g}", right=f"{right.XYZ[1]:.4g}", n=significant(steps, 2))
        yield from context.line(label, context.small).at(place.centre[0], box.bottom - 2.5, context.ink, "centre")


def _draw_pairs(context: Context, samples: list[Sample], places: list[Box], letter: str) -> Iterator[Item]:
    samples = named(samples, letter)
    for index, place in enumerate(places):
        pair = samples[2 * index : 2 * index + 2]
        yield from patch_row(pair, place)
        yield from gamut_marks(context, pair, place, place.bottom + 3.3)


class WeberPlot(Panel, frozen=True, kw_only=True):
    def content(self, context: Context, room: Box) -> Content:
        model = labjnd_in_force(context)
        threshold = LightnessFunction(model, "threshold")
        A0, A1, A2 = model.constants.named("A0", "A1", "A2")
        Y = np.geomspace(*_PLOTTED, 100)
        Yu = context.surround.Y
        dY = float(threshold(Yu))
        share = Words("$<share>$ % of $Y$").format(share=significant(100 * dY / Yu, 2))
        figure = Figure(
            x=Axis("$Y$", log=True, range=_PLOTTED),
            y=Axis("$dY$", log=True, range=(A1 / A0 / 4, 2 * float(threshold(Y[-1])))),
            curves=[
                Curve(Y, threshold(Y), "LABJND"),
                Curve(Y, A2 / A0 * Y, Words("Weber’s law"), pen=1),
                Curve(Y, np.full_like(Y, A1 / A0), Words("floor"), pen=2),
            ],
            notes=[Note(Yu, dY, share)],
            marks=[(Yu, "$Y_u$")],
        )
        title = Words("The threshold grows with $Y$")
        return Content(title, figure_blocks(context, figure, room))


# --- One pair of greys on three surrounds.

_NARROWEST = 150.0
_SURROUND_CAPTION = Words(
    "Each pair has $Y$ of $<left>$ and $<right>$, which are $<step>$ JND apart. Under each surround stands its $Y$."
)


class SurroundPatches(Panel, frozen=True, kw_only=True):
    step: Step = 16

    def patch_count(self, settings: ChartSettings) -> int:
        return 6

    def content(self, context: Context, room: Box) -> Content:
        check_width("a row of surrounds", _NARROWEST, room, context)
        XYZ = make_series(labjnd_in_force(context), WN, context.surround.grey, patches=2, step=self.step).XYZ
        pair = samples_of(context, XYZ)
        blocks = [Block(75, partial(_draw, context, pair), stretch=170)]
        if all(sample.in_gamut for sample in pair):
            caption = _SURROUND_CAPTION.format(
                left=significant(XYZ[0, 1]), right=significant(XYZ[1, 1]), step=f"{self.step:g}"
            )
        else:
            caption = OUT_OF_GAMUT
        blocks += paragraph(context, caption, room.width, context.small)
        return Content(Words("Why the surround matters"), blocks)


def _draw(context: Context, pair: list[Sample], box: Box) -> Iterator[Drawn]:
    fields = box.trimmed(left=letter_column(context), top=2, bottom=1.6 * context.small).columns(3)
    for Y, field in zip((DARKEST_Y, context.surround.Y, LIGHTEST_Y), fields, strict=True):
        yield Patch(field, context.colour(context.surround.white * Y / 100), is_surround=True)
        label = context.number(f"{Y:g}", context.small)
        yield from label.at(field.centre[0], box.bottom - 3, context.ink, "centre")
    yield LetteredRow(partial(_draw_on_surrounds, context, pair, fields))
    yield letter_beside(context, box.x, fields[0])


def _draw_on_surrounds(context: Context, pair: list[Sample], fields: list[Box], letter: str) -> Iterator[Item]:
    for index, field in enumerate(fields):
        side = 0.3 * min(field.width, field.height)
        place = field.middle(1.4 * side, side)
        yield from patch_row(named(pair, letter, first=2 * index + 1), place)
        yield from gamut_marks(context, pair, place, place.centre[1])


# --- A row of greys in steps of one JND, and the staircase that rounding to sRGB codes makes of it.

_STEPS = 16
_ROUNDING_CAPTION = Words(
    "Greys close to the surround, coded in sRGB, the usual standard for pictures. "
    "At <bits> bits without dither, <lost> of these <all> steps vanish."
)


class RoundingPlot(Panel, frozen=True, kw_only=True):
    bits: Annotated[int, Between(4, 16)] = 8

    def content(self, context: Context, room: Box) -> Content:
        model = labjnd_in_force(context)
        steps = np.arange(_STEPS + 1.0)
        first = max(0.0, float(model.lightness(floats(context.surround.Y))) - _STEPS / 2)
        top_code = 2**self.bits - 1
        codes = np.round(top_code * SRGB.from_light(model.luminance(first + steps) / 100))
        shown = model.lightness(100 * SRGB.to_light(codes / top_code)) - first
        rounded = Words("rounded to <bits> bits").format(bits=self.bits)
        figure = Figure(
            x=Axis(Words("Step", context="of a row")),
            y=Axis("JND"),
            curves=[
                Curve(steps, steps, Words("as wanted")),
                Curve(steps, shown, rounded, style="both", pen=2),
            ],
        )
        caption = _ROUNDING_CAPTION.format(bits=self.bits, lost=np.count_nonzero(np.diff(codes) == 0), all=_STEPS)
        blocks = [*figure_blocks(context, figure, room), *paragraph(context, caption, room.width, context.small)]
        return Content(Words("What rounding leaves"), blocks)
