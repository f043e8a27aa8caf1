"""One answer against one candidate value, cell by cell. A single value is a column of one cell."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from grader.marking.tolerance import Closeness, closeness, is_cut, plausible, reproduces
from grader.steps.graph import Step
from grader.steps.kinds import Column, Count, Number, Tolerance

# So many cells within the tolerance are no coincidence, even if none is exact.
_CONVINCING_CELLS = 3
_ROUND_GUESSES = (0, 0.5, 1)


class Comparison:
    def __init__(self, step: Step, number: Number | None, answer: Any) -> None:
        self._step = step
        self.number = number
        self.answer = answer
        self.column = step.kind if isinstance(step.kind, Column) else None
        self.cells: list[Any] = self.cells_of(answer)
        self.filled = [row for row, cell in enumerate(self.cells) if not (self.column and math.isnan(cell))]
        # Many routes lead to the very same value. It is kept here, so that its id stays its own.
        self._compared: dict[int, tuple[Any, list[Closeness]]] = {}

    def cells_of(self, value: Any) -> list[Any]:
        return np.asarray(value).tolist() if self.column else [value]

    def in_proportion(self) -> "Comparison":
        """The same without an absolute allowance, within which any two tiny columns agree."""
        if self.number is None or not self.number.tolerance.absolute:
            return self
        return Comparison(self._step, replace(self.number, tolerance=Tolerance()), self.answer)

    def closeness(self, value: Any) -> list[Closeness]:
        """One for each cell of the longer column; a blank, lacking or extra cell is wrong."""
        if id(value) not in self._compared:
            self._compared[id(value)] = value, self._closeness(value)
        return self._compared[id(value)][1]

    def _closeness(self, value: Any) -> list[Closeness]:
        keys = self.cells_of(value)
        found = [Closeness.WRONG] * max(len(keys), len(self.cells))
        for row, answer, key in self._pairs(keys):
            if self.number is None or answer is None or key is None:
                found[row] = Closeness.RIGHT if answer == key else Closeness.WRONG
            else:
                found[row] = closeness(self.number, answer, key)
        return found

    def continues_total(self, value: Any) -> list[int]:
        """The rows of a running total that add the right amount to the student's own row above."""
        if not (self.column and self.column.running and self.number):
            return []
        keys = self.cells_of(value)
        return [
            row
            for row, answer, key in self._pairs(keys)
            if row - 1 in self.filled
            and plausible(self.number, self.cells[row - 1], keys[row - 1])
            and answer != self.cells[row - 1]
            and closeness(self.number, answer, self.cells[row - 1] + key - keys[row - 1]) is Closeness.RIGHT
        ]

    def is_explained_by(self, value: Any, wrong_rows: list[int], strays: int = 0) -> bool:
        """Whether the student, in the rows that lost points but for a few `strays`, wrote just this value."""
        keys, close = self.cells_of(value), self.closeness(value)
        missed = {row for row in self.filled if close[row] is not Closeness.RIGHT}
        astray = len(missed.intersection(wrong_rows))
        if not wrong_rows or len(missed) > max(strays, len(self.filled) // 10) or astray > strays:
            return False
        if astray:
            return len(wrong_rows) - astray >= _CONVINCING_CELLS
        if self.number is None or len(wrong_rows) >= _CONVINCING_CELLS:
            return True
        return all(
            self.cells[row] is None or reproduces(self.number, self.cells[row], keys[row])
            for row in wrong_rows
        )

    def reproduced_rows(self, value: Any, rows: list[int]) -> list[int]:
        """Those of the rows that hold the value's very digits. A bare 0 or 1 has none to show."""
        return [
            row
            for row, answer, key in self._pairs(self.cells_of(value))
            if row in rows
            and self.number
            and None not in (answer, key)
            and answer not in _ROUND_GUESSES
            and reproduces(self.number, answer, key)
        ]

    def has_cut_digits(self, value: Any, rows: list[int]) -> bool:
        return any(
            row in rows and self.number and None not in (answer, key) and is_cut(self.number, answer, key)
            for row, answer, key in self._pairs(self.cells_of(value))
        )

    def in_domain(self, row: int) -> bool:
        if self.number is None:
            return True
        return self.number.optional if self.cells[row] is None else self.number.holds(self.cells[row])

    def plausible_rows(self, value: Any) -> set[int]:
        keys = self.cells_of(value)
        if self.number is None:
            return set(self.filled)
        if not isinstance(self.number, Count) and all(
            self.cells[row] in _ROUND_GUESSES for row in self.filled
        ):
            return set()
        return {
            row
            for row, answer, key in self._pairs(keys)
            if answer is None or key is None or plausible(self.number, answer, key)
        }

    def _pairs(self, keys: list[Any]) -> Iterator[tuple[int, Any, Any]]:
        return ((row, self.cells[row], keys[row]) for row in self.filled if row < len(keys))
