"""Pairs the samples of a measurement with the patches of the chart that was measured."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.devices.base import CHANNELS, SPACE_OF_CHANNELS, Space, convert_values
from chartgen.errors import ChartgenError, choose, listed, warn
from chartgen.manifest import PatchEntry
from chartgen.measurements.reader import Measurement

_ROUNDED = 0.006  # a conversion may round device values to 8 bits or to whole percent
_EXACT = 2e-4


class Match(NamedTuple):
    by: str
    samples: dict[int, list[int]]  # of each patch, by their positions


def space_of(patch: PatchEntry) -> Space:
    space: Space = next(name for name in CHANNELS if name == choose("space", patch.space, CHANNELS))
    if any(len(values) != CHANNELS[space] for values in (patch.values, patch.level or patch.values)):
        raise ChartgenError(f"patch {patch.id} of the manifest does not have {CHANNELS[space]} values")
    return space


def match_patches(measurement: Measurement, patches: Sequence[PatchEntry]) -> Match:
    """By id, location, number or device values: whichever pairs the most without contradiction."""
    if not patches:
        raise ChartgenError("the manifest lists no patches")
    gaps = _Gaps(measurement, patches)
    named = [match for match in _by_name(measurement, patches) if gaps.agree(match)]
    candidates = named if any(len(match.samples) == len(patches) for match in named) else [*named, gaps.by_value()]
    best = max(candidates, key=lambda match: len(match.samples))
    if not best.samples:
        raise ChartgenError("no sample matches a patch of the manifest by id, location or device values")
    measurement.assumptions.append(f"Samples were matched to the manifest by {best.by}.")
    used = {sample for samples in best.samples.values() for sample in samples}
    if unmeasured := [patch.id for index, patch in enumerate(patches) if index not in best.samples]:
        warn(f"{len(unmeasured)} patches of the manifest were not measured: {listed(unmeasured)}")
    if spare := [name for index, name in enumerate(measurement.ids) if index not in used]:
        warn(f"{len(spare)} samples match no patch of the manifest: {listed(spare)}")
    return best


def _by_name(measurement: Measurement, patches: Sequence[PatchEntry]) -> Iterator[Match]:
    ids = {patch.id.casefold(): index for index, patch in enumerate(patches)}
    numbers = {str(index + 1): index for index in range(len(patches))}
    for by, names, index_of in (
        ("id", measurement.ids, ids),
        ("location", measurement.locations, ids),
        ("number", measurement.ids, numbers),
    ):
        samples: dict[int, list[int]] = {}
        for sample, name in enumerate(names):
            if name.casefold() in index_of:
                samples.setdefault(index_of[name.casefold()], []).append(sample)
        yield Match(by, samples)


class _Gaps:
    """How far the device values of samples lie from those of patches."""

    def __init__(self, measurement: Measurement, patches: Sequence[PatchEntry]) -> None:
        self._space = SPACE_OF_CHANNELS.get(measurement.inks.replace("level", "W"))
        self._samples = 1 - measurement.device if measurement.inks == "K" else measurement.device
        if measurement.inks == "CMY":
            self._samples = np.pad(self._samples, ((0, 0), (0, 1)))
        self._patches = floats([convert_values(floats(p.values), space_of(p), self._space or "rgb") for p in patches])

    def agree(self, match: Match) -> bool:
        if self._space is None:
            return True
        return all(self._gaps(patch, samples).max() < _ROUNDED for patch, samples in match.samples.items())

    def by_value(self) -> Match:
        from scipy.spatial import KDTree

        if self._space is None:
            return Match("device values", {})
        near = KDTree(self._patches).query_ball_tree(KDTree(self._samples), _EXACT, p=np.inf)
        return Match("device values", {patch: samples for patch, samples in enumerate(near) if samples})

    def _gaps(self, patch: int, samples: list[int]) -> Floats:
        return floats(np.abs(self._samples[samples] - self._patches[patch]))


def with_chart_values(
    measurement: Measurement, patches: Sequence[PatchEntry], match: Match, before_curves: bool
) -> Measurement:
    """The measurement with the manifest's device values, if all its patches are in one space."""
    owners = {sample: patches[patch] for patch, samples in match.samples.items() for sample in samples}
    spaces = {space_of(patch) for patch in owners.values()}
    if len(spaces) > 1:
        return measurement
    rows = sorted(owners)
    return measurement._replace(
        ids=[measurement.ids[row] for row in rows],
        locations=[measurement.locations[row] for row in rows],
        inks={"rgb": "RGB", "cmyk": "CMYK", "gray": "W"}[spaces.pop()],
        device=floats([(before_curves and owners[row].level) or owners[row].values for row in rows]),
        XYZ=None if measurement.XYZ is None else measurement.XYZ[rows],
        readings=measurement.readings[rows],
    )
