"""Bringing what is stored and written up to date after a change, without being asked."""

from grader.course.course import Course
from grader.course.grading.overview import write_overview
from grader.course.grading.regrading import Reporting, regrade
from grader.course.operations.changing import changing
from grader.course.student_files import REPORTS
from grader.run import Run


def renew_reports(course: Course, run: Run, id: str | None, student: str) -> None:
    """In one assignment or in all. No first report is written, since it would reveal the right values."""
    with changing(course, run) as course:
        for issued in [id] if id else course.issued_ids():
            with course.record() as record:
                is_reported = student in record.outputs.documents(issued, REPORTS)
            if is_reported:
                regrade(course, run, issued, Reporting(as_before=True, only=[student]))


def renew_grades(course: Course, run: Run, id: str | None) -> None:
    """In one assignment or in all, with the overview where there is one."""
    with changing(course, run) as course:
        for issued in course.issued_ids():
            if id in (None, issued):
                grades = regrade(course, run, issued)
                run.pause()
                if (course.folder / REPORTS / issued / "overview.html").is_file():
                    write_overview(course, grades)
