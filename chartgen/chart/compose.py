"""Lays a template out as a scene."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec import structs

from chartgen import limits
from chartgen.chart.grid import Grid
from chartgen.chart.outputs import Outputs
from chartgen.chart.pager import Filled, Group, draw_cell, fill_cells, groups_of
from chartgen.chart.paper import Surface, paper_surface, parse_size, pixel_surface, surface_for
from chartgen.chart.template import Template
from chartgen.errors import choose, located
from chartgen.panels.context import Context
from chartgen.panels.pages.captions import NOMINAL_INKS
from chartgen.panels.pages.sheet import Sheet
from chartgen.panels.pages.style import BarePage, Heading, LonePanel, ScreenPage
from chartgen.progress import tracked
from chartgen.scene.geometry import on_whole_pixels, scaled
from chartgen.scene.items import Encoding, Item, Page, Patch, Scene
from chartgen.settings import Head
from chartgen.words import Wording, mended
from chartgen.writers import Format

_STYLES: dict[str, type[BarePage]] = {"sheet": Sheet, "screen": ScreenPage, "bare": BarePage}


class Chart(NamedTuple):
    scene: Scene
    context: Context
    name: str


def compose(template: Template, format: Format, only_panel: str | None = None) -> Chart:
    head, groups = template.head, groups_of(template)
    limits.CHART_PATCHES.check(sum(panel.patch_count(head) for panel in template.panels))
    outputs, surface = Outputs(head, format), surface_for(head, format)
    context = Context(head, surface.medium, outputs, head.page == "screen")
    with located(template.place or template.name):
        context.model()  # a wrong constant is the chart's fault, not a panel's
        style = _STYLES[head.page](context, _heading(template, groups, context))
        if only_panel is not None:
            groups, surface = _alone(template, only_panel, style, format)
            context = Context(head, surface.medium, outputs, head.page == "screen")
            style = (LonePanel if head.page == "sheet" else type(style))(context, _heading(template, groups, context))
        pages = _pages(groups, head.grid, style, surface, format)
    device = context.output.device
    intent = device.profile() if head.tag and device.space == "cmyk" else None
    return Chart(
        Scene(pages, style.heading.title, head.lang, _encoding(context, surface), intent), context, template.name
    )


def _heading(template: Template, groups: list[Group], context: Context) -> Heading:
    head = template.head
    notes: list[Wording] = []
    for group in groups:
        for number, panel in enumerate(group.panels, start=group.number):
            with located(f"panel {number}"):
                own = context.on(panel.device)
                notes += [NOMINAL_INKS] * own.output.device.nominal + panel.notes(own)
    title = template.name if head.title is None else mended(context.say(head.title))
    limits.TITLE_LENGTH.check(len(title))
    has_patches = any(panel.patch_count(head) for group in groups for panel in group.panels)
    return Heading(
        template.name, title, head.source, list(dict.fromkeys([*notes, *head.notes])), has_patches, template.is_report
    )


def _alone(template: Template, code: str, style: BarePage, format: Format) -> tuple[list[Group], Surface]:
    """The panel with this code, and a page of the size that its cell has on the sheet."""
    head, groups, grid = template.head, groups_of(template), Grid(style)
    code = choose("panel code", head.code + code if code.isdigit() else code, (group.code for group in groups))
    index = next(index for index, group in enumerate(groups) if group.code == code)
    grid.start(next((g.panels[0].grid for g in groups[index::-1] if g.panels[0].grid), head.grid))
    first, *others = groups[index].panels
    group = groups[index]._replace(panels=[structs.replace(first, grid=(1, 1)), *others])
    if head.page != "sheet":
        return [group], surface_for(head, format)
    cell = grid.size_of(first.cell_span(head))
    return [group], _cell_surface(head, (cell.width + 8, cell.height + 40), style.context, format)


def _cell_surface(head: Head, layout: tuple[float, float], context: Context, format: Format) -> Surface:
    if context.medium.true_size and not head.size:
        enlarged = 72 / 25.4 / context.medium.mm
        return paper_surface((layout[0] * enlarged, layout[1] * enlarged), layout, head, format)
    natural = round(layout[0] * context.medium.scale), round(layout[1] * context.medium.scale)
    if head.size and format.is_image:
        return pixel_surface(parse_size(head.size), layout, head, format)
    return (
        pixel_surface(natural, layout, head, format) if format.is_image else paper_surface(layout, layout, head, format)
    )


def _pages(
    groups: list[Group], shape: tuple[int, int], style: BarePage, surface: Surface, format: Format
) -> tuple[Page, ...]:
    grid = Grid(style)
    grid.start(shape)
    cells: dict[int, list[Filled]] = {}
    for filled in fill_cells(groups, grid, style):
        cells.setdefault(filled.cell.page, []).append(filled)
    if format.pixels:
        limits.CHART_PIXELS.check(grid.pages * surface.width * surface.height)
    pages = []
    for number in tracked(list(cells), "Laying out pages"):
        paper = [Patch(style.page, style.context.tint(1, 1, 1))] if format.is_image else []
        drawn = (item for filled in cells[number] for item in draw_cell(filled, style))
        pages.append(_page([*paper, *style.furniture(number, grid.pages), *drawn], surface))
    return tuple(pages)


def _page(items: Iterable[Item], surface: Surface) -> Page:
    medium = surface.medium
    if medium.scale != 1:
        items = (scaled(item, medium.scale) for item in items)
    if medium.in_pixels:
        items = map(on_whole_pixels, items)
    return Page(surface.width, surface.height, "px" if medium.in_pixels else "pt", tuple(items))


def _encoding(context: Context, surface: Surface) -> Encoding:
    device, coding = context.output.device, context.output.coding
    profile = device.profile() if context.medium.is_image else None
    seed = context.settings.seed or 0
    return Encoding(
        device.name, device.space, profile, device.cicp, device.css, coding.bits or 8, coding.dither, seed, surface.dpi
    )
