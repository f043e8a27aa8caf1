"""Practical 7: a repairable chain whose pairs have hot spares, and then cold ones."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grader.assignments.lntu_practicals import schemes
from grader.messages import Message
from grader.reliability import repairable
from grader.reliability.arrays import Values, Vector
from grader.reliability.structures import Structure, blocks
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, HOURS, PROBABILITY, RATE, Column, Scheme

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]

pr7 = Assignment("pr7")
pr7.given("rates", Column(RATE, rows="elements"))
pr7.given("repair_rates", Column(RATE, rows="elements"))
pr7.given("time", HOURS)
pr7.given("structure", Scheme(blocks=True))


@pr7.derived()
def block_rows(structure: Structure) -> Rows:
    return np.array([repairable.element_of(block) - 1 for block in blocks(structure)])


@pr7.derived()
def paired(structure: Structure) -> Mask:
    return np.array([repairable.is_pair(block) for block in blocks(structure)])


@pr7.derived(Column(COUNT))
def pairs(paired: Mask) -> Rows:
    return np.flatnonzero(paired) + 1


@pr7.derived()
def pair_rows(block_rows: Rows, paired: Mask) -> Rows:
    return block_rows[paired]


@pr7.derived()
def block_repair_rates(structure: Structure, repair_rates: Vector) -> Vector:
    return repairable.block_repair_rates(structure, repair_rates)


spares = pr7.each("{spares}_*", ("hot", "cold"))


@spares.step(Column(HOURS, rows="pairs"), points=7)
def pair_mtbf(spares: str, rates: Vector, repair_rates: Vector, pair_rows: Rows) -> Values:
    return repairable.pair_mtbf(rates[pair_rows], repair_rates[pair_rows], cold=spares == "cold")


@spares.step(Column(RATE, rows="blocks"), points=5)
def block_rate(rates: Vector, block_rows: Rows, paired: Mask, pair_mtbf: Vector) -> Vector:
    column = rates[block_rows]
    column[paired] = 1 / pair_mtbf
    return column


@spares.step(RATE, points=3)
def system_rate(block_rate: Vector) -> float:
    return block_rate.sum()


@spares.step(HOURS, points=6)
def repair_time(block_rate: Vector, block_repair_rates: Vector, system_rate: float) -> float:
    return repairable.mean_repair_time(block_rate, block_repair_rates, system_rate)


@spares.step(HOURS, points=2)
def mtbf(system_rate: float) -> float:
    return 1 / system_rate


@spares.step(PROBABILITY, points=2)
def p(system_rate: float, time: float) -> float:
    return math.exp(-system_rate * time)


@spares.step(PROBABILITY, points=1)
def q(p: float) -> float:
    return 1 - p


@spares.step(PROBABILITY, points=4)
def availability(system_rate: float, repair_time: float) -> float:
    return 1 / (1 + system_rate * repair_time)


@pair_mtbf.mistake
def other_spare_formula(spares: str, rates: Vector, repair_rates: Vector, pair_rows: Rows) -> Values:
    return repairable.pair_mtbf(rates[pair_rows], repair_rates[pair_rows], cold=spares != "cold")


@pair_mtbf.mistake
def repair_ignored(spares: str, rates: Vector, pair_rows: Rows) -> Values:
    return repairable.pair_mtbf(rates[pair_rows], 0, cold=spares == "cold")


@block_repair_rates.mistake
def pair_repaired_as_one(repair_rates: Vector, block_rows: Rows) -> Vector:
    return repair_rates[block_rows]


@repair_time.mistake
def repair_times_summed(block_repair_rates: Vector) -> float:
    return (1 / block_repair_rates).sum()


schemes.require_positive_data(pr7)
schemes.require_positive_repair_rates(pr7)
schemes.require_known_elements(pr7)
schemes.require_singles_and_pairs(pr7)


@pr7.require(
    Message(
        "The structure needs at least one pair parallel(i, i), or hot and cold spares cannot be compared."
    )
)
def has_a_pair(paired: Mask) -> bool:
    return bool(paired.any())


@pr7.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    return schemes.draw_repairable(draw)
