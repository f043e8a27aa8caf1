"""Who is in a course: the roster's rows, tied to the students on record."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from grader.course.identity import recognised, told_apart
from grader.errors import GraderError
from grader.intake.people.directory import Directory
from grader.intake.people.roster import Roster, Student


class Enrolment:
    """`aliases` gives, for each id that is another name of a student, that student's own id."""

    def __init__(
        self, roster: Roster, name: str, recorded: Sequence[Student], aliases: Mapping[str, str]
    ) -> None:
        self.roster = roster
        rows = recognised(roster.students, recorded, name)
        self._name, self._recorded, self._aliases = name, recorded, aliases
        listed: dict[str, Student] = {}
        for row in sorted(rows, key=lambda row: row.id in aliases):
            id = aliases.get(row.id, row.id)
            listed.setdefault(id, replace(row, id=id))
        self.listed = [listed[id] for id in dict.fromkeys(aliases.get(row.id, row.id) for row in rows)]
        self.to_record = [*(row for row in rows if row.id in aliases), *self.listed]
        self.departed = [one for one in recorded if one.id not in listed and one.id not in aliases]

    def directory(self, students: Sequence[Student]) -> Directory:
        """It finds each of the `students` under their other names too."""
        by_id = {student.id: student for student in students}
        other_names = [one for one in self._recorded if self._aliases.get(one.id) in by_id]
        return _WithAliases(
            [*students, *other_names], by_id | {one.id: by_id[self._aliases[one.id]] for one in other_names}
        )

    @cached_property
    def everyone(self) -> Directory:
        return self.directory([*self.listed, *self.departed])

    def find(self, text: str, among: Directory) -> Student:
        found = among.find(text)
        if len(found) > 1:
            raise GraderError(
                "“{text}” fits several students. Use an id: {ids}.", text=text, ids=map(told_apart, found)
            )
        if not found:
            raise GraderError(
                "“{text}” is not in {roster}. Give an id, an e-mail or a full name.",
                text=text,
                roster=Path(self._name).name,
            )
        return found[0]


class _WithAliases(Directory):
    def __init__(self, names: Iterable[Student], meant: Mapping[str, Student]) -> None:
        super().__init__(names)
        self._meant = meant

    def find(self, text: str) -> list[Student]:
        return list(dict.fromkeys(self._meant[student.id] for student in super().find(text)))

    def named_in(self, file_name: str) -> list[Student]:
        return list(dict.fromkeys(self._meant[student.id] for student in super().named_in(file_name)))
