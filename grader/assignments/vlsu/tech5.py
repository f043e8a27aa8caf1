"""Laboratory work 5: fractional, majority, general, separate and standby redundancy."""

import math
from typing import Any

import numpy as np

from grader.assignments.vlsu.shared import SPARES, has_cold_spares, scaled, with_equal_units
from grader.messages import Message
from grader.reliability.arrays import Values
from grader.reliability.diagrams import Chance
from grader.reliability.probability import binomial, poisson_above, poisson_at_most
from grader.reliability.structures import Parallel, Series, Structure, is_regular
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import HOURS, PROBABILITY, RATE, SCHEME, Count

UNITS = Count(low=1, high=100)

tech5 = Assignment("tech5")

t1 = tech5.problem(1, points=12)
t1.given("needed", UNITS)
t1.given("units", UNITS)
t1.given("p_element", PROBABILITY)


@t1.step(PROBABILITY)
def t1_q(needed: int, units: int, p_element: float) -> float:
    return binomial(units, p_element)[:needed].sum()


@t1_q.by_hand
def all_but_working_states(hand: Hand, needed: int, units: int, p_element: float) -> float:
    return 1 - hand.sum(
        hand.product(math.comb(units, i), hand.power(p_element, i), hand.power(1 - p_element, units - i))
        for i in range(needed, units + 1)
    )


@t1_q.mistake
def paths_as_independent(needed: int, units: int, p_element: float) -> float:
    return (1 - p_element**needed) ** math.comb(units, needed)


@t1_q.mistake
def exactly_r(needed: int, units: int, p_element: float) -> float:
    return 1 - binomial(units, p_element)[needed]


@t1_q.mistake
def no_binomial_coefficient(needed: int, units: int, p_element: float) -> float:
    return sum(p_element**working * (1 - p_element) ** (units - working) for working in range(needed))


@t1.require(Message("t1_needed may not exceed t1_units."))
def enough_units(needed: int, units: int) -> bool:
    return needed <= units


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    units = draw.integer(4, 10)
    needed = draw.integer(max(2, units - 6), units - 1)
    return {"needed": needed, "units": units, "p_element": draw.decimal(0.85, 0.97, 2)}


t2 = tech5.problem(2, points=12)
t2.given("p_channel", PROBABILITY)
t2.given("p_voter", PROBABILITY)


@t2.step(PROBABILITY)
def t2_q_majority(p_channel: float) -> float:
    q = 1 - p_channel
    return 3 * q**2 - 2 * q**3


@t2_q_majority.by_hand
def all_but_majority(hand: Hand, p_channel: float) -> float:
    return 1 - hand.sum(
        [hand.product(3, hand.power(p_channel, 2)), -hand.product(2, hand.power(p_channel, 3))]
    )


@t2_q_majority.also(paths_as_independent)
def pairs_as_independent(p_channel: float) -> float:
    return (1 - p_channel**2) ** 3


@t2.step(PROBABILITY)
def t2_q(q_majority: float, p_voter: float) -> float:
    return 1 - (1 - q_majority) * p_voter


@t2_q.mistake
def ideal_voter(q_majority: float) -> float:
    return q_majority


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    return {"p_channel": draw.decimal(0.9, 0.975, 3), "p_voter": draw.decimal(0.96, 0.99, 3)}


t3 = tech5.problem(3, points=12)
t3.given("general_structure", SCHEME)
t3.given("separate_structure", SCHEME)
t3.given("rate", RATE)
t3.given("time", HOURS)


@t3.step(PROBABILITY)
def t3_p_element(rate: float, time: float) -> Values:
    return np.exp(-rate * time)


@t3.step(PROBABILITY)
def t3_p_general(general_structure: Structure, p_element: float) -> Values:
    return with_equal_units(general_structure, Chance.of_working(p_element)).p


@t3.step(PROBABILITY)
def t3_p_separate(separate_structure: Structure, p_element: float) -> Values:
    return with_equal_units(separate_structure, Chance.of_working(p_element)).p


@t3.require(Message("t3_general_structure and t3_separate_structure may not use standby."))
def no_cold_spares(general_structure: Structure, separate_structure: Structure) -> bool:
    return not (has_cold_spares(general_structure) or has_cold_spares(separate_structure))


@t3.prefer(
    Message(
        "Problem 3's formulas are for equal chains in parallel and equal parallel groups in series. Edit "
        "them in templates/formulas/tech5.toml."
    )
)
def formulas_fit(general_structure: Structure, separate_structure: Structure) -> bool:
    general = is_regular(general_structure, Parallel, Series)
    return general and is_regular(separate_structure, Series, Parallel)


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    return {"rate": scaled(draw, 2e-3), "time": draw.integer(150, 400, step=10)}


t4 = tech5.problem(4, points=12)
t4.given("spares", SPARES)
t4.given("rate", RATE)
t4.given("time", HOURS)


@t4.step(PROBABILITY)
def t4_q(spares: int, rate: float, time: float) -> float:
    return poisson_above(spares, rate * time)


@t4_q.by_hand
def exponential_times_sum(hand: Hand, spares: int, rate: float, time: float) -> float:
    return 1 - hand.product(hand.exp(-rate * time), hand.sum(_poisson_terms(hand, spares, rate * time)))


@t4_q.by_hand
def sum_of_products(hand: Hand, spares: int, rate: float, time: float) -> float:
    none_fail = hand.exp(-rate * time)
    return 1 - hand.sum(hand.product(none_fail, term) for term in _poisson_terms(hand, spares, rate * time))


def _poisson_terms(hand: Hand, spares: int, mean: float) -> list[float]:
    return [hand.quotient(hand.power(mean, i), math.factorial(i)) for i in range(spares + 1)]


@t4_q.mistake
def hot_for_cold(spares: int, rate: float, time: float) -> Values:
    return Chance.exponential(rate, time).q ** (spares + 1)


@t4.generator
def t4_givens(draw: Draw) -> dict[str, Any]:
    return {"spares": draw.integer(2, 4), "rate": scaled(draw, 2e-3), "time": draw.integer(100, 400, step=10)}


t5 = tech5.problem(5, points=12)
t5.given("standby_rate", RATE)
t5.given("spares", SPARES)
t5.given("parallel_rate", RATE)
t5.given("copies", UNITS)
t5.given("time", HOURS)


@t5.step(PROBABILITY)
def t5_p_standby(spares: int, standby_rate: float, time: float) -> float:
    return poisson_at_most(spares, standby_rate * time)


@t5_p_standby.by_hand
def standby_by_sum(hand: Hand, spares: int, standby_rate: float, time: float) -> float:
    return 1 - exponential_times_sum(hand, spares, standby_rate, time)


@t5_p_standby.by_hand
def standby_by_products(hand: Hand, spares: int, standby_rate: float, time: float) -> float:
    return 1 - sum_of_products(hand, spares, standby_rate, time)


@t5_p_standby.also(hot_for_cold)
def hot_block(spares: int, standby_rate: float, time: float) -> Values:
    return 1 - Chance.exponential(standby_rate, time).q ** (spares + 1)


@t5.step(PROBABILITY)
def t5_p_parallel(copies: int, parallel_rate: float, time: float) -> Values:
    return 1 - Chance.exponential(parallel_rate, time).q ** copies


@t5_p_parallel.mistake
def majority_for_parallel(copies: int, parallel_rate: float, time: float) -> float:
    return binomial(copies, np.exp(-parallel_rate * time))[copies // 2 + 1 :].sum()


@t5.step(PROBABILITY)
def t5_p(p_standby: float, p_parallel: float) -> float:
    return p_standby * p_parallel


@t5.generator
def t5_givens(draw: Draw) -> dict[str, Any]:
    return {
        "standby_rate": scaled(draw, 2e-4),
        "parallel_rate": scaled(draw, 3e-4),
        "time": draw.integer(1000, 4000, step=100),
    }
