"""Laboratory work 2: reliability indices of non-repairable systems."""

from itertools import accumulate
from statistics import NormalDist
from typing import Any

import numpy as np

from grader.assignments.vlsu.shared import plot_grid, scaled
from grader.messages import Message
from grader.reliability.arrays import Values, Vector
from grader.reliability.laws import Exponential, Law, Normal, TruncatedNormal, Weibull
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import COUNT, HOURS, NUMBER, PROBABILITY, RATE, Column, Count

tech2 = Assignment("tech2")

t1 = tech2.problem(1, points=12)
t1.given("units", Count(low=1))
t1.given("times", Column(HOURS, rows="moments"))
t1.given("failed", Column(COUNT, rows="moments"))


@t1.step(Column(PROBABILITY, rows="times"))
def t1_p(failed: Vector, units: int) -> Vector:
    return 1 - failed / units


@t1.step(Column(PROBABILITY, rows="times"))
def t1_q(p: Vector) -> Vector:
    return 1 - p


@t1.step(RATE)
def t1_rate(failed: Vector, times: Vector, units: int) -> float:
    return (failed[2] - failed[0]) / ((times[2] - times[0]) * (units - failed[1]))


@t1_rate.mistake
def density_for_rate(failed: Vector, times: Vector, units: int) -> float:
    return (failed[2] - failed[0]) / ((times[2] - times[0]) * units)


@t1_rate.mistake
def survivors_at_start(failed: Vector, times: Vector, units: int) -> float:
    return (failed[2] - failed[0]) / ((times[2] - times[0]) * (units - failed[0]))


@t1_rate.mistake
def survivors_at_end(failed: Vector, times: Vector, units: int) -> float:
    return (failed[2] - failed[0]) / ((times[2] - times[0]) * (units - failed[2]))


@t1.require(Message("t1_times must be three rising times at equal steps."))
def centred_window(times: Vector) -> bool:
    return len(times) == 3 and times[0] < times[1] and bool(np.isclose(times.mean(), times[1]))


@t1.require(Message("t1_failed counts all failures so far: it may not fall, and must stay below t1_units."))
def cumulative_counts(failed: Vector, units: int) -> bool:
    return np.diff(failed).min() >= 0 and failed.max() < units


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    first, step = draw.integer(5000, 20000, step=500), draw.integer(500, 2000, step=100)
    return {
        "units": draw.integer(40, 100, step=5),
        "times": [first, first + step, first + 2 * step],
        "failed": list(accumulate(draw.integer(2, 12) for _ in range(3))),
    }


t2 = tech2.problem(2, points=12)
t2.given("times", Column(HOURS, rows="samples"))


@t2.step(HOURS)
def t2_mttf(times: Vector) -> float:
    return times.mean()


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    return {"times": [draw.integer(1200, 15000, step=50) for _ in range(10)]}


t3 = tech2.problem(3, points=12)
t3.given("rate", RATE)
t3.given("time", HOURS)
t3.given("horizon", HOURS)


@t3.derived(Column(HOURS))
def t3_grid(horizon: float) -> Vector:
    return plot_grid(0, horizon)


@t3.step(PROBABILITY)
def t3_q(rate: float, time: float) -> Values:
    return Exponential(rate).failure(time)


@t3_q.mistake
def p_for_q(q: float) -> float:
    return 1 - q


@t3.step(HOURS)
def t3_mttf(rate: float) -> float:
    return 1 / rate


@t3.step(Column(PROBABILITY, rows="grid"))
def t3_q_curve(rate: float, grid: Vector) -> Values:
    return Exponential(rate).failure(grid)


@t3_q_curve.also(p_for_q)
def p_curve(q_curve: Vector) -> Vector:
    return 1 - q_curve


t3.chart(Chart("failure", x="grid", lines=["q_curve"], smooth=True))


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    rate = scaled(draw, 2e-3)
    # The plot covers about four mean lives, and the time asked lies on it.
    horizon = int(round(4 / rate, -2))
    return {"rate": rate, "time": draw.integer(600, min(horizon, 2400), step=50), "horizon": horizon}


t4 = tech2.problem(4, points=12)
t4.given("m", HOURS)
t4.given("sigma", HOURS)
t4.given("time", HOURS)
t4.given("start", HOURS)
t4.given("end", HOURS)


@t4.derived(Column(HOURS))
def t4_grid(start: float, end: float) -> Vector:
    return plot_grid(start, end)


@t4.derived()
def t4_law(m: float, sigma: float) -> Law:
    return TruncatedNormal(m, sigma)


@t4_law.mistake
def no_truncation(m: float, sigma: float) -> Law:
    return Normal(m, sigma)


@t4.step(PROBABILITY)
def t4_q(law: Law, time: float) -> Values:
    return law.failure(time)


@t4.step(NUMBER)
def t4_c1(m: float, sigma: float) -> Values:
    return sigma * TruncatedNormal(m, sigma).density(0)


@t4.step(HOURS)
def t4_mttf(m: float, sigma: float, c1: float) -> float:
    return m + sigma * c1


@t4.step(Column(PROBABILITY, rows="grid"))
def t4_q_curve(law: Law, grid: Vector) -> Values:
    return law.failure(grid)


@t4_q.by_hand
def tabled_failure(hand: Hand, m: float, sigma: float, time: float) -> float:
    def below(z: float) -> float:
        return hand.looked_up(NormalDist().cdf(hand.quotient(z, sigma)))

    return hand.quotient(below(time - m) - below(-m), below(m))


@t4_q.by_hand
def tabled_survival(hand: Hand, m: float, sigma: float, time: float) -> float:
    kept, whole = (hand.looked_up(NormalDist().cdf(hand.quotient(z, sigma))) for z in (m - time, m))
    return 1 - hand.quotient(kept, whole)


@t4_q_curve.by_hand
def tabled_failures(hand: Hand, m: float, sigma: float, grid: Vector) -> list[float]:
    return [tabled_failure(hand, m, sigma, time) for time in grid]


@t4_q_curve.by_hand
def tabled_survivals(hand: Hand, m: float, sigma: float, grid: Vector) -> list[float]:
    return [tabled_survival(hand, m, sigma, time) for time in grid]


t4.chart(Chart("failure", x="grid", lines=["q_curve"]))


@t4.require(Message("t4_end must be later than t4_start."))
def plot_has_width(start: float, end: float) -> bool:
    return start < end


@t4.generator
def t4_givens(draw: Draw) -> dict[str, Any]:
    sigma = draw.integer(1000, 2000, step=100)
    start = draw.integer(100, 800, step=10)
    return {
        "m": draw.integer(2 * sigma, 4 * sigma, step=100),
        "sigma": sigma,
        "time": draw.integer(500, 1900, step=50),
        "start": start,
        "end": start + draw.integer(200, 800, step=50),
    }


t5 = tech2.problem(5, points=12)
t5.given("alpha", NUMBER)
t5.given("shape", NUMBER)
t5.given("times", Column(HOURS))


@t5.derived()
def t5_law(alpha: float, shape: float) -> Law:
    return Weibull(shape, alpha ** (-1 / shape))


@t5_law.mistake
def alpha_inside_power(alpha: float, shape: float) -> Law:
    return Weibull(shape, 1 / alpha)


@t5.step(Column(PROBABILITY, rows="times"))
def t5_p(law: Law, times: Vector) -> Values:
    return law.survival(times)


@t5.step(Column(RATE, rows="times"))
def t5_rate(law: Law, times: Vector) -> Values:
    return law.hazard(times)


@t5_rate.mistake
def weibull_density(law: Law, times: Vector) -> Values:
    return law.density(times)


@t5.generator
def t5_givens(draw: Draw) -> dict[str, Any]:
    return {
        "alpha": scaled(draw, 1e-3),
        "shape": draw.decimal(0.4, 0.9, 2),
        "times": [draw.integer(80, 280, step=10), draw.integer(300, 900, step=10)],
    }
