"""Practical work 2: mean life, failure rate and failure frequency from a life test."""

import numpy as np

from grader.assignments.lntu_practicals.life_test import ITEMS, add_life_test, add_midpoints
from grader.reliability import life_tests
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.kinds import HOURS, RATE, Column, Number

pr2 = Assignment("pr2", continues="pr1")
add_life_test(pr2)
add_midpoints(pr2)


@pr2.step(Column(HOURS, rows="intervals"), points=10)
def time_products(failures: Vector, midpoints: Vector) -> Vector:
    return failures * midpoints


@pr2.step(HOURS, points=8)
def mean_life(time_products: Vector, n0: int) -> float:
    return time_products.sum() / n0


@pr2.step(Column(ITEMS, rows="intervals", running=True), points=8)
def survivors(failures: Vector, n0: int) -> Vector:
    return life_tests.survivors(failures, n0)


@pr2.step(Column(Number("items"), rows="intervals"), points=8)
def mean_survivors(survivors: Vector, failures: Vector) -> Vector:
    return life_tests.mean_survivors(survivors, failures)


@pr2.step(Column(RATE, rows="intervals"), points=16)
def failure_rate(failures: Vector, mean_survivors: Vector, interval: float) -> Vector:
    return life_tests.failures_per_item_hour(failures, mean_survivors, interval)


@pr2.step(Column(RATE, rows="intervals"), points=10)
def failure_frequency(failures: Vector, n0: int, interval: float) -> Vector:
    return life_tests.failures_per_item_hour(failures, n0, interval)


@mean_survivors.accept
def whole_survivors(mean_survivors: Vector) -> Vector:
    return np.floor(mean_survivors + 0.5)


@failure_rate.mistake
def starting_survivors(failures: Vector, survivors: Vector, interval: float) -> Vector:
    return life_tests.failures_per_item_hour(failures, survivors + failures, interval)


@failure_rate.mistake
def frequency_for_rate(failures: Vector, n0: int, interval: float) -> Vector:
    return life_tests.failures_per_item_hour(failures, n0, interval)


@failure_rate.mistake
def interval_omitted(failure_rate: Vector, interval: float) -> Vector:
    return failure_rate * interval


@failure_frequency.also(interval_omitted)
def frequency_without_interval(failure_frequency: Vector, interval: float) -> Vector:
    return failure_frequency * interval


pr2.chart(Chart("rate", x="midpoints", lines=["failure_rate"]))
pr2.chart(Chart("frequency", x="midpoints", lines=["failure_frequency"]))
