"""Lays a template out as a scene."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec import structs

from chartgen import limits
from chartgen.chart.grid import Grid
from chartgen.chart.lone_panel import lone_panel
from chartgen.chart.outputs import Outputs
from chartgen.chart.pager import Filled, Group, draw_cell, fill_cells, groups_of
from chartgen.chart.paper import Surface, surface_for
from chartgen.chart.template import Template
from chartgen.errors import located, warn
from chartgen.panels.base import Panel
from chartgen.panels.context import Context
from chartgen.panels.pages.captions import NOMINAL_INKS, SURROUND_OUT_OF_GAMUT
from chartgen.panels.pages.sheet import Sheet
from chartgen.panels.pages.style import BarePage, Heading, LonePanel, ScreenPage
from chartgen.progress import tracked
from chartgen.scene.geometry import on_whole_pixels, scaled
from chartgen.scene.items import Encoding, Item, Page, Patch, Scene
from chartgen.words import Wording, mended
from chartgen.writers import Format

_STYLES: dict[str, type[BarePage]] = {"sheet": Sheet, "screen": ScreenPage, "bare": BarePage}


class Chart(NamedTuple):
    scene: Scene
    context: Context
    name: str


def compose(template: Template, format: Format, only_panel: str | None = None) -> Chart:
    head = structs.replace(template.head, tag=template.head.tag and format.tags_on_request)
    groups = groups_of(template)
    limits.CHART_PATCHES.check(sum(panel.patch_count(head) for panel in template.panels))
    outputs, surface = Outputs(head, format), surface_for(head, format)
    context = Context(head, surface.medium, outputs, head.page == "screen")
    with located(template.place or template.name):
        context.model()  # a wrong constant is the chart's fault, not a panel's
        style = _STYLES[head.page](context, _heading(template, groups, context))
        if only_panel is not None:
            group, surface = lone_panel(template, only_panel, style, format)
            groups = [group]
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
    numbered = [pair for group in groups for pair in enumerate(group.panels, start=group.number)]
    notes = [note for number, panel in numbered for note in _notes(panel, number, context)]
    devices = [context.on(panel.device).output.device.name for _, panel in numbered]
    title = template.name if head.title is None else mended(context.say(head.title))
    limits.TITLE_LENGTH.check(len(title))
    has_patches = any(panel.patch_count(head) for _, panel in numbered)
    once = list(dict.fromkeys([*notes, *head.notes])), list(dict.fromkeys(devices))
    return Heading(template.name, title, head.source, *once, has_patches, template.is_report)


def _notes(panel: Panel, number: int, context: Context) -> Iterator[Wording]:
    with located(f"panel {number}"):
        own = context.on(panel.device)
        if panel.patch_count(own.settings) and not own.output.shows_surround:
            warn(f"the surround's grey is out of gamut for {own.output.device.name}; the nearest colour stands in")
            yield SURROUND_OUT_OF_GAMUT
        yield from [NOMINAL_INKS] * own.output.device.nominal + panel.notes(own)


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
    drawn = [
        [item for filled in page for item in draw_cell(filled, style)]
        for page in tracked(list(cells.values()), "Laying out pages")
    ]
    if isinstance(style, LonePanel) and not (style.context.settings.size and format.is_image):
        style.crop_to([item for items in drawn for item in items])
        surface = surface.resized(style.page.width, style.page.height)
    paper = [Patch(style.page, style.context.tint(1, 1, 1))] if format.is_image else []
    numbered = enumerate(drawn, start=1)
    return tuple(_page([*paper, *style.furniture(n, len(drawn)), *items], surface) for n, items in numbered)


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
