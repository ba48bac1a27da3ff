"""Reads a measurement file of any supported format, which it finds from the content."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Flags, Floats
from chartgen.errors import ChartgenError, listed, located, quoted, warn
from chartgen.files.cgats import is_cgats, read_cgats
from chartgen.files.table import Row
from chartgen.files.text import read_text
from chartgen.measurements.cells import largest
from chartgen.measurements.colours import Colours, colours_of
from chartgen.measurements.cxf import read_cxf
from chartgen.measurements.device_values import device_values
from chartgen.measurements.fields import Fields
from chartgen.measurements.plain import read_plain
from chartgen.measurements.source import Hints, Source
from chartgen.numerals import parse_numbers, to_number

INKS = ("CMYK", "CMY", "K")
_DULLEST_WHITE = 30.0
_NOISE_FLOOR = 0.01  # of the highest reading: a meter may give zero or a little less below this


class Skipped(NamedTuple):
    line: int
    id: str
    reason: str


class Measurement(NamedTuple):
    format: str
    ids: list[str]
    locations: list[str]
    inks: str  # RGB, CMYK, CMY, K, W, `level` for one channel of unknown sense, or empty
    device: Floats
    XYZ: Floats | None
    readings: Floats  # of Y: a column for each repeat within a row, NaN where one is missing
    absolute: bool  # in cd/m2
    white_luminance: float | None  # cd/m2 at Y = 100, where relative values state it
    is_display: bool
    assumptions: list[str]
    skipped: list[Skipped]

    @property
    def Y(self) -> Floats:
        return np.asarray(np.nanmean(self.readings, axis=1))


def read_measurement(path: Path, hints: Hints) -> Measurement:
    text = read_text(path)
    with located(path):
        measurement = _understood(_source(text, hints), hints)
    if skipped := measurement.skipped:
        names = [f"line {row.line} (id {quoted(row.id)}): {row.reason}" for row in skipped]
        warn(f"{path}: {len(skipped)} of {len(skipped) + len(measurement.ids)} rows cannot be used: {listed(names)}")
    return measurement


def _source(text: str, hints: Hints) -> Source:
    if text.lstrip().startswith("<"):
        return read_cxf(text.lstrip())
    if not is_cgats(text):
        return read_plain(text, hints.columns)
    tables = read_cgats(text)
    measured = [each for each in tables if Fields(each.table.header).is_measurement] or tables
    identifier, keywords, table = measured[0]
    if identifier in ("CTI1", "CTI2"):
        raise ChartgenError("this is an Argyll target with expected values; measure it, and give the .ti3")
    assumptions = [f"The file has {len(tables)} tables; the first with colours was read."] * (len(tables) > 1)
    if keywords.get("NUMBER_OF_SETS", str(len(table.rows))) != str(len(table.rows)):
        assumptions.append(f"NUMBER_OF_SETS is {keywords['NUMBER_OF_SETS']}, but there are {len(table.rows)} rows.")
    argyll = identifier == "CTI3" or keywords.get("ORIGINATOR", "").upper().startswith("ARGYLL")
    return Source("Argyll .ti3" if argyll else "CGATS", keywords, table, assumptions)


def _understood(source: Source, hints: Hints) -> Measurement:
    fields, rows = Fields(source.table.header), source.table.rows
    if not fields.is_measurement:
        raise ChartgenError(f"no column holds XYZ, Lab, luminance or a spectrum: {listed(source.table.header)}")
    if not rows:
        raise ChartgenError("there are no rows of data")
    inks, device = device_values(source, fields, hints)
    is_white = np.all(device == (inks not in INKS), axis=1) if inks else None
    if inks == "level":
        is_white = np.isin(device[:, 0], (0, 1))  # one of the two is
    colours = colours_of(source, fields, hints, is_white)
    _question_white(source, colours, is_white)
    ids = [(row.cell(fields.id) if fields.id is not None else "") or str(n) for n, row in enumerate(rows, start=1)]
    locations = [row.cell(fields.location) if fields.location is not None else "" for row in rows]
    faults = _faults(source, device, colours)
    kept = np.flatnonzero([not fault for fault in faults])
    if not kept.size:
        raise ChartgenError(f"none of the {len(rows)} rows can be used; line {rows[0].line}: {faults[0]}")
    return Measurement(
        source.format,
        [ids[i] for i in kept],
        [locations[i] for i in kept],
        inks,
        np.clip(device[kept], 0, 1),
        None if colours.XYZ is None else colours.XYZ[kept],
        colours.Y[kept],
        colours.absolute,
        hints.white_luminance or (None if colours.absolute else _stated_luminance(source)),
        colours.absolute or source.says("DEVICE_CLASS") == "DISPLAY",
        source.assumptions,
        [
            Skipped(row.line, ids[i], faults[i] + _culprit(row, fields, faults[i]))
            for i, row in enumerate(rows)
            if faults[i]
        ],
    )


def _stated_luminance(source: Source) -> float | None:
    stated = source.keywords.get("LUMINANCE_XYZ_CDM2")
    values = parse_numbers(stated, "LUMINANCE_XYZ_CDM2") if stated else []
    return values[1] if len(values) == 3 and values[1] > 0 else None


def _question_white(source: Source, colours: Colours, is_white: Flags | None) -> None:
    white = largest(colours.Y[is_white]) if is_white is not None else 0
    if (
        colours.XYZ is not None
        and not colours.absolute
        and 0 < white < _DULLEST_WHITE
        and white >= largest(colours.Y) / 2
    ):
        warn(f"the device's white reads only Y = {white:.3g}; check the scale (--xyz-scale, --spectral-scale)")


def _faults(source: Source, device: Floats, colours: Colours) -> list[str]:
    """For each row, why it cannot be used; empty if it can."""
    values = colours.Y if colours.XYZ is None else colours.XYZ
    missing = np.isnan(values).all(axis=1) if colours.XYZ is None else np.isnan(values).any(axis=1)
    if gaps := int(np.isnan(values[~missing]).sum()):
        source.assumptions.append(f"{gaps} single readings are missing; the others of their rows were used.")
    reasons = {
        "its device values are not numbers": np.isnan(device).any(axis=1),
        "its device values are outside their range (see --device-max)": np.any(np.abs(device - 0.5) > 0.5001, axis=1),
        "its reading is not a number": missing,
        "its reading is negative": np.any(values < -_NOISE_FLOOR * largest(values), axis=1),
        "it reads zero between levels that give light": _failed_zeros(device, colours.Y),
    }
    return [
        _misshapen(row, len(source.table.header), source.is_plain)
        or next((reason for reason, applies in reasons.items() if applies[index]), "")
        for index, row in enumerate(source.table.rows)
    ]


def _culprit(row: Row, fields: Fields, fault: str) -> str:
    names = (fields.id, fields.location, *fields.unknown)
    odd = [cell for index, cell in enumerate(row.cells) if index not in names and to_number(cell) is None]
    return f" ({quoted(odd[0])})" if odd and "number" in fault else ""


def _misshapen(row: Row, columns: int, may_be_short: bool) -> str:
    wrong = len(row.cells) > columns or (len(row.cells) < columns and not may_be_short)
    return f"it has {len(row.cells)} cells for {columns} columns" if wrong else ""


def _failed_zeros(device: Floats, Y: Floats) -> Flags:
    """Zero is a true reading in the dark, and a failed one where levels on both sides give light."""
    brightest = np.max(Y, axis=1, initial=0, where=~np.isnan(Y))
    level = device.sum(axis=1)
    lit = (brightest > _NOISE_FLOOR * largest(Y)) & ~np.isnan(level)
    low, high = np.min(level[lit], initial=np.inf), np.max(level[lit], initial=-np.inf)
    return np.asarray((brightest == 0) & (level >= low) & (level <= high))
