"""The functions of expressions that follow a law of life, so that each law gets its own formula."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from grader.reliability import intermittent, laws
from grader.reliability.arrays import Values, Vector
from grader.reliability.diagrams import Chance, evaluate
from grader.reliability.structures import Structure, unit_numbers
from grader.steps.kinds import PROBABILITY
from grader.texts.working.general_functions import (
    applied,
    column,
    count,
    each,
    exp,
    gamma,
    normal_cdf,
    normal_density,
    sqrt,
)
from grader.texts.working.term import Applied, Figure, LongSum, Term

_PI = Applied("π", lambda: math.pi, ())


def _parameters(law: laws.Law) -> tuple[Any, Any]:
    """The second is None for a law with one parameter."""
    first, second, *_ = (*map(count, law.parameters), None)
    return first, second


def _mean(law: laws.Law) -> Any:
    a, b = _parameters(law)
    match law:
        case laws.Exponential():
            return 1 / a
        case laws.Rayleigh():
            return sqrt(_PI / (4 * a))
        case laws.Weibull():
            return b * gamma(1 + 1 / a)
        case laws.Uniform():
            return (a + b) / 2
        case laws.Gamma():
            return a * b
        case laws.TruncatedNormal():
            return a + b * _shift(a, b)
    return a


def _deviation(law: laws.Law) -> Any:
    a, b = _parameters(law)
    match law:
        case laws.Exponential():
            return 1 / a
        case laws.Rayleigh():
            return sqrt((4 - _PI) / (4 * a))
        case laws.Weibull():
            return b * sqrt(gamma(1 + 2 / a) - gamma(1 + 1 / a) ** 2)
        case laws.Uniform():
            return (b - a) / sqrt(12)
        case laws.Gamma():
            return sqrt(a) * b
        case laws.TruncatedNormal():
            shift = _shift(a, b)
            return b * sqrt(1 - shift * a / b - shift**2)
    return b


def _shift(centre: Term, spread: Term) -> Figure:
    return Figure(normal_density(centre / spread) / normal_cdf(centre / spread), symbol="k_0")


def _survival(law: laws.Law, time: Term) -> Any:
    a, b = _parameters(law)
    match law:
        case laws.Exponential():
            return exp(-a * time)
        case laws.Rayleigh():
            return exp(-a * time**2)
        case laws.Weibull():
            return exp(-((time / b) ** a))
        case laws.Uniform():
            share = (b - time) / (b - a)
            if share.value > 1:
                return applied("min({})", min)(1, share)
            return share if share.value >= 0 else applied("max({})", max)(0, share)
        case laws.Gamma():
            return applied("Γ({})", _upper_gamma)(a, time / b) / gamma(a)
        case laws.TruncatedNormal():
            return normal_cdf((a - time) / b) / normal_cdf(a / b)
    return normal_cdf((a - time) / b)


def _upper_gamma(shape: float, start: float) -> float:
    from scipy.special import gammaincc

    return float(gammaincc(shape, start)) * math.gamma(shape)


def _series(symbol: str, survival: Callable[[Vector], Values], step: Term) -> Figure:
    """P(step) + P(2·step) + …, until the terms are negligible."""
    trapezoids = intermittent.mean_life(survival, step.value) / step.value
    at_zero, *first = np.asarray(survival(step.value * np.arange(3.0)))
    return Figure(
        LongSum([Figure(float(p), PROBABILITY) for p in first], None, trapezoids - at_zero / 2), symbol=symbol
    )


def _system_series(structure: Structure, law: laws.Law, step: Term, windows: Sequence[Any] = ()) -> Figure:
    def survival(times: Vector) -> Values:
        worked = [intermittent.time_worked(window, times) for window in windows]
        clocks = worked or [times] * max(unit_numbers(structure))
        return evaluate(structure, [Chance.of_working(law.survival(clock)) for clock in clocks]).p

    return _series("Σ P_c(k·Δt)", survival, step)


LAW: dict[str, Any] = {
    "law_mean": _mean,
    "law_deviation": _deviation,
    "survival": lambda law, times: each(lambda time: _survival(law, time), times),
    "survival_series": lambda law, steps: column(_series("Σ P(k·d_i)", law.survival, step) for step in steps),
    "system_series": _system_series,
}
