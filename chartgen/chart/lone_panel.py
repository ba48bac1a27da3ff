"""Picks one panel of a chart, to be written alone."""

from msgspec import structs

from chartgen.chart.grid import Grid
from chartgen.chart.pager import Group, groups_of
from chartgen.chart.paper import Surface, paper_surface, parse_size, pixel_surface, surface_for
from chartgen.chart.template import Template
from chartgen.errors import choose
from chartgen.panels.context import Medium
from chartgen.panels.pages.style import BarePage
from chartgen.scene.items import MM
from chartgen.settings import Head
from chartgen.writers import Format

_ROOM_FOR_NOTES = (8, 60)


def lone_panel(template: Template, code: str, style: BarePage, format: Format) -> tuple[Group, Surface]:
    """The panel with this code, and a page about as large as its cell is on the sheet."""
    head, groups, grid = template.head, groups_of(template), Grid(style)
    code = choose("panel code", head.code + code if code.isdigit() else code, (group.code for group in groups))
    index = next(index for index, group in enumerate(groups) if group.code == code)
    first, *others = groups[index].panels
    group = groups[index]._replace(panels=[structs.replace(first, grid=(1, 1)), *others])
    if head.page != "sheet":
        return group, surface_for(head, format)
    grid.start(next((each.panels[0].grid for each in groups[index::-1] if each.panels[0].grid), head.grid))
    cell = grid.size_of(first.cell_span(head))
    layout = cell.width + _ROOM_FOR_NOTES[0], cell.height + _ROOM_FOR_NOTES[1]
    return group, _surface(head, layout, style.context.medium, format)


def _surface(head: Head, layout: tuple[float, float], sheet: Medium, format: Format) -> Surface:
    """At the scale of the whole sheet, unless an image's size is given."""
    width, height = layout
    if head.size and format.is_image:
        return pixel_surface(parse_size(head.size), layout, head, format)
    if not sheet.true_size:
        return pixel_surface((round(width * sheet.scale), round(height * sheet.scale)), layout, head, format)
    return paper_surface((width * MM / sheet.mm, height * MM / sheet.mm), layout, head, format)
