"""Several observers: what to call each, and what can be said of their thresholds together."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.support.sources import Source, name_of
from chartgen.support.words import Words, decimal, literal, valid_unicode

if TYPE_CHECKING:
    from chartgen.psychophysics.psychometric import ThresholdEstimate

_FALSE_ALARMS = 0.01  # in each direction
_USUAL_ERROR = 0.2  # of the logarithm of a threshold, for one that has no interval
_Z_95 = 1.96
_MAD_TO_DEVIATION = 1.48  # of a normal distribution
_FEWEST_TO_SINGLE_OUT = 5  # observers

_GROUP = Words(
    "<direction>: the geometric mean of <count> observers is <mean> <unit>, from <least> to <most>. Their spread "
    "(geometric standard deviation) is a factor of <spread>."
)
_DIFFER = Words("In <directions>, the observers differ by more than chance. Go by their own results, not by the pool.")
_ALIKE = Words("The <count> observers do not differ by more than chance.")
_NO_COMPARISON = Words("There are too few answers to compare the observers.")
_AT_CHANCE = Words("At chance in <direction>, and not in the mean: <names>.")
_ALL_RIGHT = Words("Finer than the test reaches in <direction>, and not in the mean: <names>.")
_TOO_FEW = Words("Too few answers in <direction>, and not in the mean: <names>.")
_APART = Words("Far from the others in <direction>, but in the mean: <names>.")
_NO_DIAGNOSIS = Words(
    "Such a result can come from the eye, the device, the light or the way of answering; this is no eye test."
)


def distinct_names(sheets: Sequence[tuple[Source, str]]) -> list[str]:
    """For each file and the name that it gives, if any: that name or else the stem, with more where two are alike."""
    choices = [
        (own or name_of(path).stem, f"{name_of(path).stem} {own}".strip(), f"{path} {own}".strip())
        for path, own in sheets
    ]
    counts = [Counter(names) for names in zip(*choices, strict=True)]
    return [
        valid_unicode(next((name for name, count in zip(names, counts, strict=True) if count[name] == 1), names[-1]))
        for names in choices
    ]


class ObserverGroup(NamedTuple):
    """The thresholds in one direction."""

    direction: str
    thresholds: "Mapping[str, ThresholdEstimate]"  # by observer
    too_few: list[str]  # further observers, whose answers are too few to count

    @property
    def values(self) -> Floats:
        return floats([each.jnd for each in self.thresholds.values() if each.jnd])

    @property
    def geometric_mean(self) -> float | None:
        return float(np.exp(np.log(self.values).mean())) if self.values.size else None

    @property
    def spread(self) -> float | None:
        """The geometric standard deviation, which is a factor."""
        return float(np.exp(np.log(self.values).std(ddof=1))) if self.values.size > 1 else None

    @property
    def at_chance(self) -> list[str]:
        return [name for name, each in self.thresholds.items() if each.jnd is None and each.low]

    @property
    def all_right(self) -> list[str]:
        return [name for name, each in self.thresholds.items() if each.jnd is None and each.high]

    @property
    def apart(self) -> list[str]:
        """Those whose threshold lies further from the median than their own error and the group's scatter explain."""
        from scipy.special import ndtri  # a check, which only needs the names, starts faster without it

        found = {name: each for name, each in self.thresholds.items() if each.jnd}
        if len(found) < _FEWEST_TO_SINGLE_OUT:
            return []
        distances = np.abs(np.log(self.values) - np.median(np.log(self.values)))
        scatter = _MAD_TO_DEVIATION * np.median(distances)
        errors = np.hypot(scatter, [_standard_error(each) for each in found.values()])
        is_apart = distances / errors > -ndtri(_FALSE_ALARMS / 2 / len(found))
        return list(compress(found, is_apart))

    @property
    def differs(self) -> bool:
        """In a large class, one who stands apart hardly moves a test of them all."""
        return bool(self.apart) or self._scatters_beyond_chance()

    def _scatters_beyond_chance(self) -> bool:
        """By Cochran's Q on the logarithms. A bound counts only if the others lie on its wrong side."""
        from scipy.special import chdtri

        found = [each for each in self.thresholds.values() if each.jnd or each.low or each.high]
        if len(found) < 2:
            return False
        middle = np.median([each.jnd or each.low or each.high or 0 for each in found])
        logs = np.log([each.jnd or np.clip(middle, each.low or 0, each.high or np.inf) for each in found])
        weights = floats([_standard_error(each) for each in found]) ** -2
        Q = weights @ (logs - np.average(logs, weights=weights)) ** 2
        return bool(chdtri(len(found) - 1, _FALSE_ALARMS) < Q)

    def as_dict(self) -> dict[str, Any]:
        return {
            "observers": len(self.thresholds) + len(self.too_few),
            "with_threshold": len(self.values),
            "geometric_mean": self.geometric_mean,
            "spread": self.spread,
            "differ": self.differs,
            "at_chance": self.at_chance,
            "all_right": self.all_right,
            "too_few": self.too_few,
            "apart": self.apart,
        }


def _standard_error(threshold: "ThresholdEstimate") -> float:
    ends = [end for end in (threshold.low, threshold.high) if end]
    if not (threshold.jnd and ends):
        return _USUAL_ERROR
    return max(float(np.abs(np.log(floats(ends) / threshold.jnd)).mean()) / _Z_95, 0.01)


def findings(groups: Sequence[ObserverGroup], unit: str) -> Iterator[Words]:
    if differing := [group.direction for group in groups if group.differs]:
        yield _DIFFER.format(directions=literal(", ".join(differing)))
    elif (count := max(len(group.thresholds) for group in groups)) > 1:
        yield _ALIKE.format(count=count)
    else:
        yield _NO_COMPARISON
    for group in groups:
        if group.geometric_mean and group.spread:
            figures = {"mean": group.geometric_mean, "least": group.values.min(), "most": group.values.max()}
            texts = {name: decimal(value, ".2f") for name, value in {**figures, "spread": group.spread}.items()}
            yield _GROUP.format(direction=literal(group.direction), count=len(group.values), unit=unit, **texts)
    yield from _named(_AT_CHANCE, {group.direction: group.at_chance for group in groups})
    yield from _named(_APART, {group.direction: group.apart for group in groups})
    yield from _named(_ALL_RIGHT, {group.direction: group.all_right for group in groups})
    yield from _named(_TOO_FEW, {group.direction: group.too_few for group in groups})
    if any(group.at_chance or group.apart for group in groups):
        yield _NO_DIAGNOSIS


def _named(words: Words, names: Mapping[str, list[str]]) -> Iterator[Words]:
    """`names` are by direction. Directions with the same names share a sentence."""
    for listed in dict.fromkeys(tuple(own) for own in names.values() if own):
        directions = [direction for direction, own in names.items() if tuple(own) == listed]
        yield words.format(direction=literal(", ".join(directions)), names=literal(", ".join(listed)))
