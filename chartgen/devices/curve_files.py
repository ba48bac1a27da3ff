"""Correction curves as files: Argyll's .cal to read and write, and .cube and CSV to write."""

from collections.abc import Callable
from pathlib import Path
from typing import cast, get_args

import numpy as np

from chartgen.arrays import Floats
from chartgen.devices.base import SPACE_OF_CHANNELS
from chartgen.devices.curves import Curves
from chartgen.errors import ChartgenError, choose, located, quoted
from chartgen.files.cgats import CgatsTable, is_cgats, read_cgats, write_cgats
from chartgen.files.table import check_width
from chartgen.files.text import read_text
from chartgen.files.toml import check_format
from chartgen.models.aims import Aim, AimName
from chartgen.numerals import in_range, parse_number

FORMAT = 1


def read_cal(path: Path) -> Curves:
    """From a .cal file, or from the calibration table inside a .ti3."""
    text = read_text(path)
    with located(path):
        for each in read_cgats(text) if is_cgats(text) else ():
            for inks in SPACE_OF_CHANNELS:
                if each.table.find(f"{inks}_I") is not None:
                    return _curves(each, inks)
        raise ChartgenError("this is no Argyll .cal file: it has no table with a field such as RGB_I")


def _curves(cgats: CgatsTable, inks: str) -> Curves:
    for row in cgats.table.rows:
        check_width(row, len(cgats.table.header))
    values = cgats.table.numbers(*(f"{inks}_{channel}" for channel in "I" + inks))
    if len(values) < 2 or values.min() < -1e-4 or values.max() > 1 + 1e-4:
        raise ChartgenError("curves need at least two rows, with every value from 0 to 1")
    values = np.clip(values[np.argsort(values[:, 0])], 0, 1)
    if np.diff(values[:, 0]).min() <= 0 or values[0, 0] > 1e-4 or values[-1, 0] < 1 - 1e-4:
        raise ChartgenError(f"{inks}_I must run from 0 to 1 without repeating a value")
    if np.any(values[-1] <= values[0]):
        raise ChartgenError("a curve does not rise from its first row to its last")
    if inks == "K":
        values = 1 - values[::-1]
    if inks == "CMY":
        values = np.column_stack([values, values[:, 0]])
    is_display = cgats.keywords.get("DEVICE_CLASS", "").upper() == "DISPLAY"
    grey_inks = cgats.keywords.get("CHARTGEN_GREY_INKS", "")
    aim, grey_inks = _recorded_aim(cgats.keywords), grey_inks and choose("CHARTGEN_GREY_INKS", grey_inks, ("K", "CMY"))
    return Curves(SPACE_OF_CHANNELS[inks], values[:, 0], values[:, 1:], aim, is_display, inks, grey_inks)


def _recorded_aim(keywords: dict[str, str]) -> Aim | None:
    if "CHARTGEN_AIM" not in keywords:
        return None

    def number(name: str, low: float, high: float) -> float:
        return in_range(name, parse_number(keywords.get(name, ""), name), low, high)

    check_format(keywords.get("CHARTGEN_FORMAT"), FORMAT)
    name = cast(AimName, choose("aim", keywords["CHARTGEN_AIM"], get_args(AimName)))
    return Aim(name, number("CHARTGEN_BLACK_Y", 0, 99), number("CHARTGEN_WHITE_LUMINANCE", 1, 10_000))


def _table(curves: Curves) -> Floats:
    """The input and each channel's output, as the device counts them."""
    values = np.column_stack([curves.inputs, curves.outputs])[:, : 1 + len(curves.channels)]
    return 1 - values[::-1] if curves.channels == "K" else values


def _rows(values: Floats) -> list[list[str]]:
    return [[f"{value:.8f}" for value in row] for row in values]


def as_cal(curves: Curves) -> str:
    keywords = {"DESCRIPTOR": "Linearization curves", "ORIGINATOR": "chartgen"}
    keywords |= {"DEVICE_CLASS": "DISPLAY" if curves.is_display else "OUTPUT", "COLOR_REP": curves.channels}
    keywords["CHARTGEN_FORMAT"] = str(FORMAT)
    if aim := curves.aim:
        keywords |= {"CHARTGEN_AIM": aim.name, "CHARTGEN_BLACK_Y": repr(aim.black_Y)}
        keywords["CHARTGEN_WHITE_LUMINANCE"] = repr(aim.white_luminance)
    if curves.grey_inks:
        keywords["CHARTGEN_GREY_INKS"] = curves.grey_inks
    fields = [f"{curves.channels}_{channel}" for channel in "I" + curves.channels]
    return write_cgats("CAL", keywords, fields, _rows(_table(curves)))


def as_cube(curves: Curves) -> str:
    if curves.space == "cmyk":
        raise ChartgenError("a .cube file holds RGB curves only; write these as .cal or .csv")
    title = f'TITLE "chartgen linearization{f": {curves.aim.name}" if curves.aim else ""}"'
    rows = map(" ".join, _rows(curves.for_space("rgb").outputs))
    return "\n".join([title, f"LUT_1D_SIZE {len(curves.inputs)}", *rows, ""])


def as_csv(curves: Curves) -> str:
    return "\n".join([",".join(["input", *curves.channels]), *map(",".join, _rows(_table(curves))), ""])


_WRITERS = {".cal": as_cal, ".cube": as_cube, ".csv": as_csv}


def curve_writer(path: Path) -> Callable[[Curves], str]:
    if not path.suffix:
        raise ChartgenError(f"{quoted(str(path))} has no suffix; use one of {', '.join(_WRITERS)}")
    return _WRITERS[choose("suffix", path.suffix, _WRITERS)]
