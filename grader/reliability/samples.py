"""Statistics of a sample as it stands, without grouping."""

from collections.abc import Iterable

import numpy as np

from grader.reliability.arrays import Vector


def modes(sample: Vector) -> tuple[float, ...]:
    """The commonest values, ascending; none if all are equally common.

    Two with no other value of the sample between them are one mode, their mean.
    """
    values, counts = np.unique(sample, return_counts=True)
    (commonest,) = np.nonzero(counts == counts.max())
    if len(commonest) == len(values) > 1:
        return ()
    if len(commonest) == 2 and commonest[1] - commonest[0] == 1:
        return (float(values[commonest].mean()),)
    return tuple(values[commonest].tolist())


def gaps(moments_by_position: Iterable[Vector]) -> Vector:
    """The times between failures of all positions, each one's first counted from 0."""
    return np.concatenate([np.diff(moments, prepend=0) for moments in moments_by_position])
