"""What the five laboratory works share: the grid of a plot, equal units, and scaled data."""

import numpy as np

from grader.reliability.arrays import Vector
from grader.reliability.diagrams import Chance, evaluate
from grader.reliability.structures import Standby, Structure, unit_numbers, walk
from grader.steps.draw import Draw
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


def has_cold_spares(structure: Structure) -> bool:
    return any(isinstance(node, Standby) for node in walk(structure))


def scaled(draw: Draw, printed: float) -> float:
    """A round number from half to twice the printed one."""
    return draw.rounded(printed / 2, printed * 2)
