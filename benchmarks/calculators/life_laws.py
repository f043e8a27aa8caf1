"""The laws of life from the railway guide's table 6.1, read from a variant's table."""

import math
import re
from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

from scipy.special import gammaincc

from benchmarks.calculators.hand import Hand

_STANDARD = NormalDist()


class LifeByHand(NamedTuple):
    survival: Callable[[float], float]
    mean: float
    sd: float


def life_by_hand(written: str, hand: Hand) -> LifeByHand:
    form, *numbers = re.split(r"[(,)]", written.rstrip(")"))
    return _LAWS[form](hand, *map(float, numbers))


def _exponential(hand: Hand, rate: float) -> LifeByHand:
    return LifeByHand(lambda t: hand.decay(rate, t), hand.over(1, rate), hand.over(1, rate))


def _uniform(hand: Hand, a: float, b: float) -> LifeByHand:
    def survival(t: float) -> float:
        return min(1, max(0, hand.over(b - t, b - a)))

    return LifeByHand(survival, hand.over(a + b, 2), hand.over(b - a, hand.power(12, 0.5)))


def _gamma(hand: Hand, shape: float, scale: float) -> LifeByHand:
    def survival(t: float) -> float:
        return hand.short(gammaincc(shape, hand.over(t, scale)))

    return LifeByHand(survival, hand.times(shape, scale), hand.times(hand.power(shape, 0.5), scale))


def _normal(hand: Hand, m: float, sigma: float) -> LifeByHand:
    return LifeByHand(lambda t: hand.short(_STANDARD.cdf(hand.over(m - t, sigma))), m, sigma)


def _truncated_normal(hand: Hand, m: float, sigma: float) -> LifeByHand:
    whole, ratio = _normal(hand, m, sigma).survival, hand.over(m, sigma)
    k = hand.over(hand.short(_STANDARD.pdf(ratio)), whole(0))
    sd = hand.times(sigma, hand.power(1 - hand.times(k, ratio) - hand.power(k, 2), 0.5))
    return LifeByHand(lambda t: hand.over(whole(t), whole(0)), m + hand.times(k, sigma), sd)


def _rayleigh(hand: Hand, rate: float) -> LifeByHand:
    mean, sd = (hand.power(hand.over(top, 4 * rate), 0.5) for top in (math.pi, 4 - math.pi))
    return LifeByHand(lambda t: hand.decay(rate, hand.power(t, 2)), mean, sd)


def _weibull(hand: Hand, shape: float, scale: float) -> LifeByHand:
    first, second = (hand.short(math.gamma(1 + hand.over(n, shape))) for n in (1, 2))
    sd = hand.times(scale, hand.power(second - hand.power(first, 2), 0.5))
    return LifeByHand(
        lambda t: hand.decay(hand.power(hand.over(t, scale), shape)), hand.times(scale, first), sd
    )


_LAWS = {
    "exp": _exponential,
    "uniform": _uniform,
    "gamma": _gamma,
    "normal": _normal,
    "truncnormal": _truncated_normal,
    "rayleigh": _rayleigh,
    "weibull": _weibull,
}
