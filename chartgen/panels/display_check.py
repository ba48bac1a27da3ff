"""The screens of the display check, as pages. The viewer runs the same rings blind, one at a time."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from chartgen.arrays import floats
from chartgen.colour.surround import GREY_Y
from chartgen.layout.blocks import Block, Content, Drawn, draw_stack, height_of, paragraph, prose
from chartgen.layout.context import Context
from chartgen.layout.one_to_one import code_paint, draw_pattern
from chartgen.layout.panel import Panel
from chartgen.layout.settings import ChartSettings
from chartgen.panels.display import CURVES, draw_curve_fields
from chartgen.panels.printer_check import trials_by_column
from chartgen.panels.threshold_test import Background, ring_colour, ring_of, ring_shape
from chartgen.psychophysics import ring_check
from chartgen.psychophysics.ring_check import DISPLAY_FAULTS, HIGHLIGHTS, MIDTONES, RINGS, SHADOWS, rings_needed
from chartgen.psychophysics.trials import identifier
from chartgen.scene.items import Box, Item, Paint, Patch, Shape
from chartgen.scene.notes import Ring
from chartgen.scene.shapes import landolt_ring
from chartgen.support.words import Words

Screen = Literal["path", "curve", "shadows", "midtones", "highlights", "colours", "light", "dark", "ramps", "verdict"]


class Zone(NamedTuple):
    """A screen with rings."""

    columns: str
    code: int  # of the screen around their fields, to which the eye adapts
    title: Words


ZONES = {
    "shadows": Zone(SHADOWS, 0, Words("Shadows")),
    "midtones": Zone(MIDTONES, 118, Words("Middle tones")),
    "highlights": Zone(HIGHLIGHTS, 255, Words("Highlights")),
    "colours": Zone("HI", 118, Words("Colours")),
}
EVEN_CODES = {"light": 200, "dark": 40}
RAMP_CODES = (30, 70)  # few enough for each to be a wide band, and dark, where a band shows most
QUESTIONS = {
    "path": Words("Both squares should be even, without bands or waves, and about as light as the grey around them."),
    "curve": Words("Step back until the lines blur. In which of the three blocks do both squares vanish?"),
    "light": Words("This light grey should be even up to the edges, without clouds, tints or spots."),
    "dark": Words("This dark grey should be even too, without glowing corners or spots."),
    "ramps": Words("The upper ramp should be smooth and grey. The lower may show faint, even steps."),
}

_MODEL = "labjnd"
# Video range ends at the codes 16 and 235. These grounds lie just beyond, and their rings still further out.
_OUTERMOST_CODES = {"A": 14.25, "G": 237.25}
_GROUND_Y = {"B": 1.5, "C": 8.5, "D": GREY_Y, "E": 34.0, "F": 57.0}
_WEAKEST_LEVEL = 0.1
_MARGIN = 14.0
_TEXT_SIZE = 12.0
_RAMP_PATCHES = 320

_COUNT = Words("In each row, note the number of the last ring whose gap you can point to. The last page has the key.")
_GIVE_GAMMA = Words("If that is not sRGB, make these pages anew with --gamma.")
_KEY = Words("Key: where the gaps are")
_RULE = Words(
    "Take the middle one of your numbers for C, D and E. It should be at least <fewest>. A and B may fall short "
    "of it by <shadows>, down to <least_shadows>, and C to G by <others>, down to <least_others>. "
    "chartgen score applies this rule to the table that came with these pages."
)
_REMEDY = Words("- **If <meaning>:** <remedy>")


class CheckScreen(Panel, frozen=True, kw_only=True):
    screen: Screen

    shrinks: ClassVar[bool] = False
    blind: ClassVar[bool] = True

    def patch_count(self, settings: ChartSettings) -> int:
        return RINGS * len(ZONES[self.screen].columns) if self.screen in ZONES else 0

    def test_name(self, context: Context) -> str:
        trials = [trial for column in trials_by_column(context).values() for trial in column]
        return ring_check.DISPLAY_PREFIX + identifier(trials, context.reproduction.identity())[1:]

    def content(self, context: Context, room: Box) -> Content:
        if self.screen in ZONES:
            zone = ZONES[self.screen]
            text = [Words("**<sign>:** <meaning>").format(sign=zone.title, meaning=_COUNT)]
            return _screen(context, room, zone.code, text, partial(_draw_zone, context, zone))
        if self.screen == "verdict":
            return _screen(context, room, 255, [Words("**<text>**").format(text=_KEY)], partial(_draw_verdict, context))
        text = [QUESTIONS[self.screen], *([_GIVE_GAMMA] if self.screen == "curve" else [])]
        code, draw = {
            "path": (188, _draw_path),
            "curve": (0, _draw_curves),
            "ramps": (RAMP_CODES[0], _draw_ramps),
        }.get(self.screen, (EVEN_CODES.get(self.screen, 0), lambda context, box: ()))
        return _screen(context, room, code, text, partial(draw, context))


def _screen(
    context: Context, room: Box, code: int, text: list[Words], draw: Callable[[Box], Iterable[Drawn]]
) -> Content:
    """One grey from edge to edge, a sentence on top, and under that the test."""
    on_screen = _on_grey(context, code)
    lines = paragraph(on_screen, " ".join(map(context.say, text)), room.width - 2 * _MARGIN, _TEXT_SIZE)

    def draw_screen(box: Box) -> list[Drawn]:
        inner = box.inset(_MARGIN)
        test = inner.trimmed(top=height_of(lines) + _MARGIN)
        return [Patch(box, code_paint(context, code)), *draw_stack(lines, inner._replace(height=0)), *draw(test)]

    return Content("", [Block(room.height, draw_screen)])


def _on_grey(context: Context, code: float) -> Context:
    """With an ink that is legible on this code, and does not dazzle."""
    return replace(context, on_surround=False, on_black=code < 70)


# --- The rings.


def _Y_of(context: Context, code: float) -> float:
    reproduction = context.reproduction
    return float(reproduction.light(reproduction.device.from_rgb(floats([[code / 255] * 3])))[0, 1])


def _rings(context: Context, letter: str) -> list[Ring]:
    """Those of the outermost columns run towards black or white, and the strongest can go no further than that."""
    model = context.model(_MODEL)
    grey = context.surround.white / 100
    trials = trials_by_column(context).get(letter, [])
    Y = _GROUND_Y.get(letter, GREY_Y) + (_Y_of(context, 0) if letter in SHADOWS else 0)
    if letter in _OUTERMOST_CODES:
        rises = letter in HIGHLIGHTS
        Y = min(_Y_of(context, _OUTERMOST_CODES[letter]), 90)
        end = 100 if rises else _Y_of(context, 0)
        room = max(math.floor(100 * float(model.steps(grey * Y, grey * end))) / 100, _WEAKEST_LEVEL)
        trials = [trial._replace(level=min(trial.level, room), rising=rises) for trial in trials]
    ground = context.colour(grey * Y)
    behind = Background(grey * Y, np.array(ground.values), ground)
    rings = [ring_of(trial, *ring_colour(context, model, behind, trial)) for trial in trials]
    return [ring._replace(column=letter, behind=ground) for ring in rings]


def _draw_zone(context: Context, zone: Zone, box: Box) -> Iterator[Item]:
    for letter, band in zip(zone.columns, box.rows(len(zone.columns), _MARGIN), strict=True):
        yield from _draw_column(context, _rings(context, letter), band, _on_grey(context, zone.code).ink)


def _draw_column(context: Context, rings: list[Ring], band: Box, ink: Paint) -> Iterator[Item]:
    """Lettering stays outside the field, since it would outshine the rings."""
    if not rings:
        return
    across = RINGS if band.width > 3 * band.height else 6
    lines = math.ceil(RINGS / across)
    pitch = min((band.width - _MARGIN) / across, band.height / lines - _MARGIN)
    field = band.trimmed(left=_MARGIN).middle(across * pitch, lines * (pitch + _MARGIN))
    yield from context.line(rings[0].trial[0], _TEXT_SIZE).centred_on(field.x - 9, field.y + pitch / 2, ink)
    for start, line in zip(range(0, RINGS, across), field.rows(lines), strict=True):
        strip = line._replace(height=pitch)
        assert rings[0].behind
        yield Patch(strip, rings[0].behind, is_surround=True)
        for ring, cell in zip(rings[start : start + across], strip.columns(across), strict=False):
            corner = Box(cell.x + 1, cell.y + 1, 0.2 * pitch, 0.2 * pitch)
            yield ring_shape(ring._replace(ground=corner), cell.middle(0.7 * pitch, 0.7 * pitch))
            yield from context.line(ring.trial[1:], 8).centred_on(cell.centre[0], strip.bottom + 7, ink)


# --- The other screens.


def _draw_path(context: Context, box: Box) -> list[Patch]:
    side = min(0.42 * box.width, 0.7 * box.height, 200)
    return draw_pattern(context, box.middle(2.2 * side, side), gap=0.2 * side)


def _draw_curves(context: Context, box: Box) -> Iterator[Item]:
    fields = box.middle(box.width, min(box.height - 2 * _MARGIN, box.width / 3))
    yield from draw_curve_fields(context, CURVES, fields)
    for curve, place in zip(CURVES, fields.columns(len(CURVES)), strict=True):
        name = context.line(curve.name, _TEXT_SIZE)
        yield from name.centred_on(place.centre[0], fields.bottom + _MARGIN, _on_grey(context, 0).ink)


def _draw_ramps(context: Context, box: Box) -> Iterator[Item]:
    dithered, rounded = box.rows(2, gap=4)
    first, last = RAMP_CODES
    for ramp, codes in ((dithered, np.linspace(first, last, _RAMP_PATCHES)), (rounded, np.arange(first, last + 1.0))):
        for code, place in zip(codes.tolist(), ramp.columns(len(codes)), strict=True):
            yield Patch(place, code_paint(context, code), spill=place._replace(width=ramp.right - place.x))


def _draw_verdict(context: Context, box: Box) -> Iterator[Drawn]:
    key, words = box.columns(2, 2 * _MARGIN) if box.width > box.height else box.rows(2, _MARGIN)
    on_white = _on_grey(context, 255)
    yield from _draw_key(on_white, key)
    rule = _RULE.format(
        fewest=ring_check.FEWEST_IN_THE_MIDDLE,
        shadows=RINGS - rings_needed("A", RINGS),
        least_shadows=rings_needed("A", 0),
        others=RINGS - rings_needed("G", RINGS),
        least_others=rings_needed("G", 0),
    )
    remedies = [_REMEDY.format(meaning=fault.meaning, remedy=fault.remedy) for fault in DISPLAY_FAULTS.values()]
    text = [rule, *remedies, ring_check.ORIGIN_OF_THE_RULE]
    yield from draw_stack(prose(on_white, text, words.width, 11 if box.height > 400 else 8), words._replace(height=0))


def _draw_key(context: Context, box: Box) -> Iterator[Item]:
    columns = trials_by_column(context)
    pitch = min(box.width / (RINGS + 1), box.height / (len(columns) + 1))
    for number in range(1, RINGS + 1):
        yield from context.line(str(number)).centred_on(box.x + (number + 0.5) * pitch, box.y + pitch / 2, context.ink)
    for row, (letter, trials) in enumerate(columns.items(), start=1):
        y = box.y + (row + 0.5) * pitch
        yield from context.line(letter).centred_on(box.x + pitch / 2, y, context.ink)
        for number, trial in enumerate(trials, start=1):
            yield Shape((landolt_ring((box.x + (number + 0.5) * pitch, y), 0.6 * pitch, trial.angle),), context.ink)
