"""Problems 1-13 of `problems`: probabilities of events, a point each."""

import math
from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.probability import all_drawn_from, binomial, union
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, HOURS, PROBABILITY, Column, Count

HOURS_PER_DAY = 24

events = Assignment("problems")

t1 = events.problem(1, points=1)
t1.given("breakers", COUNT)
t1.given("rcds", COUNT)
t1.given("drawn", Count(low=1))


@t1.step(PROBABILITY)
def t1_p(breakers: int, rcds: int, drawn: int) -> float:
    return sum(all_drawn_from(alike, breakers + rcds, drawn) for alike in (breakers, rcds))


@t1_p.mistake
def with_replacement(breakers: int, rcds: int, drawn: int) -> float:
    return sum((alike / (breakers + rcds)) ** drawn for alike in (breakers, rcds))


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    return {"breakers": draw.integer(8, 20), "rcds": draw.integer(5, 15), "drawn": draw.integer(2, 4)}


t2 = events.problem(2, points=1)
t2.given("p_good", Column(PROBABILITY, rows="machines"))
t2.given("parts", Column(COUNT, rows="machines"))


@t2.step(PROBABILITY)
def t2_p(p_good: Vector, parts: Vector) -> float:
    return float(np.prod(p_good**parts))


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    return {
        "p_good": [draw.decimal(0.9, 0.99, 2) for _ in range(3)],
        "parts": [draw.integer(2, 5) for _ in range(3)],
    }


t3 = events.problem(3, points=1)
t3.given("p_books", Column(PROBABILITY))


@t3.step(PROBABILITY)
def t3_p(p_books: Vector) -> float:
    return p_books.prod()


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    return {"p_books": [draw.decimal(0.5, 0.95, 2) for _ in range(draw.integer(2, 3))]}


t4 = events.problem(4, points=1)
t4.given("known", COUNT)
t4.given("total", COUNT)
t4.given("asked", Count(low=1))


@t4.step(PROBABILITY)
def t4_p(known: int, total: int, asked: int) -> float:
    return all_drawn_from(known, total, asked)


@t4_p.also(with_replacement)
def questions_repeat(known: int, total: int, asked: int) -> float:
    return (known / total) ** asked


@t4.require(Message("Neither t4_known nor t4_asked may exceed t4_total."))
def questions_exist(known: int, total: int, asked: int) -> bool:
    return max(known, asked) <= total


@t4.generator
def t4_givens(draw: Draw) -> dict[str, Any]:
    total = draw.integer(25, 120, step=5)
    known = draw.integer(math.ceil(0.6 * total), math.floor(0.95 * total))
    return {"known": known, "total": total, "asked": draw.integer(2, 4)}


t5 = events.problem(5, points=1)
t5.given("p_strains", Column(PROBABILITY))


@t5.step(PROBABILITY)
def t5_p(p_strains: Vector) -> float:
    return union(p_strains)


@t5_p.mistake
def sum_for_union(p_strains: Vector) -> float:
    return p_strains.sum()


@t5.generator
def t5_givens(draw: Draw) -> dict[str, Any]:
    return {"p_strains": [draw.integer(10, 60, step=5) / 100 for _ in range(draw.integer(3, 4))]}


t6 = events.problem(6, points=1)
t6.given("hours", Column(HOURS))


@t6.step(PROBABILITY)
def t6_p(hours: Vector) -> float:
    return hours.sum() / HOURS_PER_DAY


@t6.require(Message("The peaks of t6_hours must last no more than 24 hours in all."))
def peaks_fit_a_day(hours: Vector) -> bool:
    return hours.sum() <= HOURS_PER_DAY


@t6.generator
def t6_givens(draw: Draw) -> dict[str, Any]:
    return {"hours": [draw.integer(2, 8) / 2 for _ in range(draw.integer(2, 4))]}


t7 = events.problem(7, points=1)
t7.given("p_work", PROBABILITY)


@t7.step(PROBABILITY)
def t7_q(p_work: float) -> float:
    return 1 - p_work


@t7.generator
def t7_givens(draw: Draw) -> dict[str, Any]:
    return {"p_work": draw.decimal(0.9, 0.995, 3)}


t8 = events.problem(8, points=1)
t8.given("units", Count(low=1, high=100))
t8.given("failed", COUNT)
t8.given("p_work", PROBABILITY)


@t8.step(PROBABILITY)
def t8_q(units: int, failed: int, p_work: float) -> float:
    return binomial(units, 1 - p_work)[failed]


@t8_q.mistake
def no_binomial_coefficient(units: int, failed: int, p_work: float) -> float:
    return (1 - p_work) ** failed * p_work ** (units - failed)


@t8.require(Message("t8_failed may not exceed t8_units."))
def generators_exist(units: int, failed: int) -> bool:
    return failed <= units


@t8.generator
def t8_givens(draw: Draw) -> dict[str, Any]:
    units = draw.integer(3, 6)
    return {"units": units, "failed": draw.integer(2, units - 1), "p_work": draw.decimal(0.9, 0.99, 3)}


t9 = events.problem(9, points=1)
t9.given("q_generator", PROBABILITY)
t9.given("q_transformer", PROBABILITY)


@t9.step(PROBABILITY)
def t9_q(q_generator: float, q_transformer: float) -> float:
    return union([q_generator, q_transformer])


@t9_q.accept
def unit_failures_added(q_generator: float, q_transformer: float) -> float:
    return q_generator + q_transformer


@t9.generator
def t9_givens(draw: Draw) -> dict[str, Any]:
    return {"q_generator": draw.decimal(0.001, 0.008, 4), "q_transformer": draw.decimal(0.0001, 0.0009, 4)}


t10 = events.problem(10, points=1)
t10.given("p_normal", PROBABILITY)


@t10.step(PROBABILITY)
def t10_p_repair(p_normal: float) -> float:
    return 1 - p_normal


@t10.generator
def t10_givens(draw: Draw) -> dict[str, Any]:
    return {"p_normal": draw.decimal(0.85, 0.98, 3)}


t11 = events.problem(11, points=1)
t11.given("q_unit", PROBABILITY)
t11.given("p_peak", PROBABILITY)


@t11.step(PROBABILITY)
def t11_q(q_unit: float, p_peak: float) -> float:
    return q_unit * p_peak


@t11.generator
def t11_givens(draw: Draw) -> dict[str, Any]:
    return {"q_unit": draw.decimal(0.001, 0.009, 4), "p_peak": draw.decimal(0.5, 0.95, 2)}


t12 = events.problem(12, points=1)
t12.given("q_transformer", PROBABILITY)


@t12.step(PROBABILITY)
def t12_q(q_transformer: float) -> float:
    return q_transformer**2


@t12.generator
def t12_givens(draw: Draw) -> dict[str, Any]:
    return {"q_transformer": draw.decimal(0.001, 0.009, 4)}


t13 = events.problem(13, points=1)
t13.given("q_main", PROBABILITY)
t13.given("q_reserve", PROBABILITY)
t13.given("q_switch", PROBABILITY)


@t13.step(PROBABILITY)
def t13_q(q_main: float, q_reserve: float, q_switch: float) -> float:
    return q_main * union([q_reserve, q_switch])


@t13_q.accept
def reserve_failures_added(q_main: float, q_reserve: float, q_switch: float) -> float:
    return q_main * (q_reserve + q_switch)


@t13_q.mistake
def ideal_switch(q_main: float, q_reserve: float) -> float:
    return q_main * q_reserve


@t13.generator
def t13_givens(draw: Draw) -> dict[str, Any]:
    return {
        "q_main": draw.decimal(0.005, 0.03, 3),
        "q_reserve": draw.decimal(0.002, 0.009, 3),
        "q_switch": draw.decimal(0.001, 0.005, 3),
    }
