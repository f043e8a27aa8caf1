"""What practicals 6-10 share: blocks, the rules on a given structure, and drawing a fresh one."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.diagrams import Chance, Combine, combine, evaluate
from grader.reliability.repairable import is_pair
from grader.reliability.structures import Parallel, Standby, Structure, Unit, blocks, unit_numbers, walk
from grader.steps.definition import Assignment
from grader.steps.draw import Draw, significant

# The cheapest design is found by trying every set of spares.
MAX_CHAIN_BLOCKS = 10


def block_chances(structure: Structure, elements: Chance, rule: Combine = combine) -> Chance:
    """A column of the blocks' chances, from a column of the elements'."""
    rows = [Chance(p, q) for p, q in zip(*elements, strict=True)]
    return Chance(*np.transpose([evaluate(block, rows, rule) for block in blocks(structure)]))


def require_known_elements(work: Assignment) -> None:
    @work.require(
        Message("The structure names an element that has no rate. Correct its number, or add the rate.")
    )
    def known_elements(structure: Structure, rates: Vector) -> bool:
        return max(unit_numbers(structure)) <= len(rates)


def require_no_standby(work: Assignment) -> None:
    @work.require(Message("This work has no cold spares. Write parallel in place of standby."))
    def no_standby(structure: Structure) -> bool:
        return not any(isinstance(node, Standby) for node in walk(structure))


def require_positive_data(work: Assignment) -> None:
    @work.require(Message("Every rate, and the time, must be above zero."))
    def positive_data(rates: Vector, time: float) -> bool:
        return bool(rates.min() > 0 and time > 0)


def require_positive_repair_rates(work: Assignment) -> None:
    @work.require(Message("Every repair rate must be above zero."))
    def positive_repair_rates(repair_rates: Vector) -> bool:
        return bool(repair_rates.min() > 0)


def require_singles_and_pairs(work: Assignment) -> None:
    @work.require(
        Message(
            "The structure must be a series of at most {limit} blocks, each an element i or a pair "
            "parallel(i, i).",
            limit=MAX_CHAIN_BLOCKS,
        )
    )
    def singles_and_pairs(structure: Structure) -> bool:
        return len(blocks(structure)) <= MAX_CHAIN_BLOCKS and all(
            isinstance(block, Unit) or (isinstance(block, Parallel) and is_pair(block))
            for block in blocks(structure)
        )


def in_series(parts: Iterable[object]) -> str:
    return f"series({', '.join(map(str, parts))})"


def draw_repairable(draw: Draw, rate_scale: float = 1) -> dict[str, Any]:
    return {
        "structure": _draw_chain(draw),
        "rates": [significant(draw.rounded(3e-7, 5.2e-6) * rate_scale, 2) for _ in range(4)],
        "repair_rates": [draw.integer(10, 70, step=5) * rate_scale / 1e5 for _ in range(4)],
    }


def _draw_chain(draw: Draw) -> str:
    """4-6 blocks of four elements, each in one or two of them; 1-3 blocks have no spare."""
    elements = [1, 2, 3, 4]
    chain = elements + draw.shuffled(elements)[: draw.integer(0, 2)]
    first_single = chain.pop(draw.integer(0, 2))
    chain, more_singles = draw.shuffled(chain), draw.integer(0, 2)
    pairs = [f"parallel({element}, {element})" for element in chain[more_singles:]]
    return in_series(draw.shuffled([first_single, *chain[:more_singles], *pairs]))
