"""What a sync would write to Moodle, and what it keeps back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.course.operations.moodle.returning import is_report
from grader.course.stamps import digest
from grader.intake.disk import read_file
from grader.intake.people.roster import Student
from grader.messages import Message
from grader.moodle.service.courier import Packet, Written


@dataclass(frozen=True, kw_only=True)
class Write:
    """`files` are all that the student should have, by their names in Moodle; `new_files` names the changed.

    With no `points`, the grade stays. `present` is the grade that Moodle has now.
    """

    student: Student
    user: int
    attempt: int
    files: dict[str, Path]
    new_files: list[str]
    points: float | None
    present: float | None
    comment: str
    outdated: list[str]
    earlier: Written
    overwrite: bool

    @property
    def contents(self) -> Message:
        """The new files, in a word or two."""
        has_report = any(map(is_report, self.new_files))
        if not all(map(is_report, self.new_files)):
            return Message("sheet, forms and report") if has_report else Message("sheet and forms")
        return Message("report") if has_report else Message("no new files")

    def packet(self) -> Packet:
        files = {name: read_file(path) for name, path in self.files.items()}
        return Packet(
            user=self.user,
            attempt=self.attempt,
            files=files,
            points=self.points,
            comment=self.comment,
            outdated=self.outdated,
        )


@dataclass(frozen=True)
class Held:
    """A grade that is not sent, and why. `flags` are the names of those that wait for the instructor."""

    student: Student
    reason: Message
    flags: Sequence[str] = ()


@dataclass
class Plan:
    writes: list[Write] = field(default_factory=list)
    held: list[Held] = field(default_factory=list)

    @property
    def stamp(self) -> str:
        """An approval names the plan that the instructor saw, so that no other is carried out."""
        return digest([(write.user, write.attempt, write.points, write.new_files) for write in self.writes])
