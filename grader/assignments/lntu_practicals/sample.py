"""The sample that practical works 4 and 5 share, and the steps that sort and group it."""

import math
from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability import grouping, samples
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, NUMBER, Column, Count

# More rows than any route or named mistake fills, so that the form does not give the number away.
ROOM = 20

_FEWEST_CLASSES, _MOST_CLASSES = 12, 15
# For these, either number of classes gives the same width, and that width gives twelve classes.
_RANGES = (34, 35, 36, 46, 47, 48)


def add_grouped_sample(assignment: Assignment, weight: float) -> None:
    """The shared steps are worth 25 points times `weight`."""
    assignment.given("sample", Column(COUNT))
    assignment.step(Column(COUNT, rows="ranks"), 4 * weight)(sorted_sample).accept(ascending)
    assignment.step(Count(low=1), 3 * weight)(range_inclusive).mistake(one_not_added)
    width = assignment.step(Count(low=1), 3 * weight)(bin_width)
    width.accept(fifteen_classes)
    width.mistake(width_rounded_down)
    assignment.step(Column(COUNT, rows="classes", room=ROOM, running=True), 5 * weight)(bin_edges)
    assignment.step(Column(COUNT, rows="classes", room=ROOM), 10 * weight)(bin_counts).mistake(
        upper_edge_included
    )
    assignment.derived(Column(NUMBER))(polygon_x)
    assignment.derived(Column(COUNT))(polygon)
    assignment.require(Message("The sample must hold at least two different values."))(values_differ)
    assignment.prefer(
        Message("Twelve classes and fifteen give different widths, so two different tables are right.")
    )(one_width)
    assignment.prefer(
        Message("Several values of the sample are the commonest, so its mode rests on the rules for ties.")
    )(one_mode)
    assignment.generator(draw_givens)


def histogram(*marks: str) -> Chart:
    return Chart("histogram", "polygon_x", ["polygon"], bars="bin_counts", bar_edges="bin_edges", marks=marks)


def sorted_sample(sample: Vector) -> Vector:
    return np.sort(sample)[::-1]


def ascending(sample: Vector) -> Vector:
    return np.sort(sample)


def range_inclusive(sample: Vector) -> float:
    return np.ptp(sample) + 1


def one_not_added(sample: Vector) -> float:
    return np.ptp(sample)


def bin_width(range_inclusive: int) -> int:
    return math.ceil(range_inclusive / _FEWEST_CLASSES)


def fifteen_classes(range_inclusive: int) -> int:
    return math.ceil(range_inclusive / _MOST_CLASSES)


def width_rounded_down(range_inclusive: int) -> int:
    return range_inclusive // _MOST_CLASSES


def bin_edges(sample: Vector, bin_width: int) -> Vector:
    return grouping.equal_edges(sample.min(), bin_width, int(np.ptp(sample) // bin_width) + 1)


def bin_counts(sample: Vector, bin_edges: Vector) -> Vector:
    return grouping.class_counts(sample, bin_edges, upper_closed=False)


def upper_edge_included(sample: Vector, bin_edges: Vector) -> Vector:
    return grouping.class_counts(sample, bin_edges, upper_closed=True)


def polygon_x(bin_edges: Vector) -> Vector:
    """The polygon comes down to the axis in an empty class on either side."""
    return grouping.centres(np.pad(bin_edges, 1, mode="reflect", reflect_type="odd"))


def polygon(bin_counts: Vector) -> Vector:
    return np.pad(bin_counts, 1)


def values_differ(sample: Vector) -> bool:
    return bool(np.ptp(sample) > 0)


def one_width(range_inclusive: int) -> bool:
    return bin_width(range_inclusive) == fifteen_classes(range_inclusive)


def one_mode(sample: Vector) -> bool:
    found = samples.modes(sample)
    return len(found) == 1 and found[0] in sample


def draw_givens(draw: Draw) -> dict[str, Any]:
    """Normal values, stretched to fill the range exactly."""
    span = draw.choice(_RANGES) - 1
    least = draw.integer(100, 999 - span)
    values = np.array([draw.normal(0, 1) for _ in range(draw.integer(50, 60))])
    return {"sample": (least + np.round(span * (values - values.min()) / np.ptp(values))).tolist()}
