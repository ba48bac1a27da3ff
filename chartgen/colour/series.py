"""Colour series whose neighbours differ by one step, in any model.

Where a model has no closed formula, a root finder solves all steps of a direction in one call to it, without scipy.
"""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, cast, get_args

import numpy as np

from chartgen import limits
from chartgen.arrays import Floats, floats
from chartgen.colour.chromaticity import is_real
from chartgen.colour.conversions import to_d50_lab, to_lch
from chartgen.colour.directions import CHROMA, HUE, Direction, Path, path_through
from chartgen.colour.models.model import Model
from chartgen.colour.surround import Surround
from chartgen.errors import ChartgenError, UndefinedError, choose, quoted
from chartgen.support.numerals import in_range
from chartgen.support.progress import tracked

Anchor = Literal["centre", "first", "last"]
SMALLEST_STEP = 0.001
LARGEST_STEP = 10_000.0
_MANY_STEPS = 50  # more than these are worth a progress bar
_FAINTEST_HUE = 0.05  # C*; a grey that is typed with three decimals has less


class NoHueError(UndefinedError):
    """A series in chroma or hue was asked of a grey."""


class Series(NamedTuple):
    direction: Direction
    step: float
    XYZ: Floats  # NaN where the series has left the real colours

    @property
    def real_count(self) -> int:
        return int(is_real(self.XYZ).sum())


def parse_anchor(anchor: str) -> Anchor:
    return cast(Anchor, choose("anchor", str(anchor), get_args(Anchor)))


def make_series(
    model: Model, direction: Direction, centre: Floats, patches: int, step: float, anchor: Anchor = "centre"
) -> Series:
    """`patches` colours around `centre`, or from it or up to it. Those that do not exist are NaN."""
    (XYZ,) = series_at_steps(model, direction, centre, patches, [step], anchor)
    return Series(direction, step, XYZ)


def series_at_steps(
    model: Model, direction: Direction, centre: Floats, patches: int, steps: Sequence[float], anchor: Anchor = "centre"
) -> Floats:
    """The XYZ of one such series for each step. Together they take little longer to solve than one."""
    if isinstance(patches, bool) or not isinstance(patches, int | np.integer) or patches < 1:
        raise ChartgenError(f"the number of patches must be a whole number from 1, not {quoted(patches)}")
    limits.SERIES_PATCHES.check(patches)
    for step in steps:
        in_range("the step", step, SMALLEST_STEP, LARGEST_STEP)
    _check_defined(model, direction, centre)
    counts = _steps_from_centre(patches, anchor)
    with np.errstate(all="ignore"):
        closed_forms = [XYZ for step in steps if (XYZ := model.walk(centre, direction, step, counts)) is not None]
        if len(closed_forms) == len(steps):
            XYZ = floats(closed_forms)
        else:
            XYZ = _solve_series(model, path_of(model, direction, centre), floats(steps), counts)
    XYZ[np.abs(XYZ) < 1e-13] = 0  # rounding must not push a colour on the edge out of the real ones
    XYZ[~is_real(XYZ)] = np.nan
    return XYZ


def _steps_from_centre(patches: int, anchor: Anchor) -> Floats:
    """How many steps each patch lies from the centre. With an even number of patches around it, these are halves."""
    index_of_centre = {"centre": (patches - 1) / 2, "first": 0, "last": patches - 1}[anchor]
    return floats(np.arange(patches) - index_of_centre)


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
        fit = max(1, _symmetric_count(series), _symmetric_count(other_parity))
    limit = {CHROMA: "grey, or past ", HUE: "the opposite hue, or past "}.get(direction, "")
    raise ChartgenError(
        f"{patches} patches at {step:g} {model.unit} in {direction.label} run past {limit}the colours that exist "
        f"(or that {model.name} covers); at most {fit} {'patch fits' if fit == 1 else 'patches fit'}"
    )


def _symmetric_count(series: Series) -> int:
    """How many patches are real together with their mirror image about the centre."""
    real = is_real(series.XYZ)
    return int((real & real[::-1]).sum())


def has_hue(XYZ: Floats, surround: Surround) -> bool:
    _, chroma, _ = to_lch(to_d50_lab(XYZ, surround.white))
    return bool(chroma >= _FAINTEST_HUE)


def path_of(model: Model, direction: Direction, centre: Floats) -> Path:
    """The colours on which a series in `direction` lies."""
    if direction in (CHROMA, HUE) and not has_hue(centre, model.surround):
        raise NoHueError(f"a grey has no hue, so no series in {direction.label} starts there; try RG and YB")
    return path_through(centre, direction, model.surround.white, model.chroma_weights())


def _check_defined(model: Model, direction: Direction, centre: Floats) -> None:
    model.check_direction(direction)
    if direction.degrees is not None and centre[1] == 0:
        raise UndefinedError(f"black has no chromaticity, so no series in {direction.label} passes through it")
    if np.isnan(model.difference(centre, centre)):
        raise UndefinedError(f"{model.name} is undefined {model.undefined_where}; choose another centre")


def _solve_series(model: Model, path: Path, steps: Floats, counts: Floats) -> Floats:
    """Finds each patch from its inner neighbour, outwards from the start. Each has its place t on the path."""
    places = np.full((len(steps), len(counts)), np.nan)
    places[:, counts == 0] = 0
    if counts[0] % 1:  # the start lies halfway between the two patches in the middle
        room = min(-path.low, path.high, path.longest_step / 2)
        half = _lengths_for(lambda t: model.steps(path.at(-t), path.at(t)), steps, room, path.first_guess)
        places[:, np.abs(counts) == 0.5] = np.outer(half, [-1, 1])
    guesses = np.full(places.shape, path.first_guess)
    rounds = np.unique(np.abs(counts[np.abs(counts) >= 1])).tolist()
    for count in tracked(rounds, "Solving steps") if len(rounds) > _MANY_STEPS else rounds:
        outer = np.flatnonzero(np.abs(counts) == count)  # one patch on either side, or on one side only
        outwards = np.sign(counts[outer])
        inner = outer - outwards.astype(int)
        guesses[:, outer] = _next_lengths(model, path, places[:, inner], outwards, steps[:, None], guesses[:, inner])
        places[:, outer] = places[:, inner] + outwards * guesses[:, outer]
    return path.at(places)


def _next_lengths(model: Model, path: Path, starts: Floats, outwards: Floats, steps: Floats, guesses: Floats) -> Floats:
    """How far along the path each start lies from its next patch."""
    colours = path.at(starts)
    room = np.minimum(np.abs(np.where(outwards > 0, path.high, path.low) - starts), path.longest_step)
    return _lengths_for(
        lambda lengths: model.steps(colours, path.at(starts + outwards * lengths)), steps, room, guesses
    )


# --- Finds many lengths at once. A call to a model costs about the same for one colour as for a hundred.

_Difference = Callable[[Floats], Floats]  # what the model counts over each length; 0 for the length 0
_MOST_ROUNDS = 200
_CLOSE_ENOUGH = 1e-13  # of a step, or of 1 if that is more
_LARGEST_MISS = 1e-7  # beyond it, the difference has jumped over the step


class _Bracket(NamedTuple):
    """Two lengths, and by how much the difference exceeds the step at each."""

    near: Floats
    near_excess: Floats
    far: Floats
    far_excess: Floats  # NaN where the difference never reaches the step


def _lengths_for(difference: _Difference, steps: Floats, room: Floats | float, guesses: Floats | float) -> Floats:
    """The lengths, within `room`, at which the difference first reaches each step; NaN where it does not."""
    steps, room, guesses = np.broadcast_arrays(steps, room, guesses)
    near, near_excess, far, far_excess = _bracket(difference, steps, room, guesses)
    # Regula falsi, in the manner of Anderson and Björck (BIT 13, 1973). `far` is always the latest length.
    for _ in range(_MOST_ROUNDS):
        is_open = (np.abs(far_excess) > _CLOSE_ENOUGH * np.maximum(steps, 1)) & (np.abs(far - near) > 1e-15 * far)
        if not is_open.any():
            break
        length = np.where(is_open, far - far_excess * (far - near) / (far_excess - near_excess), far)
        excess = difference(length) - steps
        has_crossed = excess * far_excess < 0
        damping = 1 - excess / far_excess
        near = np.where(has_crossed, far, near)
        near_excess = np.where(has_crossed, far_excess, near_excess * np.where(damping > 0, damping, 0.5))
        far = length
        far_excess = np.where(is_open, excess, far_excess)
    return np.where(np.abs(far_excess) < _LARGEST_MISS, far, np.nan)


def _bracket(difference: _Difference, steps: Floats, room: Floats, guesses: Floats) -> _Bracket:
    """Doubles each length until its difference reaches the step, and halves it where the model's range has ended."""
    near = np.zeros_like(steps)
    near_excess = -steps
    far = np.minimum(1.5 * guesses, room)
    for _ in range(_MOST_ROUNDS):
        excess = difference(far) - steps
        is_short = (excess < 0) & (far < room)
        is_beyond = np.isnan(excess) & (far - near > 1e-14 * far)
        if not (is_short | is_beyond).any():
            break
        near = np.where(is_short, far, near)
        near_excess = np.where(is_short, excess, near_excess)
        room = np.where(is_beyond, far, room)
        far = np.where(is_short, np.minimum(2 * far, room), np.where(is_beyond, (near + far) / 2, far))
    return _Bracket(near, near_excess, far, np.where(excess >= 0, excess, np.nan))
