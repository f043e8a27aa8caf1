"""How much one variant's right answers earn on another, for hundreds of variants at once."""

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

# The values, allowances and points of every column.
_Row = tuple[Vector, Vector, Vector]

# Past so many keys the oldest is forgotten, so that the time grows only as the class does.
_MOST_KEYS = 1000


class CommonAnswers:
    """A table of keys, with a row for each variant and a column for each cell of an answer.

    A copied paper is flagged and gets no follow-through, so it earns just the cells that agree.
    """

    def __init__(self, policy: Policy = DEFAULT_POLICY) -> None:
        self._policy = policy
        self._count = 0
        self._columns: dict[tuple[str, int], int] = {}
        self._codes: dict[Hashable, int] = {}
        self._values = np.full((_MOST_KEYS, 0), np.nan)
        self._allowances = self._values.copy()
        self._owners: dict[int, Variant] = {}
        self._last: tuple[Variant, list[_Row]] | None = None

    def add(self, variant: Variant) -> None:
        for values, allowed, _ in self._rows(variant):
            row = self._count % _MOST_KEYS
            self._values[row], self._allowances[row] = values, allowed
            self._owners[row] = variant
            self._count += 1

    def sharing(self, variant: Variant, points: float) -> list[tuple[Variant, float]]:
        """The variants in the table that have over so many points in common with this one, and how many."""
        shared = np.max([self._shared(*row) for row in self._rows(variant)], axis=0)
        return [(self._owners[row], shared[row]) for row in np.flatnonzero(shared > points).tolist()]

    def _rows(self, variant: Variant) -> list[_Row]:
        """A variant is usually added right after it is judged, so the last one's are kept."""
        if self._last is None or self._last[0] is not variant:
            keys = [self._placed(variant, key) for key in _keys(variant)]
            self._last = variant, [self._row(placed) for placed in keys]
        return self._last[1]

    def _shared(self, values: Vector, allowed: Vector, points: Vector) -> Vector:
        rows = slice(self._count)
        agree = np.abs(self._values[rows] - values) <= np.maximum(self._allowances[rows], allowed)
        shared: Vector = agree @ points
        return shared

    def _placed(self, variant: Variant, answers: Mapping[str, Any]) -> list[tuple[list[int], _Cells]]:
        """Each answer's cells with their columns, which are added to the table if they are new."""
        placed = [
            ([self._columns.setdefault((key, n), len(self._columns)) for n in range(len(cells[0]))], cells)
            for key, cells in self._cells(variant, answers)
        ]
        if more := len(self._columns) - self._values.shape[1]:
            self._values = np.pad(self._values, ((0, 0), (0, more)), constant_values=np.nan)
            self._allowances = np.pad(self._allowances, ((0, 0), (0, more)), constant_values=np.nan)
        return placed

    def _row(self, placed: list[tuple[list[int], _Cells]]) -> _Row:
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
