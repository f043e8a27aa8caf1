"""Practical work 3: the mean failure rate and the mean failure frequency from a life test."""

from grader.assignments.lntu_practicals.life_test import add_life_test, add_midpoints
from grader.reliability import life_tests
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.kinds import RATE, Column, Count

# No measured rate is really flat, so the stretch is fixed; this share gives the manual's example.
_FLAT_PERCENT = 70

pr3 = Assignment("pr3", continues="pr1")
add_life_test(pr3)
add_midpoints(pr3)


@pr3.derived(Column(RATE))
def failure_rate(failures: Vector, n0: int, interval: float) -> Vector:
    working = life_tests.mean_survivors(life_tests.survivors(failures, n0), failures)
    return life_tests.failures_per_item_hour(failures, working, interval)


@pr3.step(Count(low=1), points=6)
def flat_intervals(failures: Vector) -> int:
    return life_tests.intervals_until(failures, _FLAT_PERCENT)


@pr3.step(RATE, points=16)
def mean_rate(failure_rate: Vector, flat_intervals: int) -> float:
    return failure_rate[:flat_intervals].sum() / flat_intervals


@pr3.step(Column(RATE, rows="intervals"), points=10)
def group_frequency(midpoints: Vector) -> Vector:
    return 1 / midpoints


@pr3.step(Column(RATE, rows="intervals"), points=16)
def frequency_products(group_frequency: Vector, failures: Vector) -> Vector:
    return group_frequency * failures


@pr3.step(RATE, points=12)
def mean_frequency(frequency_products: Vector, n0: int) -> float:
    return frequency_products.sum() / n0


@mean_rate.mistake
def all_intervals_averaged(failure_rate: Vector) -> float:
    return failure_rate.mean()


@mean_frequency.mistake
def reciprocal_mean_life(failures: Vector, midpoints: Vector, n0: int) -> float:
    return n0 / float(failures @ midpoints)


pr3.chart(Chart("rate", x="midpoints", lines=["failure_rate"], levels=["mean_rate"], log=True))
