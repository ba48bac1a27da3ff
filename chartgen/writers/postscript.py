"""DSC PostScript and EPS. Operators keep their full names, for people who edit the file.

It is level 2, or 3 with pictures of grain. reportlab's own back end would lose colours.
"""

import math
import zlib
from base64 import a85encode
from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from chartgen.fonts.opentype import EM
from chartgen.scene.items import Field, Page, Patch, Picture, Scene, Shape, Stroke, Text
from chartgen.support.progress import tracked
from chartgen.writers.font_banks import Bank, Banks, Coded
from chartgen.writers.operands import (
    DEVICE_SPACES,
    PICTURE_COMPRESSION,
    POSTSCRIPT_PATH,
    colour_operands,
    numbers,
    upright_box,
    upright_path,
)

_COLOUR_OPERATORS = {"gray": "setgray", "rgb": "setrgbcolor", "cmyk": "setcmykcolor"}
_DATA_LINE = 120  # characters
_TITLE_BYTES = 60  # each may take four characters, and a DSC line has 255
# Left to itself, a distiller such as ps2pdf makes a JPEG of the grain, or resamples it. Printers skip this.
_KEEP_PICTURES_EXACT = """/setdistillerparams where { pop <<
/AutoFilterColorImages false /ColorImageFilter /FlateEncode /DownsampleColorImages false
/AutoFilterGrayImages false /GrayImageFilter /FlateEncode /DownsampleGrayImages false
>> setdistillerparams } if"""


def write(scene: Scene) -> Iterator[bytes]:
    yield _file(scene, scene.pages, encapsulated=False)


def write_encapsulated(scene: Scene) -> Iterator[bytes]:
    for page in scene.pages:
        yield _file(scene, [page], encapsulated=True)


def _file(scene: Scene, pages: Sequence[Page], encapsulated: bool) -> bytes:
    fonts = EmbeddedFonts(pages)
    lines = [
        *_header(scene.title, pages, fonts, encapsulated),
        "%%BeginProlog",
        "%%EndProlog",
        "%%BeginSetup",
    ]
    if not encapsulated:
        size = numbers(pages[0].width, pages[0].height)
        lines.append(f"<< /PageSize [{size}] >> setpagedevice")
    if any(isinstance(item, Picture) and item.exact for page in pages for item in page.items):
        lines.append(_KEEP_PICTURES_EXACT)
    lines += fonts.resources()
    lines.append("%%EndSetup")
    for number, page in enumerate(tracked(pages, "Writing pages"), start=1):
        lines += [f"%%Page: {number} {number}", "%%BeginPageSetup", "save 1 setlinejoin", "%%EndPageSetup"]
        lines += [*_operators(page, fonts), "restore showpage"]
    return "\n".join([*lines, "%%Trailer", "%%EOF", ""]).encode("ascii")


def _header(title: str, pages: Sequence[Page], fonts: "EmbeddedFonts", encapsulated: bool) -> Iterator[str]:
    width = pages[0].width
    height = pages[0].height
    yield "%!PS-Adobe-3.0 EPSF-3.0" if encapsulated else "%!PS-Adobe-3.0\n%cupsJobTicket: cm-calibration"
    yield f"%%Title: {string(title.encode('latin-1', errors='replace')[:_TITLE_BYTES])}"
    has_pictures = any(isinstance(item, Picture) for page in pages for item in page.items)
    yield "%%Creator: chartgen"
    yield f"%%LanguageLevel: {3 if has_pictures else 2}"  # FlateDecode came with level 3
    yield "%%DocumentData: Clean7Bit"
    yield f"%%BoundingBox: 0 0 {math.ceil(width)} {math.ceil(height)}"
    yield f"%%HiResBoundingBox: 0 0 {numbers(width, height)}"
    if not encapsulated:
        yield f"%%DocumentMedia: Chart {numbers(width, height)} 0 () ()"
    for index, name in enumerate(fonts.names):
        yield f"{'%%+' if index else '%%DocumentSuppliedResources:'} font {name}"
    yield f"%%Pages: {len(pages)}\n%%PageOrder: Ascend\n%%EndComments"


def _operators(page: Page, fonts: "EmbeddedFonts") -> Iterator[str]:
    paint = None
    for item in page.items:
        if isinstance(item, Field):
            continue
        if isinstance(item, Picture):
            yield from _picture(item, page.height)
            continue
        # Each patch states its colour, so that one can be edited alone.
        if item.paint != paint or isinstance(item, Patch):
            paint = item.paint
            yield f"{colour_operands(paint)} {_COLOUR_OPERATORS[paint.space]}"
        yield _painted(item, page.height, fonts)


def _picture(picture: Picture, page_height: float) -> Iterator[str]:
    rows, columns, channels = picture.codes.shape
    x, y, width, height = upright_box(picture.box, page_height).split()
    yield "gsave"
    if picture.clip:
        yield f"newpath {upright_path(picture.clip, page_height, POSTSCRIPT_PATH)} clip newpath"
    yield f"{x} {y} translate {width} {height} scale {DEVICE_SPACES[picture.space]} setcolorspace"
    # `image` stops at its last pixel, so the end of the data is flushed by hand.
    yield "{ currentfile /ASCII85Decode filter"
    yield f"<< /ImageType 1 /Width {columns} /Height {rows} /BitsPerComponent 8 /Decode [{' 0 1' * channels} ]"
    yield f"/ImageMatrix [{columns} 0 0 -{rows} 0 {rows}] >>"
    yield "dup /DataSource 3 index /FlateDecode filter put image flushfile } exec"
    data = a85encode(zlib.compress(picture.codes.tobytes(), PICTURE_COMPRESSION)).decode()
    for start in range(0, len(data), _DATA_LINE):
        yield " " + data[start : start + _DATA_LINE]  # a line that starts with % would pass for a comment
    yield " ~>"
    yield "grestore"


def _painted(item: Patch | Shape | Stroke | Text, height: float, fonts: "EmbeddedFonts") -> str:
    if isinstance(item, Patch):
        return f"{upright_box(item.spill or item.box, height)} rectfill"
    if isinstance(item, Shape):
        return f"newpath {upright_path(item.outlines, height, POSTSCRIPT_PATH)} fill"
    if isinstance(item, Stroke):
        pen = f"{numbers(item.width)} setlinewidth [{numbers(*item.dash)}] 0 setdash"
        return f"{pen}\nnewpath {upright_path([item.outline], height, POSTSCRIPT_PATH)} stroke"
    move = f"{numbers(item.x, height - item.y)} moveto"
    shown = "\n".join(fonts.show(item))
    return f"gsave {move} 90 rotate\n{shown}\ngrestore" if item.upward else f"{move} {shown}"


# --- Text in PostScript, in embedded fonts: Type 42 for TrueType outlines, and Type 3 for drawn ones.

_LONGEST_STRING = 65_534  # an interpreter's limit, less the spare byte that ends a string of font data
_CHARACTERS_A_LINE = 24  # keeps a line of text and its advances under the 255 bytes of DSC
_LINE = 100  # characters


def string(codes: Iterable[int]) -> str:
    """A string in which nothing is special, not even to a program that looks for comments."""
    return "(" + "".join(map(_string_character, codes)) + ")"


def _string_character(code: int) -> str:
    character = chr(code)
    if character.isascii() and character.isprintable() and character not in "()\\%":
        return character
    return f"\\{code:03o}"


class EmbeddedFonts:
    """The fonts of one file, and the text that is shown in them."""

    def __init__(self, pages: Iterable[Page]) -> None:
        self._banks = Banks(pages)
        self.names = [bank.name for bank in self._banks.all]

    def resources(self) -> Iterator[str]:
        for bank in self._banks.all:
            yield f"%%BeginResource: font {bank.name}"
            yield from _font(bank)
            yield "%%EndResource"

    def show(self, text: Text) -> Iterator[str]:
        """The operators that show a text from the current point."""
        for coded in self._banks.coded(text):
            yield f"/{coded.bank.name} {numbers(text.size)} selectfont"
            for part in _short_parts(coded):
                advances = (advance * text.size / EM for advance in coded.advances[part])
                yield string(coded.codes[part])
                yield f"[{numbers(*advances)}] xshow"


def _short_parts(coded: Coded) -> Iterator[slice]:
    """Parts that fit on a line of the file, and keep the words whole."""
    start = 0
    while len(coded.codes) - start > _CHARACTERS_A_LINE:
        line = bytes(coded.codes[start : start + _CHARACTERS_A_LINE])
        length = line.rfind(b" ") + 1 or len(line)
        yield slice(start, start + length)
        start += length
    yield slice(start, None)


def _font(bank: Bank) -> Iterator[str]:
    yield f"12 dict begin\n/FontName /{bank.name} def"
    yield "/Encoding 256 array def 0 1 255 {Encoding exch /.notdef put} for"
    yield from wrap(" ".join(f"Encoding {code} /{bank.glyph_name(code)} put" for code in bank.cells), _LINE)
    # A distiller makes the PDF searchable from this table.
    meanings = " ".join(f"{code} <{bank.utf16(code)}>" for code in bank.cells)
    yield from wrap(f"/FontInfo << /GlyphNames2Unicode << {meanings} >> >> def", _LINE)
    if bank.drawn or len(bank.subset.data) > _LONGEST_STRING:
        yield from _drawn_glyphs(bank)
    else:
        yield from _truetype_glyphs(bank)
    yield "FontName currentdict end definefont pop"


def _truetype_glyphs(bank: Bank) -> Iterator[str]:
    """A font of TrueType outlines, after Adobe's technical note 5012, "The Type 42 Font Format Specification"."""
    box = numbers(*(edge / EM for edge in bank.ink))
    yield f"/FontType 42 def /PaintType 0 def /FontMatrix [1 0 0 1 0 0] def /FontBBox [{box}] def"
    ids = (f"/{bank.glyph_name(code)} {bank.subset.new_ids[cell.glyphs[0].id]}" for code, cell in bank.cells.items())
    yield from wrap(f"/CharStrings << /.notdef 0 {' '.join(ids)} >> def", _LINE)
    yield "/sfnts ["
    yield "<" + bank.subset.data.hex("\n", -48) + "00>"
    yield "] def"


def _drawn_glyphs(bank: Bank) -> Iterator[str]:
    """A font of drawn glyphs, after section 5.7 of the PostScript Language Reference."""
    yield f"/FontType 3 def /FontMatrix [0.001 0 0 0.001 0 0] def /FontBBox [{numbers(*bank.ink)}] def"
    yield f"/Paths {len(bank.cells) + 1} dict def"
    yield "Paths /.notdef {0 0 setcharwidth} put"
    for code in bank.cells:
        yield f"Paths /{bank.glyph_name(code)} {{{numbers(*bank.metrics(code))} setcachedevice"
        yield f"{bank.path(code, POSTSCRIPT_PATH)} fill}} put"
    yield "/BuildGlyph {exch /Paths get exch 2 copy known not {pop /.notdef} if get exec} bind def"
    yield "/BuildChar {1 index /Encoding get exch get 1 index /BuildGlyph get exec} bind def"
