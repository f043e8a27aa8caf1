"""Practical 6: a series-parallel system without repair."""

import math
from typing import Any

import numpy as np

from grader.assignments.lntu_practicals import schemes
from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.diagrams import Chance, all_of
from grader.reliability.structures import Structure, unit_numbers
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.kinds import HOURS, PROBABILITY, RATE, Column, Scheme

_EXAMPLE_TIME = 1e5
_ELEMENTS = range(1, 8)
_BRANCHED_BLOCKS = (
    "parallel({}, series({}, {}))",
    "parallel(series({}, {}), series({}, {}))",
    "parallel(series({}, {}, {}), {})",
    "parallel({}, series({}, {}), {})",
    "parallel({}, series({}, parallel({}, {})))",
    "parallel(series(parallel({}, {}), {}), series({}, {}))",
)
_PARALLEL_BLOCKS = ("parallel({}, {})", "parallel({}, {}, {})", *_BRANCHED_BLOCKS[:2])
_PLAIN_BLOCKS = ("{}", "{}", "parallel({}, {})")

pr6 = Assignment("pr6")
pr6.given("rates", Column(RATE, rows="elements"))
time_given = pr6.given("time", HOURS)
pr6.given("structure", Scheme(blocks=True))


@pr6.step(Column(PROBABILITY, rows="elements"), points=14)
def element_p(rates: Vector, time: float) -> Vector:
    return np.exp(-rates * time)


@pr6.step(Column(PROBABILITY, rows="blocks"), points=24)
def block_p(structure: Structure, element_p: Vector) -> Vector:
    return schemes.block_chances(structure, Chance.of_working(element_p)).p


@pr6.step(PROBABILITY, points=8)
def system_p(block_p: Vector) -> float:
    return block_p.prod()


@pr6.step(PROBABILITY, points=4)
def system_q(system_p: float) -> float:
    return 1 - system_p


@pr6.step(RATE, points=10)
def system_rate(system_p: float, time: float) -> float:
    return -math.log(system_p) / time


@time_given.mistake
def time_of_the_example() -> float:
    return _EXAMPLE_TIME


@block_p.mistake
def parallel_as_series(structure: Structure, element_p: Vector) -> Vector:
    return schemes.block_chances(structure, Chance.of_working(element_p), lambda _, parts: all_of(parts)).p


@system_rate.mistake
def rates_summed(structure: Structure, rates: Vector) -> float:
    return sum(rates[number - 1] for number in unit_numbers(structure))


@system_rate.mistake
def decimal_logarithm(system_rate: float) -> float:
    return system_rate / math.log(10)


schemes.require_positive_data(pr6)
schemes.require_known_elements(pr6)
schemes.require_no_standby(pr6)


@pr6.prefer(
    Message("The system's reliability is outside 0.01-0.95, so it hardly depends on most of the blocks.")
)
def moderate_reliability(system_p: float) -> bool:
    return 0.01 <= system_p <= 0.95


@pr6.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    shape = ""
    while not 7 <= shape.count("{}") <= 10:
        plain = [draw.choice(_PLAIN_BLOCKS) for _ in range(draw.integer(0, 2))]
        shape = schemes.in_series(
            draw.shuffled([draw.choice(_BRANCHED_BLOCKS), draw.choice(_PARALLEL_BLOCKS), *plain])
        )
    repeated = draw.shuffled(_ELEMENTS)[: shape.count("{}") - len(_ELEMENTS)]
    return {
        "rates": [draw.rounded(1e-7, 8e-6) for _ in _ELEMENTS],
        "structure": shape.format(*draw.shuffled([*_ELEMENTS, *repeated])),
    }
