"""Whose file is this? Who sent it outranks what is written in it, and nobody is ever guessed at."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePath

from grader.intake.people import People
from grader.intake.roster import Student
from grader.moodle.names import Participant, sender
from grader.moodle.worksheet import Worksheet


@dataclass(frozen=True)
class Sender:
    """`students` has one entry for a match and several for namesakes; `named` is what was looked up."""

    students: Sequence[Student] = ()
    named: str = ""
    participant: Participant | None = None
    by_hand: bool = False

    @property
    def student(self) -> Student | None:
        return self.students[0] if len(self.students) == 1 else None


class Senders:
    """`known` maps Moodle's participant numbers to students, and `assigned` the instructor's file names."""

    def __init__(
        self,
        people: People,
        known: Mapping[int, str],
        worksheet: Worksheet | None = None,
        assigned: Mapping[str, Student] | None = None,
    ) -> None:
        self._people = people
        self._known = known
        self._rows = {row.participant.id: row for row in worksheet.rows} if worksheet else {}
        self._assigned = {PurePath(name).parts: student for name, student in (assigned or {}).items()}
        self.unused_assignments = set(self._assigned)

    def of(self, parts: Sequence[str]) -> Sender:
        moodle = sender(parts)
        participant = moodle[0] if moodle else None
        for name, student in self._assigned.items():
            if _names(name, parts) or (moodle and name == (moodle[1],)):
                self.unused_assignments.discard(name)
                return Sender([student], student.name, participant, by_hand=True)
        if participant:
            return Sender(self.of_participant(participant), participant.name, participant)
        for part in parts:
            if found := self._people.named_in(part):
                return Sender(found, part)
        return Sender()

    def of_participant(self, participant: Participant) -> list[Student]:
        row = self._rows.get(participant.id)
        by_email = self._people.find(row.email) if row and row.email else []
        by_name = self._people.find(participant.name)
        earlier = self._people.find(self._known[participant.id]) if participant.id in self._known else []
        # The numbers of another Moodle assignment mean other people, so a clear name outranks them.
        return by_email or (by_name if len(by_name) == 1 else earlier or by_name)

    def handed_in(self, found: Sender) -> datetime | None:
        row = self._rows.get(found.participant.id) if found.participant else None
        return row.submitted if row else None


def _names(name: Sequence[str], parts: Sequence[str]) -> bool:
    """Whether `name` is a stretch of the file's path, or the whole of it with more folders in front."""
    stretches = (tuple(parts[start : start + len(name)]) for start in range(len(parts)))
    return tuple(name) in stretches or tuple(name[-len(parts) :]) == tuple(parts)
