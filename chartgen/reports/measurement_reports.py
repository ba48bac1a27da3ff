"""The reports of `assess` and `linearize`."""

from collections.abc import Iterator

import numpy as np
from msgspec import structs

from chartgen.arrays import Floats
from chartgen.chart.template import Template
from chartgen.colour import conversions
from chartgen.colour.directions import BY_NAME, LCH_AXES, direction_word
from chartgen.layout.centres import lab_formula
from chartgen.layout.panel import Panel
from chartgen.layout.settings import TemplateSettings
from chartgen.measuring.judging.assessment import Assessment
from chartgen.measuring.judging.evenness import GSDF_BANDS, Evenness, StepVerdict
from chartgen.measuring.judging.linearization import Linearization
from chartgen.measuring.judging.named_colours import JudgedColour
from chartgen.measuring.judging.series_steps import SeriesSteps
from chartgen.measuring.judging.verdicts import answer_of, direction_of
from chartgen.panels.general import TablePanel, TextPanel
from chartgen.panels.plot import AxisKeys, BandKeys, CurveKeys, PlotPanel
from chartgen.reports.report_files import curve, figure_or_dash, verdict_panel
from chartgen.support.sources import name_of
from chartgen.support.words import Wording, Words, fixed, literal

# --- A measured output: its response, steps, deviation and cast, and the steps of its chart's series.

_LEVEL = AxisKeys(Words("Device level: 0 is black, 1 white"), range=(-0.02, 1.02))
_MEASURED = Words("measured")
_AIM = Words("aim")
_AIM_NAMES: dict[str, Wording] = {
    "lightness": Words("lightness"),
    "labjnd": "LABJND",
    "gsdf": "DICOM GSDF",
}
_AIM_UNITS: dict[str, Wording] = {"lightness": "$L^*$", "labjnd": "JND", "gsdf": Words("GSDF JND")}
_TERMS = Words("The device’s white counts as $Y = 100$. A step is lost if it is under 1 JND and under half its aim.")
_LEGEND = Words(
    "Differences are in <model>, from the mean of a colour’s readings. Lightness, chroma and hue give the difference "
    "that each makes alone. Lab is under <lamp>."
)
_NOISE = Words("What lies within three standard errors of the repeats is not held against the device.")
_NO_REPEATS = Words("No level was repeated, so noise cannot be told from faults.")
_VERDICTS: dict[StepVerdict, Words] = {
    "lost": Words("lost"),
    "reversed": Words("reversed"),
    "uncertain": Words("within noise"),
    "same code": Words("within one code"),
}

_Figure = tuple[Wording, Wording]


def assessment_report(assessment: Assessment) -> Template:
    if assessment.colours and not assessment.series:
        return _report_for_customer(assessment)
    evenness = assessment.evenness
    panels: list[Panel] = [verdict_panel(answer_of(assessment)), _summary(assessment)]
    if assessment.colours:
        panels.append(_colour_table(assessment, with_Lab=False))
    if evenness:
        panels += _grey_plots(evenness)
    for unit in dict.fromkeys(series.unit for series in assessment.series):
        alike = [series for series in assessment.series if series.unit == unit]
        panels += [_series_plot(alike, unit), _series_table(alike, unit)]
    panels.append(_how_it_was_read(assessment))
    if evenness:
        panels.append(_terms(evenness))
    title = Words("Assessment of <file>").format(file=name_of(assessment.measurement.path).name)
    settings = TemplateSettings(page="plain", title=title, code="AS", grid=(3, 2) if evenness else (2, 2))
    return Template("assess", settings, tuple(panels), is_report=True)


def _report_for_customer(assessment: Assessment) -> Template:
    file = name_of(assessment.measurement.path).name
    model = assessment.colours[0].model
    legend = _LEGEND.format(
        model=model.title,
        lamp="D50" if np.allclose(model.surround.white, conversions.ICC_WHITE, atol=0.05) else model.surround.title,
    )
    panels = (
        verdict_panel(answer_of(assessment)),
        structs.replace(_colour_table(assessment, with_Lab=True), join=True),
        TextPanel(join=True, lines=(legend,)),
    )
    notes = (Words("Readings: <file>.").format(file=literal(file)), *assessment.notes)
    settings = TemplateSettings(page="simple", title=Words("Colour check"), code="AS", grid=(1, 1), notes=notes)
    return Template("assess", settings, panels, is_report=True)


def _colour_table(assessment: Assessment, with_Lab: bool) -> Panel:
    unit = assessment.colours[0].model.unit
    header: list[Wording] = [Words("Colour"), Words("Result"), unit, Words("Direction")]
    if with_Lab:
        header += [
            Words("Lightness"),
            Words("Chroma"),
            Words("Hue"),
            Words("Aim"),
            Words("Measured"),
            Words("Readings"),
        ]
    rows = [_colour_row(colour, assessment.tolerance)[: len(header)] for colour in assessment.colours]
    return TablePanel(title=Words("Colours"), header=tuple(header), rows=tuple(rows))


def _colour_row(colour: JudgedColour, tolerance: float | None) -> tuple[Wording, ...]:
    result: Wording = "–"
    if colour.delta_e is None:
        result = Words("**not measured**")
    elif tolerance is not None:
        result = Words("passes") if colour.passes(tolerance) else Words("**misses**")
    difference = "–" if colour.delta_e is None else fixed(colour.delta_e, 2)
    parts = ["–"] * 3 if colour.parts is None else [fixed(part, 2) for part in colour.parts]
    Lab = ["–" if each is None else lab_formula(each) for each in (colour.aimed_Lab, colour.Lab)]
    return literal(colour.name), result, difference, direction_of(colour), *parts, *Lab, str(len(colour.readings))


def _summary(assessment: Assessment) -> Panel:
    figures = [*_tolerance_figures(assessment), *_series_figures(assessment)]
    if assessment.evenness:
        figures += _grey_figures(assessment.evenness)
    header = (Words("Figure"), Words("Value"))
    return TablePanel(title=Words("Summary"), join=True, header=header, rows=tuple(figures))


def _how_it_was_read(assessment: Assessment) -> Panel:
    file_format = Words("Format: <name>.").format(name=assessment.measurement.format)
    title = Words("How the file was read")
    return TextPanel(title=title, lines=(file_format, *assessment.notes))


def _terms(evenness: Evenness) -> Panel:
    noise = _NO_REPEATS if evenness.greys.pooled_scatter is None else _NOISE
    return TextPanel(title=Words("Terms"), lines=(_TERMS, noise), join=evenness.cast is not None)


def _tolerance_figures(assessment: Assessment) -> Iterator[_Figure]:
    if assessment.tolerance is None:
        return
    outcome = Words("Tolerance met, in <unit>") if assessment.passes else Words("Tolerance missed, in <unit>")
    yield outcome.format(unit=_tolerance_unit(assessment)), f"{assessment.tolerance:g}"


def _tolerance_unit(assessment: Assessment) -> Wording:
    if assessment.series or assessment.evenness is None:
        return ", ".join(dict.fromkeys(series.unit for series in assessment.judged_series))
    aim = assessment.evenness.aim.name
    return "%" if aim == "gsdf" else _AIM_UNITS[aim]


def _series_figures(assessment: Assessment) -> Iterator[_Figure]:
    if not assessment.series:
        return
    yield Words("Series", context="how many there are"), str(len(assessment.series))
    if incomplete := assessment.incomplete_series:
        yield Words("Series not judged in full"), str(len(incomplete))
    if left_out := sum(np.count_nonzero(~series.in_gamut) for series in assessment.series):
        yield Words("Steps left out as out of gamut"), str(left_out)
    judged = assessment.judged_series
    for unit in dict.fromkeys(series.unit for series in judged):
        largest = max(series.largest_error or 0 for series in judged if series.unit == unit)
        name = Words("Largest step error in <unit>")
        yield name.format(unit=unit), fixed(largest, 2)


def _grey_figures(evenness: Evenness) -> Iterator[_Figure]:
    greys = evenness.greys
    yield Words("Grey levels"), str(len(greys.levels))
    yield Words("Aim"), _AIM_NAMES[evenness.aim.name]
    yield Words("JND of LABJND, black to white"), fixed(evenness.jnd[-1], 1)
    yield Words("Contrast"), figure_or_dash(evenness.contrast, 4)
    if greys.white_luminance:
        yield Words("White in cd/m²"), figure_or_dash(greys.white_luminance, 4)
    if greys.ambient:
        yield Words("Ambient light in cd/m²"), f"{greys.ambient:g}"
    for verdict, word in _VERDICTS.items():
        count = evenness.verdicts.count(verdict)
        if count or verdict != "same code":
            yield Words("Steps <how>").format(how=word), str(count)
    unit = _AIM_UNITS[evenness.aim.name]
    mean = Words("Mean deviation in <unit>")
    yield mean.format(unit=unit), fixed(evenness.mean_deviation, 2)
    largest = Words("Largest deviation in <unit>")
    yield largest.format(unit=unit), fixed(evenness.largest_deviation, 2)
    if evenness.aim.name == "gsdf":
        yield Words("Largest contrast error in %"), fixed(evenness.largest_step_error, 1)
        for band in GSDF_BANDS:
            beyond = Words("Steps off in contrast by over <n> %")
            yield beyond.format(n=band), str(evenness.steps_beyond(band))
    scatter = Words("Scatter of repeats in $L^*$")
    yield scatter, figure_or_dash(greys.pooled_scatter and round(greys.pooled_scatter, 6), 2)


def _grey_plots(evenness: Evenness) -> Iterator[Panel]:
    levels = evenness.greys.levels
    measured = curve(levels, evenness.lightness, _MEASURED, "both", pen=1)
    aimed = curve(levels, conversions.lightness(evenness.aimed_Y), _AIM, pen=0)
    yield _over_levels(Words("Response"), "$L^*$", measured, aimed)
    yield _over_levels(Words("Steps"), "JND (LABJND)", *_step_curves(evenness))
    yield _contrast_plot(evenness) if evenness.aim.name == "gsdf" else _deviation_plot(evenness)
    if evenness.cast is not None:
        red = curve(levels, evenness.cast[:, 0], Words("red (+), green (−)"), "both", pen=2)
        yellow = curve(levels, evenness.cast[:, 1], Words("yellow (+), blue (−)"), "both", pen=1)
        title = Words("Grey cast against the white")
        yield _over_levels(title, "JND", red, yellow, _zero_line())


def _middles(evenness: Evenness) -> Floats:
    """Where each step is plotted."""
    levels = evenness.greys.levels
    return (levels[1:] + levels[:-1]) / 2


def _step_curves(evenness: Evenness) -> Iterator[CurveKeys]:
    middles = _middles(evenness)
    steps = np.diff(evenness.jnd)
    yield curve(middles, steps, _MEASURED, "both", pen=1)
    yield curve(middles, evenness.aimed_steps, _AIM, pen=0)
    yield curve([0, 1], [1, 1], "1 JND", "guide", pen=0)
    for pen, (verdict, word) in enumerate(_VERDICTS.items(), start=2):
        found = np.equal(evenness.verdicts, verdict)
        if found.any():
            yield curve(middles[found], steps[found], word, "markers", pen)


def _contrast_plot(evenness: Evenness) -> Panel:
    narrow, wide = GSDF_BANDS
    judged = ~np.isnan(evenness.step_error)
    reach = 1.1 * max(wide, evenness.largest_step_error)
    return PlotPanel(
        title=Words("Contrast against GSDF, ±10 % and ±20 %"),
        x=_LEVEL,
        y=AxisKeys(Words("Error in %"), range=(-reach, reach)),
        curve=(curve(_middles(evenness)[judged], evenness.step_error[judged], style="both", pen=1),),
        band=(BandKeys("y", -wide, wide, 0.95), BandKeys("y", -narrow, narrow, 0.88)),
    )


def _deviation_plot(evenness: Evenness) -> Panel:
    name = evenness.aim.name
    title = Words("Deviation from the aim (<aim>)").format(aim=_AIM_NAMES[name])
    unit = r"$\Delta L^*$" if name == "lightness" else _AIM_UNITS[name]
    deviation = curve(evenness.greys.levels, evenness.deviation, style="both", pen=1)
    return _over_levels(title, unit, deviation, _zero_line())


def _series_plot(all_series: list[SeriesSteps], unit: str) -> Panel:
    largest = max(series.step for series in all_series)
    curves = [curve([0, largest], [0, largest], _AIM, pen=0)]
    for pen, direction in enumerate(dict.fromkeys(series.direction for series in all_series), start=1):
        own = [series for series in all_series if series.direction == direction]
        aimed = [series.step for series in own for _ in series.judged]
        measured = [step for series in own for step in series.judged]
        if measured:
            curves.append(curve(aimed, measured, _direction_label(direction), "markers", pen))
    return PlotPanel(
        title=Words("The chart’s own steps"),
        x=AxisKeys(Words("Aim in <unit>").format(unit=unit)),
        y=AxisKeys(Words("Measured in <unit>").format(unit=unit)),
        curve=tuple(curves),
    )


def _series_table(all_series: list[SeriesSteps], unit: str) -> Panel:
    header = (
        Words("Series"),
        _AIM,
        Words("least"),
        Words("mean"),
        Words("most"),
    )
    title = Words("Measured steps in <unit>").format(unit=unit)
    return TablePanel(title=title, header=header, rows=tuple(map(_series_row, all_series)))


def _series_row(series: SeriesSteps) -> tuple[Wording, ...]:
    steps = series.judged
    figures = ["–", "–", "–"]
    if steps.size:
        figures = [fixed(steps.min(), 2), fixed(steps.mean(), 2), fixed(steps.max(), 2)]
    return _series_label(series), f"{series.step:g}", *figures


def _direction_label(direction: str) -> Wording:
    return direction_word(literal(direction))


def _series_label(series: SeriesSteps) -> Wording:
    """Its id, unless that would hold an English word or leave out the colour's name."""
    direction = _direction_label(series.direction)
    if series.name:
        return Words("<name>: <direction>").format(name=literal(series.name), direction=direction)
    return direction if BY_NAME.get(series.direction) in LCH_AXES else literal(series.id)


def _over_levels(title: Words, unit: Wording, *curves: CurveKeys) -> PlotPanel:
    return PlotPanel(title=title, x=_LEVEL, y=AxisKeys(unit), curve=curves)


def _zero_line() -> CurveKeys:
    return curve([0, 1], [0, 0], style="guide", pen=0)


# --- Correction curves, as a plot.

_PENS = {"R": 2, "G": 3, "B": 1, "C": 1, "M": 4, "Y": 5}  # those nearest to each channel's colour


def curves_report(linearization: Linearization) -> Template:
    curves = linearization.curves
    names = curves.channels if curves.space != "gray" else "W"  # whatever the file calls it, grey counts as light here
    columns = zip(names, curves.outputs.T, strict=False)
    lines = [curve(curves.inputs, column, name, pen=_PENS.get(name, 0)) for name, column in columns]
    plot = PlotPanel(
        x=AxisKeys(Words("Level in the chart"), range=(0, 1)),
        y=AxisKeys(Words("Value sent to the device"), range=(0, 1)),
        curve=(*lines, curve([0, 1], [0, 1], style="guide", pen=0)),
    )
    title = Words("Correction curves")
    settings = TemplateSettings(page="plain", title=title, code="LN", grid=(1, 1), paper="A5")
    return Template("linearize", settings, (plot,), is_report=True)
