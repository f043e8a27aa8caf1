"""Availability of a repairable series system that stands still while one element is repaired."""

import numpy as np

from grader.reliability.arrays import Values, Vector


def exact_availability(rates: Vector, repair_rates: Vector, time: Values) -> Values:
    """The probability that the system, new at time 0, works at `time`."""
    decays, weights = _modes(rates, repair_rates)
    return 1 + np.expm1(-np.multiply.outer(time, decays)) @ weights


def mean_uptime(rates: Vector, repair_rates: Vector, time: float) -> float:
    """The integral of the availability over [0, time]."""
    decays, weights = _modes(rates, repair_rates)
    return time * (1 - weights.sum()) - np.expm1(-decays * time) @ (weights / decays)


def _modes(rates: Vector, repair_rates: Vector) -> tuple[Vector, Vector]:
    """The availability is its limit plus the sum of weight·exp(−decay·t).

    The chain is reversible, so its generator is similar to a symmetric matrix, whose eigenvectors
    stay well conditioned even when repair rates coincide.
    """
    symmetric = np.diag([rates.sum(), *repair_rates])
    symmetric[0, 1:] = symmetric[1:, 0] = -np.sqrt(rates * repair_rates)
    decays, vectors = np.linalg.eigh(symmetric)
    # The least eigenvalue is the steady state's zero.
    return decays[1:], vectors[0, 1:] ** 2
