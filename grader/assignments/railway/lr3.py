"""Laboratory work 3: hot redundancy of a whole system, against derating."""

from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability import redundancy
from grader.reliability.arrays import Values, Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw, significant
from grader.steps.hand import Hand
from grader.steps.kinds import COUNT, HOURS, NUMBER, RATE, Column

SPARES = (1, 2, 3, 4)
DERATINGS = (2, 5, 10)

lr3 = Assignment("lr3")
lr3.given("rate", RATE)


@lr3.derived(Column(HOURS))
def times() -> Vector:
    return 5000 * np.arange(1.0, 11)


@lr3.derived(Column(COUNT))
def spares() -> range:
    return range(1, 10)


@lr3.derived(Column(COUNT))
def compared_spares() -> range:
    return range(1, 4)


@lr3.derived(Column(COUNT))
def deratings() -> tuple[int, ...]:
    return DERATINGS


@lr3.derived(Column(NUMBER))
def overloads() -> tuple[float, ...]:
    return 1.5, 2, 4


@lr3.step(HOURS, points=3)
def mttf(rate: float) -> float:
    return 1 / rate


@lr3.step(Column(HOURS, rows="spares", running=True), points=7)
def mttf_redundant(mttf: float, spares: Vector) -> list[float]:
    return [mttf * redundancy.life_gain(int(m)) for m in spares]


gains = lr3.each("*_m{m}", SPARES, points=12)


@gains.step(Column(NUMBER, rows="times"))
def gain_q(m: int, rate: float, times: Vector) -> Values:
    return redundancy.failure_gain(m, rate * times)


rates = lr3.each("*_m{m}", SPARES, points=14)


@rates.step(Column(RATE, rows="times"))
def rate(m: int, rate: float, times: Vector) -> Values:
    return rate * redundancy.rate_ratio(m, rate * times)


@lr3.step(Column(HOURS, rows="deratings"), points=3)
def mttf_derated(mttf: float, deratings: Vector) -> Vector:
    return mttf * deratings


comparisons = lr3.each("*_n{n}", DERATINGS, points=9)


@comparisons.step(Column(NUMBER, rows="times"))
def gain_vs_derating(n: int, rate: float, times: Vector) -> Values:
    return redundancy.gain_over_derating(1, n, rate * times)


crossings = lr3.each("*_n{n}", DERATINGS, points=9)


@crossings.derived(Column(NUMBER, rows="compared_spares"))
def critical_exposure(n: int, compared_spares: Vector) -> list[float]:
    return [redundancy.critical_exposure(int(m), n) for m in compared_spares]


@crossings.step(Column(HOURS, rows="compared_spares"))
def critical_time(critical_exposure: Vector, mttf: float) -> Vector:
    return critical_exposure * mttf


@lr3.step(Column(HOURS, rows="overloads"), points=3)
def mttf_aftereffect(mttf: float, overloads: Vector) -> Vector:
    return mttf * (1 / 2 + 1 / overloads)


@gain_q.by_hand
def gain_on_paper(hand: Hand, m: int, rate: float, times: Vector) -> list[float]:
    return [1 / hand.power(1 - hand.exp(-rate * t), m) for t in times]


@rate.by_hand
def rate_on_paper(hand: Hand, m: int, rate: float, times: Vector) -> list[float]:
    failing = [1 - hand.exp(-rate * t) for t in times]
    return [(m + 1) * rate * (1 - q) * hand.power(q, m) / (1 - hand.power(q, m + 1)) for q in failing]


@gain_vs_derating.by_hand
def comparison_on_paper(hand: Hand, n: int, rate: float, times: Vector) -> list[float]:
    return [(1 - hand.exp(-rate * t / n)) / hand.power(1 - hand.exp(-rate * t), 2) for t in times]


@critical_exposure.accept
def roots_from_table(critical_exposure: Vector) -> Vector:
    return critical_exposure.round(2)


@mttf_redundant.mistake
def sum_stops_early(mttf_redundant: Vector, mttf: float, spares: Vector) -> Vector:
    return mttf_redundant - mttf / (spares + 1)


@mttf_redundant.mistake
def cold_standby_life(mttf: float, spares: Vector) -> Vector:
    return mttf * (spares + 1)


@gain_q.mistake
def inverted_gain(gain_q: Vector) -> Vector:
    return 1 / gain_q


@critical_time.mistake
def root_as_time(critical_exposure: Vector) -> Vector:
    return critical_exposure


lr3.chart(Chart("life", x="spares", lines=["mttf_redundant"]))
lr3.chart(Chart("gain", x="times", lines=["gain_q_m"], log=True))
lr3.chart(Chart("rate", x="times", lines=["rate_m"], levels=["rate"], smooth=True))
lr3.chart(Chart("derating", x="times", lines=["gain_vs_derating_n"], log=True))


@lr3.require(Message("The rate must be above zero."))
def positive_rate(rate: float) -> bool:
    return rate > 0


@lr3.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    # The rate is the only given, so chance alone would repeat it. The manual's rates have two digits.
    three_digits = [digits for digits in range(1200, 8400, 10) if digits % 100]
    four_digits = [digits for digits in range(1200, 8400) if digits % 10]
    return {"rate": significant(draw.own(three_digits, four_digits) * 1e-8, 4)}
