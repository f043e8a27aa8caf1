"""Laboratory work 4: availability and risk of a repairable series system."""

import math
from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability import markov
from grader.reliability.arrays import Values, Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw, significant
from grader.steps.kinds import HOURS, PROBABILITY, RATE, YES_NO, Column, Number

RISK = Number("risk")
# Six decimals leave only three digits of 1 − K in the first rows.
AVAILABILITY = PROBABILITY.within(0.015)
SETTLED = 0.0005

lr4 = Assignment("lr4")
lr4.given("rates", Column(RATE, rows="elements"))
repair_rates_given = lr4.given("repair_rates", Column(RATE, rows="elements"))
lr4.given("risks", Column(RISK, rows="elements"))
lr4.given("time", HOURS)
lr4.given("allowed_risk", RISK)


@lr4.derived(Column(HOURS))
def times() -> tuple[int, ...]:
    return 1, 2, 3, 4, 5, 10, 20, 30, 50, 100


@lr4.step(RATE, points=4)
def system_rate(rates: Vector) -> float:
    return rates.sum()


@lr4.step(HOURS, points=3)
def mtbf(system_rate: float) -> float:
    return 1 / system_rate


@lr4.step(RATE, points=6)
def system_repair_rate(system_rate: float, rates: Vector, repair_rates: Vector) -> float:
    return system_rate / (rates / repair_rates).sum()


@lr4.step(AVAILABILITY, points=5)
def availability(system_rate: float, system_repair_rate: float) -> float:
    return system_repair_rate / (system_rate + system_repair_rate)


@lr4.step(Column(AVAILABILITY, rows="times"), points=9)
def availability_approx(
    availability: float, system_rate: float, system_repair_rate: float, times: Vector
) -> Vector:
    return availability + (1 - availability) * np.exp(-(system_rate + system_repair_rate) * times)


@lr4.step(Column(AVAILABILITY, rows="times"), points=14)
def availability_exact(rates: Vector, repair_rates: Vector, times: Vector) -> Values:
    return markov.exact_availability(rates, repair_rates, times)


@lr4.step(HOURS, points=4)
def transient_time(availability: float, system_rate: float, system_repair_rate: float) -> float:
    return max(0, math.log((1 - availability) / SETTLED) / (system_rate + system_repair_rate))


@lr4.step(Number("risk_per_hour"), points=5)
def risk_rate(rates: Vector, risks: Vector) -> float:
    return float(rates @ risks)


@lr4.step(RISK, points=3)
def risk_lower(availability: float, risk_rate: float, time: float) -> float:
    return availability * time * risk_rate


@lr4.step(RISK, points=3)
def risk_upper(risk_rate: float, time: float) -> float:
    return time * risk_rate


@lr4.step(RISK, points=3)
def risk(risk_lower: float, risk_upper: float) -> float:
    return (risk_lower + risk_upper) / 2


@lr4.step(YES_NO, points=1)
def risk_acceptable(risk: float, allowed_risk: float) -> str:
    return "yes" if risk <= allowed_risk else "no"


@risk.accept
def risk_by_integral(risk_rate: float, rates: Vector, repair_rates: Vector, time: float) -> float:
    return risk_rate * markov.mean_uptime(rates, repair_rates, time)


@risk.accept
def risk_by_approximate_integral(
    risk_rate: float, availability: float, system_rate: float, system_repair_rate: float, time: float
) -> float:
    decay = system_rate + system_repair_rate
    return risk_rate * (availability * time - (1 - availability) * math.expm1(-decay * time) / decay)


@repair_rates_given.mistake
def repair_rates_without_factor(repair_rates: Vector) -> Vector:
    return repair_rates * 10


@system_repair_rate.mistake
def repair_rates_added(repair_rates: Vector) -> float:
    return repair_rates.sum()


@system_repair_rate.mistake
def repair_rates_averaged(repair_rates: Vector) -> float:
    return repair_rates.mean()


@availability_exact.mistake
def approximate_as_exact(availability_approx: Vector) -> Vector:
    return availability_approx


lr4.chart(
    Chart(
        "availability",
        x="times",
        lines=["availability_approx", "availability_exact"],
        levels=["availability"],
        smooth=True,
    )
)


@lr4.require(Message("Every failure rate and repair rate, and the time, must be above zero."))
def positive_data(rates: Vector, repair_rates: Vector, time: float) -> bool:
    return bool(rates.min() > 0 and repair_rates.min() > 0 and time > 0)


@lr4.prefer(
    Message(
        "The availability is outside 0.97 to 0.9993, the range that the table's times and precision suit."
    )
)
def visible_transient(availability: float) -> bool:
    return 0.97 < availability < 0.9993


@lr4.prefer(
    Message("The allowed risk is within 5 % of the risk, so rounding or the method could flip the verdict.")
)
def clear_verdict(risk: float, allowed_risk: float) -> bool:
    return abs(allowed_risk / risk - 1) > 0.05


@lr4.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    rates = [draw.rounded(5e-6, 1e-4) for _ in range(8)]
    risks = [draw.rounded(100, 12000) for _ in rates]
    time = draw.integer(1200, 2500, step=100)
    return {
        "rates": rates,
        "repair_rates": [draw.rounded(0.01, 0.7) for _ in rates],
        "risks": risks,
        "time": time,
        "allowed_risk": significant(time * float(np.dot(rates, risks)) * draw.rounded(0.4, 2.5), 2),
    }
