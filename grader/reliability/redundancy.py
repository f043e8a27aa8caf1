"""What hot spares give a system that fails at a constant rate, and how they compare with derating.

`exposure` is rate·time. Derating by a `factor` divides the rate by it.
"""

from functools import cache

import numpy as np

from grader.reliability.arrays import Values
from grader.reliability.roots import falling_root


def life_gain(spares: int) -> float:
    """The mean life with hot spares over the mean life without."""
    return sum(1 / working for working in range(1, spares + 2))


def failure_gain(spares: int, exposure: Values) -> Values:
    """How many times the spares lower the probability of failure."""
    return (-np.expm1(-exposure)) ** -spares


def rate_ratio(spares: int, exposure: Values) -> Values:
    """The failure rate with spares over the rate without."""
    q = -np.expm1(-exposure)
    # (1 − q)/(1 − q^(m+1)) is 0/0 for a long time; this is the same fraction, cancelled.
    return (spares + 1) * q**spares / sum(q**power for power in range(spares + 1))


def gain_over_derating(spares: int, factor: float, exposure: Values) -> Values:
    """The probability of failure when derated over that with spares."""
    return -np.expm1(-exposure / factor) / (-np.expm1(-exposure)) ** (spares + 1)


@cache
def critical_exposure(spares: int, factor: float) -> float:
    """Beyond it, derating is better than the spares."""
    return falling_root(lambda exposure: float(gain_over_derating(spares, factor, exposure)) - 1, 1)
