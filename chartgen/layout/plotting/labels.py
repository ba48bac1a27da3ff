"""Finds each label a place that is clear of the curves and of other labels."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from chartgen.arrays import Floats, floats
from chartgen.errors import quoted, warn
from chartgen.scene.items import Box, Item, Paint, Point
from chartgen.scene.shapes import line, polar
from chartgen.typesetting.lettering import Lettering, Run

_CLEARANCE = 1.2
_CLEAR_OF_TICKS = 3.6
_CLEARLY_NEARER = 4.0
_FURTHEST_WITHOUT_LEADER = 9.0
_LEADER_WIDTH = 0.25
_MISLEADING = 0.5  # as a count of hidden points: worse than none, and better than any
_DISTANCES = (2.5, 4.5, 7.0, 10.0, 14.0, 19.0)
_SIDES = [math.radians(degrees) for degrees in (90, 270, 0, 180, 45, 135, 315, 225, 20, 160, 340, 200)]


class Labeller:
    def __init__(self, area: Box) -> None:
        self._room = area.inset(_CLEAR_OF_TICKS)
        self._inked = np.empty((0, 2))  # points along all that is drawn, one layout unit apart
        self._owners: list[object] = []  # of each of those points
        self._taken: list[Box] = []

    def avoid(self, points: Floats, owner: object = None) -> None:
        """Keeps labels off a polyline, or off a single point."""
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
        along = np.concatenate([[0], np.cumsum(lengths)])
        stops = np.arange(0, along[-1] + 1)
        x = np.interp(stops, along, points[:, 0])
        y = np.interp(stops, along, points[:, 1])
        self._inked = np.vstack([self._inked, np.column_stack([x, y])])
        self._owners += [owner] * len(stops)

    def place(self, label: Lettering, anchors: Sequence[Point], paint: Paint, owner: object = None) -> list[Item]:
        """Beside the first anchor that has a clear spot; failing that, where it hides the least.

        A label with an `owner` also keeps clearly nearer to that than to anything else, if it can.
        """
        is_own = np.array([owner is not None and each is owner for each in self._owners], bool)
        box = self._best_place(label, anchors, self._inked[is_own], self._inked[~is_own])
        return label.at(box.x, box.y + label.height, paint) if box else []

    def place_at(self, label: Lettering, point: Point, rivals: Sequence[Point], paint: Paint) -> list[Item]:
        """Beside the point. A line leads there if the label is far away, or could be taken for that of a rival."""
        own = floats([point])
        others = floats(rivals).reshape(-1, 2)
        box = self._best_place(label, [point], own, others)
        if box is None:
            return []
        items = label.at(box.x, box.y + label.height, paint)
        if _misleads(box, own, others) or _distance(box, own) > _FURTHEST_WITHOUT_LEADER:
            ((x, y),) = _nearest_in(box.inset(-_CLEARANCE), own).tolist()
            self.avoid(floats([(x, y), point]))
            items.append(line((x, y), point, paint, _LEADER_WIDTH))
        return items

    def _best_place(self, label: Lettering, anchors: Sequence[Point], own: Floats, others: Floats) -> Box | None:
        best = None
        least_hidden = math.inf
        for box in self._candidates(label, anchors):
            hidden = self._hidden_by(box) or _MISLEADING * _misleads(box, own, others)
            if hidden < least_hidden:
                best = box
                least_hidden = hidden
            if not hidden:
                break
        if best is None:
            text = "".join(mark.text for mark in label.marks if isinstance(mark, Run))
            warn(f"a plot has no room for the label {quoted(text)}")
        else:
            self._taken.append(best.inset(-_CLEARANCE))
        return best

    def _hidden_by(self, box: Box) -> int:
        x, y = self._inked.T
        padded = box.inset(-_CLEARANCE)
        return int(np.sum((x > padded.x) & (x < padded.right) & (y > padded.y) & (y < padded.bottom)))

    def _candidates(self, label: Lettering, anchors: Sequence[Point]) -> Iterator[Box]:
        """The places that no other label has, the nearest first."""
        size = Box(0, 0, label.width, label.height + label.depth)
        if size.width > self._room.width or size.height > self._room.height:
            return
        for distance, anchor, angle in product(_DISTANCES, anchors, _SIDES):
            box = _moved_into(self._room, _beside(anchor, distance, angle, size))
            if not any(map(box.overlaps, self._taken)):
                yield box


def _misleads(box: Box, own: Floats, others: Floats) -> bool:
    """Whether a label here could be taken for that of the other points."""
    if not (own.size and others.size):
        return False
    return _distance(box, others) < _distance(box, own) + _CLEARLY_NEARER


def _distance(box: Box, points: Floats) -> float:
    return float(np.linalg.norm(points - _nearest_in(box, points), axis=1).min())


def _nearest_in(box: Box, points: Floats) -> Floats:
    return np.clip(points, (box.x, box.y), (box.right, box.bottom))


def _beside(anchor: Point, distance: float, angle: float, size: Box) -> Box:
    """A box that turns its nearest side or corner to the anchor."""
    x, y = polar(anchor, distance, angle)
    rightwards = min(1, max(-1, 1.5 * math.cos(angle)))  # 1 is wholly to the right, and 0 is centred
    upwards = min(1, max(-1, 1.5 * math.sin(angle)))
    return size._replace(x=x + size.width * (rightwards - 1) / 2, y=y - size.height * (upwards + 1) / 2)


def _moved_into(room: Box, box: Box) -> Box:
    x = min(max(box.x, room.x), room.right - box.width)
    y = min(max(box.y, room.y), room.bottom - box.height)
    return box._replace(x=x, y=y)
