"""The colours of a tolerance sheet: the nearest that the device can show, and its neighbours."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.colour import shifts
from chartgen.colour.centre import Centre
from chartgen.colour.chromaticity import is_real
from chartgen.colour.conversions import to_d50_lab, to_lab, to_lch
from chartgen.colour.directions import CHROMA, HUE, LCH_AXES, LIGHTNESS, RG, YB, Direction
from chartgen.colour.models.model import Model
from chartgen.colour.series import has_hue, series_at_steps
from chartgen.devices.inks import within_ink_limit
from chartgen.devices.reproduction import Reproduction
from chartgen.errors import UndefinedError
from chartgen.layout.context import Context
from chartgen.layout.samples import samples_of
from chartgen.scene.notes import Around, Sample, Stepped
from chartgen.support.words import Words

# --- The colour that a device can show that is nearest to one that it cannot, as a model counts.

Distances = Callable[[Floats], Floats]  # from the aim, for rows of device values

_GRID_LEVELS = 6
_FIRST_STRIDE = 0.05  # in device values
_LAST_STRIDE = 1e-4
_MOST_ROUNDS = 150
_SHARES_OF_GREY = np.geomspace(1e-3, 1, 60)


class Shown(NamedTuple):
    """A colour on a device."""

    XYZ: Floats
    values: Floats  # as the file holds them
    miss: float  # how far it is from the colour that was asked for; 0 if that is in gamut


def nearest_shown(reproduction: Reproduction, model: Model, centre: Centre) -> Shown:
    """The centre itself if it is in gamut.

    What a device makes of a colour outside its gamut is near in its own terms, and often far in the model's.
    """
    (clipped,), (in_gamut,) = reproduction.encode(centre.XYZ[None], near=centre.inks)
    if in_gamut:
        return Shown(centre.XYZ, clipped, miss=0)
    nearest = _search(reproduction, model, centre.XYZ, clipped, ink_limit=np.inf)
    if reproduction.device.space == "cmyk":  # that mixture may have had more ink than the press allows
        within_limit = _search(reproduction, model, centre.XYZ, clipped, ink_limit=most_ink(reproduction))
        nearest = min(nearest, within_limit, key=lambda shown: shown.miss)
    # From there, the device may find the colour after all.
    (values,), (in_gamut,) = reproduction.encode(centre.XYZ[None], near=nearest.values)
    return Shown(centre.XYZ, values, miss=0) if in_gamut else nearest


def most_ink(reproduction: Reproduction) -> float:
    """The sum of the inks in a press's darkest black, such as 3.0 for 300 %."""
    return float(reproduction.encode(np.zeros((1, 3))).values.sum())


def _search(reproduction: Reproduction, model: Model, aim: Floats, start: Floats, ink_limit: float) -> Shown:
    """From the nearest in CIELAB, on to the model's nearest on that side of the gamut.

    CIEDE2000 is made for small differences. Over the whole gamut, it finds a dull slate nearest to a vivid blue.
    """
    device = reproduction.device
    white = reproduction.surround.white

    def light(values: Floats) -> Floats:
        return np.maximum(reproduction.light(device.confined(values)), 0)

    def in_cielab(values: Floats) -> Floats:
        return floats(np.linalg.norm(to_lab(light(values), white) - to_lab(aim, white), axis=1))

    def in_model(values: Floats) -> Floats:
        return np.nan_to_num(model.steps(aim, light(values)), nan=np.inf)

    mixtures = list(product(np.linspace(0, 1, _GRID_LEVELS), repeat=len(start)))
    grid = _within_ink_limit(np.vstack([start, floats(mixtures)]), ink_limit)
    values = _descend(in_cielab, grid[in_cielab(grid).argmin()], ink_limit)
    values = _descend(in_model, values, ink_limit)
    XYZ, held = _within_gamut(reproduction, device.confined(values[None])[0])
    return Shown(XYZ, held, float(model.steps(aim, XYZ)))


def _within_ink_limit(rows: Floats, ink_limit: float) -> Floats:
    """Black stays, and the coloured inks give way."""
    return within_ink_limit(rows, ink_limit) if np.isfinite(ink_limit) else rows


def _descend(distances: Distances, start: Floats, ink_limit: float) -> Floats:
    """A pattern search, which needs no slopes: move to the best neighbour, or halve the stride if there is none."""
    moves = floats(list(product((0, -1, 1), repeat=len(start))))  # the first stays where it is
    values = start
    stride = _FIRST_STRIDE
    for _ in range(_MOST_ROUNDS):
        trials = _within_ink_limit(np.clip(values + stride * moves, 0, 1), ink_limit)
        delta_e = distances(trials)
        if delta_e.min() < delta_e[0] - 1e-5:
            values = trials[delta_e.argmin()]
        elif stride > _LAST_STRIDE:
            stride /= 2
        else:
            break
    return values


def _within_gamut(reproduction: Reproduction, values: Floats) -> tuple[Floats, Floats]:
    """The colour of these values, and what the file holds for it.

    A device does not use every mixture: it limits the ink, and may know only what was measured. Then the colour
    moves towards the surround's grey until the device has it.
    """
    XYZ = np.maximum(reproduction.light(values), 0)
    (held,), (in_gamut,) = reproduction.encode(XYZ[None], near=values)
    if in_gamut:
        return XYZ, held
    # Cube roots make the shares about even to the eye.
    inwards = (np.cbrt(XYZ) + np.outer(_SHARES_OF_GREY, np.cbrt(reproduction.surround.grey) - np.cbrt(XYZ))) ** 3
    all_held, all_in_gamut = reproduction.encode(inwards, near=values)
    first = all_in_gamut.argmax()
    return inwards[first], all_held[first]


# --- A colour's neighbours at each step, in both senses of three directions.


class HeadedDirection(NamedTuple):
    """A direction as the sheet heads it."""

    direction: Direction
    heading: Words
    falling: Words
    rising: Words

    def coordinate(self, Lab: Floats) -> float:
        L, a, b = Lab
        _, C, h = to_lch(Lab)
        return float({LIGHTNESS: L, CHROMA: C, HUE: h, RG: a, YB: b}[self.direction])


_LIGHTNESS = HeadedDirection(LIGHTNESS, Words("Lightness $L^*$"), shifts.DARKER, shifts.LIGHTER)
_CHROMA = HeadedDirection(CHROMA, Words("Chroma $C^*$"), shifts.GREYER, shifts.PURER)
_RED_GREEN = HeadedDirection(RG, Words("Red–green $a^*$"), shifts.GREENER, shifts.REDDER)
_YELLOW_BLUE = HeadedDirection(YB, Words("Yellow–blue $b^*$"), shifts.BLUER, shifts.YELLOWER)
_HUE_HEADING = Words("Hue $h$")


def axes_for(model: Model, XYZ: Floats, largest_step: float) -> tuple[HeadedDirection, ...]:
    """A grey has no hue, and a near-grey too little chroma for the steps. What strays there is the colour cast."""
    model.check_direction(CHROMA)
    _, chroma, hue = to_lch(to_d50_lab(XYZ, model.surround.white))
    if not has_hue(XYZ, model.surround) or (chroma < shifts.NEAR_GREY and not _has_room(model, XYZ, largest_step)):
        return _LIGHTNESS, _RED_GREEN, _YELLOW_BLUE
    return _LIGHTNESS, _CHROMA, HeadedDirection(HUE, _HUE_HEADING, shifts.hue_word(hue, -1), shifts.hue_word(hue, 1))


def _has_room(model: Model, XYZ: Floats, step: float) -> bool:
    return all(is_real(_both_senses(model, direction, XYZ, [step])).all() for direction in LCH_AXES[1:])


def _both_senses(model: Model, direction: Direction, XYZ: Floats, steps: Sequence[float]) -> Floats:
    """The two neighbours at each step; NaN where there is no such colour, as beside pure black."""
    try:
        return series_at_steps(model, direction, XYZ, 3, steps)[:, ::2]
    except UndefinedError:
        return np.full((len(steps), 2, 3), np.nan)


def triples(
    context: Context, model: Model, direction: Direction, centre: Shown, steps: Sequence[float], around: Around
) -> list[list[Sample]]:
    """For each of the rising `steps`, the colour between its two neighbours."""
    pairs = _both_senses(model, direction, centre.XYZ, steps)
    # As one series, they get like mixtures of ink, and so drift together on a real press.
    in_order = np.vstack([pairs[::-1, 0], centre.XYZ, pairs[:, 1]])
    samples = samples_of(context, in_order, near=centre.values)
    middle = len(steps)
    own = samples[middle]._replace(paint=context.paint(centre.values), in_gamut=True)  # the same in every triple
    rows = []
    for distance, step in enumerate(steps, start=1):
        series = Stepped(direction.name, step, model, around)
        triple = (samples[middle - distance], own, samples[middle + distance])
        rows.append([sample._replace(series=series) for sample in triple])
    return rows
