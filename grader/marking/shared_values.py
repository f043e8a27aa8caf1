"""Students who wrote the same wrong values, with nothing to explain them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from grader.assignments.draw import significant
from grader.assignments.kinds import Count
from grader.marking.results import Marks, Status

# More students than this with one value have a common source, such as the blackboard.
_LARGEST_GROUP = 12
_LEAST_VALUES = 2

# The cell, what the student wrote in it, and its right value.
WrongValue = tuple[str, float, float]


@dataclass(frozen=True)
class Sharing:
    other: str
    values: tuple[tuple[str, float], ...]


def shared_wrong_values(papers: Mapping[str, Iterable[WrongValue]]) -> dict[str, list[Sharing]]:
    """For each student, those who share several wrong values. Values are hashed, not compared in pairs."""
    writers: dict[tuple[str, float], list[tuple[str, float]]] = {}
    for student, wrong_values in papers.items():
        for cell, value, right in wrong_values:
            writers.setdefault((cell, significant(value, 5)), []).append((student, right))
    shared: dict[tuple[str, str], list[tuple[str, float]]] = {}
    for written, group in writers.items():
        if len(group) <= _LARGEST_GROUP:
            for (first, first_right), (second, second_right) in combinations(group, 2):
                # Where the right value is the same, the same honest slip gives the same wrong one.
                if not np.isclose(first_right, second_right, rtol=1e-6, atol=0):
                    shared.setdefault((first, second), []).append(written)
    found: dict[str, list[Sharing]] = {}
    for (first, second), values in shared.items():
        if len({value for _, value in values}) >= _LEAST_VALUES:
            found.setdefault(first, []).append(Sharing(second, tuple(values)))
            found.setdefault(second, []).append(Sharing(first, tuple(values)))
    return found


def unexplained_values(marks: Marks) -> Iterator[WrongValue]:
    """Wrong values with enough digits that chance does not repeat them."""
    for item in marks.items:
        kind = item.step.number
        if kind is None or isinstance(kind, Count) or item.mistake or item.step.verifier:
            continue
        if item.answer.value is None:
            continue
        rights = np.ravel(-1.0 if item.expected is None else item.expected)
        cells = zip(item.cells or (item.status,), np.ravel(item.answer.value), rights, strict=False)
        for row, (status, value, right) in enumerate(cells, start=1):
            if status in (Status.WRONG, Status.CARRIED) and value != significant(value, 2):
                yield f"{item.key}[{row}]" if item.cells else item.key, float(value), float(right)
