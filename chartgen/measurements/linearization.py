"""Curves that make a device's grey steps equal between its own black and white."""

import numpy as np
from scipy.interpolate import PchipInterpolator, make_smoothing_spline
from scipy.ndimage import median_filter
from scipy.optimize import isotonic_regression

from chartgen.arrays import Floats, floats
from chartgen.colorimetry import lab
from chartgen.devices.curves import Curves
from chartgen.errors import ChartgenError, listed, warn
from chartgen.measurements.assessment import aim_for
from chartgen.measurements.greys import GreyScale
from chartgen.models.aims import AimName

ENTRIES = 256
_FINE = 4081  # points of the response: sixteen for each entry
_MOST_KNOTS = 1024
_FEWEST_TO_SMOOTH = 12
_QUIET = 0.02  # L*: readings this steady are taken as they are
_ODD = 2  # L*
_FLAT = 1e-3  # L*


def linearize(greys: GreyScale, aim_name: AimName) -> Curves:
    if greys.short_range:
        raise ChartgenError(f"{greys.short_range}; curves need black and white too")
    levels, response = _response(greys.thinned(_MOST_KNOTS))
    aim = aim_for(greys, aim_name, max(0.0, float(lab.luminance(response[0]))))
    inputs = np.linspace(0, 1, ENTRIES)
    curve = np.interp(lab.lightness(aim.Y_at(inputs)), response, levels)
    curve[[0, -1]] = 0, 1
    return _for_channels(Curves("rgb", inputs, curve[:, None], aim, greys.is_display, greys.device_inks), greys.inks)


def _response(greys: GreyScale) -> tuple[Floats, Floats]:
    """Levels and their L*, both strictly rising, so that the response can be inverted."""
    x, L = greys.levels, lab.lightness(greys.Y)
    error = _noise(greys, L)
    rising = isotonic_regression(_smoothed(x, L, error), weights=error**-2).x
    rising = np.clip(rising, 0, 100)
    if odd := [f"{level:.3f}" for level in x[np.abs(rising - L) > _ODD]]:
        warn(f"the readings at the levels {listed(odd)} lie over {_ODD} L* off any rising curve; check them")
    # Of a flat stretch one point is enough: the middle, or at black and white the inner end.
    starts = np.flatnonzero(np.diff(rising, prepend=-1) > _FLAT)
    ends = np.append(starts[1:] - 1, len(x) - 1)
    if len(starts) < 2:
        raise ChartgenError("the readings do not rise from black to white")
    knots = (x[starts] + x[ends]) / 2
    knots[0], knots[-1] = x[ends[0]], x[starts[-1]]
    fine = np.linspace(knots[0], knots[-1], _FINE)
    return fine, floats(PchipInterpolator(knots, np.append(rising[starts[:-1]], 100))(fine))


def _noise(greys: GreyScale, L: Floats) -> Floats:
    """The error of each mean in L*: from its repeats, or from how it strays from its neighbours if that is more.

    Repeats taken in one go miss the drift between levels.
    """
    error = np.maximum(greys.standard_error, 1e-4)
    if len(L) < _FEWEST_TO_SMOOTH:
        return error
    x, strays = greys.levels, np.empty(len(L) - 4)
    for i in range(2, len(L) - 2):
        others = [i - 2, i - 1, i + 1, i + 2]
        weights = np.linalg.solve(
            np.vander((x[others] - x[i]) / (x[i + 2] - x[i - 2]), increasing=True).T, [1, 0, 0, 0]
        )
        strays[i - 2] = abs(L[i] - weights @ L[others]) / np.sqrt(1 + weights @ weights)
    # The median passes over a true kink, and 1.48 turns it into a standard deviation.
    typical = 1.48 * median_filter(strays, size=min(len(strays), 21), mode="reflect")
    return np.maximum(error, np.pad(typical, 2, mode="edge"))


def _smoothed(x: Floats, L: Floats, error: Floats) -> Floats:
    """The smoothest curve that stays within the readings' errors, and passes through both ends."""
    if len(x) < _FEWEST_TO_SMOOTH or error.max() < _QUIET:
        return L
    weights = np.maximum(error, _QUIET / 4) ** -2.0
    weights[[0, -1]] = 100 * weights.max()
    low, high, best = -6.0, 10.0, L
    for _ in range(18):
        middle = (low + high) / 2
        fitted = floats(make_smoothing_spline(x * len(x), L, weights, lam=10**middle)(x * len(x)))
        if np.mean(((fitted - L) / error) ** 2) <= 1:
            low, best = middle, fitted
        else:
            high = middle
    return best


def _for_channels(curves: Curves, inks: str) -> Curves:
    """The one curve for light, on each channel that makes the greys. Other inks are left as they are."""
    if curves.channels == "RGB":
        return curves._replace(outputs=np.tile(curves.outputs, 3))
    if curves.channels in ("W", "K"):
        return curves._replace(space="gray")
    as_ink = 1 - curves.outputs[::-1, 0]
    outputs = np.column_stack([as_ink if ink in inks else curves.inputs for ink in "CMYK"])
    return curves._replace(space="cmyk", outputs=outputs, grey_inks=inks)
