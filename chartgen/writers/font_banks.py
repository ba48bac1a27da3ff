"""Gives the glyphs of a file one-byte codes in small fonts, which PDF and PostScript both embed.

Viewers guess the order of reading. In a line that mixes directions, or after distilling one that mixes fonts, a search
finds each word but perhaps not a phrase.
"""

import zlib
from collections.abc import Iterable
from functools import cached_property
from string import ascii_uppercase
from typing import NamedTuple

from chartgen.fonts import Font
from chartgen.fonts.opentype import Cell, Ink, ShapedText, Subset, ink_of
from chartgen.scene.items import Page, Text
from chartgen.scene.shapes import placed_outlines
from chartgen.writers.operands import upright_path

_FIRST_UPPER_CODE = 128
_CODES = 256
_TAG_LETTERS = 6


class Bank:
    """Up to 256 cells of one font. ASCII keeps its codes, so that text stays plain to read in PostScript.

    A bank is either a TrueType subset, or drawn: a Type 3 font, in which each code is a path with its character
    behind it. That serves CFF and variable fonts, and cells that are not just one glyph.
    """

    def __init__(self, font: Font, drawn: bool) -> None:
        self.font = font
        self.drawn = drawn
        self.cells: dict[int, Cell] = {}
        self._next_upper_code = _FIRST_UPPER_CODE

    def add(self, cell: Cell) -> int | None:
        """The new cell's code, or None if there is no room for it."""
        code = ord(cell.character)
        if code >= _FIRST_UPPER_CODE or code in self.cells:
            if self._next_upper_code == _CODES:
                return None
            code = self._next_upper_code
            self._next_upper_code += 1
        self.cells[code] = cell
        return code

    @cached_property
    def name(self) -> str:
        """The font's name behind six letters that tell this bank from any other, as PDF asks of a subset."""
        digest = zlib.crc32(repr((self.font.fingerprint, self.drawn, self.cells)).encode())
        letters = []
        for _ in range(_TAG_LETTERS):
            digest, letter = divmod(digest, len(ascii_uppercase))
            letters.append(ascii_uppercase[letter])
        return f"{''.join(letters)}+{self.font.name}"

    @cached_property
    def ink(self) -> Ink:
        return ink_of(self.font, (glyph for cell in self.cells.values() for glyph in cell.glyphs))

    @cached_property
    def subset(self) -> Subset:
        return self.font.subset(glyph.id for cell in self.cells.values() for glyph in cell.glyphs)

    def glyph_name(self, code: int) -> str:
        """Names its character as the Adobe Glyph List does. After the point comes what makes it unique."""
        number = ord(self.cells[code].character)
        prefix = "uni" if number <= 0xFFFF else "u"
        return f"{prefix}{number:04X}.{code}"

    def utf16(self, code: int) -> str:
        return self.cells[code].character.encode("utf-16-be").hex().upper()

    def metrics(self, code: int) -> tuple[float, ...]:
        """The advance across and up, and the box of the ink: how a drawn glyph starts in both formats."""
        cell = self.cells[code]
        ink = ink_of(self.font, cell.glyphs)
        return cell.advance, 0, ink.left - 1, ink.bottom - 1, ink.right + 1, ink.top + 1  # the ink was rounded

    def path(self, code: int, operators: tuple[str, str, str, str]) -> str:
        return upright_path(placed_outlines(self.font, self.cells[code].glyphs), 0, operators)


class Coded(NamedTuple):
    """Neighbouring characters that lie in one bank."""

    bank: Bank
    codes: list[int]
    advances: list[int]  # with kerning


class Banks:
    """The banks for all text on some pages, in the order of first use."""

    def __init__(self, pages: Iterable[Page]) -> None:
        self.all: list[Bank] = []
        self._filling: dict[tuple[Font, bool], Bank] = {}
        self._places: dict[tuple[Font, bool, Cell], tuple[Bank, int]] = {}
        texts = (item.shaped_text for page in pages for item in page.items if isinstance(item, Text))
        self._coded = {shaped: self._encoded(shaped) for shaped in dict.fromkeys(texts)}

    def coded(self, text: Text) -> list[Coded]:
        return self._coded[text.shaped_text]

    def _encoded(self, shaped: ShapedText) -> list[Coded]:
        drawn = not (shaped.font.is_plain_truetype and all(cell.is_plain for cell in shaped.cells))
        stretches: list[Coded] = []
        for cell in shaped.cells:
            key = (shaped.font, drawn, cell)
            if key not in self._places:
                self._places[key] = self._place(shaped.font, drawn, cell)
            bank, code = self._places[key]
            if not stretches or stretches[-1].bank is not bank:
                stretches.append(Coded(bank, [], []))
            stretches[-1].codes.append(code)
            stretches[-1].advances.append(cell.advance)
        return stretches

    def _place(self, font: Font, drawn: bool, cell: Cell) -> tuple[Bank, int]:
        if not drawn:
            cell = cell._replace(advance=font.advance(cell.glyphs[0].id))  # one code, however it is kerned
        key = (font, drawn, cell)
        while key not in self._places:
            bank = self._filling.get((font, drawn))
            code = bank.add(cell) if bank else None
            if bank and code is not None:
                self._places[key] = (bank, code)
            else:
                self.all.append(Bank(font, drawn))
                self._filling[font, drawn] = self.all[-1]
        return self._places[key]
