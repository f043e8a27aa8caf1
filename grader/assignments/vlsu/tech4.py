"""Laboratory work 4: methods of calculating the reliability of non-repairable systems."""

from typing import Any

import numpy as np

from grader.assignments.vlsu.shared import (
    SPARES,
    equal_units,
    has_cold_spares,
    reduced_by_hand,
    scaled,
    with_equal_units,
)
from grader.messages import Message
from grader.reliability.arrays import Values, Vector
from grader.reliability.diagrams import Chance, evaluate
from grader.reliability.paths import independent_paths
from grader.reliability.pivot import given_pivot
from grader.reliability.redundancy import life_gain
from grader.reliability.structures import Structure, unit_numbers
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import HOURS, NUMBER, PROBABILITY, RATE, SCHEME, Column, Count

# Table 4.2: rates in 1e-6 per hour.
PRINTED_RATES = (1, 20, 30, 4, 5, 70, 100, 20, 1000, 70, 200, 80, 90, 100, 300)

tech4 = Assignment("tech4")

t1 = tech4.problem(1, points=12)
t1.given("rates", Column(RATE, rows="elements"))
t1.given("load_factors", Column(NUMBER, rows="elements"))
t1.given("times", Column(HOURS))


@t1.step(RATE)
def t1_system_rate(rates: Vector, load_factors: Vector) -> float:
    return float(rates @ load_factors)


@t1_system_rate.mistake
def no_load_factors(rates: Vector) -> float:
    return rates.sum()


@t1.step(HOURS)
def t1_mttf(system_rate: float) -> float:
    return 1 / system_rate


@t1.step(Column(PROBABILITY, rows="times"))
def t1_p(system_rate: float, times: Vector) -> Vector:
    return np.exp(-system_rate * times)


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    first = draw.integer(250, 500, step=50)
    return {"rates": [scaled(draw, rate * 1e-6) for rate in PRINTED_RATES], "times": [first, 2 * first]}


t2 = tech4.problem(2, points=12)
t2.given("units", Count(low=1))
t2.given("rate", RATE)
t2.given("time", HOURS)


@t2.step(PROBABILITY)
def t2_q(rate: float, time: float, units: int) -> Values:
    return Chance.exponential(rate, time).q ** units


@t2_q.by_hand
def power_of_failure(hand: Hand, rate: float, time: float, units: int) -> float:
    return hand.power(1 - hand.exp(-rate * time), units)


@t2_q.mistake
def series_for_parallel(rate: float, time: float, units: int) -> Values:
    return Chance.exponential(units * rate, time).q


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    return {"rate": draw.rounded(1e-5, 5e-4), "time": draw.integer(100, 400, step=10)}


t3 = tech4.problem(3, points=12)
t3.given("spares", SPARES)
t3.given("rate", RATE)
t3.given("time", HOURS)


@t3.step(PROBABILITY)
def t3_q_element(rate: float, time: float) -> Values:
    return Chance.exponential(rate, time).q


@t3.step(NUMBER)
def t3_gain(q_element: float, spares: int) -> float:
    return q_element**-spares


@t3_gain.mistake
def spares_as_total(q_element: float, spares: int) -> float:
    return q_element ** (1 - spares)


@t3.step(HOURS)
def t3_mttf(spares: int, rate: float) -> float:
    return life_gain(spares) / rate


@t3_mttf.also(spares_as_total)
def life_with_a_spare_less(spares: int, rate: float) -> float:
    return life_gain(spares - 1) / rate


@t3_mttf.mistake
def cold_standby_life(spares: int, rate: float) -> float:
    return (spares + 1) / rate


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    return {
        "spares": draw.integer(2, 4),
        "rate": scaled(draw, 2.3e-4),
        "time": draw.integer(100, 400, step=10),
    }


t4 = tech4.problem(4, points=12)
t4.given("structure", SCHEME)
t4.given("open_rate", RATE)
t4.given("short_rate", RATE)
t4.given("time", HOURS)


@t4.step(PROBABILITY)
def t4_q_open(structure: Structure, open_rate: float, time: float) -> Values:
    return with_equal_units(structure, Chance.exponential(open_rate, time)).q


@t4.step(PROBABILITY)
def t4_q_short(structure: Structure, short_rate: float, time: float) -> Values:
    # The circuit is shorted when the shorted relays alone join its terminals.
    return with_equal_units(structure, Chance.of_working(Chance.exponential(short_rate, time).q)).p


@t4_q_open.by_hand
def open_by_hand(hand: Hand, structure: Structure, open_rate: float, time: float) -> float:
    relay = Chance.of_working(hand.exp(-open_rate * time))
    return 1 - reduced_by_hand(hand, structure, equal_units(structure, relay))


@t4_q_short.by_hand
def short_by_hand(hand: Hand, structure: Structure, short_rate: float, time: float) -> float:
    relay = Chance.of_failing(hand.exp(-short_rate * time))
    return reduced_by_hand(hand, structure, equal_units(structure, relay))


@t4_q_short.mistake
def short_like_open(structure: Structure, short_rate: float, time: float) -> Values:
    return with_equal_units(structure, Chance.exponential(short_rate, time)).q


@t4.generator
def t4_givens(draw: Draw) -> dict[str, Any]:
    return {"open_rate": scaled(draw, 1e-4), "short_rate": scaled(draw, 1e-5), "time": scaled(draw, 500)}


t5 = tech4.problem(5, points=12)
t5.given("structure", SCHEME)
t5.given("pivot", Count(low=1))
t5.given("rate", RATE)
t5.given("time", HOURS)


@t5.step(PROBABILITY)
def t5_p_element(rate: float, time: float) -> Values:
    return np.exp(-rate * time)


@t5.derived()
def t5_chances(structure: Structure, p_element: float) -> list[Chance]:
    return equal_units(structure, Chance.of_working(p_element))


@t5.step(PROBABILITY)
def t5_p_pivot_up(structure: Structure, chances: list[Chance], pivot: int) -> Values:
    return given_pivot(structure, chances, pivot, works=True).p


@t5.step(PROBABILITY)
def t5_p_pivot_down(structure: Structure, chances: list[Chance], pivot: int) -> Values:
    return given_pivot(structure, chances, pivot, works=False).p


@t5.step(PROBABILITY)
def t5_p(p_element: float, p_pivot_up: float, p_pivot_down: float) -> float:
    return p_element * p_pivot_up + (1 - p_element) * p_pivot_down


@t5_p.by_hand
def total_by_hand(hand: Hand, p_element: float, p_pivot_up: float, p_pivot_down: float) -> float:
    return hand.sum([hand.product(p_element, p_pivot_up), hand.product(1 - p_element, p_pivot_down)])


@t5_p.mistake
def paths_as_independent(structure: Structure, chances: list[Chance]) -> Values:
    return evaluate(structure, chances, independent_paths).p


@t5_p_pivot_up.also(paths_as_independent)
def paths_with_pivot_up(structure: Structure, chances: list[Chance], pivot: int) -> Values:
    return given_pivot(structure, chances, pivot, works=True, rule=independent_paths).p


@t5.require(Message("t5_pivot must occur in t5_structure exactly once."))
def single_pivot(structure: Structure, pivot: int) -> bool:
    return unit_numbers(structure).count(pivot) == 1


@t5.generator
def t5_givens(draw: Draw) -> dict[str, Any]:
    return {"rate": scaled(draw, 1e-3), "time": draw.integer(50, 200, step=10)}


@tech4.require(Message("t4_structure and t5_structure may not use standby."))
def no_cold_spares(t4_structure: Structure, t5_structure: Structure) -> bool:
    return not (has_cold_spares(t4_structure) or has_cold_spares(t5_structure))
