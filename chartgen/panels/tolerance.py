"""A colour among its neighbours, for agreeing with a customer how far it may stray."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import ClassVar

import numpy as np
from msgspec import structs

from chartgen.colour.centre import Centre
from chartgen.colour.conversions import to_d50_lab
from chartgen.colour.directions import HUE, RG
from chartgen.colour.models.model import Model
from chartgen.errors import ChartgenError, located, quoted, warn
from chartgen.layout.blocks import Block, Content, LetteredRow, check_width, height_of, paragraph
from chartgen.layout.centres import as_given, centre_of, lab_formula, values_formula
from chartgen.layout.context import Context
from chartgen.layout.panel import NamedColour, Panel
from chartgen.layout.samples import FRAME, named, outlined_field, patch_row
from chartgen.layout.settings import ChartSettings, Step
from chartgen.panels.neighbours import HeadedDirection, Shown, axes_for, most_ink, nearest_shown, triples
from chartgen.scene.items import Box, Item
from chartgen.scene.notes import Around, Sample
from chartgen.scene.shapes import cross, line
from chartgen.support.words import Wording, Words, decimal, fixed, literal, valid_unicode
from chartgen.typesetting.lettering import Lettering

_USUAL_STEPS = (1.0, 2.0, 3.0)
_MOST_STEPS_IN_A_CELL = 3
_LONGEST_TITLE = 120  # characters; the manifest has the whole name
_LINES_OF_VALUES = 3  # are always set aside, so that the fields of neighbouring colours line up

_GIVEN = Words("Given as <given> · <Lab>")
_SHOWN = Words("On this sheet: <values>")
_OUTSIDE = Words("**Out of gamut by <miss> <unit>.** The nearest colour that the device has stands in:")
_TOO_MUCH_INK = Words("These inks add up to $<total>$ %, which is over the device’s limit.")
_GREY = Words("So near grey, a colour strays by a cast, and not in chroma and hue.")
_WHITE = Words("The sheet’s white counts as $L^* = 100$.")
_WHAT_TO_DO = Words("Pick the last row in which you accept every patch, apart from those with ×.")
_AGREED = Words("Agreed tolerance in <unit>")
_SIGNED = Words("Date, signature")
_HOW_TO_READ = Words(
    "In each group of three, the middle patch is the colour itself. The two that touch it differ from it by the "
    "row’s step in <model>. Under each patch stands its aim in CIELAB under D50. "
    "A row’s patches count from the left. "
    "× marks a neighbour that the device cannot show, or that does not exist: do not judge by it."
)


class TolerancePanel(Panel, frozen=True, kw_only=True):
    """A colour among its neighbours. Before it is laid out, it becomes one panel for each colour."""

    palette: tuple[NamedColour, ...] = ()  # shown unless the chart has colours or a centre
    model: str | None = None
    steps: tuple[Step, ...] | None = None

    follows: ClassVar[tuple[str, ...]] = ("model", "steps", "centre", "colours")
    shrinks: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.steps == ():
            raise ChartgenError("steps: the list is empty")

    def for_each_colour(self, colours: Sequence[NamedColour]) -> list[Panel]:
        palette = colours or self.palette
        if not palette:
            raise ChartgenError("a tolerance panel needs a palette, --colours or --centre")
        first, *others = (structs.replace(self, palette=(colour,)) for colour in palette)
        return [first, *(structs.replace(panel, code=None, grid=None) for panel in others)]

    def cell_span(self, settings: ChartSettings) -> tuple[int, int]:
        """Many steps take two rows, so that a colour stays in one piece."""
        if self.span == (1, 1) and len(self._step_sizes(settings)) > _MOST_STEPS_IN_A_CELL:
            return 1, 2
        return self.span

    def patch_count(self, settings: ChartSettings) -> int:
        return 9 * len(self._step_sizes(settings))

    def notes(self, context: Context) -> list[Wording]:
        model = context.model(self.model)
        white = [_WHITE] if context.reproduction.intent is None else []  # of a known paper, the foot says more
        return [_HOW_TO_READ.format(model=model.title), *white, *model.series_remarks()]

    def content(self, context: Context, room: Box) -> Content:
        (colour,) = self.palette
        model = context.model(self.model)
        steps = self._step_sizes(context.settings)
        name = valid_unicode(context.name(colour.name))
        with located(quoted(name or colour.colour)):
            centre = centre_of(context, colour.colour, model)
        name = name or centre.given
        shown = nearest_shown(context.reproduction, model, centre)
        if shown.miss:
            _warn_of_gamut(context, name, shown, model)
        around = Around(name, centre.given, shown.miss)
        axes = axes_for(model, shown.XYZ, steps[-1])
        columns = [triples(context, model, axis.direction, shown, steps, around) for axis in axes]
        card = Card(context, axes, steps, model.unit, room)
        lines = list(_describe(context, centre, shown, model))
        if any(axis.direction == RG for axis in axes) and not shown.miss:
            lines.append(_GREY)
        return Content(
            title=_title(name) if colour.name else as_given(centre),
            head=[*_set_lines(context, lines, room.width), *card.head()],
            body=card.body(list(zip(*columns, strict=True))),
            foot=[Block(FRAME), *_agreement(context, model, room.width)],
        )

    def _step_sizes(self, settings: ChartSettings) -> list[float]:
        return sorted(set(self.steps or settings.steps or _USUAL_STEPS))


def _title(name: str) -> str:
    if len(name) > _LONGEST_TITLE:
        name = name[:_LONGEST_TITLE] + "…"
    return literal(name)


def _distance(miss: float) -> Words:
    """A distance, with enough decimals not to be 0."""
    return decimal(round(miss, 1) if miss >= 0.1 else float(f"{miss:.1g}"))


def _warn_of_gamut(context: Context, name: str, shown: Shown, model: Model) -> None:
    warn(
        f"{quoted(name)} is out of gamut for {context.reproduction.device.name} by {_distance(shown.miss).en} "
        f"{model.unit}; the sheet centres on the nearest colour that the device has"
    )


def _describe(context: Context, centre: Centre, shown: Shown, model: Model) -> Iterator[Wording]:
    white = context.surround.white
    values = values_formula(context.paint(shown.values))
    yield _GIVEN.format(given=as_given(centre), Lab=lab_formula(to_d50_lab(centre.XYZ, white)))
    if not shown.miss:
        yield _SHOWN.format(values=values)
        return
    if centre.inks is not None and np.sum(centre.inks) > most_ink(context.reproduction):
        yield _TOO_MUCH_INK.format(total=f"{100 * np.sum(centre.inks):.0f}")
    yield _OUTSIDE.format(miss=context.say(_distance(shown.miss)), unit=model.unit)
    yield f"{lab_formula(to_d50_lab(shown.XYZ, white))} · {values}"


def _set_lines(context: Context, lines: Sequence[Wording], width: float) -> list[Block]:
    blocks = [block for wording in lines for block in paragraph(context, wording, width, context.small)]
    spare = _LINES_OF_VALUES * 1.3 * context.small - height_of(blocks)
    return [*blocks, Block(max(0, spare) + 3)]


def _agreement(context: Context, model: Model, width: float) -> list[Block]:
    """What the customer is to do, and two blanks to fill in by hand, which is of no use on a screen."""
    if context.on_surround:
        return []
    advice = paragraph(context, _WHAT_TO_DO, width, context.small)
    return [
        Block(2),
        *advice,
        Block(2.2 * context.small, partial(_draw_blanks, context, (_AGREED.format(unit=model.unit), _SIGNED))),
    ]


def _draw_blanks(context: Context, labels: Sequence[Wording], box: Box) -> Iterator[Item]:
    baseline = box.bottom - 2
    for wording, place in zip(labels, box.trimmed(right=FRAME).columns(len(labels), 10), strict=True):
        label = context.line(wording, context.small)
        yield from label.at(place.x, baseline, context.ink)
        yield line((place.x + label.width + 4, baseline + 1), (place.right, baseline + 1), context.ink)


# --- Lays out a colour's neighbours: a row for each step, and in it three touching patches for each direction.

_LABEL_SIZE = 7.0
_LETTER_WIDTH = 16.0
_MARGIN = 7.0  # of surround, around the patches
_BETWEEN_TRIPLES = 9.0
_NARROWEST_PATCH = 22.0
_LOWEST_ROW = 30.0
_LABEL_HEIGHT = 12.0
_TICK = 2.5
_CROSS_RADIUS = 2.0
_LIGHTEST_UNDER_WHITE = 25.0  # Y. On a darker grey, small figures in black ink are hard to read


class Card:
    def __init__(
        self, context: Context, axes: Sequence[HeadedDirection], steps: Sequence[float], unit: str, room: Box
    ) -> None:
        self._context = context
        self._axes = axes
        self._ink_in_field = context.black if context.surround.Y > _LIGHTEST_UNDER_WHITE else context.tint(1, 1, 1)
        self._unit = context.line(unit, context.small)
        self._step_labels = [context.number(f"{step:g}", context.small + 1) for step in steps]
        self._step_right = _LETTER_WIDTH + max(label.width for label in (self._unit, *self._step_labels))
        self._left = self._step_right + 4 + FRAME
        beside_patches = self._left + FRAME + 2 * _MARGIN + (len(axes) - 1) * _BETWEEN_TRIPLES
        patches = 3 * len(axes)
        check_width("a colour with its neighbours", beside_patches + patches * _NARROWEST_PATCH, room, context)
        self._patch_width = (room.width - beside_patches) / patches

    def head(self) -> list[Block]:
        headings = Block(1.5 * self._context.small + 1.3 * _LABEL_SIZE, self._draw_headings)
        return [headings, Block(FRAME), Block(_MARGIN, backdrop=self._backdrop)]

    def body(self, rows: Sequence[Sequence[list[Sample]]]) -> list[Block]:
        """`rows` has a triple for each step and axis."""
        stretch = max(0, 1.7 * self._patch_width + _LABEL_HEIGHT - _LOWEST_ROW)
        return [
            Block(_LOWEST_ROW, partial(self._lettered, label, row), stretch, backdrop=self._backdrop)
            for label, row in zip(self._step_labels, rows, strict=True)
        ]

    def _backdrop(self, box: Box) -> list[Item]:
        return outlined_field(self._context, box.trimmed(left=self._left, right=FRAME))

    def _places(self, box: Box) -> list[Box]:
        """Where each triple of patches stands."""
        return box.trimmed(left=self._left + _MARGIN, right=FRAME + _MARGIN).columns(len(self._axes), _BETWEEN_TRIPLES)

    def _draw_headings(self, box: Box) -> Iterator[Item]:
        context = self._context
        baseline = box.bottom - 2.5
        yield from self._unit.at(box.x + self._step_right, baseline, context.ink, "right")
        for axis, place in zip(self._axes, self._places(box), strict=True):
            heading = context.line(axis.heading, context.small)
            yield from heading.at(place.centre[0], box.y + context.small, context.ink, "centre")
            falling, middle, rising = place.columns(3)
            for words, column in ((axis.falling, falling), (axis.rising, rising)):
                yield from context.line(words, _LABEL_SIZE).at(column.centre[0], baseline, context.ink, "centre")
            for x in (middle.x, middle.right):  # nothing may mark the edges between the patches themselves
                yield line((x, box.bottom - _TICK), (x, box.bottom), context.ink)

    def _lettered(self, step: Lettering, row: Sequence[list[Sample]], box: Box) -> list[LetteredRow]:
        return [LetteredRow(partial(self._draw_row, step, row, box))]

    def _draw_row(self, step: Lettering, row: Sequence[list[Sample]], box: Box, letter: str) -> Iterator[Item]:
        context = self._context
        patches = box.trimmed(bottom=_LABEL_HEIGHT)
        baseline = patches.centre[1] + 0.33 * context.small
        yield from context.line(letter, context.small).at(box.x, baseline, context.ink)
        yield from step.at(box.x + self._step_right, baseline, context.ink, "right")
        for index, (axis, triple, place) in enumerate(zip(self._axes, row, self._places(patches), strict=True)):
            yield from patch_row(named(triple, letter, first=3 * index + 1), place)
            for sample, column in zip(triple, place.columns(3), strict=True):
                yield from self._draw_value(axis, sample, column)

    def _draw_value(self, axis: HeadedDirection, sample: Sample, patch: Box) -> Iterator[Item]:
        """Sets a value under its patch, behind a cross if the patch is not that colour."""
        ink = self._ink_in_field
        label = self._value(axis, sample)
        mark_width = 0 if sample.in_gamut else 2 * _CROSS_RADIUS + 2
        left = patch.centre[0] - (mark_width + label.width) / 2
        baseline = patch.bottom + 1.1 * _LABEL_SIZE
        if not sample.in_gamut:
            yield from cross((left + _CROSS_RADIUS, baseline - 0.35 * _LABEL_SIZE), _CROSS_RADIUS, ink, 0.9)
        yield from label.at(left + mark_width, baseline, ink)

    def _value(self, axis: HeadedDirection, sample: Sample) -> Lettering:
        if np.isnan(sample.XYZ).any():
            return Lettering()
        value = axis.coordinate(to_d50_lab(sample.XYZ, self._context.surround.white))
        unit = "°" if axis.direction == HUE else ""
        return self._context.number(fixed(value, 1) + unit, _LABEL_SIZE)
