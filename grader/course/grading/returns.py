"""Which marks have gone back to the students, by whatever way."""

from collections.abc import Mapping

from grader.course.record.record import Record

_NOTE = "returned"


def note_returned(record: Record, id: str, scores: Mapping[str, float]) -> None:
    """`scores` are by student."""
    for student, score in scores.items():
        record.moodle.save(_NOTE, score, id, student)


def returned_scores(record: Record, id: str) -> dict[str, float]:
    return record.moodle.by_student(_NOTE, id)
