"""Practical 10: meeting reliability requirements at the least cost, by spares and a time reserve."""

import math
from typing import Any

from grader.assignments.lntu_practicals import schemes
from grader.assignments.lntu_practicals.chain import Chain, PairMtbf
from grader.assignments.lntu_practicals.least_cost import Design, Requirements, Task, units_cost
from grader.messages import Message
from grader.reliability import repairable
from grader.reliability.arrays import Vector
from grader.reliability.repairable import Repairable
from grader.reliability.structures import Structure
from grader.steps.definition import Assignment, Verdict
from grader.steps.draw import Draw
from grader.steps.kinds import HOURS, PROBABILITY, RATE, SCHEME, YES_NO, Column, Number

COST = Number("cost")
_RIVALS = 6

pr10 = Assignment("pr10", continues="pr7")
pr10.given("structure", SCHEME)
pr10.given("rates", Column(RATE, rows="elements"))
pr10.given("repair_rates", Column(RATE, rows="elements"))
pr10.given("time", HOURS)
pr10.given("costs", Column(COST, rows="elements"))
pr10.given("reserve_hour_cost", Number("cost_per_hour"))
pr10.given("required_mtbf", HOURS)
pr10.given("required_p", PROBABILITY)
pr10.given("required_availability", PROBABILITY)


@pr10.derived()
def requirements(
    required_mtbf: float, required_p: float, required_availability: float, time: float
) -> Requirements:
    return Requirements(required_mtbf, required_p, required_availability, time)


@pr10.derived()
def pair_mtbf() -> PairMtbf:
    return repairable.pair_mtbf


@pr10.derived()
def crews() -> int:
    return 2


@pr10.derived()
def chain(rates: Vector, repair_rates: Vector, pair_mtbf: PairMtbf, crews: int) -> Chain:
    return Chain(rates, repair_rates, pair_mtbf, crews)


def _repair_time(structure: Structure, chain: Chain, system_rate: float) -> float:
    """The formula divides by Λ, so the student's own Λ is carried into it."""
    exact = chain.reduced(structure)
    return exact.repair_time * exact.rate / system_rate


@pr10.step(RATE, points=5)
def base_rate(structure: Structure, chain: Chain) -> float:
    return chain.reduced(structure).rate


@pr10.derived()
def own_chain(structure: Structure, chain: Chain, base_rate: float) -> Chain:
    """A wrong Λ most likely comes of a wrong formula for pairs, which the student goes on using."""
    return chain.with_rate(structure, base_rate)


@pr10.derived()
def task(
    structure: Structure,
    own_chain: Chain,
    costs: Vector,
    reserve_hour_cost: float,
    requirements: Requirements,
) -> Task:
    return Task(structure, own_chain, costs, reserve_hour_cost, requirements)


@pr10.derived()
def rival_designs(task: Task) -> list[Design]:
    """For the worked solution: the few cheapest designs, and the given structure."""
    return task.rivals(_RIVALS)


@pr10.step(HOURS, points=5)
def base_repair_time(structure: Structure, chain: Chain, base_rate: float) -> float:
    return _repair_time(structure, chain, base_rate)


@base_repair_time.follow
def base_on_own_pairs(structure: Structure, own_chain: Chain) -> float:
    return own_chain.reduced(structure).repair_time


@pr10.step(HOURS, points=2)
def base_mtbf(base_rate: float) -> float:
    return 1 / base_rate


@pr10.step(PROBABILITY, points=2)
def base_p(base_rate: float, time: float) -> float:
    return math.exp(-base_rate * time)


@pr10.step(PROBABILITY, points=2)
def base_availability(base_rate: float, base_repair_time: float) -> float:
    return 1 / (1 + base_rate * base_repair_time)


@pr10.step(YES_NO, points=1)
def meets_mtbf(base_mtbf: float, required_mtbf: float) -> str:
    return "yes" if base_mtbf >= required_mtbf else "no"


@pr10.step(YES_NO, points=1)
def meets_p(base_p: float, required_p: float) -> str:
    return "yes" if base_p >= required_p else "no"


@pr10.step(YES_NO, points=1)
def meets_availability(base_availability: float, required_availability: float) -> str:
    return "yes" if base_availability >= required_availability else "no"


@pr10.step(SCHEME, points=12, starts_from="structure")
def design_structure(task: Task) -> Structure:
    return task.cheapest.structure


@design_structure.accept
def hot_spares_only(task: Task) -> Structure:
    return task.cheapest_hot.structure


@design_structure.verify
def check_structure(answer: Structure, task: Task) -> Verdict:
    return task.judge_structure(answer)


@pr10.step(RATE, points=4)
def design_rate(design_structure: Structure, own_chain: Chain) -> float:
    return own_chain.reduced(design_structure).rate


@pr10.step(HOURS, points=4)
def design_repair_time(design_structure: Structure, own_chain: Chain, design_rate: float) -> float:
    return _repair_time(design_structure, own_chain, design_rate)


@design_repair_time.follow
def design_on_own_pairs(design_structure: Structure, chain: Chain, design_rate: float) -> float:
    return chain.with_rate(design_structure, design_rate).reduced(design_structure).repair_time


@pr10.derived()
def design(design_rate: float, design_repair_time: float) -> Repairable:
    return Repairable(design_rate, design_repair_time)


@pr10.step(HOURS, points=8)
def time_reserve(design: Repairable, requirements: Requirements) -> float:
    return requirements.least_reserve(design)


@time_reserve.verify
def check_reserve(answer: float | None, design: Repairable, requirements: Requirements) -> Verdict:
    return requirements.judge_reserve(answer or 0.0, design)


@pr10.step(Number(high=1), points=2)
def reserve_factor(time_reserve: float | None, design_repair_time: float) -> float:
    return repairable.reserve_factor(time_reserve or 0.0, design_repair_time)


@pr10.step(HOURS, points=3)
def design_mtbf(design: Repairable, reserve_factor: float) -> float:
    return repairable.reserved_mtbf(design, reserve_factor)


@pr10.step(PROBABILITY, points=2)
def design_p(design_mtbf: float, time: float) -> float:
    return math.exp(-time / design_mtbf)


@pr10.step(PROBABILITY, points=3)
def design_availability(design_mtbf: float, reserve_factor: float, design_repair_time: float) -> float:
    return design_mtbf / (design_mtbf + reserve_factor * design_repair_time)


@pr10.step(COST, points=3)
def design_cost(
    design_structure: Structure, costs: Vector, time_reserve: float | None, reserve_hour_cost: float
) -> float:
    # "None" is a fair way to write that no reserve is needed.
    return units_cost(design_structure, costs) + reserve_hour_cost * (time_reserve or 0.0)


@pair_mtbf.mistake
def other_spare_formula() -> PairMtbf:
    return lambda rate, repair_rate, cold: repairable.pair_mtbf(rate, repair_rate, not cold)


@pair_mtbf.mistake
def repair_ignored() -> PairMtbf:
    return lambda rate, _, cold: repairable.pair_mtbf(rate, 0, cold)


@crews.mistake
def pair_repaired_as_one() -> int:
    return 1


@design_structure.mistake
def time_reserve_alone(structure: Structure) -> Structure:
    return structure


@time_reserve.mistake
def sized_by_p_alone(design: Repairable, requirements: Requirements) -> float:
    return repairable.least_reserve(design, requirements.mtbf_for_p)


@design_mtbf.mistake
def not_divided_by_factor(design_mtbf: float, reserve_factor: float) -> float:
    return design_mtbf * reserve_factor


@design_p.mistake
def reserve_ignored(design_rate: float, time: float) -> float:
    return math.exp(-design_rate * time)


schemes.require_positive_data(pr10)
schemes.require_positive_repair_rates(pr10)
schemes.require_known_elements(pr10)
schemes.require_singles_and_pairs(pr10)


@pr10.require(
    Message("required_mtbf must be above zero, and required_p and required_availability above 0 and below 1.")
)
def reachable_requirements(requirements: Requirements) -> bool:
    return requirements.mtbf > 0 and 0 < requirements.p < 1 and 0 < requirements.availability < 1


@pr10.prefer(Message("The given structure meets every requirement, so there is nothing to design."))
def something_to_design(task: Task) -> bool:
    return task.priced(task.structure).reserve > 0


@pr10.prefer(
    Message(
        "T, 1 − P or 1 − K of the given structure is within 2 % of its limit: rounding could flip an answer."
    )
)
def clear_verdicts(
    base_mtbf: float, base_p: float, base_availability: float, requirements: Requirements
) -> bool:
    ratios = (
        base_mtbf / requirements.mtbf,
        (1 - base_p) / (1 - requirements.p),
        (1 - base_availability) / (1 - requirements.availability),
    )
    return all(abs(ratio - 1) > 0.02 for ratio in ratios)


@pr10.prefer(Message("The cheapest design with hot spares needs a time reserve of more than 20 hours."))
def short_reserve(task: Task) -> bool:
    return task.cheapest_hot.reserve <= 20


@pr10.generator
def draw_givens(draw: Draw) -> dict[str, Any]:
    # With practical 7's own rates, T and P would meet their requirements unaided.
    drawn = schemes.draw_repairable(draw, rate_scale=1000)
    return drawn | {"costs": [round(draw.rounded(50, 1000), -1) for _ in drawn["rates"]]}
