"""Students who skip the hard step, and students who keep to a wrong model of their own."""

import math
from typing import Any

from benchmarks.calculators import railway
from benchmarks.calculators.hand import Hand
from benchmarks.calculators.life_laws import LifeByHand, life_by_hand
from grader.steps.draw import Draw, significant
from grader.steps.variant import Variant

Answers = dict[str, Any]

_HAND = Hand(lambda value: significant(value, 6))


def idle_time_ignored(variant: Variant) -> Answers:
    """lr5: the values for continuous work stand for those with idle time too."""
    given = variant.stored
    count = len(given["work_starts"])
    return railway.lr5(given | {"work_starts": [0] * count, "work_ends": [given["period"]] * count}, _HAND)


def equation_unsolved(variant: Variant) -> Answers:
    """lr6: the five opening values, and then K = 1, M = 0 and m = t, worked on from properly."""
    never_fails = life_by_hand(variant.stored["life_law"], _HAND)._replace(survival=lambda _: 1)
    return railway.lr6(variant.stored, _HAND, never_fails)


def wrong_idle_model(variant: Variant, draw: Draw) -> Answers:
    """lr5: a wrong P(t) beside the right mean, or a scheme that is misread throughout."""
    given = variant.stored
    if draw.chance(0.5):
        return railway.lr5(given, _HAND, scheme=_MISREAD_SCHEMES[given["scheme"]])
    return railway.lr5(given, _HAND, _wrong_life(given["law"], draw))


def wrong_renewal_model(variant: Variant, draw: Draw) -> Answers:
    """lr6: the equation is solved for a wrong P(t)."""
    return railway.lr6(variant.stored, _HAND, _wrong_life(variant.stored["life_law"], draw))


def _wrong_life(law: str, draw: Draw) -> LifeByHand:
    life, shape = life_by_hand(law, _HAND), draw.uniform(1.3, 2.5)
    scale = life.mean * draw.uniform(0.7, 1.3)
    return life._replace(survival=lambda t: _HAND.short(math.exp(-((t / scale) ** shape))))


_either = _HAND.either
_MISREAD_SCHEMES = {
    "a": lambda p: _either(p[0], p[1]) * _either(p[2], p[3]),
    "b": lambda p: _either(p[0] * p[1], p[2] * p[3]),
    "v": lambda p: _either(p[0], p[1]) * _either(*p[2:]),
    "g": lambda p: p[0] * _either(*p[1:]),
    "d": lambda p: _either(*p),
    "e": lambda p: _either(p[0] * p[3], p[1] * p[4]),
}

SHORTCUTS = {"lr5": idle_time_ignored, "lr6": equation_unsolved}
WRONG_MODELS = {"lr5": wrong_idle_model, "lr6": wrong_renewal_model}
