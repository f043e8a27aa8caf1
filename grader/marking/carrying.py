"""Which of a student's values later steps may be worked from."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from grader.marking.comparison import Comparison
from grader.marking.diagnosis import Diagnosis
from grader.marking.fitting import Fit
from grader.marking.marks import ACCEPTED, Status
from grader.marking.tolerance import Closeness
from grader.marking.trail import Trail
from grader.steps.graph import Step

# One wrong number written for so many different answers is a filler, not an attempt.
_FILLER_STEPS = 3
# So many random numbers do not come in order.
_CURVE_CELLS = 8


def filler_keys(comparisons: Mapping[str, Comparison], key: Mapping[str, Any]) -> set[str]:
    constants = {
        name: comparison.cells[comparison.filled[0]]
        for name, comparison in comparisons.items()
        if comparison.number
        and len({comparison.cells[row] for row in comparison.filled}) == 1
        and min(comparison.closeness(key[name])) is not Closeness.RIGHT
    }
    # Answers whose right values are equal stay equal after one slip, so they count as one;
    # a verified answer may rightly differ from the key, so it does not count.
    wrong = {
        (value, repr(key[name]))
        for name, value in constants.items()
        if not comparisons[name].step.verifier and Closeness.WRONG in comparisons[name].closeness(key[name])
    }
    spread = Counter(value for value, _ in wrong)
    return {name for name, value in constants.items() if value is not None and spread[value] >= _FILLER_STEPS}


def is_all_filler(comparisons: Mapping[str, Comparison], fillers: set[str]) -> bool:
    """Whether one filler is the only number in the paper, so that where it is right, it is by luck."""
    numeric = (each for each in comparisons.values() if each.number)
    return bool(fillers) and len({each.cells[row] for each in numeric for row in each.filled}) == 1


def is_pasted(step: Step, comparisons: Mapping[str, Comparison], key: Mapping[str, Any]) -> bool:
    """Whether one right column stands for this answer and others too, each of which should differ."""
    cells = comparisons[step.key].cells
    same = [name for name, comparison in comparisons.items() if comparison.cells == cells]
    if len(same) < _FILLER_STEPS:
        return False
    wrong = [name for name in same if Closeness.WRONG in comparisons[name].closeness(key[name])]
    return len(wrong) < len(same) and len({repr(key[name]) for name in wrong}) >= _FILLER_STEPS - 1


def hand_on(trail: Trail, step: Step, comparison: Comparison, fit: Fit, diagnosis: Diagnosis | None) -> None:
    """Pass the answer to later steps, as far as it is right, a named mistake or a plausible attempt."""
    usable = _usable_rows(trail, step, comparison, fit, named=diagnosis is not None)
    if not usable:
        trail.refuse(step, comparison.answer)
        return
    whole = len(usable) == len(comparison.cells)
    # Where the length is part of the answer, the student's own length carries too.
    own_length = whole and comparison.column is not None and comparison.column.room is not None
    reference = comparison.cells_of(fit.value)
    length = len(comparison.cells) if own_length else len(reference)
    written = [comparison.cells[row] if row in usable else reference[row] for row in range(length)]
    close = comparison.closeness(fit.value)
    unrounded = [
        cell if close[row] is Closeness.WRONG else reference[row] for row, cell in enumerate(written)
    ]

    def as_value(cells: list[Any]) -> Any:
        # The very same object lets the evaluation reuse what it worked out from it.
        if cells == reference:
            return fit.value
        return step.kind.settle(cells) if comparison.column else cells[0] and step.kind.settle(cells[0])

    meant = diagnosis.meant if diagnosis and whole and diagnosis.meant is not None else as_value(unrounded)
    statuses = {fit.cells[row] for row in usable}
    trail.carry(
        step, as_value(written), meant, slipped=statuses != {Status.CORRECT}, wrong=Status.WRONG in statuses
    )


def _usable_rows(trail: Trail, step: Step, comparison: Comparison, fit: Fit, named: bool) -> set[int]:
    right = set(fit.rows(comparison, *ACCEPTED))
    if len(right) == len(comparison.filled):
        return right
    attempted = set(comparison.filled if named else fit.rows(comparison, Status.COARSE))
    # A second slip is an attempt at what the first one leads to, however far that is from the key.
    for value in (fit.value, trail.expected(step), *(value for value, _ in trail.values(step, fit.routes))):
        attempted |= comparison.plausible_rows(value)
    if comparison.column and comparison.column.room and len(attempted | right) >= len(fit.value):
        attempted |= set(comparison.filled)
    # A wrong formula may put one block of a few, or the tail of a curve, off by powers of ten.
    is_short = len(comparison.filled) <= _CURVE_CELLS and not comparison.has_round_guess
    if (is_short and attempted | right) or _is_own_curve(comparison, fit.value, attempted | right):
        attempted |= set(comparison.filled)
    return right | {row for row in attempted if comparison.in_domain(row)}


def _is_own_curve(comparison: Comparison, value: Any, attempted: set[int]) -> bool:
    """Whether a long column is plausible in part, and falls or rises where it should."""
    if not comparison.column or len(comparison.filled) < _CURVE_CELLS or len(attempted) < _CURVE_CELLS / 2:
        return False
    own = np.diff([comparison.cells[row] for row in comparison.filled])
    return any(
        (sign * own).min() >= 0 and own.any() and (sign * np.diff(value)).min() >= 0 for sign in (1, -1)
    )
