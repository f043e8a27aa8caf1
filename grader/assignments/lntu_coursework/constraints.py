"""What makes a structure a good task. One that breaks these is still marked by the same rules."""

from dataclasses import replace

import numpy as np

from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.extension import shape_of
from grader.reliability.improvement import Goal, interpolated_life, required_reliability
from grader.reliability.structures import (
    Bridge,
    KofN,
    Network,
    Parallel,
    Series,
    Standby,
    Structure,
    Unit,
    blocks,
    unit_numbers,
    walk,
)
from grader.steps.definition import Formula
from grader.steps.draw import significant


def numbered_in_order(structure: Structure, rates: Vector) -> bool:
    in_order = unit_numbers(structure) == list(range(1, len(rates) + 1))
    return in_order and not any(isinstance(node, Standby | Network) for node in walk(structure))


def series_of_blocks(structure: Structure) -> bool:
    members = blocks(structure)
    return 3 <= len(members) <= 5 and not any(isinstance(block, Series) for block in members)


def even_groups(structure: Structure, rates: Vector) -> bool:

    def is_even(node: Structure) -> bool:
        if isinstance(node, KofN):
            identical = len({shape_of(branch, rates) for branch in node.parts}) == 1
            return identical and 2 <= node.needed < len(node.parts) <= 6
        if isinstance(node, Parallel):
            return len({rates[part.number - 1] for part in node.parts if isinstance(part, Unit)}) <= 1
        return True

    return all(map(is_even, walk(structure)))


def beyond_series_and_parallel(structure: Structure) -> bool:
    return any(isinstance(node, Bridge | KofN) for node in walk(structure))


def clear_weakest_block(goal: Goal) -> bool:
    weakest = int(goal.block_p.argmin())
    return not isinstance(blocks(goal.structure)[weakest], Unit) and all(
        (np.delete(p, weakest) >= p[weakest] + 0.02).all() for p in _blocks_near_target(goal)
    )


def one_block_suffices(goal: Goal) -> bool:
    return all(
        (np.delete(p, p.argmin()) > required_reliability(p, int(p.argmin()), goal.gamma)).all()
        for p in _blocks_near_target(goal)
    )


def modest_designs(goal: Goal) -> bool:
    return goal.is_met(goal.structure, goal.scaled_rates(1 / 3)) and goal.spares_per_unit <= 2


def fitting_grid(times: Vector, p_system: Vector, gamma: float, t_gamma: float) -> bool:
    read_off = interpolated_life(times, p_system, gamma)
    return bool(
        8 <= len(times) <= 10
        and (np.diff(times) > 0).all()
        and all(time == significant(time, 3) for time in times)
        and 0.1 <= p_system[-1] <= 0.2
        and read_off is not None
        and abs(read_off / t_gamma - 1) <= 0.03
    )


CONSTRAINTS: dict[Formula, Message] = {
    numbered_in_order: Message(
        "The structure should name each element of rates once, in order, with no standby or network."
    ),
    series_of_blocks: Message(
        "The structure should be a series of 3 to 5 blocks, none of them a series itself."
    ),
    even_groups: Message(
        "A Kof group should have up to 6 identical branches, with K from 2 to one less than their number, "
        "and the single elements of a parallel group should share a rate."
    ),
    beyond_series_and_parallel: Message("The structure should have a bridge or a Kof group."),
    clear_weakest_block: Message(
        "One block, not a single element, should be the weakest by 0.02 or more within 5 % of t_target; "
        "otherwise a student who reads t_gamma off a graph may find another."
    ),
    one_block_suffices: Message(
        "Within 5 % of t_target, p_required should be below the reliability of every other block; otherwise"
        " students must improve several blocks."
    ),
    modest_designs: Message(
        "Dividing the rates of the weakest block by 3 should reach gamma at t_target, and so should two "
        "spares on each of its units."
    ),
    fitting_grid: Message(
        "The times do not suit this structure. They should be 8 to 10 rising values of up to 3 significant "
        "digits, p_system should end between 0.1 and 0.2, and straight lines between its points should give"
        " t_gamma within 3 %. The worked solution shows both: rescale the times, with one of them near "
        "t_gamma."
    ),
}


def _blocks_near_target(goal: Goal) -> list[Vector]:
    return [goal.block_p, *(replace(goal, time=goal.time * share).block_p for share in (0.95, 1.05))]
