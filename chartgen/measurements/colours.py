"""The measured colour of each row: from XYZ, else Lab, else the spectrum, checked against the others."""

import re
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Flags, Floats, floats
from chartgen.colorimetry import lab
from chartgen.errors import ChartgenError
from chartgen.measurements.cells import largest, numbers
from chartgen.measurements.fields import Fields
from chartgen.measurements.source import Hints, Source
from chartgen.measurements.spectra import Conditions, conditions_of
from chartgen.numerals import parse_numbers

_LARGEST_FACTOR = 2.5  # brighteners lift a reflectance above 1, but not this far
_LARGEST_RELATIVE_Y = 130.0
_FOOT_LAMBERT = 3.4262591  # cd/m2
_AGREEMENT = 1.5  # CIELAB units, on average
_SHIFTS = (-40, -30, -20, -10, 10, 20, 30, 40)  # nm


class Colours(NamedTuple):
    XYZ: Floats | None
    Y: Floats  # a column for each reading of a row
    absolute: bool  # in cd/m2


class _Spectra(NamedTuple):
    wavelengths: Floats
    values: Floats


def colours_of(source: Source, fields: Fields, hints: Hints, is_white: Flags | None) -> Colours:
    """`is_white` marks the rows of the device's white; None if the file has no device values."""
    table, spectra = source.table, _spectra(source, fields, hints)
    if not (fields.XYZ or fields.xyY or fields.Lab or spectra):
        return _luminances(source, fields, hints)
    if fields.XYZ or fields.xyY:
        XYZ = numbers(table, fields.XYZ) if fields.XYZ else _from_xyY(numbers(table, fields.xyY))
        factor, absolute = _xyz_scale(source, hints, XYZ, _reference_Y(source, fields, hints, spectra), is_white)
        return Colours(XYZ * factor, XYZ[:, 1:2] * factor, absolute)
    conditions, phrase = conditions_of(source, hints)
    emits = not fields.Lab and _emits(source)
    if spectra and not fields.Lab:
        XYZ = conditions.emitted(*spectra) if emits else conditions.reflected(*spectra)
        how = "as radiance in W/(sr m2 nm)" if emits else f"for {phrase}"
        source.assumptions.append(f"XYZ was computed from the spectra, {how}.")
    else:
        XYZ = lab.from_lab(numbers(table, fields.Lab), conditions.white)
        source.assumptions.append(f"XYZ was computed from Lab, for {phrase}.")
        if spectra:
            _check_spectra(source, conditions, spectra, XYZ)
    return Colours(XYZ, XYZ[:, 1:2], emits)


def _emits(source: Source) -> bool:
    return source.says("DEVICE_CLASS") == "DISPLAY" or "EMISSI" in source.says("MEASUREMENT_TYPE")


def _from_xyY(xyY: Floats) -> Floats:
    x, y, Y = xyY.T
    scale = np.where(Y == 0, 0, Y / np.where(y > 1e-6, y, np.nan))
    return np.column_stack([x * scale, Y, (1 - x - y) * scale])


def _luminances(source: Source, fields: Fields, hints: Hints) -> Colours:
    if fields.density is not None:
        source.assumptions.append("Y was computed from the density.")
        return Colours(None, 100 * 10 ** -np.maximum(numbers(source.table, [fields.density]), -1), False)
    if fields.lone_L is not None:
        L = numbers(source.table, [fields.lone_L])
        heading = source.table.header[fields.lone_L].casefold()
        if "cd" in heading or "nit" in heading or largest(L) > 110:
            source.assumptions.append("The column L was read as luminance in cd/m2.")
            return Colours(None, L, True)
        if heading.strip() == "l":
            raise ChartgenError("a column headed L may be L* or luminance; name it with --columns: 'L*' or 'Y'")
        source.assumptions.append("Y was computed from L*.")
        return Colours(None, lab.luminance(L), False)
    Y = numbers(source.table, fields.luminance)
    if len(fields.luminance) > 1:
        source.assumptions.append(
            f"The {len(fields.luminance)} luminance columns were read as repeats; Y is their mean."
        )
    if re.search(r"(?i)\b(fl|ft.?l|foot.?lamberts?)\b", source.table.header[fields.luminance[0]]):
        source.assumptions.append("Luminance was converted from foot-lamberts to cd/m2.")
        return Colours(None, Y * _FOOT_LAMBERT, True)
    bare_Y = source.table.header[fields.luminance[0]].strip().casefold() in ("y", "xyz_y")
    absolute = hints.xyz_scale == "absolute" if hints.xyz_scale else not bare_Y or largest(Y) > _LARGEST_RELATIVE_Y
    absolute &= largest(Y) > _LARGEST_FACTOR
    source.assumptions.append(
        "Luminance was read in cd/m2." if absolute else "Y was read as relative (see --xyz-scale)."
    )
    return Colours(None, Y * (100 if hints.xyz_scale == "1" else 1), absolute)


def _spectra(source: Source, fields: Fields, hints: Hints) -> _Spectra | None:
    if fields.spectrum:
        wavelengths, columns = _exact(floats(list(fields.spectrum))), list(fields.spectrum.values())
    elif len(fields.pairs) >= 10:
        stated = numbers(source.table, fields.pairs)
        wavelengths, columns = stated[np.isnan(stated).sum(axis=1).argmin()], [i + 1 for i in fields.pairs]
        if not np.all(np.diff(wavelengths) > 0) or np.any(np.abs(stated - wavelengths) > 0.01):
            raise ChartgenError("the SPECTRAL_NM values must rise, and be the same in every row")
    else:
        return None
    values = numbers(source.table, columns)
    if _emits(source):
        return _Spectra(wavelengths, values)
    return _Spectra(
        wavelengths, values / _spectral_scale(source, hints, largest(values), source.table.header[columns[0]])
    )


def _exact(wavelengths: Floats) -> Floats:
    """Field names round a spacing of 3.33 nm to whole nanometres."""
    even = np.linspace(wavelengths[0], wavelengths[-1], len(wavelengths))
    return even if np.abs(even - wavelengths).max() <= 0.5 else wavelengths


def _spectral_scale(source: Source, hints: Hints, highest: float, heading: str) -> float:
    stated = hints.spectral_scale or source.keywords.get("SPECTRAL_NORM")
    percent = highest > _LARGEST_FACTOR or "PC" in heading.upper().removeprefix("SPEC") or source.is_argyll
    scale = max(parse_numbers(stated, "SPECTRAL_NORM")[0], 1e-6) if stated else 100 if percent else 1
    source.assumptions.append(f"Spectra were read on 0 to {scale:g}.")
    return scale


def _reference_Y(source: Source, fields: Fields, hints: Hints, spectra: _Spectra | None) -> Floats | None:
    """Y on 0 to 100 by another way than the XYZ columns."""
    if fields.Lab:
        return lab.luminance(numbers(source.table, fields.Lab[:1])[:, 0])
    if spectra and not _emits(source):
        return conditions_of(source, hints)[0].reflected(*spectra)[:, 1]
    return None


def _xyz_scale(
    source: Source, hints: Hints, XYZ: Floats, reference: Floats | None, is_white: Flags | None
) -> tuple[float, bool]:
    """The factor that brings XYZ to 0 to 100, and whether it is in cd/m2."""
    Y = XYZ[:, 1]
    scale = hints.xyz_scale or _checked_scale(source, Y, reference) or _evident_scale(source, Y, is_white)
    told = {"1": "on 0 to 1, and multiplied by 100", "100": "on 0 to 100", "absolute": "in cd/m2"}
    source.assumptions.append(f"XYZ was read {told[scale]}.")
    return 100 if scale == "1" else 1, scale == "absolute"


def _checked_scale(source: Source, Y: Floats, reference: Floats | None) -> str | None:
    if reference is None or not (both := (Y > 0) & (reference > 0)).any():
        return None
    ratio = Y[both].sum() / reference[both].sum()
    scale = "1" if abs(100 * ratio - 1) < 0.1 else "100" if abs(ratio - 1) < 0.1 else None
    gaps = np.abs(lab.lightness(Y[both] / ratio) - lab.lightness(reference[both]))
    if gaps.max() > 2 * _AGREEMENT:
        source.assumptions.append(
            f"XYZ and the file's Lab or spectra differ by up to {gaps.max():.1f} L*; XYZ was used."
        )
    return scale or ("absolute" if ratio > 0.1 else None)


def _evident_scale(source: Source, Y: Floats, is_white: Flags | None) -> str:
    unit_given = any(re.search(r"(?i)cd/m|^(lv|lum|nits)", name) for name in source.table.header)
    if source.says("NORMALIZED_TO_Y_100") == "NO" or largest(Y) > _LARGEST_RELATIVE_Y or unit_given:
        return "absolute"
    if source.is_argyll or largest(Y) > _LARGEST_RELATIVE_Y / 100:
        return "100"
    if is_white is not None and largest(Y[is_white]) > 0.3:
        return "1"
    raise ChartgenError(
        f"the highest Y is {largest(Y):.3g}: these are either very dark samples or XYZ on 0 to 1, and no white "
        "tells which; say so with --xyz-scale 100 or --xyz-scale 1"
    )


def _check_spectra(source: Source, conditions: Conditions, spectra: _Spectra, XYZ: Floats) -> None:
    def gap(shift: int) -> float:
        computed = conditions.reflected(spectra.wavelengths + shift, spectra.values)
        gaps = np.linalg.norm(lab.to_lab(computed, conditions.white) - lab.to_lab(XYZ, conditions.white), axis=1)
        return float(np.nansum(gaps) / max(1, np.isfinite(gaps).sum()))

    if gap(0) <= _AGREEMENT:
        return
    best, start = min(_SHIFTS, key=gap), spectra.wavelengths[0]
    found = f"they agree if they start at {start + best:g} nm, not the stated {start:g}; " * (gap(best) <= _AGREEMENT)
    source.assumptions.append(f"The spectra differ from Lab by {gap(0):.1f} CIELAB on average; {found}Lab was used.")
