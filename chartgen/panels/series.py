"""Rows of touching patches at given steps, with what each row is beside it."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.colorimetry.chromaticity import to_ab
from chartgen.devices.coding import distinct_steps
from chartgen.panels.blocks import Block, Content, check_width, line_block, paragraph
from chartgen.panels.context import Context
from chartgen.panels.field import FRAME, outlined_field
from chartgen.panels.samples import OUT_OF_GAMUT, Sample, gamut_marks, named, patch_row, values_of
from chartgen.panels.stepping import SteppingPanel, direction_name
from chartgen.scene.items import Box, Item
from chartgen.scene.setting import Setting, in_a_row
from chartgen.scene.typeset import set_display
from chartgen.words import Wording, Words, fixed, literal

_NARROWEST_PATCH, _WIDEST_PATCH = 11.0, 90.0
_LOWEST_ROW, _ROW_STRETCH = 18.0, 44.0
_MARGIN = 7.0  # of surround, beside the patches
_COLUMN_GAP = 7.0
_FAINTEST_TINT = 0.03

_FAINT = Words(
    "† has a tint under 3 %, which a press may drop.",
    "† enthält einen Rasterton unter 3 %, der im Druck fehlen kann.",
)
_SURVIVORS = Words(
    "“At 8 bits” counts the steps of a row that would survive rounding to 8 bits.",
    "„Bei 8 Bit“ zählt die Schritte einer Reihe, die eine Rundung auf 8 Bit überstehen.",
)
_SEVERAL = Words("Steps in each direction", "Schritte in jeder Richtung")


class _Labels(NamedTuple):
    """The columns beside the field: two on either side."""

    step: Setting
    first: Setting
    last: Setting
    survivors: Setting


class _Line(NamedTuple):
    """A row of patches, or as much of it as fits across."""

    samples: list[Sample]
    start: int
    end: int
    labels: _Labels


class SeriesPanel(SteppingPanel, frozen=True, kw_only=True):
    formula: bool = True
    ends: bool = True

    def notes(self, context: Context) -> list[Wording]:
        return [*super().notes(context), *([] if context.on_surround else [_SURVIVORS])]

    def defined_content(self, context: Context, room: Box) -> Content:
        rows = self.all_series(context)
        columns = _Columns(context, rows, room, len(self.direction) > 1, self.ends and not context.on_surround)
        lines = [line for row in rows for line in columns.lines(row)]
        edge = Block(_MARGIN - 3, backdrop=columns.backdrop)
        body = [Block(_LOWEST_ROW, partial(columns.draw, line), _ROW_STRETCH, backdrop=edge.backdrop) for line in lines]
        if context.on_surround:
            return Content(self._title(context), body, foot=self._footnotes(context, rows, room.width))
        head = [Block(1.3 * context.small, columns.draw_head), Block(FRAME), edge]
        foot = [edge, Block(FRAME + 3), *self._captions(context, room.width)]
        return Content(self._title(context), body, head, foot + self._footnotes(context, rows, room.width))

    def _title(self, context: Context) -> Wording:
        title = direction_name(self.directions[0]) if len(self.direction) == 1 else _SEVERAL
        if not self.device:
            return title
        shown = literal(context.output.device.name)
        replaced = shown.casefold() != self.device.casefold() and "." not in self.device
        suffix = Words("<own>, shown in <shown>", "<own>, gezeigt in <shown>").format(own=self.device, shown=shown)
        return f"{context.say(title)} in {context.say(suffix) if replaced else shown}"

    def _captions(self, context: Context, width: float) -> list[Block]:
        model = context.model(self.model)
        captions = dict.fromkeys(model.caption(direction) for direction in self.directions if self.formula)
        type = context.type(context.small + 1)
        lines = [line for caption in captions for line in set_display(caption, type, width)]
        return [line_block(context, line, type.size, (width - line.width) / 2) for line in lines]

    def _footnotes(self, context: Context, rows: list[list[Sample]], width: float) -> list[Block]:
        notes = [OUT_OF_GAMUT] * any(not sample.in_gamut for row in rows for sample in row)
        notes += [_FAINT] * any(map(_has_faint_tint, rows))
        return paragraph(context, " ".join(map(context.say, notes)), width, 6.5)


def _has_faint_tint(row: Sequence[Sample]) -> bool:
    values = values_of(row)
    return row[0].paint.space == "cmyk" and bool(np.any((values > 1e-5) & (values < _FAINTEST_TINT)))


class _Columns:
    """Lays out the field and the labels on either side of it."""

    def __init__(self, context: Context, rows: list[list[Sample]], room: Box, mixed: bool, with_ends: bool) -> None:
        self._context, self._mixed, self._with_ends = context, mixed, with_ends
        self._head = self._headings(rows[0][0])
        labels = [self._head, *(self._labels(row, 0, len(row)) for row in rows)]
        step, first, last, survivors = (max(each.width for each in column) for column in zip(*labels, strict=True))
        # Room for a sign even where there is none, so that the fields of neighbouring panels line up.
        ends = max(first, last, context.number("-0.0000", context.small).width)
        self._step_right = 1.7 * context.small + step
        to_field = _COLUMN_GAP / 2 + FRAME + (ends + _COLUMN_GAP if with_ends else 0)
        self._left = self._step_right + (0 if context.on_surround else to_field)
        self._right = 0 if context.on_surround else to_field + survivors
        self._ends = ends
        beside = self._left + self._right + 2 * _MARGIN
        check_width("a series", beside + 2 * _NARROWEST_PATCH, room, context)
        self._across = min(len(rows[0]), int((room.width - beside) / _NARROWEST_PATCH))
        self._pitch = min(_WIDEST_PATCH, (room.width - beside) / self._across)

    def lines(self, row: list[Sample]) -> Iterator[_Line]:
        """A further line repeats the last patch of the one before, so that every step has its edge."""
        for start in range(0, len(row) - 1, self._across - 1):
            end = min(start + self._across, len(row))
            yield _Line(row, start, end, self._labels(row, start, end))

    def backdrop(self, box: Box) -> list[Item]:
        return outlined_field(self._context, box.trimmed(left=self._left, right=self._right))

    def draw_head(self, box: Box) -> list[Item]:
        return self._draw_labels(self._head, box, box.bottom - 1)

    def draw(self, line: _Line, box: Box) -> list[Item]:
        context, baseline = self._context, box.centre[1] + 0.33 * self._context.small
        items: list[Item] = []
        if line.start == 0:
            name = next(context.row_names)
            line.samples[:] = named(line.samples, name)
            items += context.line(name, context.small).at(box.x, baseline, context.ink)
        samples = line.samples[line.start : line.end]
        if line.start:
            samples[0] = samples[0]._replace(id="")
        field = box.trimmed(self._left, 0, self._right, 0).middle(self._across * self._pitch, box.height)
        row = field.inset(0, max(3, 0.11 * box.height))._replace(width=len(samples) * self._pitch)
        items += patch_row(samples, row) + gamut_marks(context, samples, row, row.bottom + 2.8)
        return items + self._draw_labels(line.labels, box, baseline)

    def _draw_labels(self, labels: _Labels, box: Box, y: float) -> list[Item]:
        ink = self._context.ink
        items = labels.step.at(box.x + self._step_right, y, ink, "right")
        if self._with_ends:
            items += labels.first.at(box.x + self._step_right + _COLUMN_GAP + self._ends, y, ink, "right")
            items += labels.last.at(box.right - self._right + FRAME + _COLUMN_GAP / 2 + self._ends, y, ink, "right")
        if not self._context.on_surround:
            items += labels.survivors.at(box.right, y, ink, "right")
        return items

    def _headings(self, sample: Sample) -> _Labels:
        assert sample.series
        context, model = self._context, sample.series.model
        symbol = "" if self._mixed else f"${_symbol(sample.series.direction)}$ "
        texts = (
            f"${model.step_symbol}$ in {model.unit}",
            Words("<symbol>first", "<symbol>links").format(symbol=symbol),
            Words("<symbol>last", "<symbol>rechts").format(symbol=symbol),
            Words("at 8 bits", "bei 8 Bit"),
        )
        return _Labels(*(context.line(text, context.small) for text in texts))

    def _labels(self, row: list[Sample], start: int, end: int) -> _Labels:
        context, series = self._context, row[0].series
        assert series
        ends = self._value(row[start]), self._value(row[end - 1])
        if start:
            return _Labels(Setting(), *ends, Setting())
        direction = f"{series.direction}{'' if series.direction.isalpha() else '°'}  " if self._mixed else ""
        step = f"{'† ' * _has_faint_tint(row)}{direction}{series.step:g}"
        if context.on_surround:
            step += f" {series.model.unit}"
        survivors = Words("<n> of <all>", "<n> von <all>").format(n=distinct_steps(values_of(row), 8), all=len(row) - 1)
        return _Labels(context.number(step, context.small), *ends, context.line(survivors, context.small))

    def _value(self, sample: Sample) -> Setting:
        """The coordinate that the series steps in."""
        assert sample.series
        context, direction = self._context, sample.series.direction
        if np.isnan(sample.XYZ).any():
            return context.line("–", context.small)
        a, b = (fixed(float(value), 4) for value in to_ab(sample.XYZ, context.surround.white))
        value = {"WN": fixed(sample.XYZ[1], 3), "RG": a, "YB": b}.get(direction, f"{a}; {b}")
        prefix = context.line(f"${_symbol(direction)}$ " if self._mixed else "", context.small)
        return in_a_row([prefix, context.number(value, context.small)])


def _symbol(direction: str) -> str:
    return {"WN": "Y", "RG": "a", "YB": "b"}.get(direction, "a; b")
