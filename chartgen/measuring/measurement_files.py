"""Reads a measurement file of any supported format, which it finds from the content."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from chartgen.errors import listed, located, quoted, warn
from chartgen.measuring.formats.cgats_dialects import read_cgats_measurement
from chartgen.measuring.formats.cxf import read_cxf
from chartgen.measuring.formats.dcmtk import is_dcmtk, read_dcmtk
from chartgen.measuring.formats.plain_tables import read_plain, with_guessed_header
from chartgen.measuring.formats.qtx import is_qtx, read_qtx
from chartgen.measuring.formats.raw_table import RawTable
from chartgen.measuring.formats.swatches import read_swatches, swatch_table
from chartgen.measuring.interpreting.usable_rows import interpret
from chartgen.measuring.measurement import Measurement
from chartgen.measuring.user_options import Hints
from chartgen.support.sources import Source, read_bytes
from chartgen.support.words import Words
from chartgen.tables.cgats import is_cgats
from chartgen.tables.extents import IsHeader
from chartgen.tables.found_tables import FoundTable
from chartgen.tables.meanings import names_readings
from chartgen.tables.notations import names_colours
from chartgen.tables.reader import find_table
from chartgen.tables.reading_notes import cited
from chartgen.tables.workbook import table_texts

_SHEET = Words("The sheet '<name>' was read (see --sheet).")


class OpenedFile(NamedTuple):
    """A file's table, before anything is made of its columns."""

    path: Source
    table: FoundTable
    own_format: RawTable | None  # None for a plain table and for CGATS

    @property
    def is_plain(self) -> bool:
        return self.own_format is None and self.table.cgats is None

    def raw_table(self, hints: Hints) -> RawTable:
        if self.own_format:
            return self.own_format
        if self.table.cgats:
            return read_cgats_measurement(self.table)
        return read_plain(self.table, is_named_by_user=bool(hints.columns))

    def note_sheet(self) -> None:
        if self.table.sheet_name is not None:
            self.table.notes.insert(0, _SHEET.format(name=cited(self.table.sheet_name)))


def read_measurement(path: Source, hints: Hints) -> Measurement:
    opened = open_file(path, hints, [names_readings, names_colours])
    opened.note_sheet()
    return measurement_in(opened, hints)


def measurement_in(opened: OpenedFile, hints: Hints) -> Measurement:
    with located(opened.table.place):
        measurement = interpret(opened.path, opened.raw_table(hints), hints)
    if skipped := measurement.skipped:
        names = [f"line {row.line} (id {quoted(row.id)}): {row.reason}" for row in skipped]
        count = len(skipped) + len(measurement.ids)
        warn(f"{opened.path}: {len(skipped)} of {count} rows cannot be used: {listed(names)}")
    return measurement


def open_file(path: Source, hints: Hints, needs: Sequence[IsHeader]) -> OpenedFile:
    """`needs` are the kinds of header to look for in a table, the most wanted first."""
    data = read_bytes(path)
    with located(path):
        if swatches := read_swatches(data, path):
            return _opened(path, swatch_table(swatches, hints), str(path))
    sheets = table_texts(path, hints.sheet, data)
    for sheet in sheets:
        with located(sheet.place(path)):
            if not is_cgats(sheet.utf8) and (raw := _in_own_format(sheet.text, hints)):
                return _opened(path, raw, sheet.place(path), sheet.sheet_name)
    table = find_table(path, sheets, hints, needs, guess=with_guessed_header)
    assert table  # a guess ends in a table or a refusal
    return OpenedFile(path, table, None)


def _opened(path: Source, raw: RawTable, place: str, sheet_name: str | None = None) -> OpenedFile:
    table = replace(FoundTable.of(raw.table), notes=raw.notes, place=place, sheet_name=sheet_name)
    return OpenedFile(path, table, raw)


def _in_own_format(text: str, hints: Hints) -> RawTable | None:
    if text.lstrip().startswith("<"):
        return read_cxf(text.lstrip(), hints)
    if is_qtx(text):
        return read_qtx(text, hints)
    return read_dcmtk(text, hints) if is_dcmtk(text) else None
