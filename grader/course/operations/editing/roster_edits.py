"""Changing the roster. The instructor's file is left as it is, and the course turns to one that we write."""

import csv
import io
from collections.abc import Sequence

from grader.course.course import Course
from grader.course.enrolment import Enrolment
from grader.course.operations.changing import Corrected, changing
from grader.course.operations.editing.settings_edits import change_settings
from grader.documents.forms.answer_forms import safe_csv_text
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.people.roster import Student, parse_roster
from grader.messages import Message, Plural
from grader.run import Run

EDITED_ROSTER = "students.csv"
_HEADS = ("id", "name", "group", "email", "variant", "language")


def add_students(course: Course, run: Run, students: Sequence[Student], reason: str = "") -> Corrected:
    """One with an empty id is given one. One who had left comes back under their old id."""
    with changing(course, run) as course:
        done = Plural(
            "{count} student was added to the roster.",
            "{count} students were added to the roster.",
            count=len(students),
        )
        return _write(course, run, [*course.roster, *students], done, reason)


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
        return _write(course, run, students, done, reason, old.id)


def remove_student(course: Course, run: Run, student: str, reason: str = "") -> Corrected:
    """Their work and marks stay on record."""
    with changing(course, run) as course:
        gone = _listed(course, student)
        done = Message("{name} is no longer on the roster.", name=gone.name)
        return _write(course, run, [one for one in course.roster if one.id != gone.id], done, reason, gone.id)


def replace_roster(course: Course, run: Run, content: bytes, name: str, reason: str = "") -> Corrected:
    """Students on record are known again in it, as when the file is edited."""
    with changing(course, run) as course:
        students = _enrolment(course, content, name).listed
        return _write(
            course, run, students, Message("The roster is replaced with {name}.", name=name), reason
        )


def _listed(course: Course, text: str) -> Student:
    student = course.student(text)
    if student.id in course.left:
        raise GraderError("{name} is no longer on the roster.", name=student.name)
    return student


def _enrolment(course: Course, content: bytes, name: str) -> Enrolment:
    with course.record() as record:
        return Enrolment(parse_roster(content, name), name, record.students(), record.aliases())


def _write(
    course: Course,
    run: Run,
    students: Sequence[Student],
    done: Message,
    reason: str,
    about: str | None = None,
) -> Corrected:
    # Reading it back checks every row, and gives the newcomers their ids.
    enrolment = _enrolment(course, _as_csv(students), EDITED_ROSTER)
    if skipped := enrolment.roster.skipped:
        raise GraderError(
            "“{text}” cannot be added. {reason}", text=skipped[0].text, reason=skipped[0].reason
        )
    target, warnings = course.folder / EDITED_ROSTER, []
    if target != course.roster_path and target.exists():
        raise GraderError("A file of this name is in the way. Rename it.", place=target)
    with course.record() as record:
        if course.roster_path.is_file():
            record.save_students(course.enrolment.to_record)
        record.save_students(enrolment.to_record)
        number = record.history.add(done, student=about, reason=reason)
        write_file(target, _as_csv(enrolment.listed))
    if target != course.roster_path:
        change_settings(course, run, {("roster",): EDITED_ROSTER})
        moved = Message(
            "The roster is now kept in {new}; {old} is no longer read.",
            new=target.name,
            old=course.roster_path.name,
        )
        warnings.append(moved)
    return Corrected(done, number, warnings)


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
