"""Several corrections that are one deed to the instructor, and so one change in the history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.course.course import Course
from grader.course.grading.flag import Flag
from grader.course.grading.regrading import Reporting
from grader.course.operations.attempts import withdraw_attempt
from grader.course.operations.attention import assign_file
from grader.course.operations.changing import Corrected, changing, correcting
from grader.course.operations.grading import update_grades
from grader.course.receiving.delivery import Received
from grader.course.record.arrivals import Arrival
from grader.course.record.work import StoredOverride
from grader.errors import GraderError
from grader.messages import Message, Plural
from grader.run import Run


def settle_flags(course: Course, run: Run, id: str, flags: Sequence[tuple[str, Flag]]) -> Corrected:
    """Each with its student's id."""
    first, *others = dict.fromkeys(student for student, _ in flags)
    with changing(course, run) as course, course.record() as record:
        before = record.history.snapshot(first, *others)
        for student, flag in flags:
            record.settle(id, student, flag.subject)
        done = Plural(
            "{assignment}: {count} flag is dealt with.",
            "{assignment}: {count} flags are dealt with.",
            count=len(flags),
            assignment=id,
        )
        number = record.history.add(done, assignment=id, student=first, before=before, others=others)
        return Corrected(done, number)


def give_file(course: Course, run: Run, id: str, file: Arrival, student: str) -> Received:
    """Say whose a kept file is, and have it marked and reported on like the rest."""
    with changing(course, run) as course:
        received = assign_file(course, run, id, file, student)
        update_grades(course, run, id, Reporting(as_before=True, only=[course.student(student).id]))
        return received


def move_attempt(course: Course, run: Run, id: str, student: str, number: int, owner: str) -> Received:
    """The attempt's file proves to be the `owner`'s. It is withdrawn here, and marked as theirs."""
    with changing(course, run) as course:
        work, other = course.work(id, course.student(student)), course.student(owner)
        if other.id == work.student.id:
            raise GraderError("Choose another student.")
        with course.record() as record:
            files = [a for a in record.arrivals.of(id) if (a.student, a.attempt) == (work.student.id, number)]
            if not files or not (attempt := work.attempt(number)):
                raise GraderError("The course has no copy of this file. Bring it in again.")
            # Only the first of several files with the same answers was kept.
            file = next((one for one in files if one.sha256 == attempt.file), files[0])
            record.attachments.keep(record.file(attempt.file))
        received = give_file(course, run, id, replace(file, sha256=attempt.file), other.id)
        withdraw_attempt(course, run, id, student, number)
        return received


def set_checklist(
    course: Course, run: Run, id: str, student: str, points: Mapping[str, float | None]
) -> Corrected:
    """By item. None leaves an item unmarked. A reason that was given for an unchanged mark stays."""
    with correcting(course, run, id, student, "") as correction:
        work, record, worth = correction.work, correction.record, correction.course.terms(id).checklist
        given = {override.key: override.points for override in work.overrides}
        for key, value in points.items():
            if value is None:
                record.remove_override(work, key)
            elif value != given.get(key):
                require_within(value, worth[key])
                record.save_override(work, StoredOverride(key, value, "", None))
        return correction.done(Message("{name}, {assignment}: the instructor's points are saved."))


def require_within(points: float, most: float) -> None:
    if not 0 <= points <= round(most, 2) and points != most:
        raise GraderError("Give from 0 to {most} points.", most=round(most, 2))
