"""The style of a page, and its size from the paper or the pixels asked for."""

import re
from typing import NamedTuple

from chartgen import limits
from chartgen.errors import ChartgenError, choose, quoted
from chartgen.layout.context import Medium
from chartgen.layout.page_styles import CaptionedPage, FigurePage, PageStyle, PlainPage, ScreenPage, SimplePage, Slide
from chartgen.layout.settings import TemplateSettings
from chartgen.layout.sheet import Sheet
from chartgen.scene.items import MM
from chartgen.support.numerals import in_range, parse_number
from chartgen.writers import FileFormat

Size = tuple[float, float]  # width and height

PAGE_STYLES: dict[str, type[PageStyle]] = {
    "sheet": Sheet,
    "plain": PlainPage,
    "simple": SimplePage,
    "slides": Slide,
    "figure": FigurePage,
    "screen": ScreenPage,
    "captioned": CaptionedPage,
    "bare": PageStyle,
}
# Landscape, in mm.
PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "A5": (210.0, 148.0),
    "SRA3": (450.0, 320.0),
    "letter": (279.4, 215.9),
    "legal": (355.6, 215.9),
    "tabloid": (431.8, 279.4),
}
_LARGEST_SIDE = 5000
SCREEN = (1920, 1080)
NAMED_SIZES = {
    "720p": (1280, 720),
    "1080p": (1920, 1080),
    "1200p": (1920, 1200),
    "1440p": (2560, 1440),
    "1600p": (2560, 1600),
    "2160p": (3840, 2160),
    "4320p": (7680, 4320),
    "FHD": (1920, 1080),
    "QHD": (2560, 1440),
    "UHD": (3840, 2160),
    "4K": (3840, 2160),  # as televisions have it, and not the cinema's 4096
    "5K": (5120, 2880),
    "8K": (7680, 4320),
}
# A screen page has at least this many layout units each way.
_WIDE_LAYOUT = (960, 540)
_UPRIGHT_LAYOUT = (540, 960)
_MOST_OBLONG = 50
_DEFAULT_DPI = 150
_CSS_DPI = 96


class Surface(NamedTuple):
    medium: Medium
    width: float  # in the file's unit
    height: float
    dpi: float | None

    def resized(self, width: float, height: float) -> "Surface":
        """This surface with a size of this many layout units, at the same scale."""
        decimals = 0 if self.medium.in_pixels else 3
        return self._replace(
            width=round(width * self.medium.scale, decimals),
            height=round(height * self.medium.scale, decimals),
        )


def parse_paper(paper: str, smallest: Size) -> Size:
    """The width and height of a paper, in points."""
    sides = re.split(r"\s*[xX×]\s*", paper.strip().removesuffix("mm"))
    if len(sides) == 2:
        width, height = (parse_number(side, "each side of the paper") for side in sides)
        in_range("the paper's width in mm", width, smallest[0], _LARGEST_SIDE)
        in_range("the paper's height in mm", height, smallest[1], _LARGEST_SIDE)
        return width * MM, height * MM
    try:
        width, height = PAPERS[choose("paper", paper, PAPERS)]
    except ChartgenError as error:
        raise ChartgenError(f"{error}, or WxH in mm") from None
    return width * MM, height * MM


def parse_size(size: str) -> tuple[int, int]:
    for name, pixels in NAMED_SIZES.items():
        if name.casefold() == size.strip().casefold():
            return pixels
    found = re.fullmatch(r"\s*(\d{1,18})\s*[xX×]\s*(\d{1,18})\s*", size, re.ASCII)
    if not found or min(int(found[1]), int(found[2])) < 1:
        raise ChartgenError(
            f"the size must be WxH in whole pixels above 0, such as 1920x1080, not {quoted(size)}. "
            f"These names serve too: {', '.join(NAMED_SIZES)}"
        )
    return _checked_pixels(int(found[1]), int(found[2]))


def _checked_pixels(width: int, height: int) -> tuple[int, int]:
    limits.IMAGE_SIDE.check(max(width, height))
    limits.IMAGE_PIXELS.check(width * height)
    return width, height


def is_on_paper(settings: TemplateSettings, format: FileFormat) -> bool:
    """A sheet is paper unless pixels are asked for; other pages are a screen unless paper is."""
    is_document = settings.is_document
    if settings.size and (format.is_image or not is_document):
        return False
    if settings.paper:
        return True
    if PAGE_STYLES[settings.page].usual_size.is_projected and format.is_image:
        return False
    return is_document and (settings.dpi is not None or not format.interactive)


def surface_for(settings: TemplateSettings, format: FileFormat) -> Surface:
    usual = PAGE_STYLES[settings.page].usual_size
    if is_on_paper(settings, format):
        points = parse_paper(settings.paper, usual.smallest_mm) if settings.paper else usual.points
        return paper_surface(points, usual.layout, settings, format)
    pixels = parse_size(settings.size) if settings.size else SCREEN
    document = min(usual.layout, usual.points)  # a figure is smaller than the paper from which it would be enlarged
    return pixel_surface(pixels, document if settings.is_document else _screen_layout(pixels), settings, format)


def _screen_layout(pixels: tuple[int, int]) -> Size:
    width, height = pixels
    return _UPRIGHT_LAYOUT if height > width else _WIDE_LAYOUT


def paper_surface(points: Size, layout: Size, settings: TemplateSettings, format: FileFormat) -> Surface:
    """Paper larger than `layout` enlarges the page. Smaller paper holds less, since type has a least size."""
    width, height = points
    enlargement = max(1.0, min(width / layout[0], height / layout[1]))
    scale = enlargement
    dpi = None
    if format.pixels:
        dpi = settings.dpi or _DEFAULT_DPI
        scale = enlargement * dpi / 72
        width, height = _checked_pixels(round(width * dpi / 72), round(height * dpi / 72))
    medium = Medium(
        width=width / scale,
        height=height / scale,
        scale=scale,
        mm=MM / enlargement,
        in_pixels=format.pixels,
        true_size=True,
        is_image=format.is_image,
        interactive=format.interactive,
    )
    return Surface(medium, width, height, dpi)


def pixel_surface(pixels: tuple[int, int], layout: Size, settings: TemplateSettings, format: FileFormat) -> Surface:
    if max(pixels) > _MOST_OBLONG * min(pixels) and settings.page != "bare":
        raise ChartgenError(f"one side of this page can be at most {_MOST_OBLONG} times as long as the other")
    file_units_per_pixel = 1 if format.is_image else 72 / _CSS_DPI
    width = pixels[0] * file_units_per_pixel
    height = pixels[1] * file_units_per_pixel
    scale = min(width / layout[0], height / layout[1])
    dpi = settings.dpi if format.pixels else None
    medium = Medium(
        width=width / scale,
        height=height / scale,
        scale=scale,
        mm=dpi / 25.4 / scale if dpi else MM,
        in_pixels=format.is_image,
        true_size=bool(dpi),
        is_image=format.is_image,
        interactive=format.interactive,
    )
    return Surface(medium, width, height, dpi)
