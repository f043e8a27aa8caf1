"""Risk of a series system whose elements fail at constant rates, each at its own cost."""

import math

import numpy as np

from grader.reliability.arrays import Values, Vector


def approximate_risk(rates: Vector, risks: Vector, time: Values) -> Values:
    """As if every element ran on after the others had failed."""
    return -np.expm1(-np.multiply.outer(time, rates)) @ risks


def time_to_reach(risk: float, limit: float, system_rate: float) -> float | None:
    """The first failure stops the system, so the risk tends to `limit`, the mean cost of that failure."""
    return -math.log1p(-risk / limit) / system_rate if risk < limit else None


def risk_ratio(elements: int, rate: float, time: Values) -> Values:
    """Exact over approximate risk, for equally reliable elements."""
    return np.expm1(-elements * rate * time) / (elements * np.expm1(-rate * time))
