"""Problems 4-6 of `networks`: bridges and cut sets."""

import math
from typing import Any

from numpy.polynomial import Polynomial

from grader.assignments.khntusg.cut_sets import MAX_EDGE, CutSets, draw_network, edges_of
from grader.messages import Message
from grader.reliability import cuts, delta_star
from grader.reliability.arrays import Values, Vector
from grader.reliability.diagrams import Chance, evaluate
from grader.reliability.paths import independent_paths
from grader.reliability.pivot import given_pivot
from grader.reliability.structures import Bridge, Structure, unit_numbers
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import HOURS, PROBABILITY, RATE, SCHEME, Column, Scheme

# The reliability of five equal elements, in powers of one element's.
_P = Polynomial([0, 1])
_BRIDGE = 2 * _P**5 - 5 * _P**4 + 2 * _P**3 + 2 * _P**2
_PATHS_IN_PARALLEL = 1 - (1 - _P**2) ** 2 * (1 - _P**3) ** 2
_TWO_CHAINS = 1 - (1 - _P**2) ** 2

bridges = Assignment("networks")

t4 = bridges.problem(4, points=10)
t4.given("structure", Scheme(triangles=True))
t4.given("p_elements", Column(PROBABILITY, rows="elements"))


@t4.require(Message("t4_structure must be a bridge of the five elements of t4_p_elements, each used once."))
def plain_bridge(structure: Structure, p_elements: Vector) -> bool:
    numbers = list(range(1, len(p_elements) + 1))
    return isinstance(structure, Bridge) and sorted(unit_numbers(structure)) == numbers == [1, 2, 3, 4, 5]


@t4.derived()
def t4_chances(p_elements: Vector) -> list[Chance]:
    return [Chance.of_working(p) for p in p_elements]


@t4.derived()
def t4_arms(structure: Bridge, chances: list[Chance]) -> list[Chance]:
    return [chances[number - 1] for number in unit_numbers(structure)]


@t4.derived()
def t4_diagonal(structure: Bridge) -> int:
    return unit_numbers(structure)[2]


@t4.derived()
def t4_rays() -> list[str]:
    return ["a", "b", "c"]


@t4.step(Column(PROBABILITY, rows="rays"))
def t4_star_q(structure: Bridge, arms: list[Chance]) -> list[Vector]:
    return [ray.q for ray in delta_star.star_rays(structure, arms)]


@t4.step(PROBABILITY)
def t4_p_star(structure: Bridge, arms: list[Chance], star_q: Vector) -> Values:
    return delta_star.star_chance(structure, arms, [Chance.of_failing(q) for q in star_q]).p


@t4.step(PROBABILITY)
def t4_p_diagonal_up(structure: Bridge, chances: list[Chance], diagonal: int) -> Values:
    return given_pivot(structure, chances, diagonal, works=True).p


@t4.step(PROBABILITY)
def t4_p_diagonal_down(structure: Bridge, chances: list[Chance], diagonal: int) -> Values:
    return given_pivot(structure, chances, diagonal, works=False).p


@t4.step(PROBABILITY)
def t4_p(chances: list[Chance], diagonal: int, p_diagonal_up: float, p_diagonal_down: float) -> Values:
    p, q = chances[diagonal - 1]
    return p * p_diagonal_up + q * p_diagonal_down


@t4_p.by_hand
def total_by_hand(
    hand: Hand, p_elements: Vector, diagonal: int, p_diagonal_up: float, p_diagonal_down: float
) -> float:
    p = p_elements[diagonal - 1]
    return hand.sum([hand.product(p, p_diagonal_up), hand.product(1 - p, p_diagonal_down)])


@t4_p.mistake
def paths_as_independent(structure: Bridge, chances: list[Chance]) -> Values:
    return evaluate(structure, chances, independent_paths).p


@t4_p_diagonal_up.also(paths_as_independent)
def paths_with_diagonal_up(structure: Bridge, chances: list[Chance], diagonal: int) -> Values:
    return given_pivot(structure, chances, diagonal, works=True, rule=independent_paths).p


@t4_p.mistake
def no_diagonal(p_diagonal_down: float) -> float:
    return p_diagonal_down


@t4.prefer(
    Message(
        "Problem 4's formulas are for bridge(1, 2, 5, 3, 4). Edit them in templates/formulas/networks.toml."
    )
)
def formulas_fit(structure: Structure) -> bool:
    return unit_numbers(structure) == [1, 2, 5, 3, 4]


@t4.generator
def t4_givens(draw: Draw) -> dict[str, Any]:
    return {"p_elements": [draw.decimal(0.7, 0.95, 2) for _ in range(5)]}


t5 = bridges.problem(5, points=10)
t5.given("rate", RATE)
t5.given("time", HOURS)


@t5.step(PROBABILITY)
def t5_p(rate: float, time: float) -> float:
    return _BRIDGE(math.exp(-rate * time))


@t5.step(HOURS)
def t5_mttf(rate: float) -> float:
    return _mean_life(_BRIDGE, rate)


@t5_p.by_hand
def sum_of_exponentials(hand: Hand, rate: float, time: float) -> float:
    return hand.sum(hand.product(factor, hand.exp(-n * rate * time)) for n, factor in enumerate(_BRIDGE))


@t5_p.by_hand
def with_written_exponents(hand: Hand, rate: float, time: float) -> float:
    terms = ((factor, hand.product(n, rate, time)) for n, factor in enumerate(_BRIDGE))
    return hand.sum(factor * hand.exp(-exponent) for factor, exponent in terms)


@t5_p.by_hand
def sum_of_powers(hand: Hand, rate: float, time: float) -> float:
    p = hand.exp(-rate * time)
    return hand.sum(hand.product(factor, hand.power(p, n)) for n, factor in enumerate(_BRIDGE))


@t5_p.also(paths_as_independent)
def equal_paths(rate: float, time: float) -> float:
    return _PATHS_IN_PARALLEL(math.exp(-rate * time))


@t5_mttf.also(paths_as_independent)
def life_of_equal_paths(rate: float) -> float:
    return _mean_life(_PATHS_IN_PARALLEL, rate)


@t5_p.also(no_diagonal)
def two_chains(rate: float, time: float) -> float:
    return _TWO_CHAINS(math.exp(-rate * time))


@t5_mttf.also(no_diagonal)
def life_of_two_chains(rate: float) -> float:
    return _mean_life(_TWO_CHAINS, rate)


def _mean_life(reliability: Polynomial, rate: float) -> float:
    """The integral of each power pⁿ over time is 1/(n·rate)."""
    return sum(factor / n for n, factor in enumerate(reliability) if n) / rate


@t5.generator
def t5_givens(draw: Draw) -> dict[str, Any]:
    return {"rate": draw.decimal(5e-4, 1e-3, 5), "time": draw.integer(100, 500, step=10)}


t6 = bridges.problem(6, points=10)
t6.given("structure", SCHEME)


@t6.step(CutSets())
def t6_cuts(structure: Structure) -> cuts.EdgeSets:
    return cuts.minimal_cuts(edges_of(structure))


@t6_cuts.mistake
def non_minimal_kept(structure: Structure) -> cuts.EdgeSets:
    return cuts.tree_cuts(edges_of(structure))


@t6_cuts.mistake
def paths_for_cuts(structure: Structure) -> cuts.EdgeSets:
    return cuts.minimal_paths(edges_of(structure))


@t6.require(
    Message(
        "t6_structure must be a network whose edges are single elements with different numbers from 1 to 9."
    )
)
def numbered_edges(structure: Structure) -> bool:
    edges = edges_of(structure)
    return len(edges) == len(unit_numbers(structure)) and max(edges) <= MAX_EDGE


@t6.prefer(Message("An edge of t6_structure lies on no path from in to out."))
def every_edge_counts(structure: Structure) -> bool:
    edges = edges_of(structure)
    return set().union(*cuts.minimal_paths(edges)) == set(edges)


@t6.prefer(
    Message("t6_structure is too easy: one edge cuts it, or every cut that the method finds is minimal.")
)
def needs_pruning(structure: Structure, t6_cuts: cuts.EdgeSets) -> bool:
    return min(map(len, t6_cuts)) > 1 and t6_cuts != cuts.tree_cuts(edges_of(structure))


@t6.generator
def t6_givens(draw: Draw) -> dict[str, Any]:
    return {"structure": draw_network(draw)}
