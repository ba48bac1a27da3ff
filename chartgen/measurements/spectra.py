"""The illuminant and observer that a file's colours refer to, and XYZ from spectra under them."""

import re
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry.adaptation import ICC_WHITE
from chartgen.colorimetry.chromaticity import from_xy
from chartgen.colorimetry.science import colour
from chartgen.colorimetry.surround import illuminant_white
from chartgen.errors import ChartgenError
from chartgen.measurements.source import Hints, Source

_OBSERVERS = {"2": "CIE 1931 2 Degree Standard Observer", "10": "CIE 1964 10 Degree Standard Observer"}
_NANOMETRES = np.arange(360.0, 781.0)
_LUMENS_PER_WATT = 683

# Where programs state each. MEASUREMENT_SOURCE alone is the instrument's lamp, and says nothing of this.
_ILLUMINANT = r"(?:ILLUMINANT|ILLUMINATION)(?:_NAME)?[\s,=:]+(?:CIE\s*)?([A-Z][A-Z\-]*[\d.]*)"
_OBSERVER = r"OBSERVER(?:_?ANGLE)?[\s,=:]+(?:19\d\d_)?(10|2)(?!\d)"
_KEYWORDS = ("WEIGHTING_FUNCTION", "ILLUMINANT", "ILLUMINATION_NAME", "ILLUMINATION", "OBSERVER_ANGLE", "OBSERVER")


class Conditions(NamedTuple):
    illuminant: str
    observer: str

    @property
    def white(self) -> Floats:
        if self == ("D50", "2"):
            return ICC_WHITE
        if self.observer == "2":
            return illuminant_white(self.illuminant)[1]
        known = colour().CCS_ILLUMINANTS[_OBSERVERS["10"]]
        return from_xy(*known[self.illuminant]) if self.illuminant in known else self._light().sum(axis=0)

    def reflected(self, wavelengths: Floats, factors: Floats) -> Floats:
        return floats(factors @ _resampling(wavelengths) @ self._light())

    def emitted(self, wavelengths: Floats, radiance: Floats) -> Floats:
        return floats(_LUMENS_PER_WATT * radiance @ _resampling(wavelengths) @ self._matching())

    def _matching(self) -> Floats:
        return floats(colour().MSDS_CMFS[_OBSERVERS[self.observer]].values[: len(_NANOMETRES)])

    def _light(self) -> Floats:
        lamp = colour().SDS_ILLUMINANTS[self.illuminant]
        light = np.interp(_NANOMETRES, lamp.wavelengths, lamp.values)[:, None] * self._matching()
        return floats(100 * light / light[:, 1].sum())


def _resampling(wavelengths: Floats) -> Floats:
    """The matrix that takes a spectrum to 1 nm, holding its end values beyond its range as CIE 15 advises."""
    from scipy.interpolate import CubicSpline

    spline = CubicSpline(wavelengths, np.eye(len(wavelengths)))
    return floats(spline(np.clip(_NANOMETRES, wavelengths[0], wavelengths[-1]))).T


def conditions_of(source: Source, hints: Hints) -> tuple[Conditions, str]:
    """The conditions, and a phrase that names them and says whether they were assumed."""
    stated = " ".join(f"{name} {source.says(name)}" for name in (*_KEYWORDS, "MEASUREMENT_SOURCE") if source.says(name))
    lamp, angle = re.search(_ILLUMINANT, stated), re.search(_OBSERVER, stated)
    illuminant, observer = hints.illuminant or (lamp and lamp[1]), hints.observer or (angle and angle[1])
    try:
        name = "D50" if illuminant in (None, "D50") else illuminant_white(str(illuminant))[0]
    except ChartgenError as error:
        raise ChartgenError(f"{error}. Set it with --illuminant") from None
    conditions = Conditions(name, observer or "2")
    lamp_phrase = name + ("" if illuminant else " (assumed; see --illuminant)")
    return (
        conditions,
        f"{lamp_phrase} and the {conditions.observer} degree observer{'' if observer else ' (assumed)'}",
    )
