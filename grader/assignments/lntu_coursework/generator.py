"""Fresh schemes in the manner of the printed ones: a bridge, a K-of-n group and a few plain blocks."""

from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np

from grader.assignments.lntu_coursework.constraints import fitting_grid
from grader.reliability.arrays import Vector
from grader.reliability.diagrams import gamma_life, survival
from grader.reliability.structures import Bridge, KofN, Parallel, Series, Structure, Unit, unit_numbers
from grader.steps.draw import Draw, significant

_ELEMENTS = range(12, 16)
_LAST_RELIABILITY = 0.15
# Where γ is high, T comes early, and straight lines find it only on a grid that starts finely.
_SPACINGS = (
    (1, 2, 3, 4, 5, 6, 7, 8, 9, 10),
    (1, 2, 3, 4, 5, 6, 8, 10, 12, 15),
    (1, 2, 3, 4, 6, 8, 10, 13, 16, 20),
    (1, 2, 3, 4, 6, 9, 13, 18, 24, 30),
)
# Rates as shares of a variant's scale, so that one block is clearly the weakest.
_WEAK, _STRONG, _SINGLE = (0.8, 2.5), (0.1, 0.5), (0.005, 0.05)


def draw_givens(draw: Draw) -> dict[str, Any]:
    members = _draw_blocks(draw)
    weak = draw.choice([block for block in members if not isinstance(block, Unit)])
    scale = draw.rounded(1e-6, 2e-5)
    rate_of: dict[int, float] = {}
    for block in members:
        low, high = _WEAK if block is weak else _SINGLE if isinstance(block, Unit) else _STRONG
        rate_of |= {kind: draw.rounded(scale * low, scale * high) for kind in unit_numbers(block)}
    system = Series(tuple(members))
    rates = np.array([rate_of[kind] for kind in unit_numbers(system)])
    structure = _numbered(system, count(1).__next__)
    gamma = draw.integer(50, 95, step=5) / 100
    return {
        "gamma": gamma,
        "rates": rates.tolist(),
        "structure": str(structure),
        "times": suitable_times(structure, rates, gamma).tolist(),
    }


def _draw_blocks(draw: Draw) -> list[Structure]:
    """Here a unit's number stands for its kind: units of one kind will share a rate."""
    kinds = count(1)

    def unit() -> Structure:
        return Unit(next(kinds))

    def arm() -> Structure:
        first = unit()
        return draw.choice([first] * 4 + [Parallel((first, first)), Series((first, unit()))])

    def bridge() -> Structure:
        left, right = arm(), arm()
        lower_left, lower_right = (left, right) if draw.chance(0.6) else (arm(), arm())
        return Bridge((left, lower_left, arm(), right, lower_right))

    def k_of_n() -> Structure:
        branches = draw.choice([3, 3, 4, 4, 5, 6])
        return KofN((arm(),) * branches, draw.integer(2, branches - 1))

    def plain() -> Structure:
        branch = unit() if draw.chance(0.7) else Series((unit(), unit()))
        return unit() if draw.chance(0.5) else Parallel((branch,) * draw.integer(2, 3))

    while True:
        members = [bridge(), k_of_n(), *(plain() for _ in range(draw.integer(1, 3)))]
        if sum(len(unit_numbers(block)) for block in members) in _ELEMENTS:
            return draw.shuffled(members)


def _numbered(structure: Structure, next_number: Callable[[], int]) -> Structure:
    if isinstance(structure, Unit):
        return Unit(next_number())
    return structure.with_parts(_numbered(part, next_number) for part in structure.parts)


def suitable_times(structure: Structure, rates: Vector, gamma: float) -> Vector:
    """The most even grid that suits the structure; if none does, the variant is drawn again."""
    life, end = gamma_life(structure, rates, gamma), gamma_life(structure, rates, _LAST_RELIABILITY)
    for spacing in _SPACINGS:
        step = significant(end / spacing[-1], 2)
        times = np.array([significant(step * steps, 3) for steps in spacing])
        if fitting_grid(times, survival(structure, rates, times).p, gamma, life):
            break
    return times
