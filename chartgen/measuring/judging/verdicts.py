"""An assessment in sentences."""

from collections.abc import Iterator

from chartgen.colour.directions import direction_word
from chartgen.errors import listed, quoted
from chartgen.measuring.judging.assessment import Assessment
from chartgen.measuring.judging.evenness import GSDF_BANDS, Evenness
from chartgen.measuring.judging.named_colours import JudgedColour
from chartgen.measuring.judging.series_steps import SeriesSteps
from chartgen.support.words import Wording, Words, decimal, literal
from chartgen.tables.reading_notes import cited, in_english

_MET = Words("Tolerance <limit> met: the largest error is <size> <unit>.")
_MET_WITHIN_NOISE = Words("Tolerance <limit> met within the noise: the largest error is <size> <unit>.")
_MISSED = Words("Tolerance <limit> MISSED: the largest error is <size> <unit>.")
_NOT_IN_FULL = Words("Tolerance <limit> MISSED: <count> series could not be judged in full.")
_COLOURS_MET = Words("Tolerance <limit> met: every colour is within <size> <unit> of its aim, in <model>.")
_COLOURS_MISSED = Words("Tolerance <limit> MISSED by <count> of <all> colours, in <model>.")
_FARTHEST = Words("<name> is farthest from its aim, by <size> <unit> in <model>.")
_MISSES = Words("<name> misses: it is <size> from its aim.")
_MISSES_AND_IS = Words("<name> misses: it is <size> from its aim, and <direction>.")
_MORE_MISS = Words("Further colours that miss: <names>.")
_SCATTERED = Words("<name> passes by its mean, but one of its readings is off by <size>.")
_WORST_STEP = Words("The worst step is one of <name>, in the row “<direction>”.")
_NOT_MEASURED = Words("Not measured: <names>.")
_LARGEST_STEP_ERROR = Words("The steps are off by up to <size> <unit>.")
_LOST = Words("The device loses or reverses <count> of its <steps> grey steps")
_OPEN = Words("No grey step is clearly lost or reversed, but noise leaves <count> of <steps> open")
_NONE_LOST = Words("None of the <steps> grey steps is lost or reversed")
_GREYS = Words("<state>, and the greys lie up to <size> <unit> from equal steps.")
_MOST_COLOURS_IN_WORDS = 5


def verdict_on(assessment: Assessment) -> Iterator[str]:
    """The answer first, and then the figures behind it."""
    yield from map(in_english, answer_of(assessment))
    if assessment.series:
        yield from _series_summary(assessment)
    if assessment.evenness:
        yield from _grey_summary(assessment.evenness)


def answer_of(assessment: Assessment) -> Iterator[Words]:
    """The sentences that the terminal and the report both open with."""
    if assessment.tolerance is not None:
        yield _tolerance_verdict(assessment, assessment.tolerance)
    yield from _colour_verdicts(assessment)
    yield from _missed_step(assessment)
    yield from dict.fromkeys(each.caveat for each in assessment.colours if each.caveat)
    if assessment.evenness:
        yield _grey_verdict(assessment.evenness)
    elif assessment.tolerance is None and assessment.series:
        worst = max(assessment.judged_series, key=lambda series: series.largest_error or 0)
        yield _LARGEST_STEP_ERROR.format(size=_figure(worst.largest_error or 0), unit=worst.unit)


def direction_of(colour: JudgedColour) -> Wording:
    words: Wording = ""
    for word in colour.direction:
        words = Words("<first> and <second>").format(first=words, second=word) if words else word
    return words


def _figure(value: float) -> Words:
    return decimal(value, ".2f")


def _unit(unit: str) -> Wording:
    if unit.endswith(" in a step"):
        return Words("<unit> in a step").format(unit=unit.removesuffix(" in a step"))
    return Words("% in contrast") if unit == "% in contrast" else literal(unit)


def _tolerance_verdict(assessment: Assessment, tolerance: float) -> Words:
    size, unit = assessment.largest_error
    parts = {"limit": decimal(tolerance), "size": _figure(size), "unit": _unit(unit)}
    if missed := assessment.missed_colours:
        model = missed[0].model.title
        return _COLOURS_MISSED.format(count=len(missed), all=len(assessment.colours), model=model, **parts)
    if assessment.colours and not assessment.series:
        return _COLOURS_MET.format(model=assessment.colours[0].model.title, **parts)
    if assessment.incomplete_series and size <= tolerance:
        return _NOT_IN_FULL.format(count=len(assessment.incomplete_series), **parts)
    if not assessment.passes:
        return _MISSED.format(**parts)
    return (_MET if size <= tolerance else _MET_WITHIN_NOISE).format(**parts)


def _colour_verdicts(assessment: Assessment) -> Iterator[Words]:
    measured = [each for each in assessment.colours if each.delta_e is not None]
    measured.sort(key=lambda each: -(each.delta_e or 0))
    if assessment.tolerance is None:
        for worst in measured[:1]:
            size = _figure(worst.delta_e or 0)
            yield _FARTHEST.format(name=cited(worst.name), size=size, unit=worst.model.unit, model=worst.model.title)
    else:
        yield from _misses(measured, assessment.tolerance)
    if lacking := [each.name for each in assessment.colours if each.delta_e is None]:
        yield _NOT_MEASURED.format(names=cited(*lacking))


def _misses(measured: list[JudgedColour], tolerance: float) -> Iterator[Words]:
    missed = [each for each in measured if not each.passes(tolerance)]
    for colour in missed[:_MOST_COLOURS_IN_WORDS]:
        sentence = _MISSES_AND_IS if colour.direction else _MISSES
        size = _figure(colour.delta_e or 0)
        yield sentence.format(name=cited(colour.name), size=size, direction=direction_of(colour))
    if others := [each.name for each in missed[_MOST_COLOURS_IN_WORDS:]]:
        yield _MORE_MISS.format(names=cited(*others))
    for colour in measured:
        if colour.passes(tolerance) and colour.worst_reading > tolerance:
            yield _SCATTERED.format(name=cited(colour.name), size=_figure(colour.worst_reading))


def _missed_step(assessment: Assessment) -> Iterator[Words]:
    """Without it, a sheet could miss while each of its colours is said to pass."""
    worst = max(assessment.judged_series, key=lambda series: series.largest_error or 0, default=None)
    if worst and worst.name and assessment.tolerance is not None and (worst.largest_error or 0) > assessment.tolerance:
        yield _WORST_STEP.format(direction=direction_word(literal(worst.direction)), name=cited(worst.name))


def _series_summary(assessment: Assessment) -> Iterator[str]:
    judged = assessment.judged_series
    for unit in dict.fromkeys(series.unit for series in judged):
        worst = max((series for series in judged if series.unit == unit), key=lambda series: series.largest_error or 0)
        where = f"in the series {_series_label(worst)} ({worst.model})"
        yield f"Largest error: {worst.largest_error:.2f} {unit} in a step, {where}."
    if backwards := sum(int((series.judged < 0).sum()) for series in judged):
        yield f"Steps that run backwards: {backwards}."
    if incomplete := assessment.incomplete_series:
        yield f"Not judged, or only in part: {listed([_series_label(series) for series in incomplete])}."
        if assessment.measurement.XYZ is None and any(series.direction != "WN" for series in incomplete):
            yield "Steps in colour need XYZ, Lab or spectra, and the file has only luminance."


def _series_label(series: SeriesSteps) -> str:
    return f"{series.id} of {quoted(series.name)}" if series.name else series.id


def _grey_verdict(evenness: Evenness) -> Words:
    count = evenness.verdicts.count
    steps = len(evenness.verdicts) - count("same code")
    if faulty := count("lost") + count("reversed"):
        state = _LOST.format(count=faulty, steps=steps)
    elif count("uncertain"):
        state = _OPEN.format(count=count("uncertain"), steps=steps)
    else:
        state = _NONE_LOST.format(steps=steps)
    return _GREYS.format(state=state, size=_figure(evenness.largest_deviation), unit=literal(evenness.aim.unit))


def _grey_summary(evenness: Evenness) -> Iterator[str]:
    count = evenness.verdicts.count
    contrast = f"{evenness.contrast:.1f}:1" if evenness.contrast else "unlimited (black reads 0)"
    yield f"{len(evenness.jnd)} greys span {evenness.jnd[-1]:.1f} JND (LABJND); contrast {contrast}."
    yield f"Steps lost: {count('lost')}; reversed: {count('reversed')}; too noisy to tell: {count('uncertain')}."
    yield (
        f"Deviation from the aim ({evenness.aim.name}): mean {evenness.mean_deviation:.2f}, "
        f"largest {evenness.largest_deviation:.2f} {evenness.aim.unit}."
    )
    if evenness.aim.name == "gsdf":
        bands = [f"by over {band} %: {evenness.steps_beyond(band)}" for band in GSDF_BANDS]
        yield f"Steps with contrast off {'; '.join(bands)}."
    if evenness.greys.pooled_scatter is None:
        yield "No level was repeated, so noise cannot be told from faults."
    else:
        yield f"Repeats scatter by {evenness.greys.pooled_scatter:.2f} L*."
