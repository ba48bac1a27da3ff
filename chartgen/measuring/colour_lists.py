"""Reads a list of named colours: from a table, a swatch file or any measurement file."""

import warnings
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour.conversions import ICC_WHITE, to_d50_lab
from chartgen.colour.notation import Intent, colours_of_each, parse_colour, spelled
from chartgen.errors import ChartgenError, located, warn
from chartgen.measuring.measurement import Measurement
from chartgen.measuring.measurement_files import OpenedFile, measurement_in, open_file
from chartgen.measuring.user_options import Hints
from chartgen.support.sources import Source
from chartgen.support.words import Words
from chartgen.tables.choices import ColourOptions, NoTableError, advising_only, flags_of
from chartgen.tables.colour_columns import DECIMALS, read_colour_columns
from chartgen.tables.delimited import Row
from chartgen.tables.found_tables import FoundTable
from chartgen.tables.meanings import find_columns, names_readings
from chartgen.tables.notations import CONTRADICTED, MEASURED, colour_columns, names_colours
from chartgen.tables.reading_notes import Notes, cited

_WHAT_IS_READ = "a table needs a column colour or hex, or columns such as L a b, X Y Z, R G B or C M Y K"
_NO_COLOUR = Words("Rows without a colour were left out: <names> (line <lines>).")
_LACKING = Words("Rows without a sound <first> were read from their other columns (line <lines>).")


class ListedColour(NamedTuple):
    name: str  # may be empty
    colour: str  # in our notation


class ColourList(NamedTuple):
    colours: list[ListedColour]
    intent: Intent | None = None  # absolute if they were measured on a print, and relative if on a display


def read_named_colours(path: Source, options: ColourOptions | None, white_luminance: float | None) -> ColourList:
    """`options` are None where the command's options address another file."""
    hints = Hints(**ColourOptions.values_in(options or ColourOptions()), white_luminance=white_luminance)
    with advising_only(flags_of(ColourOptions) if options else {}):
        try:
            opened = open_file(path, hints, [lambda cells: names_colours(cells) or names_readings(cells)])
        except NoTableError as error:
            raise ChartgenError(f"{error}. To be read as named colours, {_WHAT_IS_READ}") from None
        if _is_list(opened):
            colours = _listed(opened.table, hints)
            opened.table.notes.tell(opened.table.place, only_warnings=opened.own_format is not None)
            notations = [each.notation for each in colour_columns(opened.table.sample) if not each.is_text]
            is_of_print = "cmyk" in notations and all(each.colour.startswith(("lab", "lch")) for each in colours)
            return ColourList(colours, "absolute" if is_of_print else None)
        measurement = measurement_in(opened, hints)
        if measurement.XYZ is None:
            raise ChartgenError(f"{path} has luminances alone, and no colours; {_WHAT_IS_READ}")
        measurement.notes.tell(opened.table.place, only_warnings=True)
        return ColourList(_measured(measurement), "relative" if measurement.emits else "absolute")


def samples_in(opened: OpenedFile, hints: Hints) -> Measurement:
    """For `read`: a measurement, a list of colours, or a file that is both."""
    if _is_list(opened) and not _has_readings(opened.table):
        return _as_samples(opened, _listed(opened.table, hints))
    as_list = opened._replace(table=replace(opened.table, notes=Notes(opened.table.notes)))
    measurement = measurement_in(opened, hints)
    may_be_list = any(measurement.names) or (opened.is_plain and not measurement.device.channels)
    colours = _colours_beside(measurement, as_list, hints) if may_be_list else []
    if len(colours) != len(measurement.ids):
        return measurement
    if any(note.english == CONTRADICTED.english for note in as_list.table.notes):
        return _as_samples(as_list, colours)
    measurement.notes.take_warnings(as_list.table.notes)
    return replace(measurement, shown={"colour": [each.colour for each in colours]})


def _has_readings(table: FoundTable) -> bool:
    """Not if some colours of a list were measured and others have only their hex."""
    first, *others = colour_columns(table.sample)
    is_mixed = any(each.is_text for each in others) and not all(map(first.is_in, table.rows()))
    return names_readings(table.header) and not is_mixed


def _colours_beside(measurement: Measurement, opened: OpenedFile, hints: Hints) -> list[ListedColour]:
    """A measurement is sound without being a list, so what stands against the latter is left to --colours."""
    with suppress(ChartgenError), warnings.catch_warnings(action="ignore"):
        if not measurement.skipped and _is_list(opened):
            return _listed(opened.table, hints)
        if measurement.XYZ is not None and not measurement.device.channels:
            return _measured(measurement)
    return []


def _is_list(opened: OpenedFile) -> bool:
    """Device values with their XYZ are a measurement, with a scale and a white of its own. So are spectra."""
    table = opened.table
    if not opened.is_plain and names_readings(table.header):
        return False
    with located(table.place):
        found = colour_columns(table.sample)
    if not found:
        return False
    try:
        meanings = find_columns(table.sample)
    except ChartgenError:
        return True
    has_device = bool(meanings.device) or meanings.hex is not None
    if meanings.spectrum:
        return bool(found[0].is_text) or (found[0].notation in MEASURED and not has_device and _has_decimals(table))
    return not (has_device and found[0].notation in ("XYZ", "xyY") and not any(each.is_text for each in found))


def _has_decimals(table: FoundTable) -> bool:
    (first, *_) = colour_columns(table.sample)
    return any(not cell.lstrip("-").isdecimal() for column in first.columns for cell in table.sample.cells(column))


def _listed(table: FoundTable, hints: Hints) -> list[ListedColour]:
    by_line = _by_line(_without_captions(table), hints)
    return [colour for _, colour in sorted(by_line, key=lambda each: each[0])]


def _without_captions(table: FoundTable) -> FoundTable:
    """Lists are often parted by rows that have only a name, such as `Primary`."""
    coloured = {column for found in colour_columns(table.sample) for column in found.columns}
    last = max((row.line for row in table.rows()), default=0)

    def is_caption(row: Row) -> bool:
        return row.line < last and sum(map(bool, row.cells)) == 1 and len(row.cells) - 1 not in coloured

    captions = list(filter(is_caption, table.rows()))
    if captions:
        names = cited(*(row.cells[-1] for row in captions))
        table.notes.add_warning(_NO_COLOUR, names=names, lines=cited(*(row.line for row in captions)))
    return table.only(lambda row: not is_caption(row))


def _by_line(table: FoundTable, hints: Hints) -> list[tuple[int, ListedColour]]:
    """A list may have Lab for some colours and only hex for others."""
    found = colour_columns(table.sample)
    if len(found) > 1 and (lacking := [row.line for row in table.rows() if not found[0].is_in(row)]):
        complete = table.only(found[0].is_in)
        rest = table.renamed(dict.fromkeys(found[0].columns, "-")).only(lambda row: not found[0].is_in(row))
        if colour_columns(rest.sample):
            table.notes.add_warning(_LACKING, first=cited(found[0].headings(table.sample)), lines=cited(*lacking))
            return [*(_by_line(complete, hints) if complete.sample.rows else ()), *_by_line(rest, hints)]
    (colours,) = read_colour_columns(table, hints)
    texts = colours.texts(hints.white_luminance)
    names = [""] * len(texts) if colours.columns.names is None else colours.columns.names.tolist()
    return list(zip(colours.columns.lines.tolist(), map(ListedColour, names, texts), strict=True))


def _as_samples(opened: OpenedFile, colours: list[ListedColour]) -> Measurement:
    """XYZ is under D50. Inks have none without a press."""
    written = {row: parse_colour(each.colour) for row, each in enumerate(colours)}
    known = {row: each for row, each in written.items() if each.notation != "cmyk"}
    XYZ = np.full((len(colours), 3), np.nan)
    XYZ[list(known)] = colours_of_each(known.values(), ICC_WHITE, None).XYZ
    format = opened.own_format.format if opened.own_format else Words("list of colours")
    rows = Measurement.of_rows(opened.path, format, [each.name for each in colours], opened.table.notes)
    return replace(rows, XYZ=XYZ, readings=XYZ[:, 1:2], shown={"colour": [each.colour for each in colours]})


def _measured(measurement: Measurement) -> list[ListedColour]:
    assert measurement.XYZ is not None
    XYZ = np.maximum(measurement.XYZ, 0)  # an instrument's noise can take black below 0
    white = white_of(measurement, XYZ)
    if white is None:
        texts = [spelled("XYZ", row) for row in _as_they_stand(measurement, XYZ).round(DECIMALS + 1)]
    else:
        texts = [spelled("lab", row) for row in to_d50_lab(XYZ, white).round(DECIMALS)]
    names = measurement.labels
    return [ListedColour(name=name, colour=text) for name, text in zip(names, texts, strict=True)]


def white_of(measurement: Measurement, XYZ: Floats) -> Floats | None:
    """A print's is its lamp. A display's is its own, if that was measured."""
    if not measurement.emits:
        return measurement.reference_white
    is_white = measurement.device.is_white() & (XYZ.min(axis=1) > 0)
    return floats(XYZ[is_white].mean(axis=0)) if is_white.any() else None


def _as_they_stand(measurement: Measurement, XYZ: Floats) -> Floats:
    if measurement.absolute:
        if measurement.white_luminance is None:
            raise ChartgenError(f"{measurement.path} is in cd/m2 and has no white; give --white-luminance")
        XYZ = 100 * XYZ / measurement.white_luminance
    warn(f"{measurement.path} lacks the display's white, so its XYZ is taken as under the lamp of --surround")
    return XYZ
