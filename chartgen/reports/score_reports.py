"""The reports of `score`."""

import numpy as np

from chartgen.arrays import floats
from chartgen.chart.template import Template
from chartgen.colour.directions import direction_word
from chartgen.layout.blocks import Content
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel
from chartgen.layout.plotting.drawing import figure_blocks
from chartgen.layout.plotting.figure import Axis, Curve, Figure
from chartgen.layout.settings import TemplateSettings
from chartgen.panels.general import TablePanel, TextPanel
from chartgen.panels.plot import AxisKeys, BandKeys, PlotPanel
from chartgen.psychophysics import ring_check
from chartgen.psychophysics.check_scoring import CheckScore, Print
from chartgen.psychophysics.observers import ObserverGroup
from chartgen.psychophysics.psychometric import GUESS, ThresholdEstimate, chance_right
from chartgen.psychophysics.ring_check import DIRECTIONS, RINGS, TONES
from chartgen.psychophysics.threshold_scoring import DirectionScore, ThresholdScore
from chartgen.reports.report_files import bold, curve, figure_or_dash, verdict_panel
from chartgen.scene.items import Box
from chartgen.support.words import Wording, Words, literal

# --- The result of a blind test: a psychometric function for each direction.

_METHOD = Words(
    "A threshold is the level seen half the time, allowing for guesses (1 in 8) and lapses. The curves are "
    "fitted by maximum likelihood; the grey band in a plot is the 95 % interval. "
    "Answers that are all right or all at chance give only a bound."
)
_ADAPTIVE_METHOD = Words(
    "A threshold is the level seen half the time, allowing for guesses (1 in 8) and lapses. The test chose each level "
    "from the answers before it, so a mark may stand for a single trial. The threshold is the median of a Bayesian "
    "posterior, and the grey band its central 95 %. If it lies beyond the levels of the test, there is only a bound."
)
_THRESHOLD = Words("Threshold in <unit>")
_WITH_INTERVALS = Words("Thresholds in <unit>, with their 95 % intervals")
_POOLED = Words("<direction>, all answers pooled")
_NAMES = Words("WN is white–black, RG red–green and YB yellow–blue.")
_ONE = Words("an observer")
_ABOVE = Words("at chance: higher than this")
_BELOW = Words("all right: lower than this")


def score_report(score: ThresholdScore) -> Template:
    plots = [
        _plot(_POOLED.format(direction=_name(direction)) if score.groups else _name(direction), result, score.unit)
        for direction, result in score.results.items()
        if result.counts.levels.any()
    ]
    header = (
        Words("Direction"),
        _THRESHOLD.format(unit=score.unit),
        Words("from"),
        Words("to"),
        Words("Right"),
        Words("Trials"),
    )
    rows = tuple(_row(direction, result) for direction, result in score.results.items())
    thresholds = TablePanel(
        title=Words("All observers, pooled") if score.groups else Words("Thresholds"), header=header, rows=rows
    )
    method = _ADAPTIVE_METHOD if score.is_adaptive else _METHOD
    panels = (*_class_panels(score), thresholds, TextPanel(join=True, lines=(_NAMES, method, *score.caveats)), *plots)
    title = Words("Result of the blind test <id>").format(id=score.test or "")
    return Template("score", TemplateSettings(page="plain", title=title, code="SC"), panels, is_report=True)


def _class_panels(score: ThresholdScore) -> list[Panel]:
    if not score.groups:
        return []
    header = (Words("Observer"), *map(_name, score.results))
    rows = tuple(
        (literal(name), *(_with_interval(own.get(each)) for each in score.results))
        for name, own in score.observers.items()
    )
    return [
        verdict_panel(score.findings),
        _ClassPlot(groups=tuple(score.groups), unit=score.unit),
        TablePanel(title=_WITH_INTERVALS.format(unit=score.unit), header=header, rows=rows),
    ]


class _ClassPlot(Panel, frozen=True, kw_only=True):
    groups: tuple[ObserverGroup, ...]
    unit: str

    def content(self, context: Context, room: Box) -> Content:
        marks: dict[Words, list[tuple[float, float]]] = {_ONE: [], _ABOVE: [], _BELOW: []}
        means: list[Curve] = []
        for place, group in enumerate(self.groups, start=1):
            offsets = np.linspace(-0.3, 0.3, len(group.thresholds) + 2)[1:-1]
            for offset, (jnd, low, high, *_) in zip(offsets, group.thresholds.values(), strict=True):
                if value := jnd or low or high:
                    marks[_ONE if jnd else _ABOVE if low else _BELOW].append((place + offset, value))
            if group.geometric_mean:
                label = "" if means else Words("geometric mean")
                means.append(Curve(floats([place - 0.35, place + 0.35]), floats([group.geometric_mean] * 2), label))
        curves = [
            Curve(floats(own)[:, 0], floats(own)[:, 1], label, "markers", pen)
            for pen, (label, own) in enumerate(marks.items(), start=1)
            if own
        ]
        x = Axis(Words("Direction"), names=tuple(group.direction for group in self.groups))
        y = Axis(_THRESHOLD.format(unit=self.unit), log=True)
        blocks = figure_blocks(context, Figure(x, y, curves + means), room) if curves else []
        return Content(Words("Each observer"), blocks)


def _row(direction: str, result: DirectionScore) -> tuple[Wording, ...]:
    return (
        _name(direction),
        _estimate(result.threshold),
        figure_or_dash(result.threshold.low),
        figure_or_dash(result.threshold.high),
        f"{result.counts.right.sum():.0f}",
        f"{result.counts.shown.sum():.0f}",
    )


def _name(direction: str) -> Wording:
    return direction_word(literal(direction))


def _estimate(threshold: ThresholdEstimate) -> str:
    if threshold.jnd is None and threshold.high:
        return f"$< {figure_or_dash(threshold.high)}$"
    if threshold.jnd is None and threshold.low:
        return f"$> {figure_or_dash(threshold.low)}$"
    return figure_or_dash(threshold.jnd)


def _with_interval(result: DirectionScore | None) -> Wording:
    if result is None:
        return "–"
    if result.is_scant:
        return Words("too few answers")
    jnd, low, high, *_ = result.threshold
    if jnd is None:
        return _estimate(result.threshold)
    return f"${jnd:.2f}$ ({_end(low)}–{_end(high)})"


def _end(value: float | None) -> str:
    return "…" if value is None else f"${value:.2f}$"


def _plot(title: Wording, result: DirectionScore, unit: str) -> PlotPanel:
    counts = result.counts
    jnd, low, high, slope, lapse = result.threshold
    visible = counts.levels[counts.levels > 0]
    # An adaptive test shows a narrow range of levels, beyond which the interval may reach.
    ends = [visible.min(), visible.max()]
    if result.is_adaptive:
        ends += [end for end in (low, high) if end]
    levels = np.geomspace(min(ends) / 1.5, max(ends) * 1.5, 120)
    curves = [
        curve(counts.levels, 100 * counts.right / counts.shown, Words("answers"), "markers", pen=1),
        curve(levels, np.full_like(levels, 100 * GUESS), Words("guessing"), "guide", pen=0),
    ]
    bands: tuple[BandKeys, ...] = ()
    if jnd and slope and lapse:
        curves.append(curve(levels, 100 * chance_right(levels, jnd, slope, lapse), Words("fit"), pen=0))
        curves.append(curve([jnd, jnd], [-5, 105], Words("threshold"), "guide", pen=2))
        bands = (BandKeys("x", low or levels[0], high or levels[-1]),)
    x = AxisKeys(Words("Level in <unit>").format(unit=unit), log=True, range=(levels[0], levels[-1]))
    y = AxisKeys(Words("Right answers in %"), range=(-5, 105))
    return PlotPanel(title=title, x=x, y=y, curve=tuple(curves), band=bands)


# --- The result of a printer check: the verdict, and each print's profile over the tones.

_LONGEST_LABEL = 30  # characters, in the legend


class _ProfilePlot(Panel, frozen=True, kw_only=True):
    prints: tuple[Print, ...]

    def content(self, context: Context, room: Box) -> Content:
        places = floats(np.arange(1, len(TONES) + 1))
        curves = [
            Curve(places, floats([each.seen[column] for column in TONES]), _label(each), "both", pen)
            for pen, each in enumerate(self.prints)
        ]
        middle = self.prints[0].middle
        if len(self.prints) == 1 and middle >= ring_check.FEWEST_IN_THE_MIDDLE:
            needed = floats([ring_check.rings_needed(column, middle) for column in TONES])
            curves.append(Curve(places, needed, Words("needed at least"), "guide", pen=1))
        x = Axis(Words("Column, from dark to light"), names=tuple(TONES))
        y = Axis(Words("Rings read"), range=(-0.5, RINGS + 0.5))
        return Content(Words("Profile over the tones"), figure_blocks(context, Figure(x, y, curves), room))


def check_report(score: CheckScore) -> Template:
    header: tuple[Wording, ...] = (
        Words("Display") if score.is_of_displays else Words("Print"),
        *DIRECTIONS,
        Words("Passes"),
    )
    rows = tuple(map(_counts_row, score.ranked()))
    verdict: list[Wording] = []
    for headline, details in score.verdict():
        verdict.append(bold(headline))
        verdict += [Words("- <detail>").format(detail=detail) for detail in details]
    panels = (
        TextPanel(title=Words("Verdict"), lines=tuple(verdict)),
        TablePanel(join=True, title=Words("Rings read"), header=header, rows=rows),
        TextPanel(join=True, lines=tuple(score.caveats)),
        _ProfilePlot(prints=tuple(score.ranked())),
    )
    title = Words("Result of the display check") if score.is_of_displays else Words("Result of the printer check")
    settings = TemplateSettings(page="plain", title=title, code="SC", grid=(2, 1))
    return Template("score", settings, panels, is_report=True)


def _counts_row(sheet: Print) -> tuple[Wording, ...]:
    counts = (str(sheet.seen.get(column, "–")) for column in DIRECTIONS)
    return _label(sheet), *counts, Words("no") if sheet.faults else Words("yes")


def _label(sheet: Print) -> str:
    name = sheet.name
    return literal(name if len(name) <= _LONGEST_LABEL else "…" + name[-_LONGEST_LABEL:])
