"""What panels are made of: a stack of blocks, which can be cut between any two to go on in another cell."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, groupby, product
from string import ascii_uppercase
from typing import NamedTuple

from msgspec import structs

from chartgen.errors import ChartgenError
from chartgen.fonts import Face
from chartgen.layout.context import Context
from chartgen.scene.items import Box, Field, Item
from chartgen.support.words import Wording
from chartgen.typesetting.lettering import Lettering, overlaid
from chartgen.typesetting.markup import (
    ListCounter,
    ListItem,
    is_display,
    list_items,
    read_display,
    unescaped,
    warn_of_stray_latex,
)
from chartgen.typesetting.paragraphs import set_display, set_paragraph
from chartgen.typesetting.scripts import starts_right_to_left

# --- Gives out the letters of rows and the names of form fields, in one pass over all that was drawn.
# A panel cannot know how many rows came before it. So it draws a `LetteredRow`, and drawing has no side effects.


class LetteredRow(NamedTuple):
    """Items that wait for the letter of their row."""

    draw: Callable[[str], Iterable[Item]]
    continues: bool = False  # it is a further line of the row before, and has the same letter


Drawn = Item | LetteredRow


def give_names(pages: Iterable[Iterable[Drawn]]) -> list[list[Item]]:
    letters = _row_letters()
    field_names = _FieldNames()
    letter = ""
    named_pages = []
    for page in pages:
        items: list[Item] = []
        for drawn in page:
            if isinstance(drawn, LetteredRow):
                if not drawn.continues:
                    letter = next(letters)
                items += drawn.draw(letter)
            elif isinstance(drawn, Field):
                items.append(field_names.made_unique(drawn))
            else:
                items.append(drawn)
        named_pages.append(items)
    return named_pages


def _row_letters() -> Iterator[str]:
    """A, B, ... Z, AA, AB, ..."""
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))


class _FieldNames:
    """Turns labels into names that no other field has. The choices of one question share theirs."""

    def __init__(self) -> None:
        self._uses = Counter[str]()
        self._choices_so_far: list[Field] = []

    def made_unique(self, field: Field) -> Field:
        name = re.sub(r"\W+", "-", field.name.casefold()).strip("-") or "field"
        if not self._is_further_choice(field):
            self._uses[name] += 1
            self._choices_so_far = []
        if field.choice is not None:
            self._choices_so_far.append(field)
        if self._uses[name] > 1:
            name = f"{name}_{self._uses[name]}"
        return structs.replace(field, name=name)

    def _is_further_choice(self, field: Field) -> bool:
        earlier = self._choices_so_far
        if field.choice is None or not earlier:
            return False
        return all(each.name == field.name and each.choice != field.choice for each in earlier)


# --- A panel's content is a stack of blocks, which can be cut between any two to go on in another cell.

Draw = Callable[[Box], Iterable[Drawn]]
_FORMULA_INDENT = 1.0  # ems
_BEFORE_NUMBER = 0.6  # ems, at least, between an equation and its number
_LIST_INDENT = 1.3  # ems


def _nothing(_: Box) -> Iterable[Item]:
    return ()


class Block(NamedTuple):
    height: float
    draw: Draw = _nothing
    stretch: float = 0  # how much taller it may grow
    keep: bool = False  # with the next block
    backdrop: Draw | None = None  # drawn once, behind all neighbours that share it
    owner: "Content | None" = None  # a joined panel or a part of one, whose head and foot go around it in each cell

    @property
    def is_space(self) -> bool:
        return self.draw is _nothing and self.backdrop is None


class Content(NamedTuple):
    title: Wording
    body: Sequence[Block]
    head: Sequence[Block] = ()  # repeated in each cell, like `foot`
    foot: Sequence[Block] = ()


def height_of(blocks: Iterable[Block]) -> float:
    return sum(block.height for block in blocks)


def stretch_share(blocks: Sequence[Block], height: float) -> float:
    stretch = sum(block.stretch for block in blocks)
    return min(1, max(0, height - height_of(blocks)) / stretch) if stretch else 0


def draw_stack(blocks: Sequence[Block], box: Box) -> list[Drawn]:
    """Draws the blocks from the top of `box`. Spare height goes to the blocks that stretch."""
    items: list[Drawn] = []
    for backdrop, neighbours in groupby(_placed(blocks, box), lambda placed: placed[0].backdrop):
        run = list(neighbours)
        if backdrop:
            _, first_place = run[0]
            _, last_place = run[-1]
            items += backdrop(first_place.joined(last_place))
        for block, place in run:
            items += block.draw(place)
    return items


def _placed(blocks: Sequence[Block], box: Box) -> Iterator[tuple[Block, Box]]:
    share = stretch_share(blocks, box.height)
    y = box.y
    for block in blocks:
        place = Box(box.x, y, box.width, block.height + share * block.stretch)
        yield block, place
        y = place.bottom


def line_block(context: Context, line: Lettering, size: float, indent: float = 0, lead: float = 0) -> Block:
    above = max(0.9 * size, line.height + 0.12 * size) + lead
    below = max(0.33 * size, line.depth + 0.12 * size) + lead
    return Block(
        above + below,
        lambda box: line.at(box.x + indent, box.y + (box.height + above - below) / 2, context.ink),
        stretch=3 * lead,
    )


def paragraph(
    context: Context,
    wording: Wording,
    width: float,
    size: float | None = None,
    face: Face = "regular",
    flush_left: bool = False,
) -> list[Block]:
    """`flush_left` holds even for a script that is read from the right."""
    style = context.type(size, face)
    lines = set_paragraph(context.say(wording), style, width, flush_left=flush_left)
    return [line_block(context, line, style.size) for line in lines]


def heading(context: Context, wording: Wording, width: float) -> list[Block]:
    lines = paragraph(context, wording, width, face="italic")
    return [block._replace(keep=True) for block in (Block(0.25 * context.size, stretch=5), *lines)]


def prose(context: Context, lines: Iterable[Wording], width: float, size: float | None = None) -> list[Block]:
    """Paragraphs, `$$displayed formulae$$`, `# headings` and the items of lists."""
    blocks: list[Block] = []
    size = size or context.size
    counter = ListCounter()
    said = [context.say(line) for line in lines]
    for line, items in zip(said, list_items(said), strict=True):
        text = line.strip()
        if is_display(text):
            blocks += equation(context, text, width, size)
        elif text.startswith("# "):
            counter.end_list()
            blocks += heading(context, text[2:], width)
        elif items:
            for item in items:
                blocks += _list_item(context, counter.counted(item), width, size)
        else:
            counter.end_list()
            blocks += [Block(0.1 * size, stretch=3), *paragraph(context, unescaped(text), width, size)]
    warn_of_stray_latex(said)
    return blocks


def equation(context: Context, text: str, width: float, size: float, compact: bool = False) -> list[Block]:
    """A `$$displayed formula$$`. If it has a number, that stands at the right of its last line."""
    display = read_display(text)
    indent = 0 if compact else _FORMULA_INDENT * size
    lead = 0 if compact else 0.12 * size
    tag = context.equations.get(display.label or "", display.tag)
    if not tag or context.is_excerpt:
        lines = set_display(display.formula, context.type(size), width - indent)
        return [line_block(context, line, size, indent, lead) for line in lines]
    number = context.line(f"({tag})", size)
    number_indent = width - indent - number.width
    *first_lines, last = set_display(display.formula, context.type(size), number_indent - _BEFORE_NUMBER * size)
    blocks = [line_block(context, line, size, indent, lead)._replace(keep=True) for line in first_lines]
    return [*blocks, line_block(context, overlaid(last, number.moved(number_indent)), size, indent, lead)]


def _list_item(context: Context, item: ListItem, width: float, size: float) -> list[Block]:
    """Its lines hang beside the marker, which stands on the side from which they are read."""
    style = context.type(size)
    marker = context.line(item.marker, size)
    marker_indent = item.depth * _LIST_INDENT * size
    text_indent = marker_indent + max(_LIST_INDENT * size, marker.width + 0.4 * size)
    first, *others = set_paragraph(item.text, style, width - text_indent) or [Lettering()]
    if starts_right_to_left(item.text):
        lines = [overlaid(first, marker.moved(width - marker_indent - marker.width)), *others]
    else:
        first = overlaid(marker.moved(marker_indent), first.moved(text_indent))
        lines = [first, *(line.moved(text_indent) for line in others)]
    return [Block(0.05 * size, stretch=5), *(line_block(context, line, size) for line in lines)]


def check_width(what: str, needed: float, room: Box, context: Context) -> None:
    if needed > room.width + 1e-6:
        mm = context.medium.mm
        raise ChartgenError(
            f"{what} needs {needed / mm:.0f} mm across and has {room.width / mm:.0f}; use larger paper or a wider span"
        )
