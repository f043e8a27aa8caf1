"""One student's attempts for a screen, which cannot wait for what the class's marking has found already."""

from grader.course.course import Course
from grader.course.grading.class_grades import ClassGrades
from grader.course.grading.paper_grader import PaperGrader
from grader.course.operations.attempts import Attempts, attempts_of
from grader.course.record.work import Work
from grader.marking.other_variant import VariantIndex


def attempts_on_screen(course: Course, grades: ClassGrades, work: Work) -> Attempts:
    summary = grades.summaries.get(work.student.id)
    is_plain = len(work.all_attempts) == len(work.attempts) == 1 and not work.whole_mark
    if not is_plain or work.chosen_attempt or not summary or "other_variant" in summary.flag_names:
        return attempts_of(course, grades.id, work.student.id)
    # It is known to fit no other variant, and searching them would solve them all.
    paper = PaperGrader(course, grades.id, VariantIndex(list)).paper(work)
    return Attempts(work=work, papers=[paper], counted=paper, why="only")
