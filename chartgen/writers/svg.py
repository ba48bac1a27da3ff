"""SVG, a file for each page.

reportlab's own back end would lose colours. A colour in a wider space has an sRGB fallback, for viewers that do not
know CSS `color()`.
"""

import io
from base64 import b64encode
from collections.abc import Iterator
from html import escape

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.errors import warn
from chartgen.fonts import Font
from chartgen.fonts.opentype import EM, Glyph, placed_glyphs
from chartgen.scene.items import Field, Page, Paint, Patch, Picture, PixelFormat, Scene, Shape, Stroke, Text
from chartgen.scene.shapes import glyph_outlines
from chartgen.writers.operands import numbers, svg_path

_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'


def write(scene: Scene) -> Iterator[bytes]:
    if scene.pixel_format.css is None:
        warn(f"SVG cannot carry {scene.pixel_format.name}: its values are written untagged; PNG and TIFF tag them")
    for page in scene.pages:
        yield "\n".join(_page(scene, page)).encode()


def _page(scene: Scene, page: Page) -> Iterator[str]:
    size = f'width="{numbers(page.width)}{page.unit}" height="{numbers(page.height)}{page.unit}"'
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<svg {_NAMESPACES} {size} viewBox="0 0 {numbers(page.width, page.height)}" stroke-linejoin="round">'
    yield f"<title>{escape(scene.printable_title)}</title>\n<defs>"
    yield from glyph_definitions(page)
    palette = Palette(page, scene.pixel_format)
    yield from palette.style_sheet()
    yield "</defs>"
    for item in page.items:
        if isinstance(item, Picture):
            yield picture_element(item, scene.pixel_format)
        elif not isinstance(item, Field):
            yield _element(item, palette)
    yield "</svg>\n"


def _element(item: Patch | Shape | Stroke | Text, palette: "Palette") -> str:
    colour = palette.attributes("stroke" if isinstance(item, Stroke) else "fill", item.paint)
    if isinstance(item, Patch):
        x, y, width, height = map(numbers, item.spill or item.box)
        return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" {colour}/>'
    if isinstance(item, Shape):
        return f'<path d="{svg_path(item.outlines)}" {colour}/>'
    if isinstance(item, Stroke):
        dash = f' stroke-dasharray="{numbers(*item.dash)}"' if item.dash else ""
        pen = f'{colour} stroke-width="{numbers(item.width)}"{dash}'
        return f'<path d="{svg_path([item.outline])}" fill="none" {pen}/>'
    return f"<g {colour}>{text_element(item, 'inherit')}</g>"


# --- Colours in SVG. Every element has an sRGB colour, and a style rule gives the true one to viewers that can show it.
# librsvg and MuPDF paint a `color()` black, but they pass over a rule under `@supports`.

# Colours in any other space are written as XYZ. CSS has no pure powers, and is changing the curve of rec2020.
_SETTLED_IN_CSS = ("display-p3", "a98-rgb")
_RELATIVE_COLORIMETRIC = 1


class Palette:
    """The paints of one page."""

    def __init__(self, page: Page, pixel_format: PixelFormat) -> None:
        paints = list(dict.fromkeys(item.paint for item in page.items if not isinstance(item, Field | Picture)))
        self._numbers = {paint: number for number, paint in enumerate(paints)}
        values = floats([paint.values * 3 if paint.space == "gray" else paint.values for paint in paints])
        self._srgb = values
        self._true_colours: list[str] = []
        if paints and pixel_format.profile and pixel_format.css not in (None, "srgb"):
            self._srgb = np.clip(_converted(values, pixel_format.profile, "srgb"), 0, 1)
            self._true_colours = _css_colours(values, pixel_format.profile, pixel_format.css)

    def attributes(self, property: str, paint: Paint) -> str:
        """The attributes that give an element this paint, for the `property` fill or stroke."""
        number = self._numbers[paint]
        percents = ",".join(numbers(100 * value, decimals=4) + "%" for value in self._srgb[number])
        fallback = f'{property}="rgb({percents})"'
        return f'{fallback} class="{property}-{number}"' if self._true_colours else fallback

    def style_sheet(self) -> Iterator[str]:
        if not self._true_colours:
            return
        yield f"<style>@supports (color: {self._true_colours[0]}) {{"
        for number, colour in enumerate(self._true_colours):
            yield f".fill-{number} {{ fill: {colour} }} .stroke-{number} {{ stroke: {colour} }}"
        yield "}</style>"


def _css_colours(values: Floats, profile: bytes, css_space: str | None) -> list[str]:
    if css_space not in _SETTLED_IN_CSS:
        css_space = "xyz-d50"
        values = _converted(values, profile, "xyz")
    return [f"color({css_space} {numbers(*colour, decimals=7)})" for colour in values.tolist()]


def _converted(rgb: Floats, profile: bytes, target: str) -> Floats:
    import imagecodecs  # takes as long as the rest of an sRGB page

    colours = imagecodecs.cms_transform(
        np.ascontiguousarray(rgb[None]),
        profile,
        imagecodecs.cms_profile(target),
        colorspace="rgb",
        outcolorspace="xyz" if target == "xyz" else "rgb",
        planar=False,
        intent=_RELATIVE_COLORIMETRIC,
    )
    return floats(colours[0])


# --- Text in SVG. Glyphs are outlines, under invisible text that can be searched.


def glyph_definitions(page: Page) -> Iterator[str]:
    outlines = {}
    for shaped in (item.shaped_text for item in page.items if isinstance(item, Text)):
        for glyph in placed_glyphs(shaped.cells):
            outlines[_glyph_name(shaped.font, glyph)] = glyph_outlines(shaped.font, glyph.id)
    for name in sorted(outlines):
        yield f'<path id="{name}" d="{svg_path(outlines[name], decimals=1)}"/>'


def text_element(text: Text, colour: str) -> str:
    shaped = text.shaped_text
    turn = " rotate(-90)" if text.upward else ""
    place = f"translate({numbers(text.x, text.y)}){turn} scale({numbers(text.size / EM, decimals=6)})"
    glyphs = "".join(_use(shaped.font, glyph) for glyph in placed_glyphs(shaped.cells))
    hidden = f'<text font-size="{EM}" textLength="{max(0, shaped.width)}" fill-opacity="0">{escape(text.text)}</text>'
    return f'<g transform="{place}" fill="{colour}">{glyphs}{hidden}</g>'


def _use(font: Font, glyph: Glyph) -> str:
    raised = f' y="{-glyph.y}"' if glyph.y else ""
    return f'<use xlink:href="#{_glyph_name(font, glyph)}" x="{glyph.x}"{raised}/>'


def _glyph_name(font: Font, glyph: Glyph) -> str:
    return f"g{font.fingerprint}-{glyph.id}"


# --- A picture in SVG, as an embedded PNG.


def picture_element(picture: Picture, pixel_format: PixelFormat) -> str:
    from PIL import Image  # most pages have no picture

    image = Image.fromarray(picture.codes[..., 0] if picture.space == "gray" else picture.codes)
    is_tagged = pixel_format.css not in (None, "srgb") and picture.space == pixel_format.space
    png = io.BytesIO()
    image.save(png, "PNG", icc_profile=pixel_format.profile if is_tagged else None)
    x, y, width, height = map(numbers, picture.box)
    place = f'x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none"'
    return f'<image {place} xlink:href="data:image/png;base64,{b64encode(png.getvalue()).decode()}"/>'
