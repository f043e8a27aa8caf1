"""Cards for the oral defence."""

from dataclasses import dataclass
from pathlib import Path

from grader.course.course import Course
from grader.course.grading.class_grades import ClassGrades
from grader.course.grading.paper_grader import PaperGrader
from grader.course.grading.regrading import regrade
from grader.course.operations.changing import changing
from grader.course.record.work import Work
from grader.course.student_files import distinct_names, remove_superseded
from grader.documents.defence.cards import DefenceCard, defence_page
from grader.documents.defence.questions import defence_questions
from grader.documents.pdf.printing import extension, printed
from grader.files import write_file
from grader.messages import Message
from grader.run import Run


@dataclass(frozen=True)
class WrittenCards:
    paths: list[Path]
    warnings: list[Message]


def defence_card(course: Course, grades: ClassGrades, work: Work, language: str) -> DefenceCard:
    """The same for the same marks, on paper and on the desk."""
    paper = PaperGrader(course, grades.id).paper(work) if work.attempts else None
    grade = paper.grade if paper else None
    wording = course.wording(grade.marks.variant if grade else course.variant(work.variant), language)
    place = next(index for index, student in enumerate(course.students) if student.id == work.student.id)
    names = dict.fromkeys(flag.name for flag in grades.open_flags(work))
    return DefenceCard(
        wording=wording,
        header=course.header(work, language),
        grade=grade,
        questions=defence_questions(wording, grade, course.settings.seed, place),
        flags=[str(wording.phrases(f"instructor.flags.{name}")) for name in names],
    )


def write_defence_cards(course: Course, run: Run, id: str, language: str | None = None) -> WrittenCards:
    """One file a group, in the course's language, since the instructor reads them."""
    with changing(course, run) as course:
        grades, groups = regrade(course, run, id), dict[str, list[DefenceCard]]()
        works = [work for work in grades.works if work.student.id not in course.left and not work.excused]
        doing = Message("{assignment}: defence cards", assignment=id)
        for work in run.tracked(works, len(works), doing):
            card = defence_card(course, grades, work, language or course.settings.language)
            groups.setdefault(work.student.group, []).append(card)
        folder = course.folder / "defence" / id
        names, written = distinct_names({group: f"{id} {group}" for group in groups}), WrittenCards([], [])
        for group, cards in run.tracked(groups.items(), len(groups), doing):
            page = defence_page(cards)
            written.paths.append(folder / f"{names[group]}{extension()}")
            write_file(written.paths[-1], printed(page))
            written.warnings.extend(page.warnings)
        old = [path.name for path in folder.glob(f"{id}*{extension()}")]
        written.warnings.extend(remove_superseded(folder, old, [path.name for path in written.paths]))
        return written
