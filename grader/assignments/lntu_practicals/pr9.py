"""Practical 9: a structure with triangles, reduced by replacing each with a star."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from grader.assignments.lntu_practicals import schemes
from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.delta_star import ray_sides, star_chance
from grader.reliability.diagrams import Chance, combine
from grader.reliability.paths import independent_paths
from grader.reliability.structures import Bridge, Group, Network, Structure, Unit, unit_numbers, walk
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.kinds import HOURS, PROBABILITY, RATE, Column, Scheme

_EXAMPLE_TIME = 10
# Each becomes series-parallel once its marked triangles are stars.
_NETWORKS = (
    "network(in-a: {}, in-b: {}, a-b: {}, a-out: {}, b-out: {})",
    "network(a-b: {}, a-out: {}, b-out: {}, in-a: {}, in-b: {})",
    "network(in-a: {}, in-b: {}, a-b: {}, a-c: {}, c-out: {}, b-out: {})",
    "network(in-a: {}, in-b: {}, a-b: {}, a-c: {}, b-c: {}, c-out: {}, b-out: {})",
    "network(in-a: {}, in-b: {}, a-b: {}, a-c: {}, b-d: {}, c-d: {}, c-out: {}, d-out: {})",
)
_PLAIN_BLOCKS = ("{}", "parallel({}, {})")

pr9 = Assignment("pr9")
pr9.given("element_p", Column(PROBABILITY, rows="elements"))
time_given = pr9.given("time", HOURS)
pr9.given("structure", Scheme(blocks=True, triangles=True))


def _networks(structure: Structure) -> list[Bridge | Network]:
    return [node for node in walk(structure) if isinstance(node, Bridge | Network)]


@pr9.derived()
def corners(structure: Structure) -> list[tuple[Structure, Structure]]:
    """The two sides that meet at each ray's corner."""
    return [(group.parts[i], group.parts[j]) for group in _networks(structure) for i, j in ray_sides(group)]


@pr9.derived()
def rays(corners: list[tuple[Unit, Unit]]) -> list[str]:
    return [f"{first} & {second}" for first, second in corners]


@pr9.derived()
def side_p(corners: list[tuple[Unit, Unit]], element_p: Vector) -> Vector:
    return np.array([[element_p[side.number - 1] for side in sides] for sides in corners])


@pr9.step(Column(PROBABILITY, rows="rays"), points=18)
def star_q(side_p: Vector) -> Vector:
    return (1 - side_p).prod(axis=1)


@pr9.step(Column(PROBABILITY, rows="blocks"), points=18)
def block_p(structure: Structure, element_p: Vector, star_q: Vector) -> Vector:
    unused = map(Chance.of_failing, star_q)

    def by_stars(group: Group, parts: Sequence[Chance]) -> Chance:
        if isinstance(group, Bridge | Network):
            return star_chance(group, parts, list(islice(unused, len(ray_sides(group)))))
        return combine(group, parts)

    return schemes.block_chances(structure, Chance.of_working(element_p), by_stars).p


@pr9.step(PROBABILITY, points=7)
def system_p(block_p: Vector) -> float:
    return block_p.prod()


@pr9.step(PROBABILITY, points=3)
def system_q(system_p: float) -> float:
    return 1 - system_p


@pr9.step(RATE, points=9)
def system_rate(system_p: float, time: float) -> float:
    return -math.log(system_p) / time


@pr9.step(HOURS, points=5)
def mttf(system_rate: float) -> float:
    return 1 / system_rate


@block_p.accept
def exact_network(structure: Structure, element_p: Vector) -> Vector:
    return schemes.block_chances(structure, Chance.of_working(element_p)).p


@star_q.mistake
def sides_in_series(side_p: Vector) -> Vector:
    return 1 - side_p.prod(axis=1)


@block_p.mistake
def paths_as_independent(structure: Structure, element_p: Vector) -> Vector:
    return schemes.block_chances(structure, Chance.of_working(element_p), independent_paths).p


@time_given.mistake
def time_of_the_example() -> float:
    return _EXAMPLE_TIME


@system_rate.mistake
def decimal_logarithm(system_rate: float) -> float:
    return system_rate / math.log(10)


schemes.require_no_standby(pr9)


@pr9.require(Message("Every element_p must be above 0 and below 1, and the time above zero."))
def uncertain_elements(element_p: Vector, time: float) -> bool:
    return bool(element_p.min() > 0 and element_p.max() < 1 and time > 0)


@pr9.require(
    Message("The structure names an element that has no element_p. Correct its number, or add the value.")
)
def known_elements(structure: Structure, element_p: Vector) -> bool:
    return max(unit_numbers(structure)) <= len(element_p)


@pr9.require(
    Message(
        "The structure needs a bridge or a network with a triangle, and one element on each of its edges."
    )
)
def triangles_of_single_elements(structure: Structure) -> bool:
    networks = _networks(structure)
    edges = [part for group in networks for part in group.parts]
    return any(map(ray_sides, networks)) and all(isinstance(edge, Unit) for edge in edges)


@pr9.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    shape = ""
    while not 6 <= shape.count("{}") <= 10:
        plain = [draw.choice(_PLAIN_BLOCKS) for _ in range(draw.integer(1, 2))]
        shape = schemes.in_series(draw.shuffled([draw.choice(_NETWORKS), *plain]))
    percents = draw.shuffled([*range(50, 80, 5), *range(80, 98)])[:10]
    return {
        "element_p": [percent / 100 for percent in sorted(percents)],
        "structure": shape.format(*draw.shuffled(range(1, 11))),
    }
