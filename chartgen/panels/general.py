"""Panels whose content comes from the template: text, tables, forms and swatches."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from msgspec import Struct

from chartgen.colour.series import has_hue
from chartgen.errors import ChartgenError
from chartgen.layout.blocks import (
    Block,
    Content,
    Drawn,
    LetteredRow,
    check_width,
    draw_stack,
    height_of,
    paragraph,
    prose,
)
from chartgen.layout.centres import centre_of
from chartgen.layout.context import Context
from chartgen.layout.panel import NamedColour, Panel, PanelWithEquations
from chartgen.layout.samples import OUT_OF_GAMUT, gamut_marks, named, patch_row, samples_of
from chartgen.layout.settings import ChartSettings
from chartgen.layout.text_table import table
from chartgen.panels.teaching.formulae import with_values
from chartgen.scene.items import Box, Field, Item
from chartgen.scene.notes import Sample
from chartgen.scene.shapes import border, line
from chartgen.support.words import Wording, Words, as_typed, literal
from chartgen.typesetting.lettering import Lettering, set_text

# --- Free text and derivations.


class TextPanel(PanelWithEquations, frozen=True, kw_only=True):
    lines: tuple[Wording, ...]

    is_prose: ClassVar[bool] = True

    def equation_lines(self, context: Context) -> tuple[Wording, ...]:
        return self.lines

    def content(self, context: Context, room: Box) -> Content:
        lines = [with_values(context.say(line), context) for line in self.lines]
        return Content("", prose(context, lines, room.width))


# --- A table whose cells come from the template.


class TablePanel(Panel, frozen=True, kw_only=True):
    header: tuple[Wording, ...]
    rows: tuple[tuple[Wording | float, ...], ...]

    def __post_init__(self) -> None:
        if not self.header:
            raise ChartgenError("header: the list is empty")
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(self.header):
                raise ChartgenError(f"row {number} has {len(row)} cells under {len(self.header)} headings")

    def content(self, context: Context, room: Box) -> Content:
        rows = [[f"{cell:.12g}" if isinstance(cell, float | int) else cell for cell in row] for row in self.rows]
        return table(context, "", self.header, rows, room)


# --- A form: lines to fill in, and questions to answer with yes or no.

_CHOICES = {"yes": Words("yes"), "no": Words("no")}
_IF_NO = Words("*If no:* <advice>")
_TICK_BOX = 9.0
_CHOICE_WIDTH = 32.0
_FORM_GAP = 6.0
_NARROWEST_TEXT = 60.0


class Question(Struct, frozen=True):
    text: Wording
    about: str = ""  # the code of the panel that it concerns
    if_no: Wording = ""  # the likely cause, and a remedy


class QuestionsPanel(Panel, frozen=True, kw_only=True):
    fields: tuple[Wording, ...] = ()
    question: tuple[Question, ...] = ()

    shrinks: ClassVar[bool] = False

    def content(self, context: Context, room: Box) -> Content:
        labels = [context.name(label) for label in self.fields]
        label_widths = [set_text(label, context.size).width for label in labels]
        code_widths = [
            set_text(each.about, context.size, "bold").width + _FORM_GAP for each in self.question if each.about
        ]
        left = max(label_widths, default=0) + _FORM_GAP  # of the lines to fill in
        indent = max(code_widths, default=0)  # of the questions
        choices_width = len(_CHOICES) * _CHOICE_WIDTH
        check_width("a form", max(left, indent) + _NARROWEST_TEXT + choices_width, room, context)
        blocks = [Block(17, partial(_draw_field, context, label, left), stretch=12) for label in labels]
        for question in self.question:
            text = paragraph(context, question.text, room.width - indent - choices_width - _FORM_GAP)
            if question.if_no:
                advice = paragraph(context, _IF_NO.format(advice=question.if_no), room.width - indent, context.small)
                text += [Block(2), *advice]
            draw = partial(_draw_question, context, question, indent, text)
            blocks.append(Block(height_of(text) + 5, draw, stretch=26))
        return Content(Words("Questions"), blocks)


def _draw_field(context: Context, label: str, left: float, box: Box) -> list[Item]:
    place = Box(box.x + left, box.bottom - 16, box.width - left, 13)
    items = context.line(literal(label)).at(box.x, place.bottom - 2, context.ink)
    rule = line((place.x, place.bottom), (place.right, place.bottom), context.ink, 0.25)
    return [*items, rule, Field(place, name=label, label=label)]


def _draw_question(context: Context, question: Question, indent: float, text: list[Block], box: Box) -> list[Drawn]:
    top = box.y + (box.height - height_of(text)) / 2
    baseline = top + 0.9 * context.size
    name = question.about or "question"
    label = as_typed(context.say(question.text))
    items = draw_stack(text, Box(box.x + indent, top, box.width, 0))
    items += set_text(question.about, context.size, "bold").at(box.x, baseline, context.ink)
    for index, (choice, word) in enumerate(_CHOICES.items()):
        tick = Box(box.right - (len(_CHOICES) - index) * _CHOICE_WIDTH, baseline - 7.5, _TICK_BOX, _TICK_BOX)
        items += [border(tick, context.ink), Field(tick, name, label, choice)]
        items += context.line(word).at(tick.right + 3, baseline, context.ink)
    return [*items, line((box.x, box.bottom), (box.right, box.bottom), context.tint(0.8, 0.8, 0.8), 0.25)]


# --- Given colours side by side on the bare page, each with its name under it.

_BETWEEN_SWATCHES = 5.0
_NARROWEST_SWATCH = 12.0
_LOWEST_SWATCH = 18.0
_SWATCH_STRETCH = 40.0
_GREYS_ONLY = Words("There are no patches here, because this sheet holds greys only.")


class SwatchesPanel(Panel, frozen=True, kw_only=True):
    palette: tuple[NamedColour, ...]

    def __post_init__(self) -> None:
        if not self.palette:
            raise ChartgenError("palette: the list is empty")

    def patch_count(self, settings: ChartSettings) -> int:
        return len(self.palette)

    def content(self, context: Context, room: Box) -> Content:
        centres = [centre_of(context, each.colour) for each in self.palette]
        is_colourful = any(has_hue(centre.XYZ, context.surround) for centre in centres)
        if is_colourful and context.reproduction.device.space == "gray":
            return Content("", paragraph(context, _GREYS_ONLY, room.width))
        samples = [samples_of(context, centre.XYZ[None], near=centre.inks)[0] for centre in centres]
        names = [context.line(literal(context.name(each.name)), context.small) for each in self.palette]
        widest = max(_NARROWEST_SWATCH, *(name.width for name in names))
        check_width("a row of swatches", len(names) * (widest + _BETWEEN_SWATCHES) - _BETWEEN_SWATCHES, room, context)
        body = [Block(_LOWEST_SWATCH, partial(_lettered_row, context, samples), _SWATCH_STRETCH, keep=True)]
        if any(name.marks for name in names):
            body.append(Block(1.3 * context.small, partial(_draw_names, context, names)))
        if not all(sample.in_gamut for sample in samples):
            body += paragraph(context, OUT_OF_GAMUT, room.width, context.small)
        return Content("", body)


def _lettered_row(context: Context, samples: Sequence[Sample], box: Box) -> list[LetteredRow]:
    def draw(letter: str) -> list[Item]:
        patches = patch_row(named(samples, letter), box, _BETWEEN_SWATCHES)
        return patches + gamut_marks(context, samples, box, box.centre[1], _BETWEEN_SWATCHES)

    return [LetteredRow(draw)]


def _draw_names(context: Context, names: Sequence[Lettering], box: Box) -> list[Item]:
    items: list[Item] = []
    for name, place in zip(names, box.columns(len(names), _BETWEEN_SWATCHES), strict=True):
        items += name.at(place.centre[0], box.y + context.small, context.ink, "centre")
    return items
