"""From a student's entries to typed answers. Unreadable is not wrong, so reading comes first."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from grader.intake.answers.form_table import FormTable, RowLabel, row_label
from grader.intake.cells import Cell, Entries, Entry, Notice, UnreadableError, cells_of, unread_numbers
from grader.intake.decimal_signs import with_thousands
from grader.intake.labels import without_label, yes_or_no
from grader.marking.marks import OTHER_DATA, Answer, Fault
from grader.steps.graph import Step
from grader.steps.kinds import Choice, Column, Number
from grader.steps.variant import Variant

if TYPE_CHECKING:
    from grader.intake.answers.answer_file import AnswerFile

_QUOTED_LENGTH = 80
# So many values do not rise in order by chance.
_SORTED_LENGTH = 10


def answer_keys(variant: Variant) -> dict[str, bool]:
    """Each key, and whether its answer is a column."""
    return {key: step.is_column for key, step in variant.graph.steps.items()}


def entries_for(variant: Variant, file: "AnswerFile") -> Entries:
    """What the file says to this variant's keys, with a notice if its form was made for other data."""
    tables = _form_tables(variant)
    is_for_other_data = file.fingerprint not in (None, variant.fingerprint)
    if is_for_other_data:
        # Its rows have other times, so they stay where they stand.
        tables = [replace(table, keeps_order=True) for table in tables]
    entries = with_thousands(file.entries(answer_keys(variant), tables), partial(_right_number, variant))
    if is_for_other_data:
        return replace(entries, notices=(Notice(OTHER_DATA), *entries.notices))
    return entries


def with_corrections(entries: Entries, corrections: Mapping[tuple[str, int | None], str]) -> Entries:
    """The entries with what the instructor typed in place of some cells. Empty text blanks a cell.

    Each correction is for a key and a row, which is counted as in `Fault.row`.
    """
    return entries.retyped(corrections)


def read_answers(variant: Variant, entries: Entries) -> tuple[dict[str, Answer], list[Notice]]:
    steps = variant.graph.steps
    answers = {key: _read(step, entries.by_key.get(key)) for key, step in steps.items()}
    notices = list(entries.notices)
    for key, step in steps.items():
        answer = answers[key]
        if not answer.present:
            continue
        if step.starts_from and _untouched(step, variant, answers):
            answers[key] = Answer()
        elif isinstance(step.kind, Column) and step.kind.room is None:
            found, wanted = len(answer.value), len(variant.key[key])
            if found != wanted:
                notices.append(
                    Notice("column_length", {"key": key, "found": str(found), "wanted": str(wanted)})
                )
    # Working in the margins is usual. It matters only if it may hold an answer that is missing.
    if entries.drafts and not all(_is_complete(variant, key, answer) for key, answer in answers.items()):
        notices.append(unread_numbers(entries.drafts))
    return answers, notices


def _is_complete(variant: Variant, key: str, answer: Answer) -> bool:
    kind = variant.graph.steps[key].kind
    if not answer.present or not isinstance(kind, Column):
        return answer.present or bool(answer.faults)
    written = np.count_nonzero(~np.isnan(answer.value)) + len(answer.faults)
    return bool(kind.room or written >= len(variant.key[key]))


def _form_tables(variant: Variant) -> list[FormTable]:
    tables: dict[tuple[str, int | None], list[Step]] = {}
    for step in variant.graph.steps.values():
        if step.is_column:
            tables.setdefault((step.rows or step.key, step.label.problem), []).append(step)
    return [_form_table(variant, steps) for steps in tables.values()]


def _form_table(variant: Variant, steps: list[Step]) -> FormTable:
    keys, rows = tuple(step.key for step in steps), steps[0].rows
    room = max(step.kind.room or 0 for step in steps if isinstance(step.kind, Column))
    first = variant.key[keys[0]]
    numbers: list[RowLabel] = [(number,) for number in range(1, max(room, len(first)) + 1)]
    if rows and rows in variant.graph.nodes:
        labels = [_printed_label(item, row) for row, item in enumerate(variant.solution[rows], 1)]
        return FormTable(keys, tuple(labels), keeps_order=bool(room))
    # Sorting a sample in place drags the rows' numbers along, and leaves the values in the right order.
    is_sample = len(keys) == 1 and len(first) >= _SORTED_LENGTH and bool(np.all(first[:-1] <= first[1:]))
    return FormTable(keys, tuple(numbers), keeps_order=bool(room) or is_sample)


def _printed_label(item: object, row: int) -> RowLabel:
    """The form numbers any label that does not start with a number, as in "2) Block 7"."""
    if isinstance(item, Real):
        return (float(item),)
    return row_label(str(item)) if str(item)[:1].isdigit() else (row,)


def _right_number(variant: Variant, key: str, row: int | None) -> float | None:
    kind, right = variant.graph.steps[key].kind, variant.key[key]
    if isinstance(kind, Column):
        return float(right[min(row or 0, len(right) - 1)]) if len(right) else None
    return right if isinstance(kind, Number) else None


def _untouched(step: Step, variant: Variant, answers: dict[str, Answer]) -> bool:
    """The form's own starting value is an answer only if the student went on to work from it."""
    start = step.kind.dump(variant.given[str(step.starts_from)])
    return step.kind.dump(answers[step.key].value) == start and not any(
        answers[key].present for key, later in variant.graph.steps.items() if step.key in later.ancestors
    )


def _read(step: Step, entry: Entry | None) -> Answer:
    cells = cells_of(entry)
    while cells and cells[-1] is None:
        cells.pop()
    filled = [cell for cell in cells if cell is not None]
    if not filled:
        return Answer()
    if isinstance(step.kind, Column):
        read = [_read_cell(step, cell, row) if cell else math.nan for row, cell in enumerate(cells)]
        column = np.array([math.nan if isinstance(item, Fault) else item for item in read], dtype=float)
        faults = tuple(item for item in read if isinstance(item, Fault))
        return Answer(column, len(faults) < len(filled), faults)
    if len(filled) > 1:
        several = "; ".join(str(cell.value) for cell in filled)
        filled = [Cell(several, filled[0].place)]
    value = _read_cell(step, filled[0], None)
    return Answer(faults=(value,)) if isinstance(value, Fault) else Answer(value, present=True)


def _read_cell(step: Step, cell: Cell, row: int | None) -> Any:
    if cell.fault:
        return Fault(_quoted(cell), cell.place, cell.fault, row=row)
    try:
        return _value(step, cell.value)
    except UnreadableError as error:
        return Fault(_quoted(cell), cell.place, error.cause, error.facts, row)


def _quoted(cell: Cell) -> str:
    written = str(cell.value)
    return written[:_QUOTED_LENGTH] + "…" if len(written) > _QUOTED_LENGTH else written


def _value(step: Step, written: str | float) -> Any:
    try:
        return step.kind.read(written)
    except UnreadableError:
        bare = without_label(written)
        is_yes_or_no = isinstance(step.kind, Choice) and step.kind.options.keys() == {"yes", "no"}
        if is_yes_or_no and (word := yes_or_no(str(written), step.key) or yes_or_no(str(bare), step.key)):
            return word
        if bare == written:
            raise
    return step.kind.read(bare)
