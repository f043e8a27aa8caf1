"""Bringing what is stored and written up to date after a change, without being asked."""

from grader.course.course import Course
from grader.course.grading.overview import write_overview
from grader.course.grading.regrading import Reporting, regrade
from grader.course.operations.changing import changing
from grader.course.student_files import REPORTS
from grader.run import Run


def catch_up(course: Course, run: Run, id: str | None = None, student: str | None = None) -> None:
    """The grades of one assignment or of all, and the `student`'s reports where there are some already.

    A first report is never written here, since it would reveal the right values.
    """
    with changing(course, run) as course:
        for issued in course.issued_ids():
            if id in (None, issued):
                with course.record() as record:
                    reported = record.outputs.documents(issued, REPORTS).keys() & {student}
                reporting = Reporting(as_before=True, only=reported) if reported else None
                grades = regrade(course, run, issued, reporting)
                run.pause()
                if (course.folder / REPORTS / issued / "overview.html").is_file():
                    write_overview(course, grades)
