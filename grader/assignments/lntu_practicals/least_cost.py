"""The design task of practical 10: what spares and a time reserve cost, and how a design is judged."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from grader.assignments.lntu_practicals.chain import Chain, in_series
from grader.reliability import repairable
from grader.reliability.arrays import Vector
from grader.reliability.repairable import Repairable, chain_blocks, element_of, is_pair
from grader.reliability.structures import Group, Parallel, Series, Standby, Structure, Unit, unit_numbers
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


class Design(NamedTuple):
    """A structure, the cost of its new units, the least time reserve that it needs, and the cost of both."""

    structure: Structure
    spares_cost: float
    reserve: float
    added_cost: float


@dataclass(frozen=True, eq=False)
class Task:
    """A structure to be brought up to the `requirements` at the least added cost."""

    structure: Structure
    chain: Chain
    costs: Vector
    hour_cost: float
    requirements: Requirements

    def priced(self, design: Structure) -> Design:
        spares = units_cost(design, self.costs) - units_cost(self.structure, self.costs)
        return self._design(design, spares, self.chain.reduced(design))

    @cached_property
    def cheapest(self) -> Design:
        """Of equally cheap designs, the one with the fewest cold spares."""
        return self._cheapest(1, (Parallel, Standby))[0]

    @cached_property
    def cheapest_hot(self) -> Design:
        """The manual's example has hot spares only, so a design that is as cheap as this one is right."""
        return self._cheapest(1, (Parallel,))[0]

    def rivals(self, count: int) -> list[Design]:
        """The cheapest designs, one for each choice of new units, and the given structure."""
        designs = self._cheapest(count, (Parallel, Standby))
        given = self.priced(self.structure)
        return (
            designs if any(design.structure == given.structure for design in designs) else [*designs, given]
        )

    def _cheapest(self, count: int, forms: tuple[type[Group], ...]) -> list[Design]:
        given = chain_blocks(self.structure)
        singles = [index for index, block in enumerate(given) if not is_pair(block)]
        choices = [set(chosen) for size in range(len(singles) + 1) for chosen in combinations(singles, size)]

        def spares_cost(chosen: set[int]) -> float:
            return float(sum(self.costs[element_of(given[index]) - 1] for index in chosen))

        best: list[Design] = []
        for chosen in sorted(choices, key=spares_cost):
            if len(best) == count and spares_cost(chosen) >= best[-1].added_cost:
                break
            options = [
                [form((Unit(element_of(block)),) * 2) for form in forms]
                if index in chosen or is_pair(block)
                else [block]
                for index, block in enumerate(given)
            ]
            best.append(self._best_of(options, spares_cost(chosen)))
            best = sorted(best, key=lambda design: design.added_cost)[:count]
        return best

    def _best_of(self, options: Sequence[Sequence[Structure]], spares: float) -> Design:
        """A cold spare fails less often, but can lengthen the mean repair, so every mix is tried."""
        blocks = [[(block, self.chain.block(block)) for block in option] for option in options]
        designs = []
        for mix in sorted(
            product(*blocks), key=lambda mix: sum(isinstance(block, Standby) for block, _ in mix)
        ):
            structure = Series(tuple(block for block, _ in mix))
            designs.append(self._design(structure, spares, in_series([indices for _, indices in mix])))
            if designs[-1].reserve == 0:
                break
        return min(designs, key=lambda design: design.added_cost)

    def _design(self, structure: Structure, spares: float, system: Repairable) -> Design:
        reserve = self.requirements.least_reserve(system)
        return Design(structure, spares, reserve, spares + self.hour_cost * reserve)

    def judge_structure(self, design: Structure) -> Verdict:
        if broken := self._broken_rule(design):
            return broken
        _, spares, reserve, cost = self.priced(design)
        least = self.cheapest_hot.added_cost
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
