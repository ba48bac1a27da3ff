"""The measured steps of a chart's own series, against their aims."""

from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry.adaptation import ICC_WHITE, bradford
from chartgen.colorimetry.surround import Surround, make_surround
from chartgen.devices import is_profile
from chartgen.errors import ChartgenError, warn
from chartgen.manifest import Manifest, Viewing
from chartgen.measurements.matching import Match
from chartgen.measurements.reader import INKS, Measurement
from chartgen.models import MODELS, make_model

_NEUTRAL = 1e-3  # in X/Y and Z/Y


class MeasuredSeries(NamedTuple):
    id: str
    direction: str
    step: float
    measured: Floats  # NaN where a patch was not measured; negative where a step runs backwards

    @property
    def worst(self) -> float:
        return float(np.max(np.abs(self.measured - self.step), initial=0, where=~np.isnan(self.measured)))


def measured_series(
    measurement: Measurement, manifest: Manifest, match: Match, white: Floats | None
) -> list[MeasuredSeries]:
    """`white` is the device's own, on the file's scale, where the user gives it."""
    if not manifest.series:
        return []
    patches, viewing = manifest.patches or [], manifest.viewing or Viewing()
    lamp = viewing.surround if viewing.surround in ("D65", "A") else viewing.white
    surround = make_surround(lamp, viewing.surround_y, viewing.white_luminance)
    aims = floats([patch.XYZ or (np.nan,) * 3 for patch in patches])
    seen = _seen(measurement, match, aims, surround, manifest, white)
    members: dict[str | None, list[int]] = {}
    for index, patch in enumerate(patches):
        members.setdefault(patch.series, []).append(index)
    results = []
    for series in manifest.series:
        if series.model not in MODELS:
            raise ChartgenError(f"series {series.id} of the manifest names an unknown model")
        own = members.get(series.id, [])
        steps = make_model(series.model, surround, series.constants).steps(seen[own][:-1], seen[own][1:])
        if series.direction != "WN" and measurement.XYZ is None:
            steps = steps * np.nan
        along = (np.diff(_axes(seen[own]), axis=0) * np.diff(_axes(aims[own]), axis=0)).sum(axis=1)
        results.append(MeasuredSeries(series.id, series.direction, series.step, np.where(along < 0, -steps, steps)))
    return results


def _axes(XYZ: Floats) -> Floats:
    """Y and the chromaticity, each of which a series either holds or steps in."""
    Y = XYZ[:, 1:2]
    return np.hstack([Y / 18, XYZ[:, ::2] / np.maximum(Y, 1e-9)])


def _seen(
    measurement: Measurement, match: Match, aims: Floats, surround: Surround, manifest: Manifest, white: Floats | None
) -> Floats:
    """XYZ of each patch, with the device's white brought to the surround's."""
    viewing = manifest.viewing or Viewing()
    samples = measurement.XYZ if measurement.XYZ is not None else np.outer(measurement.Y, surround.white / 100)
    XYZ = np.full_like(aims, np.nan)
    for patch, own in match.samples.items():
        XYZ[patch] = samples[own].mean(axis=0)
    off_white = np.abs(aims - np.outer(aims[:, 1], surround.white / 100)).max(axis=1)
    neutral = (off_white < _NEUTRAL * aims[:, 1]) & (XYZ[:, 1] > 0)
    if white is None:
        is_devices = viewing.adapt or viewing.surround == "D65"  # whether the chart's white is the device's own
        trusts_greys = measurement.absolute or not is_devices or viewing.linearized or _is_profiled(manifest)
        white = _measured_white(measurement, samples) if is_devices else None
        white = _inferred_white(XYZ[neutral], aims[neutral], trusts_greys) if white is None else white
    if not np.all(white > 0):
        raise ChartgenError("the device's white has no positive X, Y and Z; give it with --white")
    if not measurement.is_display and viewing.adapt and _is_profiled(manifest):
        XYZ, white = XYZ * ICC_WHITE / white, ICC_WHITE  # relative to the paper, as the profile defines it
    flare = max(viewing.flare, 0) / 100
    return floats(np.maximum(XYZ @ bradford(white, surround.white).T + flare * surround.white, 0) / (1 + flare))


def _measured_white(measurement: Measurement, samples: Floats) -> Floats | None:
    is_white = np.all(np.abs(measurement.device - (measurement.inks not in INKS)) < 1e-4, axis=1)
    return floats(samples[is_white].mean(axis=0)) if measurement.inks and is_white.any() else None


def _is_profiled(manifest: Manifest) -> bool:
    return is_profile(manifest.device or "")


def _inferred_white(greys: Floats, aims: Floats, trusts_greys: bool) -> Floats:
    """Its chromaticity is that of the chart's greys. Its Y is 100, unless those can be trusted to be on their aims."""
    if not len(greys):
        raise ChartgenError("neither the device's white nor a grey was measured; give the white with --white")
    total = greys.sum(axis=0)
    white = total * 100 / (aims[:, 1].sum() if trusts_greys else total[1])
    taken = " ".join(f"{value:.1f}" for value in white)
    warn(f"the device's white was not measured; from the greys it is taken as XYZ {taken} (see --white)")
    return floats(white)
