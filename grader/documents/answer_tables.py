"""Columns of answers laid out side by side, for the worked solution and the report."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from grader.assignments.definition import Route
from grader.assignments.graph import Step
from grader.documents.outline import Caption, by_table, caption, row_heads
from grader.documents.wording import Wording
from grader.marking.results import Status

_MOST_COLUMNS = 6
# A narrow table with more rows than this is cut in two halves that stand side by side.
_LONG = 14


@dataclass(frozen=True)
class TableCell:
    """`right` is set where the right value is shown as well as the student's."""

    text: str = ""
    status: Status | None = None
    right: str = ""


@dataclass(frozen=True)
class AnswerTable:
    head: Caption
    columns: Sequence[Caption]
    rows: Sequence[tuple[str, Sequence[TableCell]]]

    @property
    def halves(self) -> list[Sequence[tuple[str, Sequence[TableCell]]]]:
        if len(self.rows) <= _LONG or len(self.columns) > 3:
            return [self.rows]
        pieces = 2 if len(self.columns) > 1 else min(4, math.ceil(len(self.rows) / _LONG))
        length = math.ceil(len(self.rows) / pieces)
        return [self.rows[start : start + length] for start in range(0, len(self.rows), length)]


def answer_tables(
    wording: Wording,
    steps: Sequence[Step],
    cells_of: Callable[[Step], list[TableCell]],
    routes: Collection[Route] = (),
) -> Iterator[AnswerTable]:
    for table in by_table(steps):
        width = math.ceil(len(table) / math.ceil(len(table) / _MOST_COLUMNS))
        for start in range(0, len(table), width):
            chunk = table[start : start + width]
            columns = [cells_of(step) for step in chunk]
            length = max(map(len, columns))
            if length:
                head, labels = row_heads(wording, chunk, length, routes)
                padded = [column + [TableCell()] * (length - len(column)) for column in columns]
                rows = list(zip(labels, zip(*padded, strict=True), strict=True))
                yield AnswerTable(head, [caption(wording, step) for step in chunk], rows)
