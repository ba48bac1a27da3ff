"""What surrounds the panels on each kind of page, apart from the printed sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from chartgen.layout import captions, one_to_one
from chartgen.layout.blocks import Block, Drawn, draw_stack, height_of, paragraph
from chartgen.layout.captions import output_line, page_number
from chartgen.layout.context import Context
from chartgen.layout.samples import surround_field
from chartgen.scene.geometry import bounds
from chartgen.scene.items import MM, Box, Item, Patch
from chartgen.support.words import Wording, literal

# --- The kinds of page, apart from the printed sheet.


class PageInfo(NamedTuple):
    """What a page says about its chart."""

    name: str
    title: str
    source: str | None
    notes: Sequence[Wording]
    devices: Sequence[str]
    has_patches: bool
    is_report: bool


class UsualSize(NamedTuple):
    """The size of a kind of document, unless another is asked for. Each is a width and a height."""

    points: tuple[float, float] = (297 * MM, 210 * MM)
    layout: tuple[float, float] = (297 * MM, 210 * MM)  # larger paper enlarges the page
    smallest_mm: tuple[float, float] = (140, 100)
    is_projected: bool = False  # as an image, it fills a screen


class PageStyle:
    """What a page has around its panels. This one has nothing: the panels reach from edge to edge."""

    across = 0.0  # between columns
    down = 0.0  # between rows
    padding = 0.0  # inside a cell
    titles = False
    outlines = False
    is_paper = False  # so small paper gets fewer cells, and small cells smaller type
    holds_one_panel = False  # whatever grid the template has; its foot then has only that panel's notes
    is_excerpt = False  # one panel is all of it, for a text that has its own prose and its own numbers for equations
    stacks_when_upright = False  # its panels then stand in one column
    stretch = 1.0  # how many times as much as usual a block may grow
    usual_size = UsualSize()

    def __init__(self, context: Context, info: PageInfo) -> None:
        self.context = context
        self.info = info
        self.page = Box(0, 0, context.medium.width, context.medium.height)
        self.area = self.page

    def furniture(self, number: int, count: int) -> list[Drawn]:
        """The frame, head and foot of the page with this number, of `count`."""
        return []

    def crop_to(self, items: Sequence[Item]) -> bool:
        """Shrinks the page to these items if the style does that, and tells whether it has."""
        return False


class CaptionedPage(PageStyle):
    """The panels reach from edge to edge, over one line of notes. The viewer has that in its own bar."""

    def __init__(self, context: Context, info: PageInfo) -> None:
        super().__init__(context, info)
        self._has_mark = one_to_one.needs_mark(context)
        notes = [*info.notes, *([one_to_one.ADVICE] if self._has_mark else [])]
        self._on_black = replace(context, on_black=True)
        width = self.page.width - one_to_one.MARK_WIDTH - 12
        self._caption = paragraph(self._on_black, " ".join(map(context.say, notes)), width, 7.5)
        if not context.medium.interactive:
            self.area = self.page.trimmed(bottom=max(height_of(self._caption), 11) + 4)

    def furniture(self, number: int, count: int) -> list[Drawn]:
        strip = self.page.trimmed(top=self.area.height)
        if self.context.medium.interactive:
            return []
        items = [Patch(strip, self.context.black), *draw_stack(self._caption, strip.inset(4, 2)._replace(height=0))]
        if self._has_mark:
            items += one_to_one.draw_mark(self.context, strip.right - one_to_one.MARK_WIDTH - 2, strip.y + 2)
        return items


class LonePanel(PageStyle):
    """One panel of a sheet, cropped, with the notes that concern it."""

    padding = 7.0
    titles = True
    _NARROWEST = 150.0

    def __init__(self, context: Context, info: PageInfo) -> None:
        super().__init__(context, info)
        self.area = self.page.trimmed(bottom=height_of(self._notes()))

    def crop_to(self, items: Sequence[Item]) -> bool:
        boxes = [bounds(item) for item in items]
        right = max([self._NARROWEST, *(box.right for box in boxes)])
        bottom = max((box.bottom for box in boxes), default=0)
        width = min(self.page.width, right + self.padding)
        self.area = Box(0, 0, width, bottom + 1.5 * self.padding)
        self.page = self.area.trimmed(bottom=-height_of(self._notes()))
        return True

    def furniture(self, number: int, count: int) -> list[Drawn]:
        return draw_stack(self._notes(), self.page.trimmed(self.padding, self.area.bottom - 3))

    def _notes(self) -> list[Block]:
        context = self.context
        info = self.info
        text = " ".join([f"{output_line(context, info.devices)}.", *map(context.say, info.notes)])
        return paragraph(context, text, self.area.width - 2 * self.padding, 6.5)


class ScreenPage(PageStyle):
    """The surround fills the screen, inside a white frame that carries the caption. On black, there is neither."""

    across = 14.0
    down = 2.0
    padding = 3.0
    titles = True
    stacks_when_upright = True
    _FRAME = 16.0
    _MARGIN = 12.0
    _NUMBER_WIDTH = 75.0
    _NARROW = 450.0

    def __init__(self, context: Context, info: PageInfo) -> None:
        super().__init__(context, info)
        parts = [literal(info.title), output_line(context, info.devices), *map(context.say, info.notes)]
        self._has_mark = one_to_one.needs_mark(context) and not context.on_black
        if self._has_mark:
            parts.append(context.say(one_to_one.ADVICE))
        self._on_frame = replace(context, on_surround=False)
        self._caption = self._caption_lines(" · ".join(parts))
        self._field = self.page.inset(self._FRAME).trimmed(bottom=height_of(self._caption[1:]))
        self.area = self._field.inset(self._MARGIN)

    def furniture(self, number: int, count: int) -> list[Drawn]:
        context = self._on_frame
        field = self._field
        items: list[Drawn] = list(self._backdrop())
        items += draw_stack(self._caption, Box(field.x, field.bottom + 3.5, field.width, 0))
        position = context.line(page_number(number, count) if count > 1 else "", 7.5)
        items += position.at(field.right, field.bottom + 10.3, context.ink, "right")
        if self._has_mark:
            items += one_to_one.draw_mark(context, field.right - one_to_one.MARK_WIDTH, self.page.y + 2.5)
        return items

    def _caption_lines(self, text: str) -> list[Block]:
        """The page number stands beside the first line. On a narrow screen, it has that line to itself."""
        width = self.page.width - 2 * self._FRAME
        if self.page.width < self._NARROW:
            return [Block(9), *paragraph(self._on_frame, text, width, 7.5)]
        return paragraph(self._on_frame, text, width - self._NUMBER_WIDTH, 7.5)

    def _backdrop(self) -> list[Item]:
        if self.context.on_black:
            return [Patch(self.page, self.context.black)]
        return surround_field(self._on_frame, self._field, self.page)


# --- A page for handouts and reports: a title over the panels, and a foot with the notes and the page's number.

_SIDE_MARGIN = 38.0
_TOP_MARGIN = 28.0
_TITLE_SIZE = 14.0
_SMALL = 6.5
_LAST_LINE = 11.0
_GAP = 6.0


class PlainPage(PageStyle):
    across = 14.0
    down = 6.0
    padding = 4.0
    titles = True
    is_paper = True

    def __init__(self, context: Context, info: PageInfo) -> None:
        super().__init__(context, info)
        self._has_mark = info.has_patches and one_to_one.needs_mark(context)
        self._text_area = self.page.inset(_SIDE_MARGIN, _TOP_MARGIN)
        width = self._text_area.width
        self._title = paragraph(context, literal(info.title), width, _TITLE_SIZE, "bold", flush_left=True)
        self._notes = paragraph(context, " ".join(map(context.say, self._sentences())), width, _SMALL)
        self._foot_height = height_of(self._notes) + _LAST_LINE
        between = self._text_area.trimmed(top=height_of(self._title) + _GAP, bottom=self._foot_height + _GAP)
        self.area = between.inset(-self.padding, 0)  # so that the panels' text lines up with the title

    def furniture(self, number: int, count: int) -> list[Drawn]:
        context = self.context
        text_area = self._text_area
        foot = Box(text_area.x, text_area.bottom - self._foot_height, text_area.width, 0)
        credit = context.line(captions.credit(context, self.info.source), _SMALL)
        position = context.line(captions.page_number(number, count), _SMALL)
        return [
            *draw_stack(self._title, text_area._replace(height=0)),
            *draw_stack(self._notes, foot),
            *credit.at(text_area.x, text_area.bottom, context.ink),
            *position.at(text_area.right, text_area.bottom, context.ink, "right"),
            *(one_to_one.draw_mark(context, text_area.right - one_to_one.MARK_WIDTH, 8) if self._has_mark else ()),
        ]

    def _sentences(self) -> Iterator[Wording]:
        if self.info.has_patches:
            yield f"{captions.output_line(self.context, self.info.devices)}."
        yield from self.info.notes
        if self.info.has_patches:
            yield captions.how_to_reproduce(self.context)


class SimplePage(PlainPage):
    """For a reader who is new to colour: its foot says how to print it, and nothing of how it was computed."""

    padding = 0.0  # so that cells of any height line up

    def _sentences(self) -> Iterator[Wording]:
        yield from (note for note in self.info.notes if note != captions.NOMINAL_INKS)
        if self.info.has_patches:
            yield from captions.simple_advice(self.context)


# --- Pages for a lecture and for a paper.


class Slide(PageStyle):
    """One panel, over a line with the chart's title. The page is small, so a projector shows its type large."""

    padding = 4.0
    titles = True
    holds_one_panel = True
    usual_size = UsualSize(points=(960, 540), layout=(480, 270), is_projected=True)  # as presentation programs have it
    _MARGIN = 14.0
    _FOOT_SIZE = 5.5

    def __init__(self, context: Context, info: PageInfo) -> None:
        super().__init__(context, info)
        self._inside = self.page.inset(self._MARGIN + self.padding, 8)
        self._notes = paragraph(context, " ".join(map(context.say, info.notes)), self._inside.width, self._FOOT_SIZE)
        self.area = self._inside.inset(-self.padding, 0).trimmed(bottom=height_of(self._notes) + 11)

    def furniture(self, number: int, count: int) -> list[Drawn]:
        context = self.context
        inside = self._inside
        parts = [literal(self.info.title), context.say(captions.credit(context, self.info.source))]
        title = context.line(" · ".join(filter(None, parts)), self._FOOT_SIZE)
        return [
            *draw_stack(self._notes, Box(inside.x, self.area.bottom + 3, inside.width, 0)),
            *title.at(inside.x, inside.bottom, context.ink),
            *context.line(str(number), self._FOOT_SIZE).at(inside.right, inside.bottom, context.ink, "right"),
        ]


class FigurePage(PageStyle):
    """One panel and nothing else, since the paper that it goes into gives it a caption."""

    padding = 4.0
    is_paper = True
    holds_one_panel = True
    is_excerpt = True
    usual_size = UsualSize(points=(120 * MM, 80 * MM), smallest_mm=(60, 40))


# --- Pages for a small window, which hold one panel each.

_NOTE_SIZE = 6.5
_MARGIN = 4.0
_ROOM_FOR_CODE = 14.0


class OnePanelScreen(ScreenPage):
    """One panel on a small screen. Its rows grow taller than they otherwise may, to fill it."""

    stretch = 4.0


class OnePanelPage(LonePanel):
    """A panel of a sheet, with its code and the sheet's notes."""

    outlines = True

    def __init__(self, context: Context, info: PageInfo) -> None:
        super().__init__(context, info)
        self._foot = self.page.trimmed(left=self.padding, top=self.area.bottom - _MARGIN)
        self.area = self.area.trimmed(left=_MARGIN, top=_MARGIN, right=_MARGIN, bottom=_ROOM_FOR_CODE)

    def crop_to(self, items: Sequence[Item]) -> bool:
        return False  # it has the shape of its window

    def furniture(self, number: int, count: int) -> list[Drawn]:
        return draw_stack(self._notes(), self._foot)

    def _notes(self) -> list[Block]:
        context = self.context
        parts = [literal(self.info.title)]
        if self.info.has_patches:
            parts.append(output_line(context, self.info.devices))
        if self.info.notes:
            parts.append(" ".join(map(context.say, self.info.notes)))
        return paragraph(context, " · ".join(parts), self.page.width - 2 * self.padding, _NOTE_SIZE)
