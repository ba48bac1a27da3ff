"""The measured steps of a chart's own series, as an observer of the chart sees them, against their aims."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from chartgen.arrays import Flags, Floats, floats
from chartgen.colour.conversions import ICC_WHITE, bradford, to_d50_lab
from chartgen.colour.directions import BY_NAME, LCH_AXES
from chartgen.colour.models import MODELS, make_model
from chartgen.colour.models.model import Model
from chartgen.colour.surround import GREY_Y, Surround, make_surround
from chartgen.devices import is_profile
from chartgen.errors import ChartgenError, warn
from chartgen.measuring.judging.matching import ChartMatch, middles_of_colours, patches_by_series
from chartgen.measuring.judging.named_colours import JudgedColour, paper_rows
from chartgen.measuring.measurement import Measurement
from chartgen.support.manifest import Manifest, SeriesEntry
from chartgen.support.numerals import in_range
from chartgen.support.words import Words, decimal
from chartgen.tables.reading_notes import Notes, cited

# --- Takes measured XYZ to what an observer of the chart sees: its white at the surround's, and room light added.

_NEUTRAL = 1e-3  # in X/Y and Z/Y
_NO_WHITE = "neither the device's white nor a grey was measured; give the white with --white"
_WHITE_INFERRED = Words("The device’s white was not measured. It was inferred as XYZ <X> <Y> <Z> (see --white).")


def surround_of(manifest: Manifest) -> Surround:
    viewing = manifest.viewing
    if viewing is None:
        return make_surround()
    lamp = viewing.surround if viewing.surround in ("D65", "A") else viewing.white
    return make_surround(lamp, viewing.surround_y, viewing.white_luminance)


class ChartView:
    """How a manifest's chart was meant to be seen."""

    def __init__(self, match: ChartMatch, notes: Notes) -> None:
        self._notes = notes
        self._match = match
        self.surround = surround_of(match.manifest)
        self.aims = floats([patch.XYZ or (np.nan,) * 3 for patch in match.patches])
        self._is_profiled = is_profile(match.manifest.device or "")
        self._is_characterised = self._is_profiled  # its greys should be on their aims
        self._is_adapted = True
        self._white_share = 1.0  # the chart's white over the device's
        self._veil = 0.0  # room light over the chart's white
        self.is_absolute = False
        if viewing := match.manifest.viewing:
            self.is_absolute = viewing.intent == "absolute"
            self._is_characterised = self._is_profiled or viewing.linearized
            self._is_adapted = viewing.adapt
            self._white_share = in_range("white_share", viewing.white_share, 1e-6, 1)
            self._veil = in_range("flare", viewing.flare, 0, 100) / 100 / self._white_share

    def seen(self, measurement: Measurement, device_white: Floats | None, ambient: float | None) -> Floats:
        """XYZ of each sample.

        `device_white` is on the file's scale. `ambient`, in cd/m2, replaces the room light that the chart allows for.
        """
        lamp = self.surround.white
        samples = np.outer(measurement.Y, lamp / 100) if measurement.XYZ is None else measurement.XYZ
        if self.is_absolute:  # the chart has allowed for its paper
            white = lamp if measurement.XYZ is None else measurement.reference_white
        else:
            white = self._chart_white(measurement, samples, self.of_patches(samples), device_white)
        veil = self._veil if ambient is None else ambient / self._white_luminance(measurement, white)
        if self._is_profiled and self._is_adapted and not (self.is_absolute or self._emits(measurement)):
            samples = samples * ICC_WHITE / white  # relative to the paper, as a profile defines it
            white = ICC_WHITE
        adapted = samples @ bradford(white, lamp).T
        return floats(np.maximum(adapted + veil * lamp, 0) / (1 + veil))

    def of_patches(self, samples: Floats) -> Floats:
        """The mean of each patch's samples; NaN if it was not measured."""
        XYZ = np.full_like(self.aims, np.nan)
        for patch, own in self._match.samples.items():
            XYZ[patch] = samples[own].mean(axis=0)
        return XYZ

    def _emits(self, measurement: Measurement) -> bool:
        """A bare table of readings does not tell a display from a print, so the manifest comes first."""
        viewing = self._match.manifest.viewing
        if viewing and viewing.emits is not None:
            return viewing.emits
        return measurement.emits

    def _chart_white(self, measurement: Measurement, samples: Floats, XYZ: Floats, white: Floats | None) -> Floats:
        """The chart's white on the file's scale, from the device's `white` if that is known."""
        paper = set(paper_rows(measurement)).difference(*self._match.samples.values())  # unless a colour has that name
        bare = sorted(paper.union(np.flatnonzero(measurement.device.is_white()).tolist()))
        if white is None and bare:
            white = samples[bare].mean(axis=0)
        if white is None:
            white = self._inferred_white(XYZ, measurement.absolute)
            X, Y, Z = (decimal(round(value, 1)) for value in white)
            self._notes.add(_WHITE_INFERRED, X=X, Y=Y, Z=Z)
        elif measurement.XYZ is None or not self._is_adapted:
            white = self.surround.white * self._white_share * white[1] / 100
        if not np.all(white > 1e-9):
            raise ChartgenError("the device's white needs X, Y and Z above 0; give it with --white")
        return floats(white)

    def _white_luminance(self, measurement: Measurement, chart_white: Floats) -> float:
        if measurement.white_luminance:
            return measurement.white_luminance * self._white_share
        if measurement.absolute:
            return float(chart_white[1])
        warn(
            f"the file gives no luminance in cd/m2; against the ambient light, white is taken as the chart's "
            f"{self.surround.white_luminance:g} (see --white-luminance)"
        )
        return self.surround.white_luminance

    def _inferred_white(self, XYZ: Floats, absolute: bool) -> Floats:
        """A white that was not measured.

        Its chromaticity is that of the chart's greys; so is its Y, where those should be on their aims.
        """
        Y = self.aims[:, 1]
        off_neutral = np.abs(self.aims - np.outer(Y, self.surround.white / 100)).max(axis=1)
        emitted = Y * (1 + self._veil) - 100 * self._veil
        greys = (off_neutral < _NEUTRAL * Y) & (XYZ[:, 1] > 0) & (emitted > 0)
        if not greys.any() and self._is_characterised:
            return self._white_from_colours(XYZ)
        if not greys.any():
            raise ChartgenError(_NO_WHITE)
        total = XYZ[greys].sum(axis=0)
        if absolute or self._is_characterised:
            white = 100 * total / emitted[greys].sum()
        else:
            white = 100 * self._white_share * total / total[1]
        taken = " ".join(f"{value:.1f}" for value in white)
        warn(f"the device's white was not measured; from the greys it is taken as XYZ {taken} (see --white)")
        return floats(white)

    def _white_from_colours(self, XYZ: Floats) -> Floats:
        """The white under which the patches are on their aims on average. Their steps hardly depend on it."""
        lamp = self.surround.white
        usable = np.array([patch.in_gamut for patch in self._match.patches]) & (XYZ[:, 1] > 0)
        emitted = (self.aims[usable] * (1 + self._veil) - self._veil * lamp).sum(axis=0)
        if not np.all(emitted > 0):
            raise ChartgenError(_NO_WHITE)
        white = bradford(emitted, XYZ[usable].sum(axis=0)) @ lamp
        taken = " ".join(f"{value:.1f}" for value in white)
        warn(f"the device's white was not measured; from the colours it is taken as XYZ {taken} (see --white)")
        return floats(white)


# --- The measured steps of a chart's own series, against their aims.

_STANDS_IN = Words("<name> is out of gamut, and was judged against a stand-in that is <size> <unit> from it.")
_NOTICEABLE_MISS = 0.3
_LEFT_OUT = Words("Steps left out, because they touch a patch that the chart flags as out of gamut: <n> of <all>.")


class SeriesSteps(NamedTuple):
    id: str
    direction: str
    model: str
    unit: str  # of the model: JND or ΔE
    step: float
    measured: Floats  # NaN where a step could not be measured; negative where it runs backwards
    in_gamut: Flags  # of each step: both its patches are. No other can be held against the device.
    name: str | None = None  # of the colour that it is built around

    @property
    def judged(self) -> Floats:
        return self.measured[self.in_gamut & ~np.isnan(self.measured)]

    @property
    def is_complete(self) -> bool:
        return len(self.judged) == np.count_nonzero(self.in_gamut)

    @property
    def largest_error(self) -> float | None:
        return float(np.abs(self.judged - self.step).max()) if self.judged.size else None

    def as_dict(self) -> dict[str, Any]:
        lists = {"measured": self.measured.tolist(), "in_gamut": self.in_gamut.tolist()}
        return self._asdict() | lists | {"worst": self.largest_error}


def judge_chart(
    measurement: Measurement, match: ChartMatch, white: Floats | None, ambient: float | None, notes: Notes
) -> tuple[list[SeriesSteps], list[JudgedColour]]:
    """The steps of its series, and its named colours. `white` is the device's own, on the file's scale, if given."""
    if not match.manifest.series:
        return [], []
    view = ChartView(match, notes)
    if view.is_absolute and white is not None:
        warn("--white has no effect: the chart's colours are absolute, and so have the paper in them")
    samples = view.seen(measurement, white, ambient)
    colours = [] if measurement.XYZ is None else list(_named_colours(match, view, samples))
    return [] if match.is_by_colour else _series_steps(measurement, match, view, samples, notes), colours


def _named_colours(match: ChartMatch, view: ChartView, samples: Floats) -> Iterator[JudgedColour]:
    """The aim is what the sheet shows, which for a colour out of gamut is the nearest that the device has."""
    series_by_id = {series.id: series for series in match.manifest.series or ()}
    for (name, _), patches in middles_of_colours(match.manifest).items():
        series = series_by_id[match.patches[patches[0]].series or ""]
        model = _model_of(series, view.surround)
        caveat = None
        if (series.gamut_miss or 0) >= _NOTICEABLE_MISS:
            caveat = _STANDS_IN.format(name=cited(name), size=decimal(series.gamut_miss or 0, ".1f"), unit=model.unit)
        # The patches lie all over the sheet, and bands in it would cancel in their mean.
        shown = [
            JudgedColour(name, model, view.aims[patch], samples[match.samples.get(patch, [])], caveat)
            for patch in patches
        ]
        yield max(shown, key=lambda each: (each.delta_e is not None, each.delta_e or 0))


def _model_of(series: SeriesEntry, surround: Surround) -> Model:
    if series.model not in MODELS:
        raise ChartgenError(f"series {series.id} of the manifest names an unknown model")
    return make_model(series.model, surround, series.constants)


def _series_steps(
    measurement: Measurement, match: ChartMatch, view: ChartView, samples: Floats, notes: Notes
) -> list[SeriesSteps]:
    assert match.manifest.series
    members = patches_by_series(match.manifest)
    in_gamut = {series.id: _steps_in_gamut(match, members.get(series.id, [])) for series in match.manifest.series}
    _tell_of_gamut(np.concatenate(list(in_gamut.values())), notes)
    seen = view.of_patches(samples)
    results = []
    for series in match.manifest.series:
        model = _model_of(series, view.surround)
        own = members.get(series.id, [])
        XYZ = seen[own]
        steps = model.steps(XYZ[:-1], XYZ[1:])
        if series.direction != "WN" and measurement.XYZ is None:
            steps = np.full_like(steps, np.nan)  # luminance says nothing of a step in colour
        progress = _progress(series.direction, XYZ, view.aims[own], view.surround.white)
        result = SeriesSteps(
            id=series.id,
            direction=series.direction,
            model=series.model,
            unit=model.unit,
            step=series.step,
            measured=np.where(progress < 0, -steps, steps),
            in_gamut=in_gamut[series.id],
            name=series.name or None,
        )
        results.append(result)
    return results


def _steps_in_gamut(match: ChartMatch, members: list[int]) -> Flags:
    patches: Flags = np.array([match.patches[index].in_gamut for index in members], dtype=bool)
    return patches[:-1] & patches[1:]


def _tell_of_gamut(steps_in_gamut: Flags, notes: Notes) -> None:
    if steps_in_gamut.all():
        return
    if not steps_in_gamut.any():
        raise ChartgenError(
            "no step can be judged, because each touches a patch that the manifest flags as out of gamut; "
            "make the chart with another --centre or smaller steps"
        )
    notes.add(_LEFT_OUT, n=np.count_nonzero(~steps_in_gamut), all=len(steps_in_gamut))


def _progress(direction: str, XYZ: Floats, aims: Floats, white: Floats) -> Floats:
    """For each step, a number that is negative if it runs against its aim."""
    axes = partial(to_d50_lab, white=white) if BY_NAME.get(direction) in LCH_AXES else _axes
    return floats((np.diff(axes(XYZ), axis=0) * np.diff(axes(aims), axis=0)).sum(axis=1))


def _axes(XYZ: Floats) -> Floats:
    """Y and the chromaticity, each of which a series either holds or steps in."""
    Y = XYZ[:, 1:2]
    return np.hstack([Y / GREY_Y, XYZ[:, ::2] / np.maximum(Y, 1e-9)])
