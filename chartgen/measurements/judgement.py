"""Everything that can be said of one measurement file, with or without its chart's manifest."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from chartgen.colorimetry.chromaticity import as_colours
from chartgen.colorimetry.surround import make_surround
from chartgen.errors import ChartgenError, located, warn
from chartgen.manifest import Manifest, read_manifest
from chartgen.measurements.assessment import Assessment, assess
from chartgen.measurements.chart_series import MeasuredSeries, measured_series
from chartgen.measurements.greys import GreyScale, NoGreyScaleError, grey_scale
from chartgen.measurements.matching import Match, match_patches, with_chart_values
from chartgen.measurements.reader import Measurement, read_measurement
from chartgen.measurements.source import Hints
from chartgen.models import labjnd
from chartgen.models.aims import AimName


class Measured(NamedTuple):
    path: Path
    measurement: Measurement
    chart: tuple[Manifest, Match] | None

    def greys(self, before_curves: bool) -> GreyScale:
        """With a manifest, the levels can be those from before the chart was linearized."""
        measurement = self.measurement
        with located(self.path):
            if self.chart:
                manifest, match = self.chart
                measurement = with_chart_values(measurement, manifest.patches or [], match, before_curves)
            return grey_scale(measurement)


class Judgement(NamedTuple):
    measured: Measured
    assessment: Assessment | None
    series: list[MeasuredSeries]

    @property
    def worst(self) -> tuple[float, str]:
        """What a tolerance is held against, and its unit: the chart's series if it has any, else the greys."""
        if self.series or self.assessment is None:
            return max((series.worst for series in self.series), default=0), "JND in a step"
        return float(self.assessment.errors.max()), self.assessment.tolerance_unit

    def meets(self, tolerance: float) -> bool:
        """Noise excuses at most as much again as the tolerance, or bad readings would pass any test."""
        if self.series or self.assessment is None:
            return self.worst[0] <= tolerance
        return bool(np.all(self.assessment.errors - np.minimum(self.assessment.error_noise, tolerance) <= tolerance))


def load(path: Path, hints: Hints, manifest_path: Path | None) -> Measured:
    measurement = read_measurement(path, hints)
    if manifest_path is None:
        return Measured(path, measurement, None)
    manifest = read_manifest(manifest_path)
    with located(f"{path} against {manifest_path}"):
        return Measured(path, measurement, (manifest, match_patches(measurement, manifest.patches or [])))


def judge(measured: Measured, aim: AimName, lamp: str, levels: int | None, white: str | None) -> Judgement:
    model = labjnd.as_published(make_surround(lamp))
    own_white = None if white is None else as_colours(white, "the white")
    with located(measured.path):
        series = measured_series(measured.measurement, *measured.chart, own_white) if measured.chart else []
    if white is not None and not series:
        warn("--white has no effect: it is for the series of a --manifest")
    if series and all(np.isnan(each.measured).all() for each in series):
        raise ChartgenError(f"{measured.path}: no two neighbours of any series were measured")
    try:
        greys = measured.greys(before_curves=True)
    except NoGreyScaleError:
        if not series:
            raise
        return Judgement(measured, None, series)
    # The greys of a JND chart lie around the surround; they are no scale from black to white.
    if series and greys.short_range:
        return Judgement(measured, None, series)
    return Judgement(measured, assess(greys.thinned(levels) if levels else greys, aim, model), series)
