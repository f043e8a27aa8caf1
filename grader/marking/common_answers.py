"""How much one variant's right answers earn on another, for thousands of variants at once."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from grader.marking.policy import DEFAULT_POLICY, Policy
from grader.marking.tolerance import allowances
from grader.marking.trail import mixes
from grader.reliability.arrays import Vector
from grader.steps.evaluation import UnsolvableError
from grader.steps.kinds import Number
from grader.steps.variant import Variant

# One answer's cells: their values, how far off each may be, and the points of each.
_Cells = tuple[Vector, Vector, float]

_FIRST_ROOM = 64


class CommonAnswers:
    """A table of keys, with a row for each variant and a column for each cell of an answer.

    A copied paper is flagged and gets no follow-through, so it earns just the cells that agree.
    """

    def __init__(self, policy: Policy = DEFAULT_POLICY) -> None:
        self._policy = policy
        self._count = 0
        self._columns: dict[tuple[str, int], int] = {}
        self._codes: dict[Hashable, int] = {}
        self._values = np.full((_FIRST_ROOM, 0), np.nan)
        self._allowances = self._values.copy()

    def add(self, variant: Variant) -> None:
        for key in _keys(variant):
            values, allowed, _ = self._row(variant, key)
            if self._count == len(self._values):
                self._grow(self._count, 0)
            self._values[self._count], self._allowances[self._count] = values, allowed
            self._count += 1

    def most_shared(self, variant: Variant) -> float:
        """The most points that this variant has in common with any one in the table."""
        return max(self._most_shared(*self._row(variant, key)) for key in _keys(variant))

    def _most_shared(self, values: Vector, allowed: Vector, points: Vector) -> float:
        rows = slice(self._count)
        agree = np.abs(self._values[rows] - values) <= np.maximum(self._allowances[rows], allowed)
        return float((agree @ points).max(initial=0))

    def _row(self, variant: Variant, answers: Mapping[str, Any]) -> tuple[Vector, Vector, Vector]:
        placed = [
            ([self._columns.setdefault((key, n), len(self._columns)) for n in range(len(cells[0]))], cells)
            for key, cells in self._cells(variant, answers)
        ]
        if more := len(self._columns) - self._values.shape[1]:
            self._grow(0, more)
        values, allowed, points = np.full(len(self._columns), np.nan), *np.zeros((2, len(self._columns)))
        for columns, cells in placed:
            values[columns], allowed[columns], points[columns] = cells
        return values, allowed, points

    def _cells(self, variant: Variant, answers: Mapping[str, Any]) -> Iterator[tuple[str, _Cells]]:
        points = self._policy.points(variant.graph)
        for key, step in variant.graph.steps.items():
            kind, right = self._policy.number_kind(step), answers[key]
            if kind is None or right is None:
                # Words and schemes are numbered, far below any answer that is a number.
                code = self._codes.setdefault(str(right), len(self._codes))
                yield key, (np.array([-1e300 * (1 + code * 1e-9)]), np.zeros(1), points[key])
            else:
                cells = np.ravel(right).astype(float)
                yield key, (cells, _reach(kind, cells), points[key] / len(cells))

    def _grow(self, rows: int, columns: int) -> None:
        widths = ((0, rows), (0, columns))
        self._values = np.pad(self._values, widths, constant_values=np.nan)
        self._allowances = np.pad(self._allowances, widths, constant_values=np.nan)


def _keys(variant: Variant) -> Iterator[Mapping[str, Any]]:
    """The key, and that of each other accepted reading of the givens."""
    yield variant.key
    graph = variant.graph
    for routes in filter(None, mixes(graph, graph.binding_routes)):
        evaluation = variant.solution.detached().varied(routes=routes)
        with suppress(UnsolvableError):
            yield {key: evaluation[key] for key in graph.steps}


def _reach(kind: Number, cells: Vector) -> Vector:
    """A right value of only two digits also passes for the other variant's, rounded or cut."""
    allowed = allowances(kind, cells)
    if not kind.tolerance.rounding:
        return allowed
    second_place = 10 ** (np.floor(np.log10(np.abs(cells) + 1e-300)) - 1)
    units = cells / second_place
    return np.where(np.abs(units - units.round()) < 1e-6, np.maximum(allowed, second_place), allowed)
