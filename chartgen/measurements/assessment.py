"""Judges a grey scale: its steps, its range, its cast, and how far it lies from an aim."""

from typing import Literal, NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colorimetry import lab
from chartgen.colorimetry.adaptation import bradford
from chartgen.colorimetry.surround import WHITE_LUMINANCE
from chartgen.errors import warn
from chartgen.measurements.greys import GreyScale
from chartgen.models import gsdf
from chartgen.models.aims import Aim, AimName
from chartgen.models.labjnd import Labjnd

Verdict = Literal["ok", "lost", "reversed", "uncertain"]
GSDF_BANDS = (10, 20)  # percent, after AAPM TG18 and TG270
_SIGMAS = 3  # a scale has dozens of steps, and two would blame the device for one in forty


class Assessment(NamedTuple):
    greys: GreyScale
    aim: Aim
    jnd: Floats  # of each grey, from the device's black
    deviation: Floats  # of each grey from the aim, in the aim's unit
    cast: Floats | None  # RG and YB of each grey against the white's chromaticity, in JND
    aimed_steps: Floats  # in JND
    step_noise: Floats  # the standard error of each step, in JND
    step_error: Floats  # of each step against its aim, in percent; for GSDF, of its contrast
    verdicts: list[Verdict]
    errors: Floats  # what a tolerance is held against: the deviations, or for GSDF the step errors
    error_noise: Floats  # how much of each noise could explain

    @property
    def lightness(self) -> Floats:
        return lab.lightness(self.greys.Y)

    @property
    def contrast(self) -> float | None:
        return float(100 / self.greys.Y[0]) if self.greys.Y[0] > 0 else None

    @property
    def tolerance_unit(self) -> str:
        return "% in contrast" if self.aim.name == "gsdf" else self.aim.unit


def aim_for(greys: GreyScale, name: AimName, black_Y: float) -> Aim:
    luminance = float(np.clip(greys.white_luminance or WHITE_LUMINANCE, 1, 10_000))
    if name == "gsdf" and greys.white_luminance is None:
        warn(f"the file gives no luminance in cd/m2; white is taken as {luminance:g} (see --white-luminance)")
    if name == "gsdf" and not (black_Y * luminance / 100 >= gsdf.DARKEST and luminance <= gsdf.BRIGHTEST):
        warn(f"GSDF covers {gsdf.DARKEST} to {gsdf.BRIGHTEST:g} cd/m2; greys beyond count as that limit")
    return Aim(name, float(black_Y), luminance)


def assess(greys: GreyScale, aim_name: AimName, model: Labjnd) -> Assessment:
    if greys.short_range:
        warn(f"{greys.short_range}; their ends stand in for black and white")
    aim = aim_for(greys, aim_name, greys.Y[0])
    aimed = aim.Y_at((greys.levels - greys.levels[0]) / np.ptp(greys.levels))
    one_error_up = lab.luminance(lab.lightness(greys.Y) + greys.standard_error)
    jnd = model.lightness(greys.Y)
    step_noise = _between(model.lightness(one_error_up) - jnd)
    aimed_jnd = np.diff(model.lightness(aimed))
    verdicts = list(map(_verdict, np.diff(jnd), aimed_jnd, _SIGMAS * step_noise))
    deviation, noise = aim.scale(greys.Y) - aim.scale(aimed), aim.scale(one_error_up) - aim.scale(greys.Y)
    aimed_steps = np.maximum(np.diff(aim.scale(aimed)), 1e-12)
    if aim_name == "gsdf":
        step_error = 100 * (_contrast(np.maximum(greys.Y, aim.darkest_Y)) / np.maximum(_contrast(aimed), 1e-12) - 1)
        errors, error_noise = step_error, 100 * _between(noise) / aimed_steps
    else:
        step_error = 100 * (np.diff(aim.scale(greys.Y)) / aimed_steps - 1)
        errors, error_noise = deviation, noise
    return Assessment(
        greys,
        aim,
        jnd - jnd[0],
        deviation,
        _cast(greys, model),
        aimed_jnd,
        step_noise,
        step_error,
        verdicts,
        np.abs(errors),
        _SIGMAS * error_noise,
    )


def _between(errors: Floats) -> Floats:
    return np.hypot(errors[1:], errors[:-1])


def _contrast(Y: Floats) -> Floats:
    return 2 * np.diff(Y) / np.maximum(Y[1:] + Y[:-1], 1e-12)


def _verdict(step: float, aimed: float, noise: float) -> Verdict:
    """A step is lost if it is invisible and under half its aim. Noise may leave that open."""
    least = min(1, aimed / 2)
    if step < -noise - 1e-9:
        return "reversed"
    if step < least and step + noise < aimed / 2:
        return "lost"
    return "uncertain" if step < min(least + noise, aimed / 2) else "ok"


def _cast(greys: GreyScale, model: Labjnd) -> Floats | None:
    if greys.XYZ is None or not np.all(greys.XYZ[-1] > 1):
        return None
    white = model.surround.white
    seen = np.maximum(greys.XYZ @ bradford(greys.XYZ[-1], white).T, 0)
    return floats(np.column_stack(model.chromatic_steps(np.outer(seen[:, 1], white / 100), seen)))
