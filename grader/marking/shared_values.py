"""Students who wrote the same wrong values, with nothing to explain them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from grader.marking.marks import Marks, Status
from grader.steps.draw import significant
from grader.steps.kinds import Count

# More students than this with one value have a common source, such as the blackboard.
_LARGEST_GROUP = 12
_LEAST_VALUES = 2


class WrongValue(NamedTuple):
    """A value that `follows` from an earlier one only backs up the evidence: curves meet in their limits."""

    cell: str
    value: float
    right: float
    follows: bool


@dataclass(frozen=True)
class Sharing:
    other: str
    values: tuple[tuple[str, float], ...]


def shared_wrong_values(papers: Mapping[str, Iterable[WrongValue]]) -> dict[str, list[Sharing]]:
    """For each student, those who share several wrong values. Values are hashed, not compared in pairs."""
    writers: dict[tuple[str, float], list[tuple[str, WrongValue]]] = {}
    for student, wrong_values in papers.items():
        for wrong in wrong_values:
            writers.setdefault((wrong.cell, significant(wrong.value, 4)), []).append((student, wrong))
    shared: dict[tuple[str, str], list[WrongValue]] = {}
    for group in (group for group in writers.values() if len(group) <= _LARGEST_GROUP):
        for (first, one), (second, other) in combinations(group, 2):
            # Where the right value is the same, the same honest slip gives the same wrong one.
            if not math.isclose(one.right, other.right, rel_tol=1e-3):
                shared.setdefault((first, second), []).append(
                    one._replace(follows=one.follows or other.follows)
                )
    found: dict[str, list[Sharing]] = {}
    for (first, second), values in shared.items():
        if len({wrong.value for wrong in values}) >= _LEAST_VALUES and not all(
            wrong.follows for wrong in values
        ):
            evidence = tuple((wrong.cell, wrong.value) for wrong in values)
            found.setdefault(first, []).append(Sharing(second, evidence))
            found.setdefault(second, []).append(Sharing(first, evidence))
    return found


def unexplained_values(marks: Marks) -> Iterator[WrongValue]:
    """Wrong values with no name, and with enough digits that chance does not repeat them."""
    for item in marks.items:
        kind = item.step.number
        if (
            kind is None
            or isinstance(kind, Count)
            or item.mistake
            or item.step.verifier
            or item.answer.value is None
        ):
            continue
        rights = np.ravel(-1.0 if item.expected is None else item.expected)
        cells = zip(item.cells or (item.status,), np.ravel(item.answer.value), rights, strict=False)
        for row, (status, value, right) in enumerate(cells, start=1):
            if status in (Status.WRONG, Status.CARRIED) and value != significant(value, 2):
                cell = f"{item.key}[{row}]" if item.cells else item.key
                yield WrongValue(
                    cell, float(value), float(right), status is Status.CARRIED or bool(item.verdict)
                )
