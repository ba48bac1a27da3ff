"""Brings a file's device values to the range 0 to 1."""

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.errors import ChartgenError
from chartgen.measurements.cells import largest, numbers
from chartgen.measurements.fields import Fields
from chartgen.measurements.plain import HEX_COLOUR
from chartgen.measurements.source import Hints, Source
from chartgen.numerals import parse_number

_FULL_SCALES = (1, 100, 255, 1023, 4095, 65535)
_EIGHT_BIT_PROGRAMS = ("PROFILER", "MEASURETOOL", "PROFILEMAKER", "X-RITE", "BARBIERI")


def device_values(source: Source, fields: Fields, hints: Hints) -> tuple[str, Floats]:
    """The channels' letters, and a row of values for each row of the file."""
    if fields.hex is not None:
        cells = [row.cell(fields.hex) for row in source.table.rows]
        codes = [list(bytes.fromhex(cell[1:])) if HEX_COLOUR.fullmatch(cell) else [np.nan] * 3 for cell in cells]
        if not np.isnan(codes).all():
            return "RGB", floats(codes) / 255
    values = numbers(source.table, fields.device)
    if not fields.device:
        return "", values
    full = hints.device_max or _full_scale(source, fields, largest(values))
    source.assumptions.append(f"Device values were read on 0 to {full:g}.")
    return fields.inks, values / full


def _full_scale(source: Source, fields: Fields, highest: float) -> float:
    if fields.inks == "RGB" and "RGB_MAX" in source.keywords:
        return max(parse_number(source.keywords["RGB_MAX"], "MaxRange"), 1e-6)
    if source.is_argyll or "%" in source.table.header[fields.device[0]]:
        return 100
    if highest <= 1:
        return 1
    if fields.inks in ("CMYK", "CMY", "K") and highest <= 100:
        return 100
    eight_bit = "LGOROWLENGTH" in source.keywords or any(
        name in source.says("ORIGINATOR") for name in _EIGHT_BIT_PROGRAMS
    )
    if (highest > 100 or (eight_bit and fields.inks == "RGB")) and highest <= 255:
        return 255
    if highest in _FULL_SCALES:
        return highest
    raise ChartgenError(
        f"the highest device value is {highest:g}, which leaves the full scale open; give it with --device-max"
    )
