"""Elementary probability: draws, unions, and the binomial and Poisson laws."""

import math
from collections.abc import Iterable

import numpy as np

from grader.reliability.arrays import Vector


def all_drawn_from(group: int, total: int, drawn: int) -> float:
    """The chance that items drawn from `total` without replacement all belong to one `group`."""
    return math.comb(group, drawn) / math.comb(total, drawn)


def union(chances: Iterable[float]) -> float:
    """The chance of at least one of these independent events. Tiny chances keep their digits."""
    so_far = 0.0
    for chance in chances:
        so_far += (1 - so_far) * chance
    return so_far


def binomial(trials: int, p: float) -> Vector:
    """The chances of 0, 1, … `trials` successes."""
    return np.array([math.comb(trials, k) * p**k * (1 - p) ** (trials - k) for k in range(trials + 1)])


def poisson_at_most(count: int, mean: float) -> float:
    from scipy.special import pdtr

    return float(pdtr(count, mean))


def poisson_above(count: int, mean: float) -> float:
    """The upper tail, found directly and not as 1 minus the rest."""
    from scipy.special import pdtrc

    return float(pdtrc(count, mean))
