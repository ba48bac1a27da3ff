"""Lays a template out as a scene."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from msgspec import structs

from chartgen import limits
from chartgen.chart.device_chooser import DeviceChooser
from chartgen.chart.page_size import PAGE_STYLES, Surface, paper_surface, parse_size, pixel_surface, surface_for
from chartgen.chart.template import Template
from chartgen.errors import ChartgenError, choose, listed, located, warn
from chartgen.fonts import extra_fonts
from chartgen.layout.blocks import Drawn, give_names
from chartgen.layout.captions import NOMINAL_INKS, SURROUND_OUT_OF_GAMUT, page_number, paper_note
from chartgen.layout.context import Context, Medium, ModelCache
from chartgen.layout.grid import Grid
from chartgen.layout.page_styles import LonePanel, PageInfo, PageStyle
from chartgen.layout.pagination import Filled, Group, draw_cell, fill_cells, groups_of, section_of, stacked
from chartgen.layout.panel import Panel, equation_numbers
from chartgen.layout.settings import TemplateSettings
from chartgen.scene.geometry import on_whole_pixels, scaled
from chartgen.scene.items import MM, Item, Page, Patch, PixelFormat, Scene
from chartgen.support.progress import tracked
from chartgen.support.words import Wording, valid_unicode
from chartgen.writers import FileFormat


class ComposedChart(NamedTuple):
    """A template's scene, with the context in which its panels drew it."""

    scene: Scene
    context: Context
    name: str


def compose(
    template: Template,
    format: FileFormat,
    only_panel: str | None = None,
    *,
    surface: Surface | None = None,
    page_style: type[PageStyle] | None = None,
    shown: Callable[[Group], bool] | None = None,
) -> ComposedChart:
    """Lays the template's panels out on pages, for one format. With `only_panel`, it lays out the one of that code.

    `surface` and `page_style` replace those that the template's settings ask for. `shown` picks some of the panels,
    which keep their codes and the numbers of their equations.
    """
    settings = _for_format(template.settings, format)
    limits.CHART_PATCHES.check(sum(panel.patch_count(settings) for panel in template.panels))
    surface = surface or surface_for(settings, format)
    page_style = page_style or PAGE_STYLES[settings.page]
    context = _chart_context(settings, template.panels, surface, format)
    with extra_fonts(settings.font), located(template.place or template.name):
        # A wrong constant is the chart's fault, not a panel's. The chart's own cache tells which models it shows.
        ModelCache(settings, context.surround).get(settings.model)
        context = _with_test_name(context, template.panels)
        equations = equation_numbers(template.panels, context)
        context = replace(context, equations=equations, is_excerpt=page_style.is_excerpt)
        groups = list(filter(shown, groups_of(template.panels, settings.code)))
        if only_panel is not None:
            style = page_style(context, _page_info(template, groups, context))  # of the sheet that it is cut from
            group, own_surface = _lone_panel(template, only_panel, style, format)
            groups = [group]
            if settings.is_document and not style.holds_one_panel:  # other pages keep their size and style
                surface = own_surface
                page_style = LonePanel
            context = replace(context, medium=surface.medium)
        if page_style.is_excerpt:
            groups = [_excerpt(groups)]
        runs = [[group] for group in groups] if page_style.holds_one_panel else [groups]
        styled = [(page_style(context, _page_info(template, run, context)), run) for run in runs]
        pages = _draw_pages(styled, settings.grid, surface, format)
    if page_style.is_excerpt and pages[1:] and not settings.values:
        warn(f"the panel takes {len(pages)} pages at this size; give a larger --paper")
    scene = Scene(
        pages=pages,
        title=_title(template, context),
        language=settings.lang,
        pixel_format=_pixel_format(context, surface),
        output_intent=_output_intent(context),
    )
    return ComposedChart(scene, context, template.name)


def _for_format(settings: TemplateSettings, format: FileFormat) -> TemplateSettings:
    """Only a PDF is tagged. In PDF/X, that gives each colour of another device its profile."""
    pdfx = settings.pdfx and format.tags_on_request
    return structs.replace(settings, pdfx=pdfx, tag=pdfx or (settings.tag and format.tags_on_request))


def _chart_context(
    settings: TemplateSettings, panels: Iterable[Panel], surface: Surface, format: FileFormat
) -> Context:
    """What all panels share: the settings, the page, the devices and the models."""
    devices = DeviceChooser(settings, format)
    models = ModelCache(settings, devices(None).surround)
    is_screen = settings.page == "screen"
    needs_surround = any("background" not in panel.follows for panel in panels)
    on_black = is_screen and settings.background == "black" and not needs_surround
    return Context(settings, surface.medium, devices, models, on_surround=is_screen and not on_black, on_black=on_black)


def _with_test_name(context: Context, panels: Iterable[Panel]) -> Context:
    """The context with the name of the chart's blind test. The rings give that name, and the answer sheet takes it."""
    for number, panel in sorted(enumerate(panels, start=1), key=lambda numbered: not numbered[1].blind):
        own_context = context.on(panel.device)
        with located(f"panel {number}"):
            if name := panel.test_name(own_context):
                return replace(context, test_name=name, earlier_test_name=panel.earlier_test_name(own_context))
    return context


def _page_info(template: Template, groups: list[Group], context: Context) -> PageInfo:
    """What the head and the foot of each page say about these panels."""
    settings = template.settings
    notes: list[Wording] = []
    device_names = []
    has_patches = False
    for group in groups:
        for number, panel in enumerate(group.panels, start=group.number):
            with located(f"panel {number}"):
                own_context = context.on(panel.device)
                notes += _notes_for_foot(panel, own_context)
            device_names.append(own_context.reproduction.device.name)
            has_patches |= panel.patch_count(settings) > 0
    return PageInfo(
        name=template.name,
        title=_title(template, context),
        source=settings.source,
        notes=list(dict.fromkeys([*notes, *settings.notes])),
        devices=list(dict.fromkeys(device_names)),
        has_patches=has_patches,
        is_report=template.is_report,
    )


def _title(template: Template, context: Context) -> str:
    given = template.settings.title
    title = template.name if given is None else valid_unicode(context.name(given))
    limits.TITLE_LENGTH.check(len(title))
    return title


def _notes_for_foot(panel: Panel, context: Context) -> Iterator[Wording]:
    device = context.reproduction.device
    if panel.patch_count(context.settings) and not context.reproduction.shows_surround:
        warn(f"the surround's grey is out of gamut for {device.name}; the nearest colour stands in")
        yield SURROUND_OUT_OF_GAMUT
    if device.nominal:
        yield NOMINAL_INKS
    yield from panel.notes(context)
    states_lab = (
        context.settings.intent or context.settings.values or "colours" in panel.follows or context.settings.centre
    )
    if states_lab and (note := paper_note(context)):
        yield note


class _FilledPage(NamedTuple):
    style: PageStyle
    cells: list[Filled]


def _draw_pages(
    runs: list[tuple[PageStyle, list[Group]]], shape: tuple[int, int], surface: Surface, format: FileFormat
) -> tuple[Page, ...]:
    """Fills the cells with the panels, draws them, and puts a head and a foot around each page.

    Each run of panels starts a new page. Their styles differ only in what the foot says.
    """
    style, _ = runs[0]
    context = style.context
    filled = [page for own_style, groups in runs for page in _filled_pages(groups, shape, own_style)]
    _check_size(len(filled), surface, format)
    contents = give_names(map(_draw_cells, tracked(filled, "Laying out pages")))
    if context.settings.values:  # only now do the patches have their ids
        from chartgen.chart.value_pages import value_grid, value_groups

        tables = _filled_pages(value_groups(contents, context), value_grid(style), style)
        filled += tables
        _check_size(len(filled), surface, format)
        contents += give_names(map(_draw_cells, tracked(tables, "Listing values")))
    count = len(filled)
    has_fixed_size = context.settings.size and format.is_image
    if not has_fixed_size and style.crop_to([item for items in contents for item in items]):
        surface = surface.resized(style.page.width, style.page.height)
    paper = [Patch(style.page, context.tint(1, 1, 1))] if format.is_image else []
    furniture = give_names(page.style.furniture(number, count) for number, page in enumerate(filled, start=1))
    return tuple(
        Page(
            width=surface.width,
            height=surface.height,
            unit="px" if surface.medium.in_pixels else "pt",
            items=_in_file_units([*paper, *furniture[index], *contents[index]], surface),
            title=context.say(page_number(index + 1, count)),
            sections=tuple(section_of(cell, context) for cell in page.cells),
        )
        for index, page in enumerate(filled)
    )


def _check_size(pages: int, surface: Surface, format: FileFormat) -> None:
    limits.PAGES.check(pages)
    if format.pixels:
        limits.CHART_PIXELS.check(pages * surface.width * surface.height)


def _filled_pages(groups: list[Group], shape: tuple[int, int], style: PageStyle) -> list[_FilledPage]:
    grid = Grid(style)
    grid.start(shape)
    cells: dict[int, list[Filled]] = {}
    for filled in fill_cells(stacked(groups, shape, style), grid, style):
        cells.setdefault(filled.cell.page, []).append(filled)
    return [_FilledPage(style, own) for own in cells.values()]


def _draw_cells(page: _FilledPage) -> list[Drawn]:
    return [item for filled in page.cells for item in draw_cell(filled, page.style)]


def _in_file_units(items: Iterable[Item], surface: Surface) -> tuple[Item, ...]:
    """The items in points or whole pixels, from the layout units in which they were drawn."""
    medium = surface.medium
    if medium.scale != 1:
        items = (scaled(item, medium.scale) for item in items)
    if medium.in_pixels:
        items = map(on_whole_pixels, items)
    return tuple(items)


def _pixel_format(context: Context, surface: Surface) -> PixelFormat:
    device = context.reproduction.device
    quantizer = context.reproduction.quantizer
    return PixelFormat(
        name=device.name,
        space=device.space,
        profile=device.profile() if context.medium.is_image else None,
        cicp=device.cicp,
        css=device.css,
        bits=quantizer.bits or 8,
        dither=quantizer.dither,
        seed=context.settings.seed or 0,
        dpi=surface.dpi,
    )


def _output_intent(context: Context) -> bytes | None:
    device = context.reproduction.device
    return device.profile() if context.settings.pdfx or (context.settings.tag and device.space == "cmyk") else None


# --- Picks one panel of a chart, to be written alone.

_ROOM_FOR_NOTES = (8, 60)


def _excerpt(groups: list[Group]) -> Group:
    """The only group, without the text that explains it on its sheet."""
    group, *others = groups
    if others:
        raise ChartgenError(
            f"a figure is one panel; pick it with --panel: {listed([each.code for each in groups], 30)}"
        )
    kept = [index for index, panel in enumerate(group.panels) if not panel.is_prose]
    if not kept:
        return group
    return group._replace(number=group.number + kept[0], panels=[group.panels[index] for index in kept])


def _lone_panel(template: Template, code: str, style: PageStyle, format: FileFormat) -> tuple[Group, Surface]:
    """The panel with this code, and a page about as large as its cell is on the sheet."""
    settings = template.settings
    groups = groups_of(template.panels, settings.code)
    code = choose("panel code", settings.code + code if code.isdigit() else code, (group.code for group in groups))
    index = next(index for index, group in enumerate(groups) if group.code == code)
    first, *others = groups[index].panels
    group = groups[index]._replace(panels=[structs.replace(first, grid=(1, 1)), *others])
    if not settings.is_document or style.holds_one_panel:
        return group, surface_for(settings, format)
    grids_so_far = [settings.grid, *(each.panels[0].grid for each in groups[: index + 1])]
    grid = Grid(style)
    grid.start([shape for shape in grids_so_far if shape][-1])
    cell = grid.size_of(first.cell_span(settings))
    layout = cell.width + _ROOM_FOR_NOTES[0], cell.height + _ROOM_FOR_NOTES[1]
    return group, _lone_surface(settings, layout, style.context.medium, format)


def _lone_surface(
    settings: TemplateSettings, layout: tuple[float, float], sheet: Medium, format: FileFormat
) -> Surface:
    """The page for a lone panel: at the scale of the whole sheet, unless an image's size is given."""
    width, height = layout
    if settings.size and format.is_image:
        return pixel_surface(parse_size(settings.size), layout, settings, format)
    if not sheet.true_size:
        return pixel_surface((round(width * sheet.scale), round(height * sheet.scale)), layout, settings, format)
    return paper_surface((width * MM / sheet.mm, height * MM / sheet.mm), layout, settings, format)
