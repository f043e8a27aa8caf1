"""Changing the roster. The instructor's file is left as it is, and the course turns to one that we write."""

import csv
import io
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from grader.course.course import Course
from grader.course.enrolment import Enrolment
from grader.course.operations.changing import Corrected, changing
from grader.course.operations.editing.settings_edits import write_settings
from grader.course.stamps import digest
from grader.documents.forms.answer_forms import safe_csv_text
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.disk import read_file
from grader.intake.people.directory import Directory
from grader.intake.people.roster import Roster, SkippedRow, Student, parse_roster
from grader.intake.spelling import folded, words
from grader.messages import Message, Plural
from grader.run import Run

EDITED_ROSTER = "roster.edited.csv"
_HEADS = ("id", "name", "group", "email", "variant", "language")
_MOST_NAMED = 10


@dataclass(frozen=True, kw_only=True)
class RosterPreview:
    """What a list would do to the roster. `corrected` holds each student as they are and as they would be."""

    added: list[Student]
    returning: list[Student]
    corrected: list[tuple[Student, Student]]
    leaving: list[Student]
    unchanged: list[Student]
    skipped: list[SkippedRow] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @property
    def changes_anything(self) -> bool:
        return bool(self.added or self.returning or self.corrected or self.leaving)


def preview_addition(course: Course, content: bytes, name: str) -> RosterPreview:
    """Those of the list who are on the roster already are `unchanged`."""
    read = parse_roster(content, name)
    known, newcomers = _known_and_new(course, read.students)
    preview = _compared(course, _read_back(course, [*course.roster, *newcomers]).listed, read)
    return replace(preview, unchanged=known)


def preview_replacement(course: Course, content: bytes, name: str) -> RosterPreview:
    enrolment = _enrolment(course, content, name)
    return _compared(course, _with_old_columns(course, enrolment.listed), enrolment.roster)


def add_students(course: Course, run: Run, students: Sequence[Student], reason: str = "") -> Corrected:
    """One with an empty id is given one, and one who had left comes back under their old id.

    Those who are on the roster already are passed over.
    """
    with changing(course, run) as course:
        known, newcomers = _known_and_new(course, students)
        listed = Message("On the roster already: {names}.", names=_names(known))
        if not newcomers:
            raise GraderError(listed)
        done = Plural(
            "{count} student was added to the roster: {names}.",
            "{count} students were added to the roster: {names}.",
            count=len(newcomers),
            names=_names(newcomers),
        )
        added = _write(course, [*course.roster, *newcomers], done, reason)
        return replace(added, warnings=[listed, *added.warnings]) if known else added


def correct_student(course: Course, run: Run, corrected: Student, reason: str = "") -> Corrected:
    """Everything but the id may change."""
    with changing(course, run) as course:
        old = _listed(course, corrected.id)
        students = [corrected if student.id == old.id else student for student in course.roster]
        done = Message(
            "The roster's row for {old} is corrected: {new}.",
            old=old.name,
            new=filter(None, _cells(corrected)[1:]),
        )
        return _write(course, students, done, reason, old.id)


def regroup(course: Course, run: Run, students: Collection[str], group: str, reason: str = "") -> Corrected:
    with changing(course, run) as course:
        moved = {one.id: replace(one, group=group.strip()) for one in (_listed(course, s) for s in students)}
        done = Message("Moved to the group {group}: {names}.", group=group, names=_names([*moved.values()]))
        return _write(course, [moved.get(one.id, one) for one in course.roster], done, reason)


def remove_student(course: Course, run: Run, student: str, reason: str = "") -> Corrected:
    """Their work and marks stay on record."""
    with changing(course, run) as course:
        gone = _listed(course, student)
        if len(course.roster) == 1:
            raise GraderError("{name} is the only student. Add the others first.", name=gone.name)
        done = Message("{name} is no longer on the roster.", name=gone.name)
        return _write(course, [one for one in course.roster if one.id != gone.id], done, reason, gone.id)


def bring_back(course: Course, run: Run, student: str, reason: str = "") -> Corrected:
    with changing(course, run) as course:
        back = course.enrolment.find(student, course.enrolment.everyone)
        students = [*course.roster, back] if back.id in course.left else course.roster
        done = Message("{name} is back on the roster.", name=back.name)
        return _write(course, students, done, reason, back.id)


def replace_roster(course: Course, run: Run, content: bytes, name: str, reason: str = "") -> Corrected:
    """Students on record are known again in it, as when the file is edited. It mends a lost roster too."""
    with changing(course, run) as course:
        students = _with_old_columns(course, _enrolment(course, content, name).listed)
        done = Plural(
            "The roster is replaced, and now has {count} student.",
            "The roster is replaced, and now has {count} students.",
            count=len(students),
        )
        return _write(course, students, done, reason)


def _listed(course: Course, text: str) -> Student:
    student = course.enrolment.find(text, course.enrolment.everyone)
    if student.id in course.left:
        raise GraderError("{name} is no longer on the roster.", name=student.name)
    return student


def _names(students: Sequence[Student]) -> list[str]:
    names = [student.name for student in students]
    return names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "…"]


def _known_and_new(course: Course, students: Sequence[Student]) -> tuple[list[Student], list[Student]]:
    """Those who are on the roster, as it has them, and the rest, without any id that was only made up."""
    directory = Directory(course.roster)
    holders = {folded(one.id): one for one in (*course.roster, *course.enrolment.departed)}
    known, newcomers = [], []
    for student in (replace(one, id="") if one.id_is_made else one for one in students):
        holder, namesakes = holders.get(folded(student.id)), directory.find(student.name)
        if holder and not Directory([holder]).find(student.name):
            raise GraderError(
                "The id {id} belongs to {holder}. Give {name} another, or none.",
                id=student.id,
                holder=holder.name,
                name=student.name,
            )
        same = directory.find(student.email) if student.email else []
        if same := same or [one for one in namesakes if one is holder or not _differ(student, one)]:
            known.append(same[0])
        elif namesakes and not student.id and not student.email:
            # An id made from the name alone may be the namesake's.
            newcomers.append(replace(student, id=f"s{digest(student.name, student.group)[:9]}"))
        else:
            newcomers.append(student)
    return known, newcomers


def _differ(one: Student, namesake: Student) -> bool:
    pairs = ((one.group, namesake.group), (one.email, namesake.email), (one.id, namesake.id))
    return any(first and second and words(first) != words(second) for first, second in pairs)


def _present(course: Course) -> Enrolment | None:
    """None if the roster's file is lost or cannot be read."""
    try:
        return course.enrolment
    except GraderError:
        return None


def _with_old_columns(course: Course, students: list[Student]) -> list[Student]:
    """A list with no e-mail addresses at all leaves the old ones, and so for the other columns."""
    present = _present(course)
    old = {student.id: student for student in present.listed} if present else {}
    lacking = [name for name in _HEADS if not any(getattr(student, name) for student in students)]
    return [
        replace(one, **{name: getattr(old[one.id], name) for name in lacking}) if one.id in old else one
        for one in students
    ]


def _compared(course: Course, students: Sequence[Student], read: Roster) -> RosterPreview:
    with course.record() as record:
        recorded = {student.id: student for student in record.students()}
    present = _present(course)
    old = {student.id: student for student in present.listed} if present else {}
    staying = [(old.pop(student.id), student) for student in students if student.id in old]
    coming = {student.id: student for student in students}
    for student, _ in staying:
        del coming[student.id]
    return RosterPreview(
        added=[student for student in coming.values() if student.id not in recorded],
        returning=[student for student in coming.values() if student.id in recorded],
        corrected=[(was, new) for was, new in staying if _cells(was) != _cells(new)],
        leaving=list(old.values()),
        unchanged=[new for was, new in staying if _cells(was) == _cells(new)],
        skipped=read.skipped,
        warnings=read.warnings,
    )


def _enrolment(course: Course, content: bytes, name: str) -> Enrolment:
    with course.record() as record:
        recorded, aliases = {student.id: student for student in record.students()}, record.aliases()
    # Until something is issued, the roster's students are not on record.
    if present := _present(course):
        recorded |= {student.id: student for student in present.to_record}
    return Enrolment(parse_roster(content, name), name, list(recorded.values()), aliases)


def _read_back(course: Course, students: Sequence[Student]) -> Enrolment:
    """It checks every row, and gives the newcomers their ids."""
    try:
        enrolment = _enrolment(course, _as_csv(students), EDITED_ROSTER)
    except GraderError as error:
        raise GraderError(error.message.at(None)) from None
    if skipped := enrolment.roster.skipped:
        raise GraderError(
            "“{text}” cannot be added. {reason}", text=skipped[0].text, reason=skipped[0].reason
        )
    return enrolment


def _write(
    course: Course,
    students: Sequence[Student],
    done: Message,
    reason: str,
    about: str | None = None,
) -> Corrected:
    enrolment, present = _read_back(course, students), _present(course)
    content = _as_csv(enrolment.listed)
    if present and content == _as_csv(present.listed):
        return Corrected(Message("The roster is as it was."), None)
    target = _file_to_write(course)
    with course.record() as record:
        record.save_students([*(present.to_record if present else ()), *enrolment.to_record])
        number = record.history.add(done, student=about, reason=reason)
        write_file(target, content)
        if target == course.roster_path:
            return Corrected(done, number)
        write_settings(course, {("roster",): target.name})
    moved = Message(
        "The roster is now kept in {new}; {old} is no longer read.",
        new=target.name,
        old=course.roster_path.name,
    )
    return Corrected(done, number, [moved])


def _file_to_write(course: Course) -> Path:
    """The roster's own file if it is one of ours, and else a new one."""
    path = course.roster_path
    if path.name.startswith("roster.edited") and (
        not path.exists() or read_file(path).startswith(_as_csv([]))
    ):
        return path
    names = (EDITED_ROSTER if number == 1 else f"roster.edited-{number}.csv" for number in count(1))
    return next(course.folder / name for name in names if not (course.folder / name).exists())


def _cells(student: Student) -> list[str]:
    return [
        student.id,
        student.name,
        student.group,
        student.email,
        str(student.variant or ""),
        student.language or "",
    ]


def _as_csv(students: Sequence[Student]) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(
        [_HEADS, *(map(safe_csv_text, _cells(one)) for one in students)]
    )
    return text.getvalue().encode("utf-8-sig")
