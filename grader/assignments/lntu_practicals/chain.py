"""How practical 10 reduces a chain of single units and pairs to one repairable element."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from grader.reliability.arrays import Values, Vector
from grader.reliability.repairable import Repairable, chain_blocks, element_of
from grader.reliability.structures import Standby, Structure, Unit

PairMtbf: TypeAlias = Callable[[float, float, bool], Values]

# A rate that differs from the right one by less than this is right, and says nothing of its pairs.
_SAME_RATE = 0.01


@dataclass(frozen=True, eq=False)
class Chain:
    """A pair has `crews` repairs going at once, and `pair_factor` times the rate that its formula gives."""

    rates: Vector
    repair_rates: Vector
    pair_mtbf: PairMtbf
    crews: int
    pair_factor: float = 1.0

    def block(self, block: Structure) -> Repairable:
        row = element_of(block) - 1
        rate, repair_rate = float(self.rates[row]), float(self.repair_rates[row])
        if isinstance(block, Unit):
            return Repairable(rate, 1 / repair_rate)
        mtbf = float(self.pair_mtbf(rate, repair_rate, isinstance(block, Standby)))
        return Repairable(self.pair_factor / mtbf, 1 / (self.crews * repair_rate))

    def reduced(self, structure: Structure) -> Repairable:
        return in_series([self.block(block) for block in chain_blocks(structure)])

    def with_rate(self, structure: Structure, rate: float) -> "Chain":
        """The chain whose pairs are so much better or worse that the structure has this rate, if any is."""
        right = self.reduced(structure).rate
        singles = sum(self.block(block).rate for block in chain_blocks(structure) if isinstance(block, Unit))
        if abs(rate / right - 1) <= _SAME_RATE or min(rate, right) <= singles:
            return self
        return replace(self, pair_factor=self.pair_factor * (rate - singles) / (right - singles))


def in_series(blocks: list[Repairable]) -> Repairable:
    """The blocks' repair times are weighted by their shares of the failures."""
    rate = sum(block.rate for block in blocks)
    return Repairable(rate, sum(block.rate * block.repair_time for block in blocks) / rate)
