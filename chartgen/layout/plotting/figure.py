"""What a plot shows before it has a place on a page: its axes with their ticks, its curves and its notes."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Floats, floats
from chartgen.support.words import Wording, fixed

# --- An axis: its range, its ticks, and where a value lies on it.

_ROUND_DIGITS = (1, 2, 5)
_MARGIN = 0.03  # of the range, kept clear beyond the data


class Axis(NamedTuple):
    label: Wording = ""
    log: bool = False
    range: tuple[float, float] | None = None  # None fits the data
    names: tuple[str, ...] = ()  # of the places 1, 2, 3 and so on, in place of numbers


class Ticks(NamedTuple):
    labelled: dict[float, str]  # each label is a formula
    minor: list[float]


class Scale(NamedTuple):
    """An axis whose range is settled."""

    low: float
    high: float
    log: bool
    names: tuple[str, ...] = ()

    def share(self, values: ArrayLike) -> Floats:
        """0 at the low end and 1 at the high; NaN for a value that the axis has no place for."""
        low, high = _linear([self.low, self.high], self.log)
        return floats((_linear(values, self.log) - low) / (high - low))

    def ticks(self, most: int) -> Ticks:
        """Round values, with about `most` steps between the labelled ones."""
        if self.names:
            return Ticks({place: rf"\text{{{name}}}" for place, name in enumerate(self.names, start=1)}, [])
        is_long = self.log and self.high / self.low >= 10  # a shorter range may hold no power of ten
        for steps in range(min(max(2, most), 10), 11):
            ticks = (_log_ticks if is_long else _linear_ticks)(self.low, self.high, steps)
            if len(ticks.labelled) > 1:  # a single label gives no scale
                break
        return ticks


def fitted_scale(axis: Axis, data: Iterable[ArrayLike]) -> Scale:
    """The scale over the axis's own range, or else over the data with a margin."""
    if axis.names:
        return Scale(0.5, len(axis.names) + 0.5, log=False, names=axis.names)
    if axis.range:
        return Scale(*axis.range, axis.log)
    low, high = _extent(data, axis.log)
    is_flat = high - low <= 1e-9 * max(abs(low), abs(high), 1e-3)
    margin = _margin_around(low, axis.log) if is_flat else _MARGIN * (high - low)
    if axis.log:
        return Scale(10 ** (low - margin), 10 ** (high + margin), log=True)
    if 0 <= low < 2 * margin and not is_flat:  # data that begin near 0 get an axis from 0
        return Scale(0, high + margin, log=False)
    return Scale(low - margin, high + margin, log=False)


def _extent(data: Iterable[ArrayLike], log: bool) -> tuple[float, float]:
    """The least and the greatest value, or their logarithms. Those that could overflow are left out."""
    values = np.concatenate([[], *(_linear(each, log).ravel() for each in data)])
    largest = 200 if log else 1e200
    values = values[np.abs(values) < largest]
    if not values.size:
        return 0.0, 1.0
    return float(values.min()), float(values.max())


def _margin_around(only_value: float, log: bool) -> float:
    tenth = 0.1 * abs(only_value)
    if log or abs(only_value) < 1e-9:
        return max(tenth, 0.5)
    return tenth


def _linear(values: ArrayLike, log: bool) -> Floats:
    """`values` in the units in which the axis is even."""
    numbers = floats(values)
    if log:
        return np.log10(np.where(numbers > 0, numbers, np.nan))
    return numbers


def _multiples(step: float, low: float, high: float) -> list[float]:
    first = math.ceil(low / step - 1e-9)
    last = math.floor(high / step + 1e-9)
    return [count * step for count in range(first, last + 1)]


def _linear_ticks(low: float, high: float, most: int) -> Ticks:
    digit, power = _round_step((high - low) / most)
    step = digit * 10.0**power
    labels = {value: _linear_label(value, power) for value in _multiples(step, low, high)}
    minor_per_step = 4 if digit == 2 else 5
    return Ticks(labels, _multiples(step / minor_per_step, low, high))


def _round_step(least: float) -> tuple[int, int]:
    """The digit and the power of ten of the smallest round number that reaches `least`."""
    power = math.floor(math.log10(least))
    for digit in _ROUND_DIGITS:
        if digit * 10.0**power >= least * (1 - 1e-9):
            return digit, power
    return 1, power + 1


def _linear_label(value: float, power: int) -> str:
    """The label of a tick at a multiple of ten to this power."""
    if abs(power) < 6:
        return fixed(value, max(0, -power))
    if value == 0:
        return "0"
    return rf"{round(value / 10.0**power)} \cdot 10^{{{power}}}"


def _log_ticks(low: float, high: float, most: int) -> Ticks:
    decades = math.log10(high) - math.log10(low)
    stride = math.ceil(decades / most)  # decades from one label to the next
    has_room_between = 3.3 * decades <= most  # 1 and 2 are 1/3.3 of a decade apart
    labelled = _log_values(low, high, _ROUND_DIGITS if has_room_between else (1,), stride)
    minor = _log_values(low, high, range(1, 10) if stride == 1 else (1,), stride=1)
    in_full = all(-3 <= power <= 4 for _, power in labelled)
    labels = {digit * 10.0**power: _log_label(digit, power, in_full) for digit, power in labelled}
    return Ticks(labels, [digit * 10.0**power for digit, power in minor])


def _log_values(low: float, high: float, digits: Sequence[int], stride: int) -> list[tuple[int, int]]:
    """The digit and the power of ten of each such value in the range, in every `stride`th decade."""
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    return [
        (digit, power)
        for power in powers
        for digit in digits
        if power % stride == 0 and low * 0.999999 <= digit * 10.0**power <= high * 1.000001
    ]


def _log_label(digit: int, power: int, in_full: bool) -> str:
    if in_full:
        return fixed(digit * 10.0**power, max(0, -power))
    if digit == 1:
        return f"10^{{{power}}}"
    return rf"{digit} \cdot 10^{{{power}}}"


# --- What a plot shows, before it has a place on a page.

Style = Literal["line", "markers", "both", "guide"]


class Curve(NamedTuple):
    x: Floats
    y: Floats
    label: Wording = ""
    style: Style = "line"  # a guide is thin and dashed, and does not widen the axes
    pen: int = 0  # which colour, dash and marker
    x_error: Floats | None = None  # of shape (2, n): how far each point's bar reaches below and above it
    y_error: Floats | None = None
    solid: bool = False  # thin and without its pen's dash, for small closed shapes

    @property
    def x_reach(self) -> Floats:
        """The values of x, and the ends of their error bars."""
        return _with_bar_ends(self.x, self.x_error)

    @property
    def y_reach(self) -> Floats:
        return _with_bar_ends(self.y, self.y_error)


def _with_bar_ends(values: Floats, error: Floats | None) -> Floats:
    if error is None:
        return values
    below, above = error
    return np.concatenate([values, values - below, values + above])


class Note(NamedTuple):
    """Text beside a point."""

    x: float
    y: float
    text: Wording
    dot: bool = True


class Band(NamedTuple):
    """A shaded range along one axis."""

    axis: Literal["x", "y"]
    low: float
    high: float
    grey: float = 0.93


class Figure(NamedTuple):
    x: Axis
    y: Axis
    curves: Sequence[Curve]
    notes: Sequence[Note] = ()
    bands: Sequence[Band] = ()
    legend: bool = True  # otherwise each label stands beside its curve
    marks: Sequence[tuple[float, Wording]] = ()  # names for values of x, above the plot
    equal: bool = False  # one unit is as long on both axes
    compact: bool = False  # no room for a title beside each axis
