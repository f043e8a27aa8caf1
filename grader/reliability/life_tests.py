"""Estimates from a life test whose failures are counted at equal intervals of time."""

import numpy as np

from grader.reliability.arrays import Values, Vector


def survivors(failures: Vector, items: float) -> Vector:
    """The items still working at the end of each interval."""
    return items - np.cumsum(failures)


def mean_survivors(at_end: Vector, failures: Vector) -> Vector:
    return at_end + failures / 2


def failures_per_item_hour(failures: Vector, items: Values, interval: float) -> Vector:
    """The failure rate, frequency or flow, as `items` are those working, those at the start, or positions."""
    return failures / (items * interval)


def intervals_until(failures: Vector, percent: int) -> int:
    """The fewest leading intervals that hold this share of all failures, in whole-number arithmetic."""
    return int(np.argmax(100 * np.cumsum(failures) >= percent * failures.sum())) + 1
