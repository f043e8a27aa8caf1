"""The design task of practical 10: what spares and a time reserve cost, and how a design is judged."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from grader.reliability import repairable
from grader.reliability.arrays import Vector
from grader.reliability.repairable import Repairable, chain_blocks, element_of, is_pair
from grader.reliability.structures import Parallel, Series, Structure, Unit, unit_numbers
from grader.steps.definition import Verdict

_ALLOWED_EXCESS = 1.02
_ALLOWED_EXTRA_HOURS = 0.1
_ALLOWED_SHORTFALL = 0.005
# Up to this multiple of the least, a valid answer is wasteful; beyond it, it is a guess.
_WASTEFUL_EXCESS = 2
_QUOTED_LENGTH = 60


class Requirements(NamedTuple):
    mtbf: float
    p: float
    availability: float
    time: float

    @property
    def mtbf_for_p(self) -> float:
        return -self.time / math.log(self.p)

    def least_reserve(self, system: Repairable) -> float:
        return repairable.least_reserve(system, max(self.mtbf, self.mtbf_for_p), self.availability)

    def judge_reserve(self, reserve: float, system: Repairable) -> Verdict:
        if reserve < 0:
            return Verdict(0, "negative_reserve", carries=False)
        least = self.least_reserve(system)
        if reserve > least * _ALLOWED_EXCESS + _ALLOWED_EXTRA_HOURS:
            wasteful = reserve <= least * _WASTEFUL_EXCESS + _ALLOWED_EXTRA_HOURS
            return Verdict(0.5 if wasteful else 0, "long_reserve", {"least": least})
        factor = repairable.reserve_factor(reserve, system.repair_time)
        mtbf = repairable.reserved_mtbf(system, factor)
        q = -math.expm1(-self.time / mtbf)
        unavailability = 1 / (1 + mtbf / (factor * system.repair_time))
        facts = {"mtbf": mtbf, "q": q, "unavailability": unavailability, "least": least}
        shortfalls = {
            "short_of_mtbf": 1 - mtbf / self.mtbf,
            "short_of_p": q / (1 - self.p) - 1,
            "short_of_availability": unavailability / (1 - self.availability) - 1,
        }
        for reason, shortfall in shortfalls.items():
            if shortfall > _ALLOWED_SHORTFALL:
                return Verdict(0, reason, facts)
        return Verdict(1, "least_reserve", facts)


def units_cost(structure: Structure, costs: Vector) -> float:
    return sum(costs[number - 1] for number in unit_numbers(structure))


@dataclass(frozen=True, eq=False)
class Task:
    """A chain to be brought up to the `requirements` at the least added cost."""

    structure: Structure
    rates: Vector
    repair_rates: Vector
    costs: Vector
    hour_cost: float
    requirements: Requirements

    def spares_cost(self, design: Structure) -> float:
        return units_cost(design, self.costs) - units_cost(self.structure, self.costs)

    def reserve(self, design: Structure) -> float:
        return self.requirements.least_reserve(repairable.reduce_chain(design, self.rates, self.repair_rates))

    def added_cost(self, design: Structure) -> float:
        return self.spares_cost(design) + self.hour_cost * self.reserve(design)

    @cached_property
    def cheapest(self) -> Structure:
        """The best of all designs with hot spares. Cold ones can only do better, and are allowed."""
        options = [
            (block,) if is_pair(block) else (block, Parallel((block, block)))
            for block in chain_blocks(self.structure)
        ]
        return min(map(Series, product(*options)), key=self.added_cost)

    def judge_structure(self, design: Structure) -> Verdict:
        if broken := self._broken_rule(design):
            return broken
        cost, least = self.added_cost(design), self.added_cost(self.cheapest)
        spares, reserve = self.spares_cost(design), self.reserve(design)
        facts = {"spares": spares, "reserve": reserve, "cost": cost, "least": least}
        if cost <= least * _ALLOWED_EXCESS:
            return Verdict(1, "cheapest_design", facts)
        if len(unit_numbers(design)) == len(unit_numbers(self.structure)):
            return Verdict(0, "no_new_spares", facts)
        return Verdict(0.5 if cost <= least * _WASTEFUL_EXCESS else 0, "costly_design", facts)

    def _broken_rule(self, design: Structure) -> Verdict | None:
        given, designed = chain_blocks(self.structure), chain_blocks(design)
        for block in designed:
            if not (isinstance(block, Unit) or is_pair(block)):
                return Verdict(0, "illegal_block", {"block": str(block)[:_QUOTED_LENGTH]}, carries=False)
        had, has = (Counter(map(element_of, chain)) for chain in (given, designed))
        if changed := (had - has) + (has - had):
            return Verdict(0, "blocks_changed", {"element": str(min(changed))}, carries=False)
        had, has = (Counter(map(element_of, filter(is_pair, chain))) for chain in (given, designed))
        if removed := had - has:
            return Verdict(0, "spare_removed", {"element": str(min(removed))}, carries=False)
        return None
