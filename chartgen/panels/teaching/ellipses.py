"""Panels that hold a model against MacAdam's ellipses."""

import math
from typing import Annotated, ClassVar

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour.models.macadam import Ellipse, EllipseComparison, compare_with_macadam, overall_mean
from chartgen.colour.models.model import Model, numeral
from chartgen.colour.ostwald import LONGEST, SHORTEST
from chartgen.colour.science import colour
from chartgen.colour.surround import D65
from chartgen.errors import UndefinedError, warn
from chartgen.layout.blocks import Content, heading, paragraph, prose
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel
from chartgen.layout.plotting.drawing import figure_blocks
from chartgen.layout.plotting.figure import Axis, Curve, Figure, Note
from chartgen.layout.text_table import table
from chartgen.psychophysics.pairs import stress
from chartgen.scene.items import Box
from chartgen.support.schema import Between
from chartgen.support.words import Wording, Words, fixed, significant

# --- What the panels on MacAdam's ellipses share.

_NO_ELLIPSES = Words("<model> gives no threshold for these changes in chromaticity, so it has no ellipses.")


class EllipsePanel(Panel, frozen=True, kw_only=True):
    model: str | None = None

    follows: ClassVar[tuple[str, ...]] = ("model",)

    def compared(self, context: Context, room: Box, model: Model, comparisons: list[EllipseComparison]) -> Content:
        raise NotImplementedError

    def content(self, context: Context, room: Box) -> Content:
        model = context.model(self.model)
        try:
            comparisons = compare_with_macadam(model)
        except UndefinedError as error:
            warn(f"a panel is left without ellipses: {error}")
            return Content(model.title, prose(context, [_NO_ELLIPSES.format(model=model.title)], room.width))
        return self.compared(context, room, model, comparisons)

    def notes(self, context: Context) -> list[Wording]:
        return list(context.model(self.model).series_remarks())


# --- A model's ellipses over MacAdam's, and what the model counts along each of his.

_POINTS_DRAWN = 60
_LABELLED_WAVELENGTHS = (470, 490, 500, 520, 550, 580, 620)
_LEAST_ROOM_FOR_LABELS = 190.0  # in less, they would cover the ellipses
# A cell this much taller than wide has room for the crowded corner once more, larger.
_TALL_ROOM = 2.0
_DETAIL_X = (0.1, 0.43)
_DETAIL_Y = (0.02, 0.43)
_DETAIL = Words("From blue to grey, closer")
_CAPTION = Words(
    "All ellipses are drawn <times> times their size, and the model’s are for $Y = <Y>$. The rim holds the colours of "
    "the spectrum. Red lies to the right, green at the top, and blue at the lower left."
)


class EllipseDiagram(EllipsePanel, frozen=True, kw_only=True):
    enlarged: Annotated[int, Between(1, 100)] = 10

    def compared(self, context: Context, room: Box, model: Model, comparisons: list[EllipseComparison]) -> Content:
        measured = [each.measured for each in comparisons]
        steps = _round_below(overall_mean(comparisons))  # so that both sets are of about one size
        name = f"{context.say(model.title)}: ${numeral(f'{steps:g}')}$ {model.unit}"
        locus = _spectral_xy(np.append(np.arange(SHORTEST, LONGEST + 1), SHORTEST))  # closed by the purples
        curves = [
            Curve(locus[:, 0], locus[:, 1], style="guide"),
            _rims(measured, self.enlarged, "MacAdam", pen=0),
            _rims([each.modelled for each in comparisons], self.enlarged * steps, name, pen=2),
        ]
        centres = [each.centre for each in measured]
        notes = [Note(x, y, f"${number}$", dot=False) for number, (x, y) in enumerate(centres, start=1)]
        for nm in _LABELLED_WAVELENGTHS:
            ((x, y),) = _spectral_xy(floats([nm]))
            notes.append(Note(x, y, f"${nm}$ nm"))
        if min(room.width, room.height) < _LEAST_ROOM_FOR_LABELS:
            notes = []
        figure = Figure(Axis("$x$", range=(-0.05, 0.8)), Axis("$y$", range=(-0.02, 0.88)), curves, notes, equal=True)
        caption = _CAPTION.format(times=self.enlarged, Y=f"{context.surround.Y:g}")
        blocks = [*figure_blocks(context, figure, room), *paragraph(context, caption, room.width, context.small)]
        if room.height > _TALL_ROOM * room.width:
            detail = figure._replace(x=Axis("$x$", range=_DETAIL_X), y=Axis("$y$", range=_DETAIL_Y), legend=False)
            detail = detail._replace(curves=[curve._replace(label="") for curve in curves])
            blocks += [*heading(context, _DETAIL, room.width), *figure_blocks(context, detail, room)]
        return Content(Words("Thresholds in the chromaticity diagram"), blocks)


def _rims(ellipses: list[Ellipse], scale: float, label: Wording, pen: int) -> Curve:
    """One curve for all, which NaN breaks between them."""
    parts = []
    for ellipse in ellipses:
        rim = ellipse.centre + scale * ellipse.offsets(_POINTS_DRAWN)
        parts += [rim, rim[:1], np.full((1, 2), np.nan)]
    x, y = np.vstack(parts).T
    return Curve(x, y, label, pen=pen, solid=True)


def _round_below(value: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that does not exceed `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    return max((digit * power for digit in (2, 5) if digit * power <= value), default=power)


def _spectral_xy(wavelengths: Floats) -> Floats:
    XYZ = floats(colour().MSDS_CMFS["CIE 1931 2 Degree Standard Observer"][wavelengths]).reshape(-1, 3)
    return floats(XYZ[:, :2] / XYZ.sum(axis=1, keepdims=True))


class EllipseSteps(EllipsePanel, frozen=True, kw_only=True):
    def compared(self, context: Context, room: Box, model: Model, comparisons: list[EllipseComparison]) -> Content:
        numbers = np.arange(1.0, len(comparisons) + 1)
        means = floats([each.mean_steps for each in comparisons])
        least, most = floats([each.step_range for each in comparisons]).T
        ends = floats([0, len(comparisons) + 1])
        figure = Figure(
            x=Axis(Words("Number of the ellipse"), range=(ends[0], ends[1])),
            y=Axis(model.unit, log=True),
            curves=[
                Curve(ends, np.full(2, overall_mean(comparisons)), style="guide"),
                Curve(numbers, means, style="markers", pen=1, y_error=floats([means - least, most - means])),
            ],
        )
        title = Words("MacAdam’s ellipses, counted in <model>")
        return Content(title.format(model=model.title), figure_blocks(context, figure, room))


# --- Where a model and MacAdam's ellipses disagree, in words and in tables.

_POINTS_COMPARED = 36
_ROW_STRETCH = 10.0  # so that the table fills a tall cell
_NEAR_GREY = 0.03  # in x and y, from daylight
_GREY = Words("grey", context="an ellipse")
# Everyday names, each up to this angle around daylight in the diagram. They only help to find an ellipse.
_HUE_NAMES = (
    (15, Words("red", context="an ellipse")),
    (40, Words("orange", context="an ellipse")),
    (75, Words("yellow", context="an ellipse")),
    (150, Words("green", context="an ellipse")),
    (205, Words("blue-green", context="an ellipse")),
    (245, Words("blue", context="an ellipse")),
    (275, Words("violet", context="an ellipse")),
    (340, Words("purple", context="an ellipse")),
    (360, Words("red", context="an ellipse")),
)
_OVERALL = Words(
    "<model> counts on average $<mean>$ <unit> from the centre of a measured ellipse to its rim. A common factor is "
    "no fault, since the experiments differ. But a model that agreed with MacAdam would count the same everywhere."
)
_SIZE = Words(
    "- **Size.** The geometric mean of an ellipse’s least and most count is highest at <high>, $<most>$ <unit>, so "
    "there the model’s ellipse is the smallest beside MacAdam’s. That mean is lowest at <low>, $<least>$ <unit>."
)
_SHAPE = Words(
    "- **Shape.** Around <worst>, the count changes with the direction by a factor of $<most>$. The shapes agree best "
    "at <best>, with a factor of $<least>$."
)
_DIRECTION = Words(
    "- **Direction.** The long axes differ by $<median>°$ in the median, and most at <worst>, by $<most>°$."
)
_LEAST = Words("Least", context="steps to a rim")
_MEAN = Words("Mean", context="steps to a rim")
_MOST = Words("Most", context="steps to a rim")


def _hue_name(ellipse: Ellipse) -> Words:
    dx, dy = ellipse.centre - D65[:2] / D65.sum()
    if math.hypot(dx, dy) < _NEAR_GREY:
        return _GREY
    degrees = math.degrees(math.atan2(dy, dx)) % 360
    return next(name for up_to, name in _HUE_NAMES if degrees <= up_to)


class EllipseFindings(EllipsePanel, frozen=True, kw_only=True):
    def compared(self, context: Context, room: Box, model: Model, comparisons: list[EllipseComparison]) -> Content:
        def named(index: np.intp) -> Words:
            name = Words("no.\u00a0<n> (<hue>)")
            return name.format(n=index + 1, hue=_hue_name(comparisons[index].measured))

        sizes = floats([each.mean_steps for each in comparisons])
        shapes = floats([each.misshape for each in comparisons])
        turns = floats([each.turn for each in comparisons])
        lines = [
            _OVERALL.format(model=model.title, unit=model.unit, mean=significant(overall_mean(comparisons), 2)),
            _SIZE.format(
                high=named(sizes.argmax()),
                low=named(sizes.argmin()),
                most=significant(sizes.max(), 2),
                least=significant(sizes.min(), 2),
                unit=model.unit,
            ),
            _SHAPE.format(
                worst=named(shapes.argmax()),
                best=named(shapes.argmin()),
                most=fixed(shapes.max(), 1),
                least=fixed(shapes.min(), 1),
            ),
            _DIRECTION.format(
                worst=named(turns.argmax()),
                median=fixed(float(np.median(turns)), 0),
                most=fixed(turns.max(), 0),
            ),
        ]
        return Content(Words("Where they disagree"), prose(context, lines, room.width))


class EllipseTable(EllipsePanel, frozen=True, kw_only=True):
    def compared(self, context: Context, room: Box, model: Model, comparisons: list[EllipseComparison]) -> Content:
        number = Words("No.", context="of an ellipse")
        hue = Words("Colour", context="of an ellipse")
        turn = Words("Turn in °")
        rows: list[list[Wording]] = []
        for position, each in enumerate(comparisons, start=1):
            centre = [fixed(value, 3) for value in each.measured.centre]
            steps = [fixed(value, 2) for value in each.step_range]
            rows.append([str(position), _hue_name(each.measured), *centre, *steps, fixed(each.turn, 0)])
        title = Words("<unit> from each centre to its rim")
        header: list[Wording] = [number, hue, "$x$", "$y$", _LEAST, _MOST, turn]
        content = table(context, title.format(unit=model.unit), header, rows, room)
        return content._replace(body=[row._replace(stretch=_ROW_STRETCH) for row in content.body])


class EllipseRanking(Panel, frozen=True, kw_only=True):
    models: tuple[str, ...] = ("labjnd", "cielab", "ciede2000")

    def content(self, context: Context, room: Box) -> Content:
        """The chart's own model comes first."""
        names = dict.fromkeys([context.settings.model, *self.models])
        rows = [_ranking_row(context.model(name)) for name in names]
        header: list[Wording] = [Words("Model", context="in a table"), _LEAST, _MEAN, _MOST, "STRESS"]
        return table(context, Words("Other formulae"), header, rows, room)


def _ranking_row(model: Model) -> list[Wording]:
    try:
        comparisons = compare_with_macadam(model)
    except UndefinedError:
        return [model.title, "–", "–", "–", "–"]
    ranges = floats([each.step_range for each in comparisons])
    steps = np.concatenate([each.modelled.steps_to(each.measured.offsets(_POINTS_COMPARED)) for each in comparisons])
    counts = [fixed(value, 2) for value in (ranges.min(), overall_mean(comparisons), ranges.max())]
    return [model.title, *counts, fixed(stress(steps, np.ones_like(steps)) or 0, 0)]
