"""Ostwald colours: they reflect everything between two complementary wavelengths, or everything else."""

from functools import cache
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry.science import colour
from chartgen.colorimetry.surround import Surround, colour_temperature
from chartgen.errors import warn
from chartgen.numerals import in_range

_WAVELENGTHS = np.arange(360.0, 831.0)
SHORTEST, LONGEST = 380.0, 700.0  # beyond these the spectrum's hue no longer changes
_DAYLIGHT_FROM_KELVIN = 4000


class OstwaldColour(NamedTuple):
    band: tuple[float, float]  # nm
    XYZ: Floats
    complement: Floats


def ostwald_colour(wavelength: float, surround: Surround) -> OstwaldColour:
    """The colour with one edge at `wavelength`.

    A green edge has no complementary wavelength; its band runs to the red end of the spectrum.
    """
    in_range("the wavelength of an Ostwald colour", wavelength, SHORTEST, LONGEST)
    light = _tristimulus_by_wavelength(surround)
    other = _complementary_wavelength(wavelength, light) or float(_WAVELENGTHS[-1])
    low, high = sorted((wavelength, other))
    # Each sample stands for the nanometre around it, so an edge may cut through one.
    share = np.clip(np.minimum(high, _WAVELENGTHS + 0.5) - np.maximum(low, _WAVELENGTHS - 0.5), 0, 1)
    XYZ = np.minimum(share @ light, surround.white)
    return OstwaldColour((low, high), XYZ, surround.white - XYZ)


def ostwald_circle(surround: Surround) -> Floats:
    """XYZ of the Ostwald colours of every hue, in order: cyan, green, yellow, red, magenta, blue."""
    last = ostwald_colour(SHORTEST, surround).band[1]
    half = [ostwald_colour(float(edge), surround) for edge in np.arange(SHORTEST, last - 0.25, 0.5)]
    return floats([each.XYZ for each in half] + [each.complement for each in half])


def _complementary_wavelength(wavelength: float, light: Floats) -> float | None:
    """Where the line from `wavelength` through the white meets the spectrum locus again."""
    visible = (_WAVELENGTHS >= SHORTEST) & (_WAVELENGTHS <= LONGEST)
    nm, white = _WAVELENGTHS[visible], light.sum(axis=0)
    locus = _observer()[visible]
    offsets = locus[:, :2] / locus.sum(axis=1, keepdims=True) - white[:2] / white.sum()
    own = floats([np.interp(wavelength, nm, axis) for axis in offsets.T])
    side = offsets @ floats([own[1], -own[0]])
    for i in np.flatnonzero((side[:-1] * side[1:] <= 0) & (offsets[:-1] @ own < 0))[:1]:
        return float(nm[i] + side[i] / (side[i] - side[i + 1]))
    return None


@cache
def _observer() -> Floats:
    return floats(colour().MSDS_CMFS["CIE 1931 2 Degree Standard Observer"].values)


def _tristimulus_by_wavelength(surround: Surround) -> Floats:
    if surround.illuminant is None:
        return _light_like(tuple(surround.white))
    return _light_of(surround.illuminant)


@cache
def _light_of(illuminant: str) -> Floats:
    spectrum = colour().SDS_ILLUMINANTS[illuminant]
    return _weighted(spectrum.wavelengths, spectrum.values)


@cache
def _light_like(white: tuple[float, ...]) -> Floats:
    """A measured white has no spectrum: take daylight or a black body, scaled to that white."""
    science, kelvin = colour(), min(max(colour_temperature(floats(white)), 1000), 25_000)
    daylight = kelvin >= _DAYLIGHT_FROM_KELVIN
    if daylight:
        spectrum = science.sd_CIE_illuminant_D_series(science.temperature.CCT_to_xy_CIE_D(kelvin))
    else:
        spectrum = science.sd_blackbody(kelvin)
    kind = "daylight" if daylight else "a black body"
    warn(f"a measured white has no spectrum; Ostwald colours assume {kind} of {kelvin:.0f} K")
    light = _weighted(spectrum.wavelengths, spectrum.values)
    return floats(light * floats(white) / light.sum(axis=0))


def _weighted(wavelengths: Floats, power: Floats) -> Floats:
    light = np.interp(_WAVELENGTHS, wavelengths, power)[:, None] * _observer()
    return floats(100 * light / light[:, 1].sum())
