"""Practical 8: blocks that need m of their n units, against the same units in parallel."""

from collections.abc import Callable, Sequence
from math import comb
from typing import Any

import numpy as np

from grader.assignments.lntu_practicals import schemes
from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.diagrams import Chance, all_of, any_of, combine
from grader.reliability.paths import independent_paths
from grader.reliability.structures import Group, KofN, Structure, blocks, walk
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import HOURS, PROBABILITY, RATE, Choice, Column, Scheme

CONNECTION = Choice(
    {
        "parallel": ("паралельне", "паралельна", "паралельно", "параллельное", "параллельная", "параллельно"),
        "m_of_n": ("k of n", "m з n", "m із n", "k з n", "m из n", "k из n"),
    }
)

pr8 = Assignment("pr8")
pr8.given("rates", Column(RATE, rows="elements"))
pr8.given("time", HOURS)
pr8.given("structure", Scheme(blocks=True))


def _series_q(block_q: Vector) -> float:
    return float(all_of([Chance.of_failing(q) for q in block_q]).q)


@pr8.step(Column(PROBABILITY, rows="elements"), points=8)
def element_q(rates: Vector, time: float) -> Vector:
    return Chance.exponential(rates, time).q


@pr8.step(Column(PROBABILITY, rows="blocks"), points=21)
def block_q(structure: Structure, element_q: Vector) -> Vector:
    return schemes.block_chances(structure, Chance.of_failing(element_q)).q


@pr8.step(PROBABILITY, points=7)
def system_q(block_q: Vector) -> float:
    return _series_q(block_q)


@pr8.step(PROBABILITY, points=3)
def system_p(system_q: float) -> float:
    return 1 - system_q


@pr8.step(Column(PROBABILITY, rows="blocks"), points=12)
def parallel_block_q(structure: Structure, element_q: Vector) -> Vector:
    def as_parallel(group: Group, parts: Sequence[Chance]) -> Chance:
        return any_of(parts) if isinstance(group, KofN) else combine(group, parts)

    return schemes.block_chances(structure, Chance.of_failing(element_q), as_parallel).q


@pr8.step(PROBABILITY, points=5)
def parallel_q(parallel_block_q: Vector) -> float:
    return _series_q(parallel_block_q)


@pr8.step(PROBABILITY, points=3)
def parallel_p(parallel_q: float) -> float:
    return 1 - parallel_q


@pr8.step(CONNECTION, points=1)
def more_reliable(system_q: float, parallel_q: float) -> str:
    return "parallel" if parallel_q < system_q else "m_of_n"


@element_q.by_hand
def one_minus_exponential(hand: Hand, rates: Vector, time: float) -> list[float]:
    return [1 - hand.exp(-hand.product(rate, time)) for rate in rates]


@system_q.by_hand
def one_minus_product(hand: Hand, block_q: Vector) -> float:
    return 1 - hand.product(*(1 - block_q))


@parallel_q.by_hand
def one_minus_parallel_product(hand: Hand, parallel_block_q: Vector) -> float:
    return one_minus_product(hand, parallel_block_q)


def _block_q_by(
    structure: Structure, element_q: Vector, group_q: Callable[[int, int, Vector, Vector], Any]
) -> Vector:
    """The blocks' Q when that of an m-of-n group of equal units is taken as `group_q(m, n, p, q)`."""

    def rule(group: Group, parts: Sequence[Chance]) -> Chance:
        if isinstance(group, KofN):
            return Chance.of_failing(group_q(group.needed, len(parts), *parts[0]))
        return combine(group, parts)

    return schemes.block_chances(structure, Chance.of_failing(element_q), rule).q


@block_q.mistake
def no_binomial_coefficients(structure: Structure, element_q: Vector) -> Vector:
    return _block_q_by(structure, element_q, lambda m, n, p, q: sum(p**k * q ** (n - k) for k in range(m)))


@block_q.mistake
def exactly_m_working(structure: Structure, element_q: Vector) -> Vector:
    return _block_q_by(structure, element_q, lambda m, n, p, q: 1 - comb(n, m) * p**m * q ** (n - m))


@block_q.mistake
def summed_to_m(structure: Structure, element_q: Vector) -> Vector:
    return _block_q_by(
        structure, element_q, lambda m, n, p, q: sum(comb(n, k) * p**k * q ** (n - k) for k in range(m + 1))
    )


@block_q.mistake
def paths_as_independent(structure: Structure, element_q: Vector) -> Vector:
    return schemes.block_chances(structure, Chance.of_failing(element_q), independent_paths).q


@parallel_block_q.follow
def unchanged_blocks_kept(structure: Structure, block_q: Vector, parallel_block_q: Vector) -> Vector:
    changes = [any(isinstance(node, KofN) for node in walk(block)) for block in blocks(structure)]
    return np.where(changes, parallel_block_q, block_q)


schemes.require_positive_data(pr8)
schemes.require_known_elements(pr8)
schemes.require_no_standby(pr8)


@pr8.require(Message("The structure needs an m-of-n group with m above 1, such as 2of(3, 3, 3)."))
def has_m_of_n(structure: Structure) -> bool:
    return any(isinstance(node, KofN) and node.needed > 1 for node in walk(structure))


@pr8.prefer(
    Message("An m-of-n group has unequal branches, which the binomial formula on the sheet does not cover.")
)
def equal_units(structure: Structure) -> bool:
    return all(len(set(node.parts)) == 1 for node in walk(structure) if isinstance(node, KofN))


@pr8.prefer(
    Message(
        "In parallel, a block's Q is below 1e-12 or the system's below 1e-10: a spreadsheet loses its digits."
    )
)
def within_spreadsheet_precision(parallel_block_q: Vector, parallel_q: float) -> bool:
    return bool(parallel_block_q.min() >= 1e-12 and parallel_q >= 1e-10)


@pr8.prefer(Message("The parallel connection does not even halve Q, so the comparison shows little."))
def clear_comparison(system_q: float, parallel_q: float) -> bool:
    return system_q >= 2 * parallel_q


@pr8.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    # Only often failing elements keep a group's Q within reach, and only a rarely failing single shows it.
    elements = draw.shuffled(range(1, 9))
    often, rarely = elements[:5], elements[5:]
    rates = [draw.rounded(3e-6, 5e-5) if row in often else draw.rounded(1e-7, 6e-7) for row in range(1, 9)]
    count = draw.integer(2, 3)
    parts = [str(rarely[0])] if draw.chance(0.4) else []
    for element in often[: count - len(parts)]:
        size = draw.integer(3, 5)
        parts.append(f"{draw.integer(2, size - 1)}of({', '.join([str(element)] * size)})")
    return {"rates": rates, "structure": schemes.in_series(draw.shuffled(parts))}
