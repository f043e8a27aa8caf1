"""What marking a paper yields."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from grader.assignments.catalogue import MAX_SCORE
from grader.assignments.definition import Verdict
from grader.assignments.graph import Step
from grader.assignments.variant import Variant
from grader.intake.cells import Notice


class Status(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    COARSE = "coarse"
    PARTIAL = "partial"
    WRONG = "wrong"
    MISSING = "missing"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class Fault:
    """A cell that could not be read. `row` counts from 0 in a column, and is None for a single value."""

    written: str
    place: str
    cause: str
    facts: Mapping[str, str] = field(default_factory=dict)
    row: int | None = None


@dataclass(frozen=True)
class Answer:
    """An answer as read. In a column, NaN stands for a blank or unreadable cell."""

    value: Any = None
    present: bool = False
    faults: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class Item:
    """One marked answer.

    `expected` is the right value along the accepted `routes` that the student took and on their own
    design, if there is one. `cells` has a status for each cell of a column.
    """

    step: Step
    answer: Answer
    status: Status
    points: float
    max_points: float
    expected: Any
    cells: tuple[Status, ...] = ()
    mistake: str | None = None
    routes: tuple[str, ...] = ()
    verdict: Verdict | None = None

    @property
    def key(self) -> str:
        return self.step.key


@dataclass(frozen=True)
class Marks:
    """One marked paper. `other_variant` is set when its answers fit that variant and not its own."""

    variant: Variant
    items: tuple[Item, ...]
    notices: tuple[Notice, ...] = ()
    other_variant: int | None = None
    fitting_other: tuple[str, ...] = ()
    max_score = MAX_SCORE

    @property
    def score(self) -> float:
        return round(sum(item.points for item in self.items), 2)

    def __getitem__(self, key: str) -> Item:
        return {item.key: item for item in self.items}[key]
