"""A sketch of the three directions: the chromaticity plane, with the luminance axis through it."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from chartgen.layout.blocks import Block, Content, check_width
from chartgen.layout.context import Context
from chartgen.layout.panel import Panel
from chartgen.scene.items import Box, Item, Point, Shape, Stroke
from chartgen.scene.shapes import circle, line, polyline
from chartgen.support.words import Words
from chartgen.typesetting.lettering import Align

Place = tuple[float, float, float]  # along a, b and Y, with the rim of the plane at 1

_DEPTH = (0.5, 0.42)  # how far right and up the axis b leads, in an oblique view
_AXIS_HEIGHT = 0.72  # of the axis Y, above the plane
_SWATCH = 4.5  # its radius
_EXAMPLE_HUE = math.radians(48)
_LOWEST = 100.0
_NARROWEST = 26.0  # ems of its labels


class _End(NamedTuple):
    place: Place
    rgb: tuple[float, float, float]  # a reminder of the colour's name, and no test colour
    label: Words
    side: Align  # on which the label ends


_ENDS = (
    _End((1, 0, 0), (0.85, 0.2, 0.3), Words("RG: red, $a$"), "left"),
    _End((-1, 0, 0), (0.0, 0.62, 0.5), Words("green", context="a direction"), "right"),
    _End((0, 1, 0), (0.95, 0.85, 0.15), Words("YB: yellow, $b$"), "left"),
    _End((0, -1, 0), (0.25, 0.35, 0.85), Words("blue", context="a direction"), "right"),
    _End((0, 0, 1), (1, 1, 1), Words("WN: white, $Y$"), "right"),
    _End((0, 0, -1), (0, 0, 0), Words("black", context="a direction"), "left"),
)


class DirectionsPanel(Panel, frozen=True, kw_only=True):
    hue_angle: bool = False

    def content(self, context: Context, room: Box) -> Content:
        check_width("the sketch of the directions", _NARROWEST * context.small, room, context)
        sketch = Block(min(_LOWEST, 0.6 * room.height), partial(self._draw, context), stretch=room.height)
        return Content(Words("The three directions"), [sketch])

    def _draw(self, context: Context, box: Box) -> Iterator[Item]:
        view = _View(context, box)
        ink = context.ink
        rim = polyline(view.arc(1, math.tau), closed=True)
        yield Shape((rim,), context.tint(0.92, 0.92, 0.92) if ink == context.black else context.tint(0.2, 0.2, 0.2))
        if self.hue_angle:
            yield from _hue_angle(context, view)
        for end in _ENDS:
            x, y = view.point(end.place)
            yield line(view.centre, (x, y), ink, 0.7)
            yield from _swatch(context, (x, y), end.rgb)
            away = _SWATCH + 3 if end.side == "left" else -_SWATCH - 3
            yield from context.line(end.label, context.small).centred_on(x + away, y, ink, end.side)
        yield from _swatch(context, view.centre, (0.5, 0.5, 0.5))


class _View:
    """An oblique view that fits a box, with room for the labels."""

    def __init__(self, context: Context, box: Box) -> None:
        widest_label = context.line(_ENDS[0].label, context.small).width
        across = box.width / 2 - widest_label - 2 * _SWATCH
        up = (box.height / 2 - _SWATCH - 3) / _AXIS_HEIGHT
        self.centre = box.centre
        self._across = min(across, 1.5 * up)
        self._up = min(up, 1.3 * across)

    def point(self, place: Place) -> Point:
        a, b, Y = place
        x, y = self.centre
        return x + self._across * (a + _DEPTH[0] * b), y - self._up * (_DEPTH[1] * b + _AXIS_HEIGHT * Y)

    def in_plane(self, radius: float, hue: float) -> Point:
        return self.point((radius * math.cos(hue), radius * math.sin(hue), 0))

    def arc(self, radius: float, up_to_hue: float) -> list[Point]:
        return [self.in_plane(radius, hue) for hue in np.linspace(0, up_to_hue, 73)]


def _swatch(context: Context, centre: Point, rgb: tuple[float, float, float]) -> list[Item]:
    outline = circle(centre, _SWATCH)
    return [Shape((outline,), context.tint(*rgb)), Stroke(outline._replace(closed=False), context.ink, 0.4)]


def _hue_angle(context: Context, view: _View) -> Iterator[Item]:
    yield line(view.centre, view.in_plane(1, _EXAMPLE_HUE), context.ink, 0.5, dash=(2.0, 1.4))
    yield Stroke(polyline(view.arc(0.55, _EXAMPLE_HUE)), context.ink, 0.5)
    yield from context.line("$h$", context.small).centred_on(*view.in_plane(0.66, _EXAMPLE_HUE / 2), context.ink)
