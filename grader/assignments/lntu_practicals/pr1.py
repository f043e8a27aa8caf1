"""Practical work 1: the probabilities of failure and of survival from a life test."""

import numpy as np

from grader.assignments.lntu_practicals.life_test import ITEMS, add_life_test
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.kinds import PROBABILITY, Column

pr1 = Assignment("pr1")
add_life_test(pr1)


@pr1.step(Column(ITEMS, rows="intervals", running=True), points=20)
def cumulative_failures(failures: Vector) -> Vector:
    return np.cumsum(failures)


@pr1.step(Column(PROBABILITY, rows="intervals"), points=24)
def q_at_t(cumulative_failures: Vector, n0: int) -> Vector:
    return cumulative_failures / n0


@pr1.step(Column(PROBABILITY, rows="intervals"), points=16)
def p_at_t(q_at_t: Vector) -> Vector:
    return 1 - q_at_t


@cumulative_failures.mistake
def lagging_sum(cumulative_failures: Vector, failures: Vector) -> Vector:
    return cumulative_failures - failures


@q_at_t.mistake
def failures_not_summed(failures: Vector, n0: int) -> Vector:
    return failures / n0


@q_at_t.mistake
def p_for_q(q_at_t: Vector) -> Vector:
    return 1 - q_at_t


pr1.chart(Chart("probabilities", x="interval_ends", lines=["p_at_t", "q_at_t"]))
