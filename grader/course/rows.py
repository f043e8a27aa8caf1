"""What the record holds, as plain values that can be sent to a worker process."""

import json
from dataclasses import dataclass, field
from datetime import datetime

from grader.assignments.catalogue import load_assignment
from grader.intake.people.roster import Student
from grader.steps.variant import Variant


@dataclass(frozen=True)
class Attempt:
    number: int
    file: str
    name: str
    answers: str
    claimed_student: str | None
    handed_in: datetime | None
    time_source: str | None
    recorded_at: datetime

    @property
    def arrived(self) -> datetime:
        return self.handed_in or self.recorded_at


@dataclass(frozen=True)
class StoredOverride:
    key: str
    points: float
    reason: str
    attempt: int | None


@dataclass(frozen=True)
class Work:
    """One student's assignment: the variant as it was issued, and all that has happened since."""

    assignment: str
    student: Student
    number: int
    fingerprint: str
    given: str
    stand_ins: str
    generated: bool
    extended_until: datetime | None
    revealed_at: datetime | None = field(repr=False)
    attempts: tuple[Attempt, ...]
    overrides: tuple[StoredOverride, ...]

    @property
    def attempts_in_order(self) -> list[Attempt]:
        return sorted(self.attempts, key=lambda attempt: (attempt.arrived, attempt.number))

    def variant(self) -> Variant:
        assignment = load_assignment(self.assignment)
        stored, stand_ins = json.loads(self.given), json.loads(self.stand_ins)
        return Variant(assignment, self.number, stored, stand_ins, self.generated, source="the record")


@dataclass(frozen=True)
class Arrival:
    """A file that `grade` has met. `problem` is a code of `[problems]` in `instructor.toml`."""

    origin: str
    sha256: str
    student: str | None = None
    attempt: int | None = None
    problem: str | None = None
    detail: str = ""


@dataclass(frozen=True)
class Output:
    """A written document: its path in the course, and digests of what it came from and of what it says."""

    path: str
    inputs: str
    content: str
    language: str
    hints: bool = False
