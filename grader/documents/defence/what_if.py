"""One datum changed, and the task really solved again."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from grader.errors import GraderError
from grader.steps.evaluation import UnsolvableError
from grader.steps.graph import Node, Step
from grader.steps.kinds import Column, Count, Number, Probability
from grader.steps.variant import Variant
from grader.texts.wording import Wording

_SMALL_COUNT = 10
_MOST_TRIES = 12
_TELLING = 0.03


@dataclass(frozen=True)
class WhatIf:
    """The `given`, or its cell in `given_row`, becomes `new`. The step, or its cell, becomes `after`."""

    given: Node
    given_row: int | None
    old: float
    new: float
    step: Step
    step_row: int | None
    before: float
    after: float


def dependencies(wording: Wording) -> list[tuple[Node, Step]]:
    """The givens and answers that `[what_if]` of the formulas file pairs, or else all that are linked."""
    graph = wording.variant.graph
    if listed := wording.section("what_if"):
        return [
            (graph.nodes[given], graph.steps[key])
            for given, keys in listed.items()
            for key in keys
            if given in graph.nodes and key in graph.steps
        ]
    return [
        (graph.nodes[given], step)
        for given in wording.variant.given
        for step in graph.steps.values()
        if _number_kind(graph.nodes[given]) and step.number and given in step.ancestors
    ]


def what_if(wording: Wording, given: Node, step: Step, chance: random.Random) -> WhatIf | None:
    """A change that tells, if there is one. None if no valid change even shows in the printed answer."""
    slight = None
    for change in _changes(wording, given, step, chance):
        size = (
            min(change.before, 1 - change.before) if isinstance(step.number, Probability) else change.before
        )
        if abs(change.after - change.before) >= _TELLING * abs(size):
            return change
        slight = slight or change
    return slight


def _changes(wording: Wording, given: Node, step: Step, chance: random.Random) -> Iterator[WhatIf]:
    variant, kind = wording.variant, _number_kind(given)
    if kind is None:
        return
    stored = variant.stored[given.key]
    cells: list[tuple[int | None, float]] = (
        list(enumerate(stored)) if isinstance(stored, list) else [(None, stored)]
    )
    changes = [(row, old, new) for row, old in cells for new in _changed(kind, old) if kind.holds(new)]
    for row, old, new in chance.sample(changes, min(len(changes), _MOST_TRIES)):
        datum = new if row is None else [*stored[:row], new, *stored[row + 1 :]]
        try:
            answer = Variant(
                variant.assignment, variant.number, variant.stored | {given.key: datum}
            ).solution[step.key]
        except (GraderError, UnsolvableError, KeyError):
            continue
        if moved := list(_moved(wording, step, answer)):
            step_row, before, after = chance.choice(moved)
            yield WhatIf(
                given=given,
                given_row=row,
                old=old,
                new=new,
                step=step,
                step_row=step_row,
                before=before,
                after=after,
            )


def _number_kind(given: Node) -> Number | None:
    kind = given.kind.cell if isinstance(given.kind, Column) else given.kind
    return kind if isinstance(kind, Number) else None


def _changed(kind: Number, old: float) -> list[float]:
    """Changes that are easy to follow in one's head."""
    if isinstance(kind, Count):
        return [old + 1, old - 1] if old < _SMALL_COUNT else [2 * old, old // 2]
    if isinstance(kind, Probability) and old > 0.5:
        return [round(1 - (1 - old) * factor, 12) for factor in (2, 0.5)]
    return [2 * old, old / 2]


def _moved(wording: Wording, step: Step, answer: Any) -> Iterator[tuple[int | None, float, float]]:
    key = wording.variant.key[step.key]
    pairs = enumerate(zip(key, answer, strict=False)) if step.is_column else [(None, (key, answer))]
    for row, (before, after) in pairs:
        are_numbers = before is not None and after is not None
        if are_numbers and wording.value(step.number, before) != wording.value(step.number, after):
            yield row, float(before), float(after)
