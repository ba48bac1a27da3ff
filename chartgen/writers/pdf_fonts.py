"""The fonts of a PDF, and its fillable fields, which must use them too.

reportlab embeds by character, and so reaches neither the joining forms of Arabic nor large brackets.
"""

from typing import Any

from reportlab.lib.colors import black
from reportlab.pdfbase.acroform import AcroForm
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFString
from reportlab.pdfgen.canvas import Canvas

from chartgen.fonts import font
from chartgen.fonts.font_files import font_path
from chartgen.fonts.opentype import Glyph, Ink, ink_of
from chartgen.scene.items import Field
from chartgen.writers import pdf_internals
from chartgen.writers.font_banks import Bank
from chartgen.writers.operands import PDF_PATH, numbers

# --- The fonts of a PDF (ISO 32000-1, clause 9).
# HarfBuzz makes the subsets. reportlab's own embedding goes by character, and so reaches neither the joining forms of
# Arabic nor the large brackets of a formula.

# Flags of a font descriptor.
_SYMBOLIC = 4
_LATIN = 32
# Those of STIX Two Text. Viewers use them for the box of a selection; the glyphs do not depend on them.
_NOMINAL_METRICS = {"ItalicAngle": 0, "Ascent": 762, "Descent": -238, "CapHeight": 657, "StemV": 80}
_MOST_MAPPINGS = 100  # in one block of a CMap
_WIDTH_OF_M = 600
_FORM_CODES = range(32, 256)


def add_bank(canvas: Canvas, bank: Bank) -> str:
    """Embeds the bank, and gives its name among the resources of every page."""
    entries = _drawn_font(canvas, bank) if bank.drawn else _truetype_font(canvas, bank)
    entries["ToUnicode"] = pdf_internals.add_object(canvas, pdf_internals.stream(_to_unicode(bank).encode()))
    return pdf_internals.add_font(canvas, entries)


def _truetype_font(canvas: Canvas, bank: Bank) -> dict[str, Any]:
    glyph_ids = [0] * (max(bank.cells) + 1)
    widths = [0] * len(glyph_ids)
    for code, cell in bank.cells.items():
        glyph_ids[code] = bank.subset.new_ids[cell.glyphs[0].id]
        widths[code] = cell.advance
    glyph_map = b"".join(glyph_id.to_bytes(2) for glyph_id in glyph_ids)
    system = {"Registry": PDFString("Adobe"), "Ordering": PDFString("Identity"), "Supplement": 0}
    glyphs = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": f"/{bank.name}",
        "CIDSystemInfo": PDFDictionary(system),
        "CIDToGIDMap": pdf_internals.add_object(canvas, pdf_internals.stream(glyph_map)),
        "W": f"[0 {_array(widths)}]",
        "FontDescriptor": _descriptor(canvas, bank.name, bank.ink, _SYMBOLIC, truetype=bank.subset.data),
    }
    return {
        "Subtype": "/Type0",
        "BaseFont": f"/{bank.name}",
        "Encoding": "/Identity-H",
        "DescendantFonts": PDFArray([pdf_internals.add_object(canvas, glyphs)]),
    }


def _drawn_font(canvas: Canvas, bank: Bank) -> dict[str, Any]:
    # Poppler guesses the size of a Type 3 font from the width of its m, and by that size it joins words into lines.
    # Code 0 is never shown, and gives it the answer that it expects.
    procedures = {"m": pdf_internals.add_object(canvas, pdf_internals.stream(f"{_WIDTH_OF_M} 0 0 0 0 0 d1".encode()))}
    widths = [0] * (max(bank.cells) + 1)
    widths[0] = _WIDTH_OF_M
    for code, cell in bank.cells.items():
        drawing = f"{numbers(*bank.metrics(code))} d1"
        if path := bank.path(code, PDF_PATH):
            drawing += f"\n{path}\nf"
        procedures[bank.glyph_name(code)] = pdf_internals.add_object(canvas, pdf_internals.stream(drawing.encode()))
        widths[code] = cell.advance
    names = " ".join(f"{code} /{bank.glyph_name(code)}" for code in sorted(bank.cells))
    return {
        "Subtype": "/Type3",
        "BaseFont": f"/{bank.name}",
        "FontMatrix": "[0.001 0 0 0.001 0 0]",
        "FontBBox": f"[{numbers(*bank.ink)}]",
        "Encoding": PDFDictionary({"Type": "/Encoding", "Differences": f"[0 /m {names}]"}),
        "CharProcs": PDFDictionary(procedures),
        "Resources": PDFDictionary({}),
        "FirstChar": 0,
        "LastChar": max(bank.cells),
        "Widths": _array(widths),
        "FontDescriptor": _descriptor(canvas, bank.name, bank.ink, _SYMBOLIC),
    }


def _array(values: list[int]) -> str:
    return f"[{' '.join(map(str, values))}]"


def _descriptor(canvas: Canvas, name: str, ink: Ink, flags: int, truetype: bytes | None = None) -> Any:
    entries = {
        "Type": "/FontDescriptor",
        "FontName": f"/{name}",
        "Flags": flags,
        "FontBBox": f"[{numbers(*ink)}]",
        **_NOMINAL_METRICS,
    }
    if truetype:
        entries["FontFile2"] = pdf_internals.add_object(canvas, pdf_internals.stream(truetype, Length1=len(truetype)))
    return pdf_internals.add_object(canvas, entries)


def _to_unicode(bank: Bank) -> str:
    """The CMap that says which character each code stands for."""
    digits = 2 if bank.drawn else 4
    mappings = [f"<{code:0{digits}X}> <{bank.utf16(code)}>" for code in sorted(bank.cells)]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        f"1 begincodespacerange <{'0' * digits}> <{'F' * digits}> endcodespacerange",
    ]
    for start in range(0, len(mappings), _MOST_MAPPINGS):
        block = mappings[start : start + _MOST_MAPPINGS]
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
    return "\n".join(lines)


def form_font(canvas: Canvas) -> Any:
    """The whole regular face, since nobody knows yet what will be typed into a form."""
    regular = font("regular")
    characters = bytes(_FORM_CODES).decode("cp1252", errors="replace")
    glyph_ids = [regular.glyph_id(character) for character in characters]
    ink = ink_of(regular, map(Glyph, glyph_ids))
    entries = {
        "Type": "/Font",
        "Subtype": "/TrueType",
        "BaseFont": f"/{regular.name}",
        "Encoding": "/WinAnsiEncoding",
        "FirstChar": _FORM_CODES[0],
        "LastChar": _FORM_CODES[-1],
        "Widths": _array([regular.advance(glyph_id) for glyph_id in glyph_ids]),
        "FontDescriptor": _descriptor(canvas, regular.name, ink, _LATIN, truetype=font_path("regular").read_bytes()),
    }
    return pdf_internals.add_object(canvas, entries)


# --- Fillable fields in a PDF: lines of text, and choices as radio buttons. The page draws their outlines.

_FONT_NAME = "Typed"
_FONT_SIZE = 9


class _FormInOurFont(AcroForm):
    """reportlab's own fields take only the standard fonts, which are not embedded."""

    def makeFont(self, fontName: str | None) -> tuple[str, str]:
        if _FONT_NAME not in self.fonts:
            canvas: Any = self.canv
            reference = form_font(canvas)
            self.fonts[_FONT_NAME] = reference.format(pdf_internals.document_of(canvas)).decode()
        return self.fonts[_FONT_NAME], _FONT_NAME


def add_field(canvas: Canvas, field: Field, page_height: float) -> None:
    box = field.box
    shared: dict[str, Any] = {
        "name": field.name,
        "tooltip": field.label,
        "x": box.x,
        "y": page_height - box.bottom,
        "textColor": black,
        "fillColor": None,
        "borderColor": None,
        "borderWidth": 0,
    }
    form = _form_of(canvas)
    if field.choice is None:
        form.textfield(width=box.width, height=box.height, fontSize=_FONT_SIZE, maxlen=0, **shared)
    else:
        form.radio(field.choice, size=box.width, buttonStyle="cross", shape="square", fieldFlags="radio", **shared)


def _form_of(canvas: Canvas) -> Any:
    form = getattr(pdf_internals.document_of(canvas).Catalog, "AcroForm", None)
    if form is None:
        form = _FormInOurFont(canvas)
        canvas.setCatalogEntry("AcroForm", form)
    return form
