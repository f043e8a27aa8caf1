"""Finding the one miscopied datum that explains several lost answers.

Evidence is counted in decimal digits: an answer that lies a thousand times nearer to what the miscopy gives
than to what the sheet gives speaks three digits for it, and one that lies nearer the sheet's speaks against.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from grader.marking.comparison import Comparison
from grader.marking.datum import Datum, data_in
from grader.marking.estimation import estimate, nudged
from grader.marking.marks import LOST, Item, Status
from grader.marking.miscopy import Miscopy
from grader.marking.tolerance import Closeness
from grader.marking.trail import Trail
from grader.reliability.arrays import Vector
from grader.steps.evaluation import UnsolvableError
from grader.steps.graph import Step
from grader.steps.kinds import NUMBER, Count
from grader.steps.variant import Variant

# By how many digits the evidence must exceed what is assumed, and within how many two miscopies are rivals.
_CONVINCING = 2.0
_RIVALLING = 0.75
# The cells of a column mostly say the same, so only this many of them count, for and against.
_TELLING_CELLS = 2
_MOST_PROBES = 3
_MOST_CANDIDATES = 3
_TELLING_COLUMN = 3
_CLEARLY = 10
_SAFE_LEAD = 3
# Beyond this factor a datum must keep to the table's rules, which also bound the work that it causes.
_FAR = 3


class _Probe(NamedTuple):
    step: Step
    rows: list[int]


class _Finding(NamedTuple):
    datum: Datum
    number: float
    weight: float


class MiscopySearch:
    """`comparisons` hold the attempted answers, and the `trail` is the one that marked the `items`."""

    def __init__(
        self, variant: Variant, items: Sequence[Item], comparisons: Mapping[str, Comparison], trail: Trail
    ) -> None:
        self._variant = variant
        self._comparisons = comparisons
        self._trail = trail
        items = [item for item in items if item.key in comparisons]
        self._named = {route.name for route in variant.graph.routes}
        self._lost = [item for item in items if _lost_rows(item)]
        self._numeric = [item for item in items if comparisons[item.key].is_numeric]
        self._sheet_misses: dict[str, Vector] = {}
        self._readings: dict[tuple[Datum, float], Mapping[str, Any] | None] = {}

    def find(self) -> list[Miscopy]:
        """The likeliest miscopy, then others that would give much the same answers; or nothing."""
        found = [finding for key in self._variant.given for finding in self._findings(key)]
        found.sort(key=lambda finding: -finding.weight)
        return [
            Miscopy(datum.key, datum.read_as(number), datum.cell, datum.number, number)
            for datum, number, weight in found
            if weight >= found[0].weight - _RIVALLING
        ]

    def _findings(self, key: str) -> Iterator[_Finding]:
        lost = [item for item in self._lost if key in item.step.ancestors]
        kind = self._variant.graph.nodes[key].kind
        if kind is None or key in self._trail.miscopied or not self._needs_explaining(lost):
            return
        lost = [item for item in lost if self._comparisons[item.key].is_numeric]
        data = data_in(key, kind, self._variant.given[key])
        copied = self._copied_out(data, lost)
        probes = self._probes(key, lost)
        for datum in data:
            if copied:
                numbers, chance = iter(copied.get(datum.number, [])), 0.0
            else:
                numbers, chance = self._worked_back(datum, probes, lost), math.log10(len(data))
            for number in numbers:
                if self._mends(datum, number, lost):
                    weight = self._evidence(datum, number) - datum.assumes(number) - chance
                    # A number that the student has written out is no assumption of ours.
                    if weight >= _CONVINCING or copied:
                        yield _Finding(datum, number, weight)
                        break

    def _needs_explaining(self, lost: Sequence[Item]) -> bool:
        """One number, or one factor on a column, can be put down to almost any datum."""
        if all(item.mistake in self._named for item in lost):
            return False
        if len(lost) > 1:
            return True
        (item,) = lost
        return not item.mistake and item.cells.count(Status.WRONG) >= _TELLING_COLUMN and not _is_scaled(item)

    def _probes(self, key: str, lost: Sequence[Item]) -> list[_Probe]:
        """The answers to work back from, the surest first."""
        probes = []
        # A count moves in jumps, and an answer that a known mistake gives may have nothing to do with it.
        for item in sorted(lost, key=lambda i: (i.mistake in self._named, isinstance(i.step.number, Count))):
            comparison = self._comparisons[item.key]
            rows = _lost_rows(item)
            if not item.step.verifier and np.any(comparison.sizes[rows] > 2 * comparison.windows[rows]):
                probes.append(_Probe(item.step, rows))
        probes = probes[:_MOST_PROBES]
        # An answer may show the miscopy in its last digits and still be within the tolerance.
        for item in self._numeric:
            if item.status is Status.CORRECT and key in item.step.ancestors and not item.cells:
                comparison = self._comparisons[item.key]
                if comparison.misses(item.expected)[0] > _CLEARLY * comparison.windows[0]:
                    return [*probes, _Probe(item.step, [0])]
        return probes

    def _copied_out(self, data: Sequence[Datum], lost: Sequence[Item]) -> dict[float, list[float]]:
        """Where an answer only puts the data in order, the number that stands in another's place."""
        given = Counter(datum.number for datum in data)
        for item in lost:
            if item.step.is_column and len(data) > 1 and Counter(item.expected.tolist()) == given:
                written = Counter(item.answer.value.tolist())
                if (given - written).total() == (written - given).total() == 1:
                    return {number: list(written - given) for number in given - written}
        return {}

    def _worked_back(self, datum: Datum, probes: Sequence[_Probe], lost: Sequence[Item]) -> Iterator[float]:
        """The short numbers that, in the datum's place, give an answer that it moves."""
        # A column has many cells to try, so each is worked back from one lost answer only.
        tries = 1 if datum.cell else 2
        for step, rows in probes:
            if tries <= 0 and any(item.step is step for item in lost):
                continue
            before, after = (self._cells(step, datum, number) for number in (datum.number, nudged(datum)))
            comparison = self._comparisons[step.key]
            if not len(before) == len(after) == len(comparison.cells):
                continue
            moved = [row for row in rows if before[row] != after[row]]
            if not moved:
                continue
            if datum.cell and 2 * len(moved) < len(rows):
                return
            tries -= 1
            # The cell with the most digits that are neither a leading 0 nor a leading 9 tells the most.
            row = max(moved, key=lambda row: comparison.sizes[row] / comparison.windows[row])
            found = self._estimate(datum, step, row)
            if found is not None and self._mends(datum, found, lost):
                yield from datum.near(found)[:_MOST_CANDIDATES]

    def _estimate(self, datum: Datum, step: Step, row: int) -> float | None:
        def result(number: float) -> float:
            cells = self._cells(step, datum, number)
            return cells[row] if row < len(cells) else math.nan

        comparison = self._comparisons[step.key]
        return estimate(datum, result, step.number or NUMBER, comparison.cells[row], comparison.windows[row])

    def _mends(self, datum: Datum, number: float, lost: Sequence[Item]) -> bool:
        """Whether, of the lost answers that this reading moves, it keeps giving more than it misses."""
        lead = 0
        for item in lost:
            if any(self._gives(item, value) for value in self._values(item.step, self._read(datum, number))):
                lead += 1
            elif (
                not item.step.verifier
                and item.mistake not in self._named
                and self._moves(item.step, datum, number)
            ):
                lead -= 1
                if lead <= 0:
                    return False
            if lead == _SAFE_LEAD:
                break
        return lead > 0

    def _gives(self, item: Item, value: Any) -> bool:
        """Whether most of the lost cells are this value, or at least far nearer to it than to the key."""
        comparison, rows = self._comparisons[item.key], _lost_rows(item)
        nearer = comparison.misses(value)[rows] * _CLEARLY <= comparison.misses(item.expected)[rows]
        if 2 * nearer.sum() > len(rows):
            return True
        close = comparison.closeness(value)
        return 2 * sum(close[row] is Closeness.RIGHT for row in rows) > len(rows)

    def _moves(self, step: Step, datum: Datum, number: float) -> bool:
        return self._cells(step, datum, number) != self._cells(step, datum, datum.number)

    def _evidence(self, datum: Datum, number: float) -> float:
        total = 0.0
        for item in self._numeric:
            if datum.key in item.step.ancestors and not item.step.verifier:
                if item.key not in self._sheet_misses:
                    self._sheet_misses[item.key] = self._misses(item.step, {})
                misses = self._misses(item.step, self._read(datum, number))
                digits = np.sort(np.log10(self._sheet_misses[item.key] / misses))
                telling = 1 if _is_scaled(item) else _TELLING_CELLS
                total += digits[digits > 0][-telling:].sum() + digits[digits < 0][:telling].sum()
        return total

    def _misses(self, step: Step, data: Mapping[str, Any] | None) -> Vector:
        comparison = self._comparisons[step.key]
        misses = [comparison.misses(value) for value in self._values(step, data)]
        least: Vector = np.min([comparison.sizes, *misses], axis=0)
        return least[comparison.filled]

    def _cells(self, step: Step, datum: Datum, number: float) -> list[float]:
        """The step worked straight from the givens, with this number for the datum."""
        value = next(self._values(step, self._read(datum, number), as_written=False), None)
        return [] if value is None else self._comparisons[step.key].cells_of(value)

    def _values(self, step: Step, data: Mapping[str, Any] | None, as_written: bool = True) -> Iterator[Any]:
        return iter(()) if data is None else self._trail.values_on(data, step, as_written)

    def _read(self, datum: Datum, number: float) -> Mapping[str, Any] | None:
        """The givens that change, or None if they cannot be. They are kept, so that results are reused."""
        if number == datum.number:
            return {datum.key: self._variant.given[datum.key]}
        if (datum, number) not in self._readings:
            self._readings[datum, number] = None
            with suppress(ValueError, UnsolvableError):
                data = {datum.key: datum.read_as(number)}
                is_near = abs(datum.number) / _FAR <= abs(number) <= abs(datum.number) * _FAR
                if is_near or datum.cell or self._keeps_to_rules(data):
                    self._readings[datum, number] = data
        return self._readings[datum, number]

    def _keeps_to_rules(self, data: Mapping[str, Any]) -> bool:
        evaluation = self._variant.solution.detached().varied(data)
        return all(evaluation.run(call) for _, call in self._variant.graph.requirements)


def _is_scaled(item: Item) -> bool:
    """Whether the lost cells of a column are the right ones times one factor."""
    if not item.cells or len(item.answer.value) != len(item.expected) or len(rows := _lost_rows(item)) < 2:
        return False
    written, right = item.answer.value[rows], item.expected[rows]
    return np.allclose(written * right.sum(), right * written.sum(), rtol=0.01, atol=0)


def _lost_rows(item: Item) -> list[int]:
    cells = item.cells or (item.status,)
    written = len(item.answer.value) if item.step.is_column else 1
    return [row for row, cell in enumerate(cells[:written]) if cell in LOST]
