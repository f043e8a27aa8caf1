"""From the statuses of an answer's cells to its own status and points."""

from dataclasses import replace

import numpy as np

from grader.marking.marks import ACCEPTED, Item, Status
from grader.marking.policy import Policy


def scored(item: Item, cells: list[Status], policy: Policy) -> Item:
    """A column earns its points cell by cell."""
    is_column = item.step.is_column
    cells = _with_blanks(item, cells) if is_column else cells
    credits = {Status.CORRECT: 1.0, Status.CARRIED: policy.carried_credit, Status.COARSE: 0.5}
    points = item.max_points * sum(credits.get(cell, 0.0) for cell in cells) / len(cells)
    return replace(item, status=_overall(set(cells)), points=points, cells=tuple(cells) if is_column else ())


def _with_blanks(item: Item, cells: list[Status]) -> list[Status]:
    written = [] if item.answer.value is None else item.answer.value
    unreadable = {fault.row for fault in item.answer.faults}

    def status(row: int) -> Status:
        if row in unreadable:
            return Status.UNREADABLE
        return Status.MISSING if row >= len(written) or np.isnan(written[row]) else cells[row]

    return [status(row) for row in range(len(cells) or max(len(written), len(item.expected)))]


def _overall(cells: set[Status]) -> Status:
    if cells <= set(ACCEPTED):
        return Status.CARRIED if Status.CARRIED in cells else Status.CORRECT
    if cells == {Status.COARSE}:
        return Status.COARSE
    if cells & {*ACCEPTED, Status.COARSE}:
        return Status.PARTIAL
    return next(status for status in (Status.WRONG, Status.UNREADABLE, Status.MISSING) if status in cells)
