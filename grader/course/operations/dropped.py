"""Files that the instructor brings all together, without saying which is which."""

from dataclasses import replace
from pathlib import Path

from grader.course.course import Course
from grader.course.grading.regrading import Reporting
from grader.course.operations.grading import Graded, grade
from grader.course.receiving.delivery import Delivery
from grader.errors import GraderError
from grader.intake.disk import read_file
from grader.intake.limits import MAX_TEXT_BYTES
from grader.moodle.worksheet import Worksheet, is_worksheet
from grader.run import Run


def grade_dropped(course: Course, run: Run, id: str, delivery: Delivery, reporting: Reporting) -> Graded:
    """Moodle's grading worksheet is found among the delivery's paths."""
    worksheets = [path for path in delivery.paths if _is_worksheet(path)]
    if len(worksheets) > 1:
        raise GraderError(
            "There are several grading worksheets: {names}. Bring each with its own archive, one at a time.",
            names=[path.name for path in worksheets],
        )
    if worksheets:
        delivery = replace(
            delivery,
            paths=[path for path in delivery.paths if path not in worksheets],
            worksheet=Worksheet(read_file(worksheets[0]), worksheets[0].name),
        )
    return grade(course, run, id, delivery, reporting)


def _is_worksheet(path: Path) -> bool:
    return path.is_file() and path.stat().st_size < MAX_TEXT_BYTES and is_worksheet(read_file(path))
