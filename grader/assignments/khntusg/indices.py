"""Problems 18-25 of `problems`: reliability indices."""

import math
from typing import Any

import numpy as np

from grader.assignments.khntusg.motor_lives import YEARS
from grader.assignments.khntusg.supply import FREQUENCY, add_scheme_givens
from grader.messages import Message
from grader.reliability.arrays import Values, Vector
from grader.reliability.laws import Weibull
from grader.reliability.outages import HOURS_PER_YEAR, outages
from grader.reliability.structures import Series, Structure, is_regular
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, HOURS, NUMBER, PROBABILITY, RATE, Column, Count

indices = Assignment("problems")

t18 = indices.problem(18, points=3)
t18.given("units", Count(low=1))
t18.given("time", HOURS)
t18.given("failed", COUNT)
t18.given("interval", HOURS)
t18.given("failed_more", COUNT)


@t18.step(PROBABILITY)
def t18_p(failed: int, units: int) -> float:
    return 1 - failed / units


@t18.step(PROBABILITY)
def t18_q(p: float) -> float:
    return 1 - p


@t18.step(RATE)
def t18_rate(units: int, failed: int, failed_more: int, interval: float) -> float:
    return failed_more / (interval * (units - failed - failed_more / 2))


@t18_rate.mistake
def density_for_rate(units: int, failed_more: int, interval: float) -> float:
    return failed_more / (interval * units)


@t18_rate.mistake
def survivors_at_start(units: int, failed: int, failed_more: int, interval: float) -> float:
    return failed_more / (interval * (units - failed))


@t18_rate.mistake
def survivors_at_end(units: int, failed: int, failed_more: int, interval: float) -> float:
    return failed_more / (interval * (units - failed - failed_more))


@t18.require(Message("t18_failed and t18_failed_more together may not exceed t18_units."))
def devices_exist(units: int, failed: int, failed_more: int) -> bool:
    return failed + failed_more <= units


@t18.generator
def t18_givens(draw: Draw) -> dict[str, Any]:
    hundreds = draw.integer(5, 30)
    return {
        "units": 100 * hundreds,
        "time": draw.integer(1000, 6000, step=500),
        "failed": draw.integer(hundreds, 10 * hundreds),
        "interval": draw.integer(500, 2000, step=100),
        "failed_more": draw.integer(2 * hundreds, 8 * hundreds),
    }


t19 = indices.problem(19, points=3)
t19.given("failures", Count(low=1))
t19.given("start", HOURS)
t19.given("end", HOURS)


@t19.step(HOURS)
def t19_mtbf(start: float, end: float, failures: int) -> float:
    return (end - start) / failures


@t19_mtbf.mistake
def start_ignored(end: float, failures: int) -> float:
    return end / failures


@t19.require(Message("t19_end must be later than t19_start."))
def watched_for_a_time(start: float, end: float) -> bool:
    return start < end


@t19.generator
def t19_givens(draw: Draw) -> dict[str, Any]:
    return {"failures": draw.integer(5, 25), "start": draw.integer(100, 500), "end": draw.integer(1000, 3000)}


t20 = indices.problem(20, points=3)
t20.given("failures", Column(COUNT, rows="devices"))
t20.given("hours", Column(HOURS, rows="devices"))


@t20.step(HOURS)
def t20_mtbf(hours: Vector, failures: Vector) -> float:
    return hours.sum() / failures.sum()


@t20_mtbf.mistake
def mean_of_means(hours: Vector, failures: Vector) -> float:
    return (hours / failures).mean()


@t20.generator
def t20_givens(draw: Draw) -> dict[str, Any]:
    return {
        "failures": [draw.integer(3, 15) for _ in range(3)],
        "hours": [draw.integer(100, 500) for _ in range(3)],
    }


t21 = indices.problem(21, points=3)
t21.given("mtbf", HOURS)
t21.given("repair", HOURS)


@t21.step(PROBABILITY)
def t21_availability(mtbf: float, repair: float) -> float:
    return mtbf / (mtbf + repair)


@t21.generator
def t21_givens(draw: Draw) -> dict[str, Any]:
    return {"mtbf": draw.integer(20, 120), "repair": draw.integer(4, 20) / 4}


t22 = indices.problem(22, points=3)
t22.given("rate", RATE)
t22.given("repair", HOURS)


@t22.step(HOURS)
def t22_mtbf(rate: float) -> float:
    return 1 / rate


@t22.step(PROBABILITY)
def t22_availability(mtbf: float, repair: float) -> float:
    return mtbf / (mtbf + repair)


@t22.generator
def t22_givens(draw: Draw) -> dict[str, Any]:
    return {"rate": draw.rounded(0.005, 0.05), "repair": draw.integer(4, 20)}


t23 = indices.problem(23, points=3)
t23.given("mtbf", HOURS)
t23.given("time", HOURS)


@t23.step(PROBABILITY)
def t23_p(time: float, mtbf: float) -> float:
    return math.exp(-time / mtbf)


@t23.generator
def t23_givens(draw: Draw) -> dict[str, Any]:
    mtbf = draw.integer(100, 2000, step=20)
    return {"mtbf": mtbf, "time": draw.integer(mtbf // 2, 2 * mtbf, step=10)}


t24 = indices.problem(24, points=3)
t24.given("shape", NUMBER)
t24.given("lambda0", NUMBER)
t24.given("time", HOURS)


@t24.derived()
def t24_law(shape: float, lambda0: float) -> Weibull:
    return Weibull(shape, lambda0 ** (-1 / shape))


@t24_law.mistake
def lambda_inside_power(shape: float, lambda0: float) -> Weibull:
    return Weibull(shape, 1 / lambda0)


@t24.step(PROBABILITY)
def t24_p(law: Weibull, time: float) -> Values:
    return law.survival(time)


@t24.step(RATE)
def t24_rate(law: Weibull, time: float) -> Values:
    return law.hazard(time)


@t24_rate.mistake
def weibull_density(law: Weibull, time: float) -> Values:
    return law.density(time)


@t24.step(HOURS)
def t24_mttf(law: Weibull) -> float:
    return law.mean


@t24_mttf.mistake
def gamma_not_shifted(law: Weibull) -> float:
    return law.scale * math.gamma(1 / law.shape)


@t24.generator
def t24_givens(draw: Draw) -> dict[str, Any]:
    return {
        "shape": draw.integer(120, 160, step=5) / 100,
        "lambda0": draw.rounded(5e-5, 2e-4),
        "time": draw.integer(100, 300, step=10),
    }


t25 = indices.problem(25, points=7)
add_scheme_givens(t25)


@t25.step(FREQUENCY)
def t25_rate(structure: Structure, rates: Vector, repair_times: Vector) -> float:
    return outages(structure, rates, repair_times).rate


@t25.step(HOURS)
def t25_repair(structure: Structure, rates: Vector, repair_times: Vector, rate: float) -> float:
    return outages(structure, rates, repair_times).downtime / rate


@t25_repair.mistake
def unweighted_repair(repair_times: Vector) -> float:
    return repair_times.mean()


@t25.step(YEARS)
def t25_mtbf_years(rate: float) -> float:
    return 1 / rate


@t25.step(HOURS)
def t25_mtbf_hours(mtbf_years: float) -> float:
    return HOURS_PER_YEAR * mtbf_years


@t25.step(PROBABILITY)
def t25_p(rate: float, time: float) -> Values:
    return np.exp(-rate * time)


@t25.step(PROBABILITY)
def t25_q(p: float) -> float:
    return 1 - p


@t25.prefer(
    Message(
        "Problem 25's formulas are for elements in series. Edit them in templates/formulas/problems.toml."
    )
)
def formulas_fit(structure: Structure) -> bool:
    return is_regular(structure, Series)


@t25.generator
def t25_givens(draw: Draw) -> dict[str, Any]:
    return {
        "rates": [draw.decimal(0.05, 0.5, 2) for _ in range(3)],
        "repair_times": [draw.decimal(2, 8, 1) for _ in range(3)],
    }
