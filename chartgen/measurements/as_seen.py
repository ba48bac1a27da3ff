"""Takes measured XYZ to what an observer of the chart sees: its white at the surround's, and room light added."""

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry.adaptation import ICC_WHITE, bradford
from chartgen.colorimetry.surround import Surround, make_surround
from chartgen.devices import is_profile
from chartgen.errors import ChartgenError, warn
from chartgen.manifest import Manifest
from chartgen.measurements.matching import Match
from chartgen.measurements.reader import INKS, Measurement
from chartgen.numerals import in_range

_NEUTRAL = 1e-3  # in X/Y and Z/Y


class Situation:
    """How a manifest's chart was meant to be seen."""

    def __init__(self, manifest: Manifest) -> None:
        self.surround: Surround = make_surround()
        self.aims = floats([patch.XYZ or (np.nan,) * 3 for patch in manifest.patches or ()])
        self._profiled = is_profile(manifest.device or "")
        self._adapted, self._characterised, self._share, self._veil = True, self._profiled, 1.0, 0.0
        if viewing := manifest.viewing:
            lamp = viewing.surround if viewing.surround in ("D65", "A") else viewing.white
            self.surround = make_surround(lamp, viewing.surround_y, viewing.white_luminance)
            self._adapted, self._characterised = viewing.adapt, self._profiled or viewing.linearized
            self._share = in_range("white_share", viewing.white_share, 1e-6, 1)
            self._veil = in_range("flare", viewing.flare, 0, 100) / 100 / self._share

    def seen(self, measurement: Measurement, match: Match, device_white: Floats | None) -> Floats:
        """XYZ of each patch; NaN if it was not measured. `device_white` is on the file's scale."""
        lamp = self.surround.white
        samples = np.outer(measurement.Y, lamp / 100) if measurement.XYZ is None else measurement.XYZ
        XYZ = np.full_like(self.aims, np.nan)
        for patch, own in match.samples.items():
            XYZ[patch] = samples[own].mean(axis=0)
        white = _measured_white(measurement, samples) if device_white is None else device_white
        if white is None:
            white = self._inferred_white(XYZ, measurement.absolute)
        elif measurement.XYZ is None or not self._adapted:
            white = lamp * self._share * white[1] / 100
        if not np.all(white > 1e-9):
            raise ChartgenError("the device's white needs X, Y and Z above 0; give it with --white")
        if self._profiled and self._adapted and not measurement.is_display:
            XYZ, white = XYZ * ICC_WHITE / white, ICC_WHITE  # relative to the paper, as a profile defines it
        return floats(np.maximum(XYZ @ bradford(white, lamp).T + self._veil * lamp, 0) / (1 + self._veil))

    def _inferred_white(self, XYZ: Floats, absolute: bool) -> Floats:
        """Its chromaticity is that of the chart's greys; so is its Y, where those should be on their aims."""
        Y = self.aims[:, 1]
        off_white = np.abs(self.aims - np.outer(Y, self.surround.white / 100)).max(axis=1)
        emitted = Y * (1 + self._veil) - 100 * self._veil
        greys = (off_white < _NEUTRAL * Y) & (XYZ[:, 1] > 0) & (emitted > 0)
        if not greys.any():
            raise ChartgenError("neither the device's white nor a grey was measured; give the white with --white")
        total = XYZ[greys].sum(axis=0)
        white = 100 * total / (emitted[greys].sum() if absolute or self._characterised else total[1] / self._share)
        taken = " ".join(f"{value:.1f}" for value in white)
        warn(f"the device's white was not measured; from the greys it is taken as XYZ {taken} (see --white)")
        return floats(white)


def _measured_white(measurement: Measurement, samples: Floats) -> Floats | None:
    is_white = np.all(np.abs(measurement.device - (measurement.inks not in INKS)) < 1e-4, axis=1)
    return floats(samples[is_white].mean(axis=0)) if measurement.inks and is_white.any() else None
