"""Worked lines as pages show them: under each step of a solution, and under a wrong answer of a report."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from grader.documents.outline import by_table, row_heads
from grader.marking.marks import ACCEPTED, Item, Marks, Status
from grader.steps.evaluation import Evaluation, UnsolvableError
from grader.steps.graph import Node, Step
from grader.texts.markup import Text
from grader.texts.wording import Wording
from grader.texts.working.working import WorkedLine, Working

# The first rows of a table are often special cases, such as a sum of one term.
_TYPICAL_ROW = 2
_SPECIAL_FUNCTIONS = {"Φ(": "normal", "φ(": "normal", "Φ⁻¹(": "normal", "Γ(": "gamma", "C(": "ways"}


@dataclass(frozen=True)
class WorkedRow:
    """The lines of a single answer, or of the row of a column that `place` names.

    They are `on_own_values` if a student's earlier values lead them to another result than the right one.
    """

    place: Text
    lines: Sequence[WorkedLine]
    on_own_values: bool = False


def solution_rows(wording: Wording) -> dict[str, list[WorkedRow]]:
    """For each step its lines; for a table those of one row, unless each row has a formula of its own.

    What an earlier step has just shown, be it a line or a formula in symbols, is not repeated.
    """
    variant = wording.variant
    working = Working(wording, variant.solution.detached())
    steps = variant.graph.steps.values()
    typical = {step.key: typical_row(wording, table) for table in by_table(steps) for step in table}
    every_row = wording.section("solution").get("every_row", [])
    printed: dict[str, WorkedLine] = {}
    formulas: set[tuple[str, str]] = set()
    worked: dict[str, list[WorkedRow]] = {}
    for step in steps:
        rows: Iterable[int | None] = [typical.get(step.key)]
        if step.is_column and step.label.name in every_row:
            rows = range(len(variant.key[step.key]))
        worked[step.key] = []
        for row in rows:
            if lines := working.lines(step, row):
                fresh = [line for line in lines[:-1] if printed.get(line.symbol) != line]
                printed |= {line.symbol: line for line in lines}
                shown = [
                    replace(line, spelled="") if (line.symbol, line.spelled) in formulas else line
                    for line in (*fresh, lines[-1])
                ]
                formulas |= {(line.symbol, line.spelled) for line in lines}
                worked[step.key].append(WorkedRow(row_name(wording, step, row), shown))
    return worked


def report_row(wording: Wording, marks: Marks, item: Item, digits: int) -> WorkedRow | None:
    """How a wrong answer, or a column's first wrong cell, follows from the student's own earlier values."""
    if item.status not in (Status.WRONG, Status.PARTIAL):
        return None
    row = None
    if item.step.is_column:
        wrong = (at for at, cell in enumerate(item.cells) if cell not in (*ACCEPTED, Status.MISSING))
        if (row := next(wrong, None)) is None:
            return None
    on_right = {other.key: other.expected for other in marks.items if other.key in item.step.ancestors}
    right = marks.variant.solution.detached().varied(on_right, marks.routes)
    own = marks.working(item.key)
    # A column whose accepted cells all match the key was not worked from an earlier slip.
    is_own = (Status.CARRIED in item.cells or Status.CORRECT not in item.cells) and _differs(
        wording, own, item
    )
    lines = Working(wording, own, digits).lines(item.step, row) if is_own else []
    place = row_name(wording, item.step, row, marks)
    if lines:
        return WorkedRow(place, lines, on_own_values=True)
    lines = Working(wording, right, digits).lines(item.step, row)
    return WorkedRow(place, lines) if lines else None


def _differs(wording: Wording, own: Evaluation, item: Item) -> bool:
    try:
        return wording.value(item.step.kind, own[item.key]) != wording.value(item.step.kind, item.expected)
    except UnsolvableError:
        return False


def notation(wording: Wording, rows: Iterable[WorkedRow]) -> Iterator[Text]:
    """What the special functions in these lines are."""
    numbers = " ".join(line.numbers for row in rows for line in row.lines)
    used = dict.fromkeys(name for sign, name in _SPECIAL_FUNCTIONS.items() if sign in numbers)
    return (wording.phrases(f"pages.functions.{name}") for name in used)


def typical_row(wording: Wording, table: Sequence[Step]) -> int:
    """An early row with as few zeros and ones as any, since those show nothing of a formula."""
    columns = [wording.variant.key[step.key] for step in table]
    cells = np.array([column[: min(map(len, columns))] for column in columns])
    plain = (np.isclose(cells, 0, atol=1e-12) | np.isclose(cells, 1, atol=1e-4)).sum(axis=0)
    return min(range(len(plain)), key=lambda row: (plain[row], abs(row - _TYPICAL_ROW)))


def row_name(wording: Wording, node: Node, row: int | None, marks: Marks | None = None) -> Text:
    if row is None:
        return Text("")
    head, labels = row_heads(wording, [node], row + 1, marks.routes if marks else ())
    values = {"row": f"{labels[row]} {head.unit}".strip()}
    if head.symbol and wording.axis(node.rows or "")[1]:
        return Text(f"{head.symbol.filled} = <row>", values)
    label = head.label.filled
    # A head such as "Interval, h" has its unit in its words.
    words, _, unit = label.rpartition(", ")
    if words and unit in wording.phrases.section("common", "units").values():
        return Text(f"{words} <row> {unit}", values)
    return Text(f"{label} = <row>" if label.endswith("$") else f"{label} <row>", values)
