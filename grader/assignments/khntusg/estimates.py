"""Problems 1-3 of `networks`: a confidence interval, and repairable supply schemes."""

import math
from statistics import NormalDist, fmean
from typing import Any

import numpy as np

from grader.assignments.khntusg.motor_lives import SAMPLE, YEARS, draw_lives
from grader.assignments.khntusg.supply import FREQUENCY, add_scheme_givens
from grader.messages import Message
from grader.reliability import confidence as intervals
from grader.reliability.arrays import Values, Vector
from grader.reliability.diagrams import Chance
from grader.reliability.outages import Outages, in_parallel, outages
from grader.reliability.structures import Parallel, Series, Structure, is_regular, unit_numbers
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import HOURS, NUMBER, PROBABILITY, Column, Number

# Table 9, by element number: failures a year, and hours of repair.
SUPPLY_RATES = (0.02, 0.002, 0.005, 0.005, 0.8, 0.8, 0.03, 0.03, 0.002, 0.002, 0.02)
SUPPLY_REPAIRS = (5.5, 8, 4.5, 4.5, 8, 8, 30, 30, 4, 4, 7)

estimates = Assignment("networks")

t1 = estimates.problem(1, points=10)
t1.given("sample", SAMPLE)
t1.given("confidence", PROBABILITY)


@t1.step(YEARS)
def t1_mean(sample: Vector) -> float:
    return sample.mean()


@t1.step(Number("years_squared"))
def t1_variance(sample: Vector, mean: float) -> float:
    return ((sample - mean) ** 2).sum() / (len(sample) - 1)


@t1_variance.by_hand
def moment_less_square(hand: Hand, sample: Vector, mean: float) -> float:
    moment = hand.quotient(hand.sum(hand.power(life, 2) for life in sample), len(sample))
    return (moment - hand.power(mean, 2)) * len(sample) / (len(sample) - 1)


@t1_variance.mistake
def biased_variance(sample: Vector, mean: float) -> float:
    return ((sample - mean) ** 2).mean()


@t1.step(YEARS)
def t1_standard_error(variance: float, sample: Vector) -> float:
    return math.sqrt(variance / len(sample))


@t1_standard_error.mistake
def sd_for_standard_error(variance: float) -> float:
    return math.sqrt(variance)


@t1.step(NUMBER)
def t1_quantile(confidence: float) -> float:
    return intervals.normal_quantile(confidence)


@t1_quantile.accept
def student_quantile(confidence: float, sample: Vector) -> float:
    return intervals.student_quantile(confidence, len(sample))


@t1_quantile.accept
def printed_quantile(confidence: float, quantile: float) -> float:
    return 1.643 if confidence == 0.9 else quantile


@t1_quantile.mistake
def one_sided_quantile(confidence: float) -> float:
    return NormalDist().inv_cdf(confidence)


@t1.step(YEARS)
def t1_half_width(quantile: float, standard_error: float) -> float:
    return quantile * standard_error


@t1.step(YEARS)
def t1_lower(mean: float, half_width: float) -> float:
    return mean - half_width


@t1.step(YEARS)
def t1_upper(mean: float, half_width: float) -> float:
    return mean + half_width


@t1.require(Message("t1_sample needs at least two values, and t1_confidence must lie between 0 and 1."))
def interval_exists(sample: Vector, confidence: float) -> bool:
    return len(sample) > 1 and 0 < confidence < 1


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    return {"sample": draw_lives(draw), "confidence": draw.choice((0.8, 0.9, 0.95, 0.99))}


t2 = estimates.problem(2, points=10)
add_scheme_givens(t2)


@t2.step(FREQUENCY)
def t2_rate(structure: Structure, rates: Vector, repair_times: Vector) -> float:
    return outages(structure, rates, repair_times).rate


@t2_rate.mistake
def no_8760(structure: Structure, rates: Vector, repair_times: Vector) -> float:
    return outages(structure, rates, repair_times, year=1).rate


@t2.step(HOURS)
def t2_repair(structure: Structure, rates: Vector, repair_times: Vector) -> float:
    return outages(structure, rates, repair_times).repair


@t2.step(PROBABILITY)
def t2_q(rate: float, time: float) -> Values:
    return Chance.exponential(rate, time).q


@t2_q.by_hand
def all_but_survival(hand: Hand, rate: float, time: float) -> float:
    return 1 - hand.exp(-rate * time)


@t2.prefer(
    Message(
        "Problem 2's formulas are for elements in parallel. Edit them in templates/formulas/networks.toml."
    )
)
def formulas_fit(structure: Structure) -> bool:
    return is_regular(structure, Parallel)


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    return {
        "rates": [draw.decimal(0.5, 6, 1) for _ in range(3)],
        "repair_times": [draw.integer(4, 24) for _ in range(3)],
    }


t3 = estimates.problem(3, points=10)
add_scheme_givens(t3)


@t3.require(Message("t3_structure must be a series with exactly one parallel group among its members."))
def one_parallel_group(structure: Structure) -> bool:
    return isinstance(structure, Series) and sum(isinstance(part, Parallel) for part in structure.parts) == 1


def _branches(structure: Series) -> tuple[Structure, ...]:
    (group,) = (part for part in structure.parts if isinstance(part, Parallel))
    return group.parts


@t3.derived()
def t3_each_branch(structure: Series, rates: Vector, repair_times: Vector) -> list[Outages]:
    return [outages(branch, rates, repair_times) for branch in _branches(structure)]


@t3.derived()
def t3_outside_group(structure: Series, rates: Vector, repair_times: Vector) -> list[Outages]:
    return [outages(part, rates, repair_times) for part in structure.parts if not isinstance(part, Parallel)]


@t3.step(Column(FREQUENCY, rows="branches"))
def t3_branch_rates(each_branch: list[Outages]) -> list[float]:
    return [branch.rate for branch in each_branch]


@t3.step(Column(HOURS, rows="branches"))
def t3_branch_repairs(each_branch: list[Outages], branch_rates: Vector) -> Vector:
    return np.array([branch.downtime for branch in each_branch]) / branch_rates


@t3_branch_repairs.mistake
def unweighted_repair(structure: Series, repair_times: Vector) -> list[float]:
    return [repair_times[np.array(unit_numbers(branch)) - 1].mean() for branch in _branches(structure)]


@t3.step(FREQUENCY)
def t3_group_rate(branch_rates: Vector, branch_repairs: Vector) -> float:
    return in_parallel(list(map(Outages, branch_rates, branch_repairs))).rate


@t3_group_rate.also(no_8760)
def group_without_8760(branch_rates: Vector, branch_repairs: Vector) -> float:
    return in_parallel(list(map(Outages, branch_rates, branch_repairs)), year=1).rate


@t3.step(HOURS)
def t3_group_repair(branch_repairs: Vector) -> float:
    return 1 / (1 / branch_repairs).sum()


@t3.step(FREQUENCY)
def t3_rate(outside_group: list[Outages], group_rate: float) -> float:
    return sum(part.rate for part in outside_group) + group_rate


@t3.step(HOURS)
def t3_repair(outside_group: list[Outages], group_rate: float, group_repair: float, rate: float) -> float:
    return (sum(part.downtime for part in outside_group) + group_rate * group_repair) / rate


@t3_repair.also(unweighted_repair)
def unweighted_system_repair(outside_group: list[Outages], group_repair: float) -> float:
    return fmean([*(part.repair for part in outside_group), group_repair])


@t3.step(YEARS)
def t3_mtbf_years(rate: float) -> float:
    return 1 / rate


@t3.step(PROBABILITY)
def t3_p(rate: float, time: float) -> Values:
    return np.exp(-rate * time)


@t3.step(PROBABILITY)
def t3_q(p: float) -> float:
    return 1 - p


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    return {
        "rates": [draw.rounded(rate / 2, rate * 2) for rate in SUPPLY_RATES],
        "repair_times": [draw.rounded(hours / 2, hours * 2) for hours in SUPPLY_REPAIRS],
    }
