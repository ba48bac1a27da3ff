"""Pairs the samples of a measurement with the patches of the chart that was measured."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour import conversions
from chartgen.devices.device import CHANNELS, SPACE_OF_CHANNELS, Space, convert_values
from chartgen.errors import ChartgenError, choose, listed, located, warn
from chartgen.measuring.interpreting.usable_rows import failed_zeros
from chartgen.measuring.judging.named_colours import name_key, paper_rows, rows_by_name
from chartgen.measuring.measurement import DeviceValues, Measurement
from chartgen.support.manifest import Manifest, PatchEntry, read_manifest
from chartgen.support.sources import Source
from chartgen.support.words import Words
from chartgen.tables.reading_notes import Notes
from chartgen.tables.trends import correlation

_ROUNDED = 0.006  # a conversion may round device values to 8 bits or to whole percent
_EXACT = 2e-4
_CHANNELS_OF_SPACE = {"rgb": "RGB", "cmyk": "CMYK", "gray": "W"}
# A pairing by name alone is checked against the readings, if there are enough and their aims differ enough.
_FEWEST_TO_CHECK = 6
_SMALLEST_SPAN = 30  # L*
_LOOSEST = 0.7  # correlation

_BY_ID = Words("Samples were matched to the manifest by id.")
_BY_LOCATION = Words("Samples were matched to the manifest by location.")
_BY_COLOUR = Words("Samples were matched to the colours of the manifest by name; its steps were not judged.")
_BY_NUMBER = Words("Samples were matched to the manifest by number.")
_BY_VALUES = Words("Samples were matched to the manifest by device values.")

_Samples = dict[int, list[int]]  # the samples of each patch, both by their positions


class ChartMatch(NamedTuple):
    manifest: Manifest
    samples: _Samples
    is_by_colour: bool = False  # only the named colours were measured, and not their neighbours

    @property
    def patches(self) -> list[PatchEntry]:
        return self.manifest.patches or []


class _Pairing(NamedTuple):
    note: Words
    samples: _Samples


def match_chart(measurement: Measurement, manifest_path: Source, notes: Notes) -> ChartMatch:
    manifest = read_manifest(manifest_path)
    with located(f"{measurement.path} against {manifest_path}"):
        patches = manifest.patches
        if not patches:
            raise ChartgenError("the manifest lists no patches")
        if by_colour := _by_colour(measurement, manifest):
            notes.add(_BY_COLOUR)
            _warn_of_spare(measurement, by_colour)
            return ChartMatch(manifest, by_colour, is_by_colour=True)
        pairing = _best_pairing(measurement, patches)
        _warn_of_leftovers(measurement, patches, pairing.samples)
        samples = _without_failed_zeros(measurement, patches, pairing.samples)
        if not measurement.device.channels:
            _check_against_readings(measurement, patches, samples)
    notes.add(pairing.note)
    return ChartMatch(manifest, samples)


def patches_by_series(manifest: Manifest) -> dict[str | None, list[int]]:
    members: dict[str | None, list[int]] = {}
    for index, patch in enumerate(manifest.patches or ()):
        members.setdefault(patch.series, []).append(index)
    return members


def middles_of_colours(manifest: Manifest) -> dict[tuple[str, str], list[int]]:
    """The patches that show each named colour itself, by its name and notation: the middle one of each series."""
    members = patches_by_series(manifest)
    middles: dict[tuple[str, str], list[int]] = {}
    for series in manifest.series or ():
        if series.name and (own := members.get(series.id)):
            middles.setdefault((series.name, series.colour or ""), []).append(own[len(own) // 2])
    return middles


def _by_colour(measurement: Measurement, manifest: Manifest) -> _Samples:
    """Readings that are named after the colours, unless they also say which patch each is."""
    ids = {patch.id.casefold() for patch in manifest.patches or ()}
    rows = rows_by_name(measurement)
    placed = sum(name.casefold() in ids for name in (*measurement.ids, *measurement.locations))
    middles = middles_of_colours(manifest).items()
    samples = {own[0]: rows[name_key(name)] for (name, _), own in middles if name_key(name) in rows}
    return samples if sum(map(len, samples.values())) > placed and not measurement.device.channels else {}


def _space_of(patch: PatchEntry) -> Space:
    space: Space = next(name for name in CHANNELS if name == choose("space", patch.space, CHANNELS))
    if any(len(values) != CHANNELS[space] for values in (patch.values, patch.level or patch.values)):
        raise ChartgenError(f"patch {patch.id} of the manifest does not have {CHANNELS[space]} values")
    return space


def _values_in(space: Space, patches: Sequence[PatchEntry]) -> Floats:
    return floats([convert_values(floats(patch.values), _space_of(patch), space) for patch in patches])


def _best_pairing(measurement: Measurement, patches: Sequence[PatchEntry]) -> _Pairing:
    """The pairing by id, location, number or device values: whichever pairs the most without contradiction."""
    candidates = list(_by_name(measurement, patches))
    space = SPACE_OF_CHANNELS.get(measurement.device.channels.replace("level", "W"))
    if space is not None:
        sent = _comparable_values(measurement)
        drawn = _values_in(space, patches)
        candidates = [each for each in candidates if _values_agree(each.samples, sent, drawn)]
        if not any(len(each.samples) == len(patches) for each in candidates):
            candidates.append(_by_values(sent, drawn))
    best = max(candidates, key=lambda pairing: len(pairing.samples))
    if not best.samples:
        raise ChartgenError("no sample matches a patch of the manifest by id, location, name or device values")
    return best


def _by_name(measurement: Measurement, patches: Sequence[PatchEntry]) -> Iterator[_Pairing]:
    ids = {patch.id.casefold(): index for index, patch in enumerate(patches)}
    numbers = {str(index + 1): index for index in range(len(patches))}
    # Device values check a pairing by number. Without them, readings that bear names are no patches in a row.
    are_named = not measurement.device.channels and any(re.search(r"[^\W\d]{3}", name) for name in measurement.names)
    for note, names, patch_named in (
        (_BY_ID, measurement.ids, ids),
        (_BY_LOCATION, measurement.locations, ids),
        (_BY_NUMBER, [] if are_named else measurement.ids, numbers),
    ):
        samples: _Samples = {}
        for sample, name in enumerate(names):
            if name.casefold() in patch_named:
                samples.setdefault(patch_named[name.casefold()], []).append(sample)
        yield _Pairing(note, samples)


def _comparable_values(measurement: Measurement) -> Floats:
    """The device values as a manifest has them: grey as light, and CMY with a K."""
    channels, values = measurement.device
    if channels == "K" or (channels == "level" and correlation(values[:, 0], measurement.Y) < 0):
        return 1 - values
    if channels == "CMY":
        return np.pad(values, ((0, 0), (0, 1)))
    return values


def _values_agree(samples: _Samples, sent: Floats, drawn: Floats) -> bool:
    return all(np.abs(sent[own] - drawn[patch]).max() < _ROUNDED for patch, own in samples.items())


def _by_values(sent: Floats, drawn: Floats) -> _Pairing:
    from scipy.spatial import KDTree  # 0.3 s, which a match by name is spared

    near = KDTree(drawn).query_ball_tree(KDTree(sent), _EXACT, p=np.inf)
    return _Pairing(_BY_VALUES, {patch: own for patch, own in enumerate(near) if own})


def _warn_of_leftovers(measurement: Measurement, patches: Sequence[PatchEntry], samples: _Samples) -> None:
    if unmeasured := [patch.id for index, patch in enumerate(patches) if index not in samples]:
        warn(f"{len(unmeasured)} patches of the manifest were not measured: {listed(unmeasured)}")
    _warn_of_spare(measurement, samples)


def _warn_of_spare(measurement: Measurement, samples: _Samples) -> None:
    used = {sample for own in samples.values() for sample in own}.union(paper_rows(measurement))
    if spare := [name for index, name in enumerate(measurement.labels) if index not in used]:
        warn(f"{len(spare)} samples match no patch of the manifest: {listed(spare)}")


def _levels_of_samples(count: int, patches: Sequence[PatchEntry], samples: _Samples) -> Floats:
    """The grey level of each sample's patch; NaN for a sample without one."""
    greys = _values_in("gray", patches)[:, 0]
    levels = np.full(count, np.nan)
    for patch, own in samples.items():
        levels[own] = greys[patch]
    return levels


def _without_failed_zeros(measurement: Measurement, patches: Sequence[PatchEntry], samples: _Samples) -> _Samples:
    """In a file without device values, only the chart tells a true black from a reading that failed."""
    failed = failed_zeros(_levels_of_samples(len(measurement.ids), patches, samples), measurement.readings)
    if names := [measurement.ids[sample] for sample in np.flatnonzero(failed)]:
        warn(f"{len(names)} samples read zero between levels that give light, and were left out: {listed(names)}")
    kept = {patch: [sample for sample in own if not failed[sample]] for patch, own in samples.items()}
    return {patch: own for patch, own in kept.items() if own}


def _check_against_readings(measurement: Measurement, patches: Sequence[PatchEntry], samples: _Samples) -> None:
    levels = _levels_of_samples(len(measurement.ids), patches, samples)
    matched = levels[~np.isnan(levels)]
    if len(matched) < _FEWEST_TO_CHECK or 100 * np.ptp(matched) < _SMALLEST_SPAN:
        return
    Y = measurement.Y
    if correlation(levels, conversions.lightness(100 * Y / max(Y.max(), 1e-9))) < _LOOSEST:
        raise ChartgenError(
            "the readings do not follow the patches that their names or numbers pair them with; "
            "is this the --manifest of the chart that was measured, and were the patches read in its order?"
        )


def with_chart_values(measurement: Measurement, match: ChartMatch, before_curves: bool) -> Measurement:
    """The measurement with the manifest's device values, if all its patches are in one space.

    `before_curves` takes the levels of a linearized chart, in place of the values that its file holds.
    """
    patch_of = {sample: match.patches[patch] for patch, own in match.samples.items() for sample in own}
    spaces = {_space_of(patch) for patch in patch_of.values()}
    if len(spaces) != 1:
        return measurement
    rows = sorted(patch_of)
    patches = [patch_of[row] for row in rows]
    values = [patch.level if before_curves and patch.level else patch.values for patch in patches]
    return replace(measurement.only(rows), device=DeviceValues(_CHANNELS_OF_SPACE[spaces.pop()], floats(values)))


def joined_to_chart(measurement: Measurement, manifest: Source) -> Measurement:
    """For `read`: the readings with the device values that their patches have in the chart's file."""
    notes = Notes(measurement.notes)
    match = match_chart(measurement, manifest, notes)
    joined = with_chart_values(measurement, match, before_curves=False)
    if joined is measurement:
        raise ChartgenError(f"{manifest}: its patches are in several colour spaces, and so are not those of one device")
    return replace(joined, notes=notes, shown={})
