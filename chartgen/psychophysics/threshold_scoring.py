"""Scores answer sheets against the key of their test."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from chartgen.arrays import floats
from chartgen.colour.directions import BY_NAME
from chartgen.colour.models.cie import Ciede2000, Cielab
from chartgen.colour.models.model import Model
from chartgen.errors import ChartgenError, listed, warn
from chartgen.psychophysics import adaptive
from chartgen.psychophysics.answers import read_answers
from chartgen.psychophysics.fixed_levels import fit_threshold
from chartgen.psychophysics.key_files import level_shown
from chartgen.psychophysics.observers import ObserverGroup, distinct_names, findings
from chartgen.psychophysics.psychometric import Tally, ThresholdEstimate, tally
from chartgen.psychophysics.runs import SavedRun, read_run
from chartgen.psychophysics.skipped import Response, split_off_skipped
from chartgen.support.manifest import CentreEntry, Manifest, TrialEntry
from chartgen.support.sources import Source, name_of
from chartgen.support.words import Words, literal, say, valid_unicode
from chartgen.tables.choices import TableOptions

_TASK = Words(
    "These are thresholds for finding the gap of a ring. Those of LABJND were for telling adjacent patches apart."
)
_OTHER_MODEL = Words("This test stepped in the model <model>, so levels and thresholds are in that model's <unit>.")
_BLANK = Words(
    "In <file>, the trials <first> to <last> are blank, even those that are easy to see. "
    "They count as not done, and are left out."
)
_GUESSED = Words(
    "In <file>, the answers to the trials <first> to <last> are blank or no better than guesses, unlike the others. "
    "They are left out; check whether they have slipped by a row."
)
_CENTRE = Words("The rings stood on the colour <colour>, and stepped from it.")
_LEAST_SHARE = 1 / 3  # of the trials, for an observer to count in a class
_UNITS = {model.name: model.unit for model in (Cielab, Ciede2000)}


class DirectionScore(NamedTuple):
    counts: Tally
    threshold: ThresholdEstimate
    is_adaptive: bool = False
    asked: int = 0  # the trials that a sheet has in this direction

    @property
    def is_scant(self) -> bool:
        return bool(0 < self.counts.shown.sum() < _LEAST_SHARE * self.asked)

    def as_dict(self, unit: str) -> dict[str, Any]:
        levels = [
            {"level": float(level), "right": int(right), "trials": int(shown)}
            for level, right, shown in zip(*self.counts, strict=True)
        ]
        return {
            **self.threshold._asdict(),
            "right": int(self.counts.right.sum()),
            "trials": int(self.counts.shown.sum()),
            "remark": self._remark(unit),
            "levels": levels,
        }

    def _remark(self, unit: str) -> str:
        if self.is_scant:
            return f"too few answers: {self.counts.shown.sum():.0f} of {self.asked}"
        if self.threshold.jnd is not None:
            return ""
        if self.threshold.high:
            reason = "seen at every level" if self.is_adaptive else "all right"
            return f"{reason}: below {self.threshold.high:.2g} {unit}"
        if self.threshold.low:
            reason = "seen at no level" if self.is_adaptive else "at chance"
            return f"{reason}: above {self.threshold.low:.2g} {unit}"
        return "no trials"


class LeftOut(NamedTuple):
    """A stretch of trials that the observer did not really answer."""

    file: str
    responses: list[Response]

    def remark(self) -> Words:
        words = _BLANK if all(response.is_blank for response in self.responses) else _GUESSED
        return words.format(
            file=literal(self.file),
            first=literal(self.responses[0].trial),
            last=literal(self.responses[-1].trial),
        )


class ThresholdScore(NamedTuple):
    test: str | None
    results: dict[str, DirectionScore]  # of the pool, by direction
    model: str
    left_out: list[LeftOut]
    observers: dict[str, dict[str, DirectionScore]]  # the results of each, by name
    centre: CentreEntry | None = None  # as the key states it

    @property
    def unit(self) -> str:
        return _UNITS.get(self.model.casefold(), Model.unit)

    @property
    def is_adaptive(self) -> bool:
        return any(result.is_adaptive for result in self.results.values())

    @property
    def groups(self) -> list[ObserverGroup]:
        """None unless there are several observers."""
        return [self._group(direction) for direction in self.results] if len(self.observers) > 1 else []

    def _group(self, direction: str) -> ObserverGroup:
        results = {name: own[direction] for name, own in self.observers.items() if direction in own}
        return ObserverGroup(
            direction,
            thresholds={name: result.threshold for name, result in results.items() if not result.is_scant},
            too_few=[name for name, result in results.items() if result.is_scant],
        )

    @property
    def findings(self) -> list[Words]:
        return list(findings(self.groups, self.unit)) if self.groups else []

    @property
    def caveats(self) -> list[Words]:
        caveats = [stretch.remark() for stretch in self.left_out]
        caveats.append(_TASK)
        if self.centre:
            caveats.append(_CENTRE.format(colour=literal(self.centre.given)))
        if self.model != "labjnd":
            caveats.append(_OTHER_MODEL.format(model=literal(self.model), unit=self.unit))
        return caveats

    def as_dict(self) -> dict[str, Any]:
        return {
            "test": self.test,
            "thresholds": self._thresholds(self.results),
            "observers": [{"name": name, "thresholds": self._thresholds(own)} for name, own in self.observers.items()],
            "class": {group.direction: group.as_dict() for group in self.groups},
            "procedure": "adaptive" if self.is_adaptive else "fixed",
            "model": self.model,
            "unit": self.unit,
            "centre": self.centre and {"given": self.centre.given, "XYZ": list(self.centre.XYZ)},
            "left_out": [
                {"file": stretch.file, "trials": [response.trial for response in stretch.responses]}
                for stretch in self.left_out
            ],
            "note": " ".join(say(caveat, "en") for caveat in self.caveats),
        }

    def _thresholds(self, results: dict[str, DirectionScore]) -> dict[str, Any]:
        return {direction: result.as_dict(self.unit) for direction, result in results.items()}


def score_test(key: Manifest | None, answer_files: Sequence[Source], options: TableOptions) -> ThresholdScore:
    """The thresholds of each observer, and of all together."""
    if key is None:
        return _score_runs([read_run(path, options) for path in answer_files])
    if (key.test or "").startswith(adaptive.NAME_PREFIX):
        found = _score_runs([read_run(path, options, key) for path in answer_files])
    else:
        found = _score_sheets(key, answer_files, options)
    return found._replace(centre=key.centre)


def _score_runs(runs: list[SavedRun]) -> ThresholdScore:
    tests = _check_poolable(runs)
    pool = _results_of_runs(runs)
    names = distinct_names([(run.file, run.observer) for run in runs])
    observers = {name: _results_of_runs([run]) if runs[1:] else pool for name, run in zip(names, runs, strict=True)}
    return ThresholdScore(", ".join(tests), pool, runs[0].model, left_out=[], observers=observers)


def _results_of_runs(runs: list[SavedRun]) -> dict[str, DirectionScore]:
    directions = sorted({direction for run in runs for direction in run.outcomes}, key=_place_in_order)
    results = {}
    for direction in directions:
        outcomes = [outcome for run in runs for outcome in run.outcomes.get(direction, ())]
        levels = floats([outcome.level for outcome in outcomes])
        counts = tally(levels, right=floats([outcome.is_right for outcome in outcomes]))
        results[direction] = DirectionScore(counts, adaptive.estimate(outcomes), is_adaptive=True)
    return results


def _check_poolable(runs: list[SavedRun]) -> list[str]:
    """Gives the names of their tests."""
    files: dict[str, Source] = {}
    for run in runs:
        if run.name in files:
            raise ChartgenError(f"{files[run.name]} and {run.file} hold the same run, which would count twice")
        files[run.name] = run.file
    models = sorted({run.model for run in runs})
    if len(models) > 1:
        raise ChartgenError(f"these runs stepped in different models ({listed(models)}), so they cannot be pooled")
    tests = list(dict.fromkeys(run.test for run in runs))
    if len(tests) > 1:
        warn(f"runs of different tests are pooled ({listed(tests)}); check that those were made with the same options")
    return tests


def _score_sheets(manifest: Manifest, answer_files: Sequence[Source], options: TableOptions) -> ThresholdScore:
    trials = {trial.trial: trial for trial in manifest.trials or ()}
    sheets = {
        (path, observer): _responses(trials, answers)
        for path in answer_files
        for observer, answers in read_answers(path, manifest, options).items()
    }
    kept, left_out = _without_skipped(sheets)
    responses = [response for own in kept for response in own]
    asked = Counter(trial.direction for trial in trials.values())
    results = _results(asked, responses)
    observers = {
        name: _results(asked, own) if kept[1:] else results
        for name, own in zip(distinct_names(list(sheets)), kept, strict=True)
        if own
    }
    for direction in (direction for direction, result in results.items() if not result.counts.levels.any()):
        warn(f"no answered trial in {direction} differs from the surround, so it has no threshold")
    if all(response.is_blank for response in responses):
        warn("every answer is blank, which counts as 'not seen'; check that the sheet was filled in and saved")
    elif all(result.threshold.jnd is None and result.threshold.low for result in results.values()):
        warn("all answers are at chance level; check that they belong to this key")
    return ThresholdScore(manifest.test, results, manifest.model or "labjnd", left_out, observers)


def _place_in_order(direction: str) -> tuple[int, str]:
    """The named directions, and then any hue angles."""
    return (*BY_NAME, direction).index(direction), direction


def _responses(trials: dict[str, TrialEntry], answers: dict[str, str]) -> list[Response]:
    """In the order of the test, however the rows of the sheet were sorted."""
    return [
        Response(
            trial=name,
            direction=trial.direction,
            level=level_shown(trial),
            is_blank=not answers[name],
            is_right=answers[name] == trial.gap,
        )
        for name, trial in trials.items()
        if name in answers
    ]


def _without_skipped(sheets: dict[tuple[Source, str], list[Response]]) -> tuple[list[list[Response]], list[LeftOut]]:
    """What counts of each sheet, which a file and an observer's name tell apart."""
    filled_in = [sheet for sheet, responses in sheets.items() if not all(each.is_blank for each in responses)]
    counted: list[list[Response]] = []
    left_out: list[LeftOut] = []
    for (path, observer), responses in sheets.items():
        kept, stretches = split_off_skipped(responses)
        if filled_in and (path, observer) not in filled_in:
            kept = []
            stretches = [responses]
        counted.append(kept)
        place = name_of(path).name + (f" ({observer})" if observer else "")
        left_out += [LeftOut(valid_unicode(place), stretch) for stretch in stretches]
    for stretch in left_out:
        warn(stretch.remark().en)
    return counted, left_out


def _results(asked: Counter[str], responses: list[Response]) -> dict[str, DirectionScore]:
    return {
        direction: _result(direction, responses)._replace(asked=asked[direction])
        for direction in sorted(asked, key=_place_in_order)
    }


def _result(direction: str, responses: list[Response]) -> DirectionScore:
    own = [response for response in responses if response.direction == direction]
    counts = tally(levels=floats([each.level for each in own]), right=floats([each.is_right for each in own]))
    if not counts.levels.any():
        return DirectionScore(counts, ThresholdEstimate(jnd=None, low=None, high=None))
    return DirectionScore(counts, fit_threshold(counts))
