"""Where a network's nodes and edges stand, in columns and rows, so that few wires cross.

A node is an upright bus in a column. An edge runs along a row from bus to bus or, between two nodes of
one column, down from the end of one bus to the start of the next. Edges are laid from the top down.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, product

import numpy as np

from grader.reliability.structures import SINK, SOURCE, Link

Columns = Mapping[str, int]

# With more inner nodes than this, there are too many ways to share columns to try them all.
_MAX_SEARCHED_NODES = 5
_MAX_STEPS = 6000
_FEW_CROSSINGS = (0, 1, 2)


@dataclass(frozen=True)
class Run:
    """An edge from its left or upper node. A `downward` one goes from its row to the next."""

    start: str
    end: str
    row: int
    downward: bool = False
    crossings: int = 0


@dataclass(frozen=True)
class Grid:
    """`runs` are in the order of the network's edges; `in` has the first column and `out` the last."""

    columns: Columns
    runs: Sequence[Run]

    @property
    def rows(self) -> int:
        return max(run.row + run.downward for run in self.runs) + 1

    def taps(self, node: str) -> list[int]:
        """The row of each edge's end at this node."""
        return [
            run.row + (run.downward and node == run.end) for run in self.runs if node in (run.start, run.end)
        ]

    @property
    def lead_rows(self) -> list[int]:
        """The rows between which one straight line meets both `in` and `out`, or failing that one of them."""
        ends = self.taps(SOURCE), self.taps(SINK)
        top, bottom = max(map(min, ends)), min(map(max, ends))
        return [row for rows in ends for row in rows if top <= row <= bottom] or [bottom]

    @property
    def clutter(self) -> tuple[int, int]:
        """Crossings, and then a measure of the size, the length of the wires and their needless turns."""
        along = sum(self.columns[run.end] - self.columns[run.start] or 2 for run in self.runs)
        down = sum(max(rows) - min(rows) for rows in map(self.taps, self.columns))
        ends = [node for run in self.runs if run.downward for node in (run.start, run.end)]
        corners = sum(len(self.taps(node)) == 2 for node in ends)
        step = max(0, *(min(self.taps(end)) - max(self.lead_rows) for end in (SOURCE, SINK)))
        size = along + down + self.rows + 2 * self.columns[SINK] + 3 * corners + 2 * step
        return sum(run.crossings for run in self.runs), size


@lru_cache(maxsize=256)
def arrange(links: tuple[Link, ...]) -> Grid:
    inner = list(dict.fromkeys(node for link in links for node in link if node not in (SOURCE, SINK)))
    own_columns = _columns_by_potential(links, inner)
    for allowed in _FEW_CROSSINGS:
        if grids := list(_grids(links, chain([own_columns], _shared_columns(links, inner)), allowed)):
            return min(grids, key=lambda grid: grid.clutter)
    # With a column to each node and no limit on crossings, any order of the edges will do.
    return next(_grids(links, [own_columns], math.inf))


def _grids(links: Sequence[Link], choices: Iterable[Columns], allowed: float) -> Iterator[Grid]:
    """The search stops after a fixed number of steps, so that it is quick and always gives the same."""
    steps_left = _MAX_STEPS
    for columns in choices:
        search = _Search(links, columns, steps_left)
        if grid := search.grid(allowed):
            yield grid
        if (steps_left := search.steps_left) <= 0:
            return


def _columns_by_potential(links: Sequence[Link], inner: list[str]) -> Columns:
    """In the order of the voltages in a like network of resistors, so that every path runs rightwards."""
    nodes = [*inner, SOURCE, SINK]
    # The slight leak gives a voltage to nodes that are joined to neither end.
    conductance = np.eye(len(nodes)) * 1e-9
    for link in links:
        ends = [nodes.index(node) for node in link]
        conductance[np.ix_(ends, ends)] += [[1, -1], [-1, 1]]
    voltages = np.linalg.solve(conductance[:-2, :-2], -conductance[:-2, -1]).round(6)
    ordered = sorted(inner, key=lambda node: voltages[inner.index(node)])
    return {node: column for column, node in enumerate([SOURCE, *ordered, SINK])}


def _shared_columns(links: Sequence[Link], inner: list[str]) -> Iterator[Columns]:
    """Every way to deal the inner nodes into columns, the narrowest first."""
    if len(inner) > _MAX_SEARCHED_NODES:
        return
    for count in range(1, len(inner) + 1):
        for dealt in product(range(1, count + 1), repeat=len(inner)):
            if len(set(dealt)) == count:
                columns = {SOURCE: 0, **dict(zip(inner, dealt, strict=True)), SINK: count + 1}
                if _runs_rightwards(links, columns):
                    yield columns


def _runs_rightwards(links: Sequence[Link], columns: Columns) -> bool:
    """Whether no inner node is a dead end of the drawing, with all its edges on one side."""
    sides: dict[str, set[int]] = {node: set() for node in columns if node not in (SOURCE, SINK)}
    for link in links:
        for node, other in (link, link[::-1]):
            if node in sides:
                sides[node].add((columns[other] > columns[node]) - (columns[other] < columns[node]))
    return all(found not in ({1}, {-1}) for found in sides.values())


class _Search:
    """Looks for an order of the edges. A node is open from its first edge to its last."""

    def __init__(self, links: Sequence[Link], columns: Columns, steps_left: int) -> None:
        self.steps_left = steps_left
        self._columns = columns
        self._links = [sorted(link, key=columns.__getitem__) for link in links]
        self._degree = Counter(node for link in links for node in link)
        self._laid: Counter[str] = Counter()
        self._tried: dict[frozenset[int], float] = {}

    def grid(self, allowed: float) -> Grid | None:
        order = self._order(frozenset(range(len(self._links))), allowed)
        return None if order is None else self._packed(order)

    def _order(self, left: frozenset[int], allowed: float) -> list[tuple[int, int]] | None:
        """The edges `left`, each with its crossings, of which there are at most `allowed` in all."""
        if not left:
            return []
        if self._tried.get(left, -1) >= allowed or self.steps_left <= 0:
            return None
        self.steps_left -= len(left)
        self._tried[left] = allowed
        open_in = {
            self._columns[node]: node for node, laid in self._laid.items() if 0 < laid < self._degree[node]
        }
        for crossings, edge in sorted((self._crossings(edge, open_in), edge) for edge in left):
            if crossings > allowed or crossings == math.inf:
                break
            self._laid.update(self._links[edge])
            rest = self._order(left - {edge}, allowed - crossings)
            self._laid.subtract(self._links[edge])
            if rest is not None:
                return [(edge, int(crossings)), *rest]
        return None

    def _crossings(self, edge: int, open_in: Mapping[int, str]) -> float:
        """The buses that the edge would cross if it were laid next; infinity if it cannot be."""
        a, b = self._links[edge]
        first, last = self._columns[a], self._columns[b]
        if first == last:
            for upper, lower in ((a, b), (b, a)):
                if open_in.get(first) == upper and self._laid[upper] + 1 == self._degree[upper]:
                    return math.inf if self._laid[lower] else 0
            return math.inf
        if open_in.get(first, a) != a or open_in.get(last, b) != b:
            return math.inf
        return sum(first < column < last for column in open_in)

    def _packed(self, order: list[tuple[int, int]]) -> Grid:
        """Each edge in the highest row that is free. Slot 2c is column c, and 2c + 1 the space after it."""
        taken = [-1] * (2 * self._columns[SINK] + 1)
        begun: set[str] = set()
        runs: dict[int, Run] = {}
        for edge, crossings in order:
            start, end = self._links[edge]
            first, last = 2 * self._columns[start], 2 * self._columns[end]
            if first == last:
                start, end = (start, end) if start in begun else (end, start)
                row = taken[first]
                taken[first] += 1
            else:
                shared = {2 * self._columns[node] for node in (start, end) if node in begun}
                row = max(taken[slot] + (slot not in shared) for slot in range(first, last + 1))
                taken[first : last + 1] = [row] * (last + 1 - first)
            begun |= {start, end}
            runs[edge] = Run(start, end, row, first == last, crossings)
        return Grid(self._columns, [runs[edge] for edge in sorted(runs)])
