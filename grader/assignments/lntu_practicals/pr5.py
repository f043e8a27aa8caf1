"""Practical work 5: the measures of central tendency and of spread of a sample."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from grader.assignments.lntu_practicals.sample import add_grouped_sample, histogram
from grader.intake.numbers import read_number
from grader.reliability import grouping, samples
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment
from grader.steps.kinds import COUNT, NUMBER, Kind, Number

# The usual 1 % would span a whole class.
CENTRE = Number(digits=5).within(absolute=0.06, rounding=False)

# A comma with no space after it is a decimal comma.
_BETWEEN_MODES = re.compile(r";|,\s|\s(?:and|і|й|та|и)\s", re.IGNORECASE)


@dataclass(frozen=True)
class Modes(Kind):
    """One mode, several in any order, or none. Formulas get an ascending tuple, or None."""

    def read(self, written: str | float) -> tuple[float, ...] | None:
        pieces = _BETWEEN_MODES.split(written) if isinstance(written, str) else [written]
        if len(pieces) > 1:
            return tuple(sorted({read_number(piece) for piece in pieces}))
        value = NUMBER.read(written)
        return None if value is None else (value,)

    def load(self, stored: Any) -> Any:
        return super().load("; ".join(map(str, stored)) if isinstance(stored, list) else stored)

    def dump(self, value: tuple[float, ...] | None) -> float | list[float] | None:
        if value is None:
            return None
        listed = [int(mode) if mode.is_integer() else mode for mode in value]
        return listed if len(listed) > 1 else listed[0]


pr5 = Assignment("pr5", continues="pr4")
add_grouped_sample(pr5, weight=1)


@pr5.step(Modes(), points=5)
def mode(sample: Vector) -> tuple[float, ...] | None:
    return samples.modes(sample) or None


@pr5.step(CENTRE, points=9)
def median(bin_edges: Vector, bin_counts: Vector, bin_width: int, sample: Vector) -> float:
    return grouping.grouped_median(bin_edges, bin_counts, bin_width, len(sample))


@pr5.step(CENTRE, points=7)
def mean(sample: Vector) -> float:
    return sample.mean()


@pr5.step(COUNT, points=2)
def range(sample: Vector) -> float:
    return np.ptp(sample)


@pr5.step(NUMBER, points=9)
def variance(sample: Vector, mean: float) -> float:
    return ((sample - mean) ** 2).sum() / (len(sample) - 1)


@pr5.step(NUMBER, points=3)
def std_dev(variance: float) -> float:
    return math.sqrt(variance)


@mode.mistake
def frequency_for_mode(sample: Vector) -> tuple[float, ...]:
    return (float(np.unique(sample, return_counts=True)[1].max()),)


@median.mistake
def median_class_counted(median: float, bin_width: int) -> float:
    """Adding f to F takes f/f, one whole width, off the median."""
    return median - bin_width


@variance.mistake
def divided_by_n(variance: float, sample: Vector) -> float:
    return variance * (len(sample) - 1) / len(sample)


pr5.chart(histogram("median"))
