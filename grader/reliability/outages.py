"""Frequency and duration of the outages of repairable groups, as power engineers reckon them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from grader.errors import BadValueError
from grader.reliability.arrays import Vector
from grader.reliability.structures import Parallel, Series, Structure, Unit, walk

HOURS_PER_YEAR = 8760


class Outages(NamedTuple):
    """Failures a year, and the mean hours that one lasts."""

    rate: float
    repair: float

    @property
    def downtime(self) -> float:
        """Hours a year."""
        return self.rate * self.repair


def in_series(parts: Sequence[Outages]) -> Outages:
    rate = sum(part.rate for part in parts)
    return Outages(rate, sum(part.downtime for part in parts) / rate)


def in_parallel(parts: Sequence[Outages], year: float = HOURS_PER_YEAR) -> Outages:
    """The group is down while all its parts are. It holds for repairs far shorter than the `year`."""
    repair = 1 / sum(1 / part.repair for part in parts)
    return Outages(year * math.prod(part.downtime / year for part in parts) / repair, repair)


def is_series_parallel(structure: Structure) -> bool:
    return all(isinstance(node, Unit | Series | Parallel) for node in walk(structure))


def outages(structure: Structure, rates: Vector, repairs: Vector, year: float = HOURS_PER_YEAR) -> Outages:
    if isinstance(structure, Unit):
        return Outages(float(rates[structure.number - 1]), float(repairs[structure.number - 1]))
    parts = [outages(part, rates, repairs, year) for part in structure.parts]
    match structure:
        case Series():
            return in_series(parts)
        case Parallel():
            return in_parallel(parts, year)
    raise BadValueError(
        "Outages are defined for series and parallel groups, but not for {form}.", form=structure.form
    )
