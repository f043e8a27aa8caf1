"""An attempt with its grade."""

from dataclasses import dataclass

from grader.course.record.work import Attempt, Work
from grader.marking.grade import Grade


@dataclass(frozen=True, kw_only=True)
class Paper:
    work: Work
    attempt: Attempt
    grade: Grade
    days_late: int
