"""The life test that practical works 1 to 3 share: failures counted at equal intervals."""

from itertools import pairwise
from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.kinds import HOURS, Column, Count

ITEMS = Count("items")

_EXAMPLE_BATCH = 1000
_INTERVALS = 26


def add_life_test(assignment: Assignment) -> None:
    assignment.given("interval", HOURS)
    assignment.given("n0", ITEMS).accept(batch_of_thousand)
    assignment.given("failures", Column(ITEMS, rows="interval_numbers"))
    assignment.derived(Column(HOURS))(interval_ends)
    assignment.derived()(intervals)
    assignment.require(Message("The interval must be above zero."))(positive_interval)
    assignment.require(
        Message("The failures add up to more than n0, the number of items on test. Set n0 to their sum.")
    )(enough_items)
    assignment.require(
        Message("The last interval must have a failure. Remove the zeros at the end of failures.")
    )(ends_with_a_failure)
    assignment.prefer(
        Message("The failures add up to less than n0, though the task says that every item fails.")
    )(every_item_fails)
    assignment.generator(draw_givens)


def add_midpoints(assignment: Assignment) -> None:
    assignment.derived(Column(HOURS))(midpoints).mistake(end_for_midpoint)


def batch_of_thousand(n0: int) -> int:
    return max(n0, _EXAMPLE_BATCH)


def interval_ends(interval: float, failures: Vector) -> Vector:
    return interval * np.arange(1.0, len(failures) + 1)


def intervals(interval_ends: Vector) -> list[str]:
    return [f"{start:.10g}–{end:.10g}" for start, end in pairwise([0, *interval_ends])]


def midpoints(interval_ends: Vector, interval: float) -> Vector:
    return interval_ends - interval / 2


def end_for_midpoint(interval_ends: Vector) -> Vector:
    return interval_ends


def positive_interval(interval: float) -> bool:
    return interval > 0


def enough_items(n0: int, failures: Vector) -> bool:
    return bool(failures.sum() <= n0)


def ends_with_a_failure(failures: Vector) -> bool:
    return bool(failures[-1] > 0)


def every_item_fails(n0: int, failures: Vector) -> bool:
    return bool(failures.sum() == n0)


def draw_givens(draw: Draw) -> dict[str, Any]:
    """Like the printed columns: a broad hump with noise on it."""
    peak, width, height = draw.uniform(8, 17), draw.uniform(5, 9), draw.uniform(0.7, 1.3)
    hump = 1 + height * np.exp(-(((np.arange(_INTERVALS) - peak) / width) ** 2))
    totals = np.cumsum([level * draw.uniform(0.85, 1.15) for level in hump])
    failures = np.diff(np.round(_EXAMPLE_BATCH * totals / totals[-1]), prepend=0)
    return {"n0": _EXAMPLE_BATCH, "failures": failures.tolist()}
