"""From a student's entries to typed answers. Unreadable is not wrong, so reading comes first."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from grader.intake.cells import Cell, Entries, Entry, Notice, UnreadableError
from grader.marking.marks import OTHER_DATA, Answer, Fault
from grader.steps.graph import Step
from grader.steps.kinds import Column
from grader.steps.variant import Variant

if TYPE_CHECKING:
    from grader.intake.answers.answer_file import AnswerFile

_QUOTED_LENGTH = 80


def answer_keys(variant: Variant) -> dict[str, bool]:
    """Each key, and whether its answer is a column."""
    return {key: step.is_column for key, step in variant.graph.steps.items()}


def entries_for(variant: Variant, file: "AnswerFile") -> Entries:
    """What the file says to this variant's keys, with a notice if its form was made for other data."""
    entries = file.entries(answer_keys(variant))
    if file.fingerprint in (None, variant.fingerprint):
        return entries
    return replace(entries, notices=(Notice(OTHER_DATA), *entries.notices))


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
    return answers, notices


def _untouched(step: Step, variant: Variant, answers: dict[str, Answer]) -> bool:
    """The form's own starting value is an answer only if the student went on to work from it."""
    start = step.kind.dump(variant.given[str(step.starts_from)])
    return step.kind.dump(answers[step.key].value) == start and not any(
        answers[key].present for key, later in variant.graph.steps.items() if step.key in later.ancestors
    )


def _read(step: Step, entry: Entry | None) -> Answer:
    cells = list(entry) if isinstance(entry, list) else [entry]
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
    written = str(cell.value)
    if len(written) > _QUOTED_LENGTH:
        written = written[:_QUOTED_LENGTH] + "…"
    if cell.fault:
        return Fault(written, cell.place, cell.fault, row=row)
    try:
        return step.kind.read(cell.value)
    except UnreadableError as error:
        return Fault(written, cell.place, error.cause, error.facts, row)
