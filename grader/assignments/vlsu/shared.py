"""What the five laboratory works share: the grid of a plot, equal units, and scaled data."""

from collections.abc import Sequence

import numpy as np

from grader.reliability.arrays import Vector
from grader.reliability.diagrams import Chance, combine, evaluate
from grader.reliability.structures import Group, Parallel, Series, Standby, Structure, unit_numbers, walk
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import Count

SPARES = Count(high=100)
_GRID_POINTS = 11


def plot_grid(start: float, end: float) -> Vector:
    return np.linspace(start, end, _GRID_POINTS)


def equal_units(structure: Structure, unit: Chance) -> list[Chance]:
    """An element table in which every number of the structure names the same unit."""
    return [unit] * max(unit_numbers(structure))


def with_equal_units(structure: Structure, unit: Chance) -> Chance:
    return evaluate(structure, equal_units(structure, unit))


def reduced_by_hand(hand: Hand, structure: Structure, elements: Sequence[Chance]) -> float:
    """The structure's reliability, with the product of each series and parallel group written down."""

    def rule(group: Group, parts: Sequence[Chance]) -> Chance:
        match group:
            case Series():
                return Chance.of_working(hand.product(*(float(part.p) for part in parts)))
            case Parallel():
                return Chance.of_failing(hand.product(*(float(part.q) for part in parts)))
        return combine(group, parts)

    return float(evaluate(structure, elements, rule).p)


def has_cold_spares(structure: Structure) -> bool:
    return any(isinstance(node, Standby) for node in walk(structure))


def scaled(draw: Draw, printed: float) -> float:
    """A round number from half to twice the printed one."""
    return draw.rounded(printed / 2, printed * 2)
