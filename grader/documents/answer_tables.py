"""Columns of answers that share their rows, for the worked solution, the report and a question bank."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from grader.documents.outline import Caption, by_table, caption, row_heads
from grader.marking.marks import Status
from grader.steps.definition import Route
from grader.steps.graph import Step
from grader.texts.wording import Wording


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

    def narrowed(self, most: int) -> Iterator["AnswerTable"]:
        """The fewest tables of equal width that have at most so many columns each."""
        size = math.ceil(len(self.columns) / math.ceil(len(self.columns) / most))
        for span in (slice(start, start + size) for start in range(0, len(self.columns), size)):
            yield AnswerTable(
                self.head, self.columns[span], [(label, cells[span]) for label, cells in self.rows]
            )


def answer_tables(
    wording: Wording,
    steps: Sequence[Step],
    cells_of: Callable[[Step], list[TableCell]],
    routes: Collection[Route] = (),
) -> Iterator[AnswerTable]:
    for table in by_table(steps):
        columns = [cells_of(step) for step in table]
        if length := max(map(len, columns)):
            head, labels = row_heads(wording, table, length, routes)
            padded = [cells + [TableCell()] * (length - len(cells)) for cells in columns]
            rows = list(zip(labels, zip(*padded, strict=True), strict=True))
            yield AnswerTable(head, [caption(wording, step) for step in table], rows)
