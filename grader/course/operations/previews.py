"""One document as it would be now, for the instructor to look at. Nothing is written or recorded."""

from dataclasses import dataclass
from pathlib import Path

from grader.course.course import Course
from grader.course.grading.paper_grader import PaperGrader
from grader.course.operations.bundles import handout
from grader.course.record.outputs import Output
from grader.course.record.work import Work
from grader.course.student_files import FORMS, REPORTS, SHEETS, file_stems, page_inputs
from grader.documents.forms.answer_forms import answer_forms
from grader.documents.pages.page import Page
from grader.documents.pages.solution import solution_page
from grader.documents.pages.task_sheet import sheet_page
from grader.errors import GraderError


@dataclass(frozen=True)
class Preview:
    """`stem` names its file. `stored` is a file of the course that looks the same, if there is one."""

    stem: str
    page: Page
    stored: Path | None = None


def sample_sheet(course: Course, id: str) -> Preview:
    sample = handout(course, course.registry.variant(id, 1), course.folder, None)
    page = sheet_page(sample.wording, sample.header, sample.policy, sample.stem, sample.checklist)
    return Preview(sample.stem, page)


def sheet_of(course: Course, work: Work) -> Preview:
    language, terms, stem = _language(course, work), course.terms(work.assignment), _stem(work)
    wording = course.wording(course.variant(work.variant), language)
    page = sheet_page(wording, course.header(work, language), terms.policy, stem, terms.checklist)
    return Preview(stem, page, _stored(course, _output(course, work, SHEETS), page))


def form_of(course: Course, work: Work) -> tuple[str, bytes]:
    """The name and content of the XLSX form."""
    language = _language(course, work)
    forms = answer_forms(
        course.wording(course.variant(work.variant), language), course.header(work, language)
    )
    return f"{_stem(work)}.xlsx", forms["xlsx"]


def solution_of(course: Course, work: Work) -> Preview:
    """Of the data as they were issued."""
    language = course.settings.language
    wording = course.wording(course.variant(work.variant), language)
    page = solution_page(wording, course.header(work, language), course.terms(work.assignment).policy)
    return Preview(f"{_stem(work)}_solution", page)


def report_of(course: Course, work: Work) -> Preview:
    if not work.has_grade:
        raise GraderError("{name} has handed nothing in.", name=work.student.name)
    grader, earlier = PaperGrader(course, work.assignment), _output(course, work, REPORTS)
    language = earlier.language if earlier else course.language(work.student)
    hints = earlier.hints if earlier else course.terms(work.assignment).rules.hints
    page = grader.report(work, grader.paper(work) if work.attempts else None, language, hints)
    return Preview(f"{_stem(work)}_report", page, _stored(course, earlier, page))


def _stem(work: Work) -> str:
    return file_stems([work])[work.student.id]


def _language(course: Course, work: Work) -> str:
    forms = _output(course, work, FORMS)
    return forms.language if forms else course.language(work.student)


def _output(course: Course, work: Work, kind: str) -> Output | None:
    with course.record() as record:
        return record.outputs.documents(work.assignment, kind).get(work.student.id)


def _stored(course: Course, output: Output | None, page: Page) -> Path | None:
    if output and output.content == page_inputs(page.digest) and (course.folder / output.path).is_file():
        return course.folder / output.path
    return None
