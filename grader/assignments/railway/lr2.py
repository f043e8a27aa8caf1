"""Laboratory work 2: reliability and risk of a series system without spares."""

from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability import risk
from grader.reliability.arrays import Values, Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw, significant
from grader.steps.kinds import HOURS, NUMBER, PROBABILITY, RATE, YES_NO, Column, Number

RISK = Number("risk")

lr2 = Assignment("lr2")
rates_given = lr2.given("rates", Column(RATE, rows="elements"))
lr2.given("risks", Column(RISK, rows="elements"))
lr2.given("time", HOURS)
lr2.given("allowed_risk", RISK)


@rates_given.mistake
def rates_in_ten_thousandths(rates: Vector) -> Vector:
    return rates * 10


@lr2.derived(Column(HOURS))
def times(time: float) -> Vector:
    return time * np.arange(1.0, 11)


@lr2.step(RATE, points=5)
def system_rate(rates: Vector) -> float:
    return rates.sum()


@lr2.step(HOURS, points=4)
def mttf(system_rate: float) -> float:
    return 1 / system_rate


@lr2.step(PROBABILITY, points=3)
def p_at_t(system_rate: float, time: float) -> Values:
    return np.exp(-system_rate * time)


@lr2.step(PROBABILITY, points=1)
def p_at_mttf(system_rate: float, mttf: float) -> Values:
    return np.exp(-system_rate * mttf)


@lr2.step(Column(PROBABILITY, rows="times"), points=5)
def p_table(system_rate: float, times: Vector) -> Vector:
    return np.exp(-system_rate * times)


@lr2.step(Number("risk_per_hour"), points=5)
def risk_rate(rates: Vector, risks: Vector) -> float:
    return float(rates @ risks)


@lr2.step(RISK, points=3)
def risk_limit(risk_rate: float, system_rate: float) -> float:
    return risk_rate / system_rate


@lr2.step(RISK, points=4)
def risk_at_t(risk_limit: float, p_at_t: float) -> float:
    return risk_limit * (1 - p_at_t)


@lr2.step(RISK, points=3)
def risk_at_mttf(risk_limit: float, p_at_mttf: float) -> float:
    return risk_limit * (1 - p_at_mttf)


@lr2.step(Column(RISK, rows="times"), points=6)
def risk_table(risk_limit: float, p_table: Vector) -> Vector:
    return risk_limit * (1 - p_table)


@lr2.step(RISK, points=4)
def risk_approx_at_t(rates: Vector, risks: Vector, time: float) -> Values:
    return risk.approximate_risk(rates, risks, time)


@lr2.step(RISK, points=3)
def risk_approx_at_mttf(rates: Vector, risks: Vector, mttf: float) -> Values:
    return risk.approximate_risk(rates, risks, mttf)


@lr2.step(YES_NO, points=1)
def risk_acceptable(risk_at_t: float, allowed_risk: float) -> str:
    return "yes" if risk_at_t <= allowed_risk else "no"


@lr2.step(HOURS.or_none(), points=2)
def critical_time(allowed_risk: float, risk_limit: float, system_rate: float) -> float | None:
    return risk.time_to_reach(allowed_risk, risk_limit, system_rate)


@lr2.step(RATE, points=2)
def mean_rate(system_rate: float, rates: Vector) -> float:
    return system_rate / len(rates)


sizes = lr2.each("*_{size}", ("n", "3n", "5n"), points=9)


@sizes.step(Column(NUMBER, rows="times"))
def risk_ratio(size: str, mean_rate: float, rates: Vector, times: Vector) -> Values:
    return risk.risk_ratio(int(size.removesuffix("n") or 1) * len(rates), mean_rate, times)


@risk_at_t.mistake
def approximate_as_exact(rates: Vector, risks: Vector, time: float) -> Values:
    return risk.approximate_risk(rates, risks, time)


@risk_at_mttf.also(approximate_as_exact)
def approximate_at_mttf(rates: Vector, risks: Vector, mttf: float) -> Values:
    return risk.approximate_risk(rates, risks, mttf)


@risk_table.also(approximate_as_exact)
def approximate_table(rates: Vector, risks: Vector, times: Vector) -> Values:
    return risk.approximate_risk(rates, risks, times)


@risk_at_t.mistake
def risk_from_survival(risk_limit: float, risk_at_t: float) -> float:
    return risk_limit - risk_at_t


@risk_at_mttf.also(risk_from_survival)
def survival_at_mttf(risk_limit: float, risk_at_mttf: float) -> float:
    return risk_limit - risk_at_mttf


@risk_table.also(risk_from_survival)
def survival_table(risk_limit: float, risk_table: Vector) -> Vector:
    return risk_limit - risk_table


@critical_time.mistake
def linear_risk(allowed_risk: float, risk_rate: float) -> float:
    return allowed_risk / risk_rate


lr2.chart(Chart("reliability", x="times", lines=["p_table"], smooth=True))
lr2.chart(Chart("risk", x="times", lines=["risk_table"], levels=["allowed_risk"], smooth=True))
lr2.chart(Chart("ratio", x="times", lines=["risk_ratio"], smooth=True))


@lr2.require(Message("Every rate, and the time, must be above zero."))
def positive_data(rates: Vector, time: float) -> bool:
    return bool(rates.min() > 0 and time > 0)


@lr2.prefer(
    Message(
        "The allowed risk is within 10 % of the risk at T or of its limit, so rounding could flip an answer."
    )
)
def clear_verdicts(risk_at_t: float, risk_limit: float, allowed_risk: float) -> bool:
    return all(abs(allowed_risk / value - 1) > 0.1 for value in (risk_at_t, risk_limit))


@lr2.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    rates = [significant(draw.integer(1, 64) * 1e-6, 2) for _ in range(8)]
    risks = [draw.rounded(400, 20000) for _ in rates]
    limit = sum(rate * cost for rate, cost in zip(rates, risks, strict=True)) / sum(rates)
    return {
        "rates": rates,
        "risks": risks,
        "time": draw.integer(1000, 4000, step=100),
        "allowed_risk": significant(limit * draw.rounded(0.15, 1.6), 2),
    }
