"""Finds the grey scale in a measurement, and averages its repeats."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chartgen.arrays import Flags, Floats, floats
from chartgen.colorimetry import lab
from chartgen.errors import ChartgenError, listed, warn
from chartgen.measurements.reader import Measurement
from chartgen.numerals import to_number

_SAME = 1e-4  # device values closer than this are equal
_FEWEST_LEVELS = 3
_WILD_SCATTER = 3  # L*
_NEIGHBOURS = 4  # on each side, whose scatter is pooled with a level's own


class NoGreyScaleError(ChartgenError):
    pass


class GreyScale(NamedTuple):
    """Y and XYZ are scaled so that the device's own white has Y = 100."""

    levels: Floats  # rising; 0 is black and 1 white
    Y: Floats
    XYZ: Floats | None
    counts: NDArray[np.intp]
    scatter: Floats  # the standard deviation of a level's readings, in L*; NaN without repeats
    white_Y: float  # as measured
    white_luminance: float | None
    inks: str  # the channels that make the greys
    device_inks: str
    is_display: bool

    @property
    def standard_error(self) -> Floats:
        """Of each mean, in L*. A few repeats tell little, so neighbouring levels pool their scatter."""
        freedom = self.counts - 1
        window = np.ones(2 * _NEIGHBOURS + 1)
        squares, total = (
            np.convolve(each, window)[_NEIGHBOURS:-_NEIGHBOURS]
            for each in (np.nan_to_num(self.scatter) ** 2 * freedom, freedom)
        )
        variance = np.where(total > 0, squares / np.maximum(total, 1), (self.pooled_scatter or 0) ** 2)
        return floats(np.sqrt(variance / self.counts))

    @property
    def pooled_scatter(self) -> float | None:
        freedom = self.counts - 1
        return float(np.sqrt(np.nansum(self.scatter**2 * freedom) / freedom.sum())) if freedom.any() else None

    @property
    def short_range(self) -> str:
        """Says so, if the scale does not reach from black to white."""
        low, high = self.levels[[0, -1]]
        return "" if low <= 0.02 and high >= 0.98 else f"the greys run only from {low:.2f} to {high:.2f}"

    def thinned(self, count: int) -> "GreyScale":
        """The levels nearest to `count` evenly spaced ones."""
        wanted = np.linspace(self.levels[0], self.levels[-1], min(count, len(self.levels)))
        middles = (self.levels[1:] + self.levels[:-1]) / 2
        kept = np.unique(np.searchsorted(middles, wanted))
        XYZ = None if self.XYZ is None else self.XYZ[kept]
        return self._replace(
            levels=self.levels[kept], Y=self.Y[kept], XYZ=XYZ, counts=self.counts[kept], scatter=self.scatter[kept]
        )


def grey_scale(measurement: Measurement) -> GreyScale:
    inks, is_grey, level = _greys(measurement)
    levels, group = np.unique(level[is_grey].round(6), return_inverse=True)
    if len(levels) < _FEWEST_LEVELS:
        raise NoGreyScaleError(
            f"no grey scale was found: it needs {_FEWEST_LEVELS} levels of R = G = B, of K alone or of C = M = Y, "
            f"and this file has {len(levels)}"
        )
    readings = measurement.readings[is_grey]
    owners, values = (
        np.broadcast_to(group[:, None], readings.shape)[~np.isnan(readings)],
        readings[~np.isnan(readings)],
    )
    counts = np.bincount(owners)
    Y = np.maximum(np.bincount(owners, values) / counts, 0)
    if not Y[-1] > max(1.02 * Y[0], 1e-9):
        raise NoGreyScaleError(f"the lightest grey (Y = {Y[-1]:.4g}) is no lighter than the darkest (Y = {Y[0]:.4g})")
    scale = 100 / Y[-1]
    squares = np.bincount(owners, (lab.lightness(values * scale) - lab.lightness(Y * scale)[owners]) ** 2)
    scatter = np.sqrt(squares / np.where(counts > 1, counts - 1, np.nan))
    if wild := [f"{level:.3f}" for level in levels[scatter > _WILD_SCATTER]]:
        warn(f"repeats disagree by over {_WILD_SCATTER} L* at {listed(wild)}: a misreading, or a wrong manifest?")
    XYZ = None
    if measurement.XYZ is not None:
        XYZ = (
            np.column_stack([np.bincount(group, axis) for axis in measurement.XYZ[is_grey].T]) * scale / counts[:, None]
        )
    device_inks = measurement.inks if measurement.inks not in ("", "level") else "K" if inks == "K" else "RGB"
    white = float(Y[-1])
    return GreyScale(
        levels,
        Y * scale,
        XYZ,
        counts,
        scatter,
        white,
        _white_luminance(measurement, white),
        inks,
        device_inks,
        measurement.is_display,
    )


def _white_luminance(measurement: Measurement, white_Y: float) -> float | None:
    return measurement.white_luminance or (white_Y if measurement.absolute else None)


def _greys(measurement: Measurement) -> tuple[str, Flags, Floats]:
    """Which channels make the greys, which rows are grey, and each row's level."""
    device, inks = measurement.device, measurement.inks
    if inks in ("", "level"):
        return _by_trend(measurement, device[:, 0] if inks else _levels_from_names(measurement))
    alike = np.ptp(device[:, :3], axis=1) < _SAME
    if inks != "CMYK":
        level = device.mean(axis=1)
        return inks, alike, 1 - level if inks in ("CMY", "K") else level
    black_only, no_black = device[:, :3].max(axis=1) < _SAME, alike & (device[:, 3] < _SAME)
    if len(np.unique(device[black_only, 3])) >= _FEWEST_LEVELS:
        return "K", black_only, 1 - device[:, 3]
    return "CMY", no_black, 1 - device[:, 0]


def _by_trend(measurement: Measurement, level: Floats) -> tuple[str, Flags, Floats]:
    Y = measurement.Y
    falls = (level - level.mean()) @ (Y - Y.mean()) < 0
    if falls:
        measurement.assumptions.append("Samples get darker as the level rises, so it was read as an amount of ink.")
    return "K" if falls else "W", np.ones(len(level), bool), 1 - level if falls else level


def _levels_from_names(measurement: Measurement) -> Floats:
    """A tint wedge often has its tints as its only names."""
    for names in (measurement.ids, measurement.locations):
        values = np.array([to_number(name.removesuffix("%")) for name in names], dtype=np.float64)
        if values.min() == 0 and values.max() in (1, 100, 255):
            measurement.assumptions.append(
                f"The file has no device values; its sample names were read as levels from 0 to {values.max():g}."
            )
            return floats(values / values.max())
    raise NoGreyScaleError(
        "the file has no device values to find the greys by; "
        "name the level with --columns, or give its chart's --manifest"
    )
