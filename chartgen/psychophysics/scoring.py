"""Scores answer sheets against the key of their test."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from chartgen.arrays import floats
from chartgen.errors import ChartgenError, choose, located, quoted, warn
from chartgen.manifest import TrialEntry, read_manifest
from chartgen.psychophysics.answers import read_answers
from chartgen.psychophysics.design import GAPS
from chartgen.psychophysics.psychometric import Tally, Threshold, fit_threshold, tally
from chartgen.words import Words

_TASK = Words(
    "These are thresholds for finding the gap of a ring. Those of LABJND were for telling adjacent patches apart.",
    "Dies sind Schwellen für das Finden der Lücke eines Rings. Die von LABJND galten für angrenzende Felder.",
)
_OTHER_MODEL = Words(
    "This test stepped in the model <model>: its unit is meant wherever JND stands here.",
    "Dieser Test hat im Modell <model> gestuft: Dessen Einheit ist gemeint, wo hier JND steht.",
)
_ORDER = ("WN", "RG", "YB")


class Result(NamedTuple):
    counts: Tally
    threshold: Threshold


class Score(NamedTuple):
    test: str | None
    results: dict[str, Result]  # by direction
    model: str

    @property
    def caveats(self) -> list[Words]:
        return [_TASK, *([] if self.model == "labjnd" else [_OTHER_MODEL.format(model=self.model)])]


def score(key: Path, sheets: Sequence[Path]) -> Score:
    """Several sheets are pooled."""
    manifest = read_manifest(key)
    with located(key):
        trials = _checked(manifest.trials or [])
    answered = [
        (trials[name], answer)
        for sheet in sheets
        for name, answer in read_answers(sheet, trials, manifest.test).items()
    ]
    if len({sheet.resolve() for sheet in sheets}) < len(sheets):
        raise ChartgenError("an answer sheet is given twice, which would count its trials twice")
    directions = sorted({trial.direction for trial in trials.values()}, key=lambda name: (*_ORDER, name).index(name))
    results = {name: _result(name, [each for each in answered if each[0].direction == name]) for name in directions}
    if all(result.threshold.jnd is None and result.threshold.low for result in results.values()):
        warn("all answers are at chance level; check that they belong to this key")
    return Score(manifest.test, results, manifest.model or "labjnd")


def _checked(trials: list[TrialEntry]) -> dict[str, TrialEntry]:
    if not trials:
        raise ChartgenError("this manifest lists no trials, so it is not the key of a blind test")
    for trial in trials:
        trial.gap = choose("gap", trial.gap, GAPS)
        if not (math.isfinite(_held(trial)) and 0 <= _held(trial) <= 1e6):
            raise ChartgenError(f"trial {quoted(trial.trial)} has no level from 0 to 1e6")
    by_name = {trial.trial: trial for trial in trials}
    if len(by_name) < len(trials):
        raise ChartgenError("the key lists a trial twice")
    return by_name


def _held(trial: TrialEntry) -> float:
    """The level that the file really holds."""
    return trial.level if trial.realised is None else trial.realised


def _result(direction: str, answered: list[tuple[TrialEntry, str]]) -> Result:
    levels = floats([_held(trial) for trial, _ in answered])
    counts = tally(levels, floats([answer == trial.gap for trial, answer in answered]))
    if not counts.levels.any():
        warn(f"no answered trial in {direction} differs from the surround, so it has no threshold")
        return Result(counts, Threshold(None, None, None))
    return Result(counts, fit_threshold(counts))
