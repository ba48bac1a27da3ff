"""What the vector formats share: numbers and paths.

A step lies in the third decimal of a colour, so we write the operands ourselves.
"""

from collections.abc import Iterable
from functools import lru_cache

from chartgen.scene.items import Box, Outline, Paint

# Move, line, curve and close.
PDF_PATH = ("m", "l", "c", "h")
POSTSCRIPT_PATH = ("moveto", "lineto", "curveto", "closepath")
DEVICE_SPACES = {"gray": "/DeviceGray", "rgb": "/DeviceRGB", "cmyk": "/DeviceCMYK"}
PICTURE_COMPRESSION = 4  # on grain, the usual level of zlib takes five times as long to save a fourteenth


def numbers(*values: float, decimals: int = 3) -> str:
    return " ".join([_numeral(value, decimals) for value in values])


@lru_cache(maxsize=4096)  # the patches of a page share most of their edges
def _numeral(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}".rstrip("0").rstrip(".")


def colour_operands(paint: Paint) -> str:
    return numbers(*paint.values, decimals=6)


def upright_box(box: Box, page_height: float) -> str:
    """x, y, width and height from the bottom left. The edges are rounded, so equal edges stay equal."""
    left = round(box.x, 3)
    right = round(box.right, 3)
    low = round(page_height - box.bottom, 3)
    high = round(page_height - box.y, 3)
    return numbers(left, low, right - left, high - low)


def upright_path(outlines: Iterable[Outline], page_height: float, operators: tuple[str, str, str, str]) -> str:
    """The path from the bottom left, with a format's operators for move, line, curve and close."""
    move, line, curve, close = operators
    lines = []
    for outline in outlines:
        lines.append(f"{_upright_points(outline.start, page_height)} {move}")
        for segment in outline.segments:
            lines.append(f"{_upright_points(segment, page_height)} {curve if len(segment) == 6 else line}")
        if outline.closed:
            lines.append(close)
    return "\n".join(lines)


def _upright_points(coordinates: tuple[float, ...], page_height: float) -> str:
    flipped = list(coordinates)
    flipped[1::2] = [page_height - y for y in coordinates[1::2]]
    return numbers(*flipped)


def svg_path(outlines: Iterable[Outline], decimals: int = 3) -> str:
    commands = []
    for outline in outlines:
        commands.append("M" + numbers(*outline.start, decimals=decimals))
        for segment in outline.segments:
            letter = "C" if len(segment) == 6 else "L"
            commands.append(letter + numbers(*segment, decimals=decimals))
        if outline.closed:
            commands.append("Z")
    return "".join(commands)
