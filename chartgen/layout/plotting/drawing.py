"""Draws a figure as blocks of a panel."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chartgen.arrays import Floats
from chartgen.layout.blocks import Block, check_width
from chartgen.layout.context import Context
from chartgen.layout.plotting.figure import Band, Curve, Figure, Note, Style
from chartgen.layout.plotting.frame import Frame
from chartgen.layout.plotting.labels import Labeller
from chartgen.scene.items import Box, Item, Paint, Patch, Point, Shape, Stroke
from chartgen.scene.shapes import circle, polar, polyline
from chartgen.typesetting.lettering import Lettering

# --- How curves are told apart: by colour, and by dash and marker for a print in grey.

# After the page's ink come these of M. Okabe and K. Ito, which most colour-blind readers tell apart.
_COLOURS = (
    (0, 0.447, 0.698),
    (0.835, 0.369, 0),
    (0, 0.62, 0.451),
    (0.8, 0.475, 0.655),
    (0.9, 0.62, 0),
)
_DASHES = ((), (4.0, 1.6), (1.2, 1.2), (5.0, 1.3, 1.2, 1.3), (8.0, 2.0))
_CORNERS = (0, 4, 3, 5)
_MARKER_RADIUS = 1.5


class Pen(NamedTuple):
    paint: Paint
    width: float
    dash: tuple[float, ...]
    corners: int  # of its marker; 0 for a dot

    def stroke(self, points: list[Point]) -> Item:
        return Stroke(polyline(points), self.paint, self.width, self.dash)

    def marker(self, at: Point, radius: float = _MARKER_RADIUS) -> Item:
        if not self.corners:
            return Shape((circle(at, radius),), self.paint)
        angles = (math.pi / 2 + math.tau * corner / self.corners for corner in range(self.corners))
        points = [polar(at, 1.3 * radius, angle) for angle in angles]  # further out, to look as large as a dot
        return Shape((polyline(points, closed=True),), self.paint)


def pen(context: Context, number: int, style: Style = "line") -> Pen:
    turn = number % (len(_COLOURS) + 1)
    paint = context.tint(*_COLOURS[turn - 1]) if turn else context.ink
    corners = _CORNERS[number % len(_CORNERS)]
    if style == "guide":
        return Pen(paint, width=0.4, dash=(2.0, 1.4), corners=0)
    if style == "both":
        return Pen(paint, width=0.5, dash=(), corners=corners)
    return Pen(paint, width=0.95, dash=_DASHES[number % len(_DASHES)], corners=corners)


# --- Cuts a curve to the plot's area.

_REACH = 1e6  # keeps the arithmetic finite for a point far outside


def inside(points: Floats) -> Floats:
    """Those of `points` that lie in the unit square."""
    return points[np.all((points >= -1e-9) & (points <= 1 + 1e-9), axis=1)]


def clipped(points: Floats) -> Iterator[Floats]:
    """The parts of a polyline that lie in the unit square. A point with NaN breaks it."""
    if len(inside(points)) == len(points) > 1:
        yield points
        return
    part: list[Floats] = []
    for start, end in pairwise(np.clip(points, -_REACH, _REACH)):
        enters, leaves = _shares_inside(start, end)
        if enters < leaves:
            if not part:
                part.append(start + enters * (end - start))
            part.append(start + leaves * (end - start))
        ends_inside = enters < leaves and leaves == 1
        if part and not ends_inside:
            yield np.array(part)
            part = []
    if part:
        yield np.array(part)


def _shares_inside(start: Floats, end: Floats) -> tuple[float, float]:
    """Where a segment enters and leaves the square, as shares of its length (Liang and Barsky)."""
    enters = 0.0
    leaves = 1.0
    for origin, change in zip(start.tolist(), (end - start).tolist(), strict=True):
        if np.isnan(change) or (change == 0 and not 0 <= origin <= 1):
            return 1, 0  # it is never inside
        if change:
            near, far = sorted((-origin / change, (1 - origin) / change))
            enters = max(enters, near)
            leaves = min(leaves, far)
    return enters, leaves


# --- The error bars of a curve, as lines on the page.

_HALF_CAP = 1.6
_BEYOND_THE_LOW_END = -1.0  # as a share of the axis


def error_bars(frame: Frame, curve: Curve) -> Iterator[Floats]:
    """Each bar and each cap, cut to the plot. A bar that leaves the plot has no cap on that side."""
    centres = frame.shares(curve.x, curve.y)
    if curve.x_error is not None:
        below, above = curve.x_error
        cap = np.array([0, _HALF_CAP / frame.area.height])
        for reach in (-below, above):
            yield from _half_bars(frame, centres, frame.shares(curve.x + reach, curve.y), reach, cap)
    if curve.y_error is not None:
        below, above = curve.y_error
        cap = np.array([_HALF_CAP / frame.area.width, 0])
        for reach in (-below, above):
            yield from _half_bars(frame, centres, frame.shares(curve.x, curve.y + reach), reach, cap)


def _half_bars(frame: Frame, centres: Floats, ends: Floats, reach: Floats, cap: Floats) -> Iterator[Floats]:
    has_bar = np.isfinite(centres).all(axis=1) & np.isfinite(reach) & (reach != 0)
    ends = np.nan_to_num(ends, nan=_BEYOND_THE_LOW_END)  # a logarithmic axis has no place for 0 or less
    for centre, end in zip(centres[has_bar], ends[has_bar], strict=True):
        for line in ([centre, end], [end - cap, end + cap]):
            yield from map(frame.points, clipped(np.array(line)))


# --- Draws a figure as blocks of a panel.

_LOWEST = 95.0
_LOWEST_COMPACT = 50.0
_KEY_LENGTH = 17.0  # of the piece of curve in the legend
_KEY_TO_LABEL = 3.0
_BETWEEN_KEYS = 9.0
_ERROR_BAR_WIDTH = 0.55
_SOLID_WIDTH = 0.7
_MANY_MARKERS = 60  # from here they are small, and labels may cover them
_LABEL_PLACES = (0.85, 0.7, 0.95, 0.5, 0.3, 0.1)  # shares of a curve's length, the best first


class _Key(NamedTuple):
    """An entry of the legend."""

    indent: float
    style: Style
    pen: Pen
    label: Lettering


def figure_blocks(context: Context, figure: Figure, room: Box) -> list[Block]:
    pens = [_pen_of(context, curve) for curve in figure.curves]
    lowest = _LOWEST_COMPACT if figure.compact else _LOWEST
    plot = Block(min(lowest, 0.5 * room.height), partial(_draw, context, figure, pens), stretch=5 * room.height)
    if not figure.legend:
        return [plot]
    return [*_legend(context, figure, pens, room), plot]


def _pen_of(context: Context, curve: Curve) -> Pen:
    own = pen(context, curve.pen, curve.style)
    return own._replace(width=_SOLID_WIDTH, dash=()) if curve.solid else own


def _legend(context: Context, figure: Figure, pens: list[Pen], room: Box) -> Iterator[Block]:
    rows: list[list[_Key]] = []
    indent = 0.0
    for curve, own in zip(figure.curves, pens, strict=True):
        label = context.line(curve.label, context.small)
        if not label.marks:
            continue
        width = _KEY_LENGTH + _KEY_TO_LABEL + label.width
        check_width("a legend", width, room, context)
        if not rows or indent + width > room.width:
            rows.append([])
            indent = 0
        rows[-1].append(_Key(indent, curve.style, own, label))
        indent += width + _BETWEEN_KEYS
    for row in rows:
        yield Block(1.45 * context.small, partial(_draw_legend_row, context, row), keep=True)


def _draw_legend_row(context: Context, row: list[_Key], box: Box) -> Iterator[Item]:
    y = box.centre[1] - 0.5
    for key in row:
        left = box.x + key.indent
        if key.style != "markers":
            yield key.pen.stroke([(left, y), (left + _KEY_LENGTH, y)])
        if key.style in ("markers", "both"):
            yield key.pen.marker((left + _KEY_LENGTH / 2, y))
        yield from key.label.at(left + _KEY_LENGTH + _KEY_TO_LABEL, y + 0.27 * context.small, context.ink)


def _draw(context: Context, figure: Figure, pens: list[Pen], box: Box) -> list[Item]:
    frame = Frame(context, figure, box)
    labeller = Labeller(frame.area)
    items: list[Item] = []
    for band in figure.bands:
        items += _band(context, frame, band)
    items += frame.grid()
    for curve, own in zip(figure.curves, pens, strict=True):
        items += _curve(frame, curve, own, labeller)
    items += _notes(context, frame, figure.notes, labeller)
    if not figure.legend:
        for curve, own in zip(figure.curves, pens, strict=True):
            items += _label_beside(context, frame, curve, own, labeller)
    return items + frame.axes()


def _band(context: Context, frame: Frame, band: Band) -> list[Item]:
    scale = frame.x if band.axis == "x" else frame.y
    shares = np.nan_to_num(scale.share([band.low, band.high]))  # on a logarithmic axis, 0 is its low end
    low, high = np.clip(shares, 0, 1).tolist()
    if high <= low:
        return []
    area = frame.area
    if band.axis == "x":
        box = area.trimmed(left=low * area.width, right=(1 - high) * area.width)
    else:
        box = area.trimmed(bottom=low * area.height, top=(1 - high) * area.height)
    grey = band.grey if context.ink == context.black else 1 - band.grey  # white ink needs a dark band
    return [Patch(box, context.tint(grey, grey, grey))]


def _curve(frame: Frame, curve: Curve, own: Pen, labeller: Labeller) -> Iterator[Item]:
    thin = own._replace(width=_ERROR_BAR_WIDTH, dash=())
    for piece in error_bars(frame, curve):
        labeller.avoid(piece)
        yield thin.stroke(_tuples(piece))
    if curve.style != "markers":
        for part in clipped(frame.shares(curve.x, curve.y)):
            points = frame.points(part)
            labeller.avoid(points, curve)
            yield own.stroke(_tuples(points))
    if curve.style in ("markers", "both"):
        yield from _markers(_visible_points(frame, curve.x, curve.y), own, labeller)


def _markers(points: list[Point], own: Pen, labeller: Labeller) -> list[Item]:
    if len(points) >= _MANY_MARKERS:
        return [own.marker(point, radius=0.9) for point in points]
    for point in points:
        labeller.avoid(np.array([point]))
    return [own.marker(point) for point in points]


def _notes(context: Context, frame: Frame, notes: Sequence[Note], labeller: Labeller) -> Iterator[Item]:
    placed = [(note, point) for note in notes for point in _visible_points(frame, [note.x], [note.y])]
    for _, point in placed:
        labeller.avoid(np.array([point]))
    for note, point in placed:
        if note.dot:
            yield pen(context, 0).marker(point, radius=1.3)
        if note.text:
            rivals = [other for _, other in placed if other != point]
            yield from labeller.place_at(context.line(note.text, context.small), point, rivals, context.ink)


def _label_beside(context: Context, frame: Frame, curve: Curve, own: Pen, labeller: Labeller) -> list[Item]:
    points = _visible_points(frame, curve.x, curve.y)
    if not (curve.label and points):
        return []
    anchors = [points[int(share * (len(points) - 1))] for share in _LABEL_PLACES]
    return labeller.place(context.line(curve.label, context.small), anchors, own.paint, curve)


def _visible_points(frame: Frame, x: ArrayLike, y: ArrayLike) -> list[Point]:
    return _tuples(frame.points(inside(frame.shares(x, y))))


def _tuples(points: Floats) -> list[Point]:
    return [(x, y) for x, y in points.tolist()]
