"""Colour series whose neighbours differ by one step, in any model."""

from collections.abc import Callable
from typing import Literal, NamedTuple, cast, get_args

import numpy as np
from numpy.typing import ArrayLike

from chartgen import limits
from chartgen.arrays import Floats, floats
from chartgen.colorimetry.chromaticity import LARGEST_XYZ, as_colours, from_ab, is_real, to_ab
from chartgen.colorimetry.direction import Direction
from chartgen.colorimetry.ostwald import ostwald_colour
from chartgen.colorimetry.surround import Surround
from chartgen.errors import ChartgenError, UndefinedError, choose, quoted
from chartgen.models.base import Model
from chartgen.numerals import in_range, parse_number, to_number
from chartgen.progress import tracked

Anchor = Literal["centre", "first", "last"]
SMALLEST_STEP, LARGEST_STEP = 0.001, 10_000.0
_NAMED_CENTRES = ("surround", "black", "white", "ostwald", "ostwald-complement")


class Series(NamedTuple):
    direction: Direction
    step: float
    XYZ: Floats  # NaN where the series has left the real colours

    @property
    def real_count(self) -> int:
        return int(is_real(self.XYZ).sum())


def parse_anchor(anchor: str) -> Anchor:
    return cast(Anchor, choose("anchor", str(anchor), get_args(Anchor)))


def parse_centre(centre: ArrayLike | None, surround: Surround) -> Floats:
    """XYZ from a grey's Y, from `X Y Z`, or from a name such as `white` or `ostwald:475`."""
    if centre is None:
        return surround.grey
    if isinstance(centre, str) and centre.strip()[:1].isalpha():
        return _named_centre(centre, surround)
    Y = to_number(str(centre)) if np.isscalar(centre) else None
    if Y is not None:
        return surround.white / 100 * in_range("the centre's Y", Y, 0, 10_000)
    XYZ = as_colours(centre, "the centre")
    if XYZ.shape != (3,) or (XYZ[1] < 1e-9 and XYZ.any()):
        raise ChartgenError('the centre must be one Y, or one colour "X Y Z" with Y above 0')
    return XYZ


def _named_centre(centre: str, surround: Surround) -> Floats:
    written, _, wavelength = centre.partition(":")
    name = choose("centre", written, _NAMED_CENTRES)
    if not name.startswith("ostwald"):
        return {"surround": surround.grey, "black": np.zeros(3), "white": surround.white}[name]
    pair = ostwald_colour(parse_number(wavelength, f"the wavelength in {name}:NM"), surround)
    return pair.XYZ if name == "ostwald" else pair.complement


def make_series(
    model: Model, direction: Direction, centre: Floats, patches: int, step: float, anchor: Anchor = "centre"
) -> Series:
    """`patches` colours around `centre`, or from it or up to it. Those that do not exist are NaN."""
    if not isinstance(patches, int | np.integer) or patches < 1:
        raise ChartgenError(f"the number of patches must be a whole number from 1, not {quoted(patches)}")
    limits.SERIES_PATCHES.check(patches)
    in_range("the step", step, SMALLEST_STEP, LARGEST_STEP)
    _check_defined(model, direction, centre)
    counts = np.arange(patches) - {"centre": (patches - 1) / 2, "first": 0, "last": patches - 1}[anchor]
    with np.errstate(all="ignore"):
        XYZ = model.walk(centre, direction, step, floats(counts))
        if XYZ is None:
            XYZ = _solved(model, line_through(model, direction, centre), step, floats(counts))
    XYZ[np.abs(XYZ) < 1e-13] = 0  # rounding must not push a colour on the edge out of the real ones
    XYZ[~is_real(XYZ)] = np.nan
    return Series(direction, step, XYZ)


def real_series(
    model: Model, direction: Direction, centre: Floats, patches: int, step: float, anchor: Anchor = "centre"
) -> Series:
    """Like `make_series`, but refuses one that leaves the real colours, and says how many patches fit."""
    series = make_series(model, direction, centre, patches, step, anchor)
    if series.real_count == patches:
        return series
    fit = series.real_count
    if anchor == "centre":
        other_parity = make_series(model, direction, centre, patches - 1, step)
        fit = max(1, _whole_middle(series), _whole_middle(other_parity))
    raise ChartgenError(
        f"{patches} patches at {step:g} {model.unit} in {direction.label} run past the colours that exist "
        f"(or that {model.name} covers); at most {fit} {'patch fits' if fit == 1 else 'patches fit'}"
    )


def _whole_middle(series: Series) -> int:
    real = is_real(series.XYZ)
    return int((real & real[::-1]).sum())


def _check_defined(model: Model, direction: Direction, centre: Floats) -> None:
    model.check_direction(direction)
    if direction.degrees is not None and centre[1] == 0:
        raise UndefinedError(f"black has no chromaticity, so no series in {direction.label} passes through it")
    if np.isnan(model.difference(centre, centre)):
        raise UndefinedError(f"{model.name} is undefined {model.undefined_where}; choose another centre")


class Line(NamedTuple):
    """A straight line of colours, `start + t * heading`, that are real for t from `low` to `high`."""

    start: Floats
    heading: Floats
    low: float
    high: float

    def at(self, t: float) -> Floats:
        return np.maximum(self.start + t * self.heading, 0)


def line_through(model: Model, direction: Direction, centre: Floats) -> Line:
    if direction.degrees is None:
        heading = from_ab(1, *to_ab(centre, model.surround.white))
    else:
        (cos, sin), (a_weight, b_weight) = direction.cos_sin, model.chroma_weights()
        heading = from_ab(1, cos / a_weight, sin / b_weight) * [1, 0, 1]
    moving = heading != 0
    ends = np.sort([(bound - centre[moving]) / heading[moving] for bound in (0, LARGEST_XYZ)], axis=0)
    return Line(centre, heading, ends[0].max(), ends[1].min())


def _solved(model: Model, line: Line, step: float, counts: Floats) -> Floats:
    """Finds each patch from its neighbour, outwards from the start."""

    def miss(t1: float, t2: float) -> float:
        return float(model.steps(line.at(t1), line.at(t2))) - step

    # With an even number of patches, the start lies halfway between the two in the middle.
    half = _root(lambda t: miss(-t, t), min(-line.low, line.high), 0.01) if counts[0] % 1 else 0.0
    t = np.where(np.abs(counts) < 1, 2 * counts * half, np.nan)
    outward = [(i, i - 1) for i in np.flatnonzero(counts >= 1)]
    outward += [(i, i + 1) for i in np.flatnonzero(counts <= -1)[::-1]]
    stride = 0.01
    for index, inner in tracked(outward, "Solving steps") if len(outward) > 50 else outward:
        sign, end = (1, line.high) if index > inner else (-1, line.low)
        if not np.isnan(t[inner]):
            found = _root(lambda d: miss(t[inner], t[inner] + sign * d), abs(end - t[inner]), stride)  # noqa: B023
            t[index] = t[inner] + sign * found
            stride = found if found > 0 else stride
    return floats([line.at(each) for each in t])


def _root(miss: Callable[[float], float], room: float, guess: float) -> float:
    """The distance, within `room`, at which `miss` first rises through 0; NaN if it does not."""
    from scipy.optimize import brentq

    near, far = 0.0, min(1.5 * guess, room)
    for _ in range(200):
        value = miss(far)
        if value >= 0:
            try:
                root = float(brentq(miss, near, far, xtol=1e-300, rtol=1e-14))
            except (ValueError, RuntimeError):  # the model is undefined somewhere between
                return np.nan
            return root if abs(miss(root)) < 1e-7 else np.nan
        if np.isnan(value):
            room = far
            far = (near + far) / 2
        elif far < room:
            near, far = far, min(2 * far, room)
        else:
            break
    return np.nan
