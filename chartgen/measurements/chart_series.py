"""The measured steps of a chart's own series, against their aims."""

from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats
from chartgen.errors import ChartgenError
from chartgen.manifest import Manifest
from chartgen.measurements.as_seen import Situation
from chartgen.measurements.matching import Match
from chartgen.measurements.reader import Measurement
from chartgen.models import MODELS, make_model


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
    situation = Situation(manifest)
    surround, aims, seen = situation.surround, situation.aims, situation.seen(measurement, match, white)
    members: dict[str | None, list[int]] = {}
    for index, patch in enumerate(manifest.patches or ()):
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
