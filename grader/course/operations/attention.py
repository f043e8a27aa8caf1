"""Dealing with what needs attention: flags, and files that could not be taken."""

from grader.course.course import Course
from grader.course.grading.flag import Flag
from grader.course.operations.changing import Corrected, changing, correcting
from grader.course.receiving.delivery import Delivery, Received
from grader.course.receiving.receiver import kept_parcel, receive
from grader.course.record.arrivals import Arrival
from grader.errors import GraderError
from grader.messages import Message
from grader.run import Run


def settle_flag(course: Course, run: Run, id: str, student: str, flag: Flag, reason: str = "") -> Corrected:
    """The flag stays on the paper, but no longer asks for attention unless its evidence changes."""
    with correcting(course, run, id, student, reason) as correction:
        correction.record.settle(id, correction.work.student.id, flag.subject)
        return correction.done(Message("{name}, {assignment}: a flag is dealt with."))


def dismiss_file(course: Course, run: Run, id: str, file: Arrival, reason: str = "") -> Corrected:
    with changing(course, run) as course, course.record() as record:
        before = record.history.snapshot("")
        record.settle(id, "", file.subject)
        done = Message("{assignment}: the file {file} is left unmarked.", assignment=id, file=file.origin)
        return Corrected(done, record.history.add(done, assignment=id, reason=reason, before=before))


def assign_file(course: Course, run: Run, id: str, file: Arrival, student: str, reason: str = "") -> Received:
    """Give a kept file to a student, with the time at which it came. Undoing it withdraws the attempt."""
    with changing(course, run) as course:
        owner = course.work(id, course.student(student)).student
        with course.record() as record:
            parcel = kept_parcel(record, file, owner)
            before = record.history.snapshot(owner.id, file.student)
        if parcel is None:
            raise GraderError("The course has no copy of this file. Bring it in again.", place=file.origin)
        received = receive(course, run, id, Delivery(parcels=[parcel]))
        with course.record() as record:
            done = Message(
                "{assignment}: the file {file} is given to {name}.",
                assignment=id,
                file=file.origin,
                name=owner.name,
            )
            for (table, key), row in record.history.snapshot(owner.id).items():
                if table == "attempts":
                    before.setdefault((table, key), row | {"withdrawn": 1})
            received.change = record.history.add(
                done, assignment=id, student=owner.id, reason=reason, before=before, others=[file.student]
            )
        return received


def kept_file(course: Course, file: Arrival) -> bytes:
    """The content of a file that could not be taken."""
    with course.record() as record:
        return record.attachments.read(file.sha256)
