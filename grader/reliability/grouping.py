"""A sample grouped into classes, and Pearson's χ² test on the classes."""

import numpy as np

from grader.errors import BadValueError
from grader.reliability.arrays import Vector
from grader.reliability.laws import Law

_MOST_CLASSES = 1000
# An edge and a value that are equal on paper must stay equal as floats.
_DECIMALS = 9


def equal_edges(start: float, width: float, classes: int) -> Vector:
    if not 1 <= classes <= _MOST_CLASSES:
        raise BadValueError("The number of classes must be from 1 to {most}.", most=_MOST_CLASSES)
    return np.round(start + width * np.arange(classes + 1.0), _DECIMALS)


def open_ended(edges: Vector) -> Vector:
    """With the outer classes reaching out, so that a rounded width leaves no value uncounted."""
    return np.array([-np.inf, *edges[1:-1], np.inf])


def centres(edges: Vector) -> Vector:
    return (edges[:-1] + edges[1:]) / 2


def class_counts(sample: Vector, edges: Vector, upper_closed: bool) -> Vector:
    """A value on an inner edge goes to the class below it if `upper_closed`. Both outer edges count."""
    values, lower, upper = np.round(sample, _DECIMALS)[:, None], edges[:-1], edges[1:]
    outer, closed = (0, upper) if upper_closed else (-1, lower)
    inside = (lower < values) & (values < upper) | (values == closed)
    inside[:, outer] |= values[:, 0] == edges[outer]
    return inside.sum(axis=0).astype(float)


def grouped_median(edges: Vector, counts: Vector, width: float, size: int) -> float:
    """Interpolated in the first class whose running count reaches half the sample."""
    middle = np.flatnonzero(np.cumsum(counts) >= size / 2)[0]
    return edges[middle] + width * (size / 2 - counts[:middle].sum()) / counts[middle]


def expected_counts(below_upper_edges: Vector, size: int) -> Vector:
    """From a law's distribution function. The outer classes take in its tails."""
    return size * np.diff(below_upper_edges[:-1], prepend=0, append=1)


def pooled_groups(counts: Vector, least: float) -> list[int]:
    """The first class of each group: from the left, a group closes on reaching `least`.

    What is left over joins the last group.
    """
    starts, total = [0], 0.0
    for index, count in enumerate(counts):
        total += count
        if round(total, _DECIMALS) >= least:
            starts.append(index + 1)
            total = 0.0
    return starts[:-1] or [0]


def chi_square(observed: Vector, expected: Vector, groups: list[int]) -> float:
    seen, due = np.add.reduceat(observed, groups), np.add.reduceat(expected, groups)
    return ((seen - due) ** 2 / due).sum()


def degrees_of_freedom(groups: list[int], fitted: Law) -> int:
    """For a law whose parameters were all estimated from the same sample."""
    return len(groups) - 1 - len(fitted.parameters)


def chi_square_critical(degrees: int, significance: float) -> float:
    from scipy.special import chdtri

    return float(chdtri(degrees, significance))
