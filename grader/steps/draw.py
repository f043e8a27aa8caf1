"""Seeded random data for generated variants."""

import math
import random
from collections.abc import Sequence
from statistics import NormalDist
from typing import TypeVar

T = TypeVar("T")


def significant(value: float, digits: int) -> float:
    """`value` rounded to that many significant digits."""
    return float(f"{value:.{digits - 1}e}")


class Draw:
    """Built on `random.random()` alone, the one stream that Python promises never to change."""

    def __init__(self, seed: str, number: int = 0) -> None:
        self._seed, self._number = seed, number
        self._random = random.Random(f"{seed}/{number}").random

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self._random()

    def integer(self, low: int, high: int, step: int = 1) -> int:
        """One of low, low + step, … up to and including high."""
        return low + step * int(self._random() * ((high - low) // step + 1))

    def decimal(self, low: float, high: float, places: int) -> float:
        return round(self.uniform(low, high), places)

    def rounded(self, low: float, high: float, digits: int = 2) -> float:
        """A number of few significant digits, spread evenly on a logarithmic scale."""
        return significant(math.exp(self.uniform(math.log(low), math.log(high))), digits)

    def normal(self, mean: float, sd: float) -> float:
        return NormalDist(mean, sd).inv_cdf(self.uniform(1e-12, 1 - 1e-12))

    def exponential(self, mean: float) -> float:
        return -mean * math.log1p(-self._random())

    def chance(self, probability: float) -> bool:
        return self._random() < probability

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def own(self, *pools: Sequence[T]) -> T:
        """An option that no other variant's number gets; the first pool is used up before the next."""
        place = self._number % sum(map(len, pools))
        for pool in pools:
            if place < len(pool):
                break
            place -= len(pool)
        return Draw(self._seed).shuffled(pool)[place]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self._random())
