"""A table as the form prints it, and matching a student's rows to it by their labels."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from grader.intake.cells import Cell, Row, UnreadableError, cell_at
from grader.intake.numbers import read_number

# The numbers in a row's label: one for a time, two for the interval "0–1000".
RowLabel: TypeAlias = tuple[float, ...]

_NUMBER = re.compile(r"[0-9]{1,20}(?:[.,][0-9]+)?")
_THOUSANDS_SPACE = re.compile(r"(?<=[0-9])\s(?=[0-9]{3}(?![0-9]))")
_LIST_ITEM = re.compile(r"([0-9]{1,4})\) ")
# A label may have been retyped with four digits.
_LABEL_TOLERANCE = 6e-4
_MAX_LABEL_COLUMNS = 8
_MAX_LABEL_LENGTH = 60


# A class hands in the same labels many times over.
@lru_cache(maxsize=4096)
def row_label(written: str | float) -> RowLabel:
    if not isinstance(written, str):
        return (written,)
    try:
        return (read_number(written),)
    except UnreadableError:
        if item := _LIST_ITEM.match(written):
            return (float(item[1]),)
        numbers = _NUMBER.findall(_THOUSANDS_SPACE.sub("", written[:_MAX_LABEL_LENGTH]))
        return tuple(float(number.replace(",", ".")) for number in numbers)


@dataclass(frozen=True)
class FormTable:
    """`keys` are its columns, in order. With `keeps_order`, only a row's position tells which row it is."""

    keys: tuple[str, ...]
    labels: tuple[RowLabel, ...]
    keeps_order: bool = False

    def arranged(self, rows: list[Row], columns: Sequence[int]) -> tuple[list[Row], list[Row]]:
        """A student's rows in the form's order, and those that the form does not have.

        Where no column of labels fits the form's, the rows stay as they stand.
        """
        if self.keeps_order:
            return rows, []
        for at in range(max(0, min(columns) - _MAX_LABEL_COLUMNS), min(columns)):
            labels = _labels_of([cell_at(row, at) for row in rows])
            if len(labels) == len(self.labels) and all(map(_same, labels, self.labels)):
                break
            places = self._places(labels)
            filled = [any(cell_at(row, column) for column in columns) for row in rows]
            if self._is_convincing(labels, places, filled):
                by_place = {place: row for place, row in zip(places, rows, strict=True) if place is not None}
                extra = [row for place, row in zip(places, rows, strict=True) if place is None]
                return [by_place.get(place, []) for place in range(len(self.labels))], extra
        return rows, []

    def is_labelled_by(self, cells: Row) -> bool:
        """Whether most of these cells are this table's labels, and most of its labels are among them."""
        found = set(self._places(_labels_of(cells))) - {None}
        return 3 * len(found) > 2 * max(len(cells), len(self.labels))

    def _places(self, labels: list[RowLabel]) -> list[int | None]:
        exact = {label: place for place, label in enumerate(self.labels)}

        def close(label: RowLabel) -> int | None:
            fitting = [place for place, printed in enumerate(self.labels) if _same(label, printed)]
            return fitting[0] if len(fitting) == 1 else None

        return [exact[label] if label in exact else close(label) for label in labels]

    def _is_convincing(self, labels: list[RowLabel], places: list[int | None], filled: list[bool]) -> bool:
        found = [place for place in places if place is not None]
        if not found or len(set(found)) < len(found):
            return False
        # A row put in without a label has pushed the values below it out of line with their labels.
        if any(is_filled and not label for label, is_filled in zip(labels, filled, strict=True)):
            answered = [place for place, is_filled in zip(places, filled, strict=True) if is_filled]
            return len(set(answered) - {None}) == len(self.labels)
        if len(found) == len(self.labels):
            return True
        # The student's own numbering of the rows may share numbers with the form's times.
        if _is_numbering(labels):
            return False
        return len(found) == len(labels) or (
            not _is_numbering(self.labels) and 3 * len(found) > 2 * len(labels)
        )


def _labels_of(cells: Sequence[Cell | None]) -> list[RowLabel]:
    return [row_label(cell.value) if cell and not cell.fault else () for cell in cells]


def _same(first: RowLabel, second: RowLabel) -> bool:
    if first == second or len(first) != len(second):
        return first == second
    return all(math.isclose(a, b, rel_tol=_LABEL_TOLERANCE) for a, b in zip(first, second, strict=True))


def _is_numbering(labels: Sequence[RowLabel]) -> bool:
    return any(all(label == (number,) for number, label in enumerate(labels, start)) for start in (0, 1))
