"""What a student gets back, whether by files or by the connection."""

from grader.course.course import Course
from grader.course.grading.summary import Summary
from grader.course.record.work import Work
from grader.moodle.returned_grade import ReturnedGrade
from grader.texts.number_format import format_points


def returned_grade(course: Course, work: Work, summary: Summary) -> ReturnedGrade:
    language = course.language(work.student)
    score, most = (format_points(points, language) for points in (summary.score, summary.max_score))
    phrase = "instructor.moodle.comment" if work.attempts else "moodle.comment.without_report"
    comment = course.phrases(language)(phrase, score=score, max=most)
    return ReturnedGrade(summary.score / summary.max_score, str(comment))


def report_name(id: str, suffix: str) -> str:
    """Moodle replaces a feedback file of the same name, and the sheet must stay beside the report."""
    return f"{id}_report{suffix}"


def is_report(name: str) -> bool:
    """A sheet's name has its student's id and name after the assignment's."""
    return name.partition("_")[2].rpartition(".")[0] == "report"
