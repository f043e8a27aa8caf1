"""Saying that two rows of the roster, or a row and a student who seems to have left, are one person."""

from grader.course.course import Course
from grader.course.operations.changing import Corrected, changing
from grader.course.record.joining import merge_students
from grader.errors import GraderError
from grader.messages import Message
from grader.run import Run


def merge(course: Course, run: Run, first: str, second: str, reason: str = "") -> Corrected:
    """The one who came on record first keeps their id, and gains the other's attempts and marks."""
    with changing(course, run) as course:
        enrolment = course.enrolment
        one, another = (enrolment.find(text, enrolment.everyone) for text in (first, second))
        if one.id == another.id:
            raise GraderError("“{first}” and “{second}” are one student already.", first=first, second=second)
        with course.record() as record:
            record.save_students(enrolment.to_record)
            order = [student.id for student in record.students()]
            kept, other = sorted((one, another), key=lambda student: order.index(student.id))
            before = record.history.snapshot(kept.id, other.id)
            merge_students(record.database, kept.id, other.id)
            done = Message(
                "{other} ({other_id}) and {name} ({student}) are one student, with the id {student}.",
                other=other.name,
                other_id=other.id,
                name=kept.name,
                student=kept.id,
            )
            number = record.history.add(
                done, student=kept.id, reason=reason, before=before, others=[other.id]
            )
        return Corrected(done, number)
