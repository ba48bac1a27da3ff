"""A label is never left to be taken for that of another point, and an axis always gives a scale."""

import math

import pytest

from chartgen.layout.plotting.figure import Scale
from chartgen.layout.plotting.labels import Labeller
from chartgen.scene.geometry import bounds
from chartgen.scene.items import Box, Paint, Stroke
from chartgen.typesetting.lettering import set_text

BLACK = Paint("gray", (0,))


def distance(box, point):
    x, y = point
    return math.hypot(max(box.x - x, x - box.right, 0), max(box.y - y, y - box.bottom, 0))


def test_in_a_crowd_each_label_is_nearest_to_its_point_or_has_a_line_to_it():
    points = [(80 + 9 * column, 80 + 9 * row) for column in range(4) for row in range(4)]
    labeller = Labeller(Box(0, 0, 200, 200))
    with_line = 0
    for number, point in enumerate(points, start=10):
        rivals = [other for other in points if other != point]
        text, *leader = labeller.place_at(set_text(str(number), 7), point, rivals, BLACK)
        if leader:
            with_line += 1
            assert isinstance(leader[0], Stroke)
            assert distance(bounds(leader[0]), point) < 0.01
        else:
            assert min(points, key=lambda each: distance(bounds(text), each)) == point
    assert 0 < with_line < len(points)


@pytest.mark.parametrize(("low", "high", "log"), [(0.3, 8, True), (0.02, 30, True), (-0.02, 0.88, False)])
def test_a_short_axis_has_two_labels(low, high, log):
    assert len(Scale(low, high, log).ticks(2).labelled) >= 2
