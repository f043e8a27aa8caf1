"""The history of a course, and undoing a change in it."""

from grader.course.course import Course
from grader.course.operations.changing import Corrected, changing
from grader.course.record.history import Change
from grader.errors import GraderError
from grader.run import Run


def history(course: Course, student: str | None = None) -> list[Change]:
    """The oldest first. A student's holds what was done under their other names too."""
    id = student and course.enrolment.find(student, course.enrolment.everyone).id
    with course.record() as record:
        aliases, changes = record.aliases(), record.history.changes()
    return [
        change for change in changes if not id or id in (change.student, aliases.get(change.student or ""))
    ]


def undo(course: Course, run: Run, number: int, reason: str = "") -> Corrected:
    """The undoing is a change too, and can be undone."""
    with changing(course, run) as course, course.record() as record:
        found = record.history.changes(number=number)
        if not found:
            raise GraderError("The history has no change {number}.", number=number)
        if found[0].undone_by:
            raise GraderError(
                "Change {number} was undone already, by change {later}.",
                number=number,
                later=found[0].undone_by,
            )
        if not found[0].can_undo:
            raise GraderError("Change {number} is not a correction, and cannot be undone.", number=number)
        (undoing,) = record.history.changes(number=record.history.undo(found[0], reason))
        return Corrected(undoing.message, undoing.number)
