"""Issuing an assignment: variants into the record, then each student's sheet and forms."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from grader.course.allotment import Allotment, warnings_about
from grader.course.course import Course
from grader.course.outputs import SHEETS, file_stem, is_current, remove_superseded, write_page
from grader.course.rows import Output, Work
from grader.documents.forms.answer_forms import answer_forms
from grader.documents.listing import Listing, write_listing
from grader.documents.outline import Header
from grader.documents.pages.page import Page
from grader.documents.pages.task_sheet import sheet_page
from grader.documents.pdf.printing import extension, printed
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.disk import safe_name
from grader.marking.policy import Policy
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from grader.workers import Workers

FORMS = "forms"
FORM_EXTENSIONS = (".xlsx", ".csv", ".json")


@dataclass
class IssueReport:
    works: list[Work]
    newcomers: int
    warnings: list[str]
    failures: list[str] = field(default_factory=list)
    written: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Sheet:
    """All that a worker needs to write one student's documents."""

    folder: Path
    work: Work
    language: str
    header: Header
    policy: Policy
    checklist: dict[str, float]
    inputs: str = ""
    with_pdf: bool = True
    earlier: Output | None = None

    @property
    def wording(self) -> Wording:
        return Wording(self.work.variant(), Phrases(self.language, self.folder))

    @property
    def page(self) -> Page:
        return sheet_page(self.wording, self.header, self.policy, file_stem(self.work), self.checklist)


def issue(
    course: Course,
    id: str,
    workers: Workers,
    language: str | None = None,
    pdf: bool = True,
    to_print: bool = False,
) -> IssueReport:
    rules, issued = course.rules(id), course.works(id, with_departed=True)
    served = {work.student.id for work in issued}
    newcomers = [student for student in course.roster if student.id not in served]
    allotted = (
        Allotment(course.registry, id, rules.variants, issued).serve(newcomers) if newcomers else iter(())
    )
    with course.record() as record:
        record.save_students(course.roster)
        for student, variant in workers.tracked(allotted, len(newcomers), f"{id}: choosing variants"):
            variant.require_solvable()
            record.add_issue(student.id, variant)
    listed = {student.id for student in course.roster}
    works = [work for work in course.works(id) if work.student.id in listed]
    report = IssueReport(works, len(newcomers), list(warnings_about(works, course.registry)))
    if newcomers and (gone := [work.student for work in issued if work.student.id not in listed]):
        names = ", ".join(f"{student.name} (id {student.id})" for student in gone[:10])
        report.warnings.append(
            f"No longer on the roster: {names}. If a newcomer is one of them under a corrected name, "
            "give that id in the roster's id column, and they keep their variant and marks."
        )
    (course.folder / "submissions" / id).mkdir(parents=True, exist_ok=True)
    checklist = dict(course.registry.table(id).checklist)
    sheets = [
        _Sheet(course.folder, work, own, course.header(work, own), rules.policy, checklist, with_pdf=pdf)
        for work in works
        for own in [course.language(work.student, language)]
    ]
    _write_sheets(course, id, sheets, workers, report)
    _write_list(course, id, report, Phrases(language or course.settings.language, course.folder))
    if to_print:
        groups: dict[str, list[_Sheet]] = {}
        for sheet in sheets:
            groups.setdefault(sheet.work.student.group, []).append(sheet)
        report.written += workers.map(_write_group, list(groups.values()), f"{id}: sheets to print", 5)
    return report


def _write_sheets(
    course: Course, id: str, sheets: list[_Sheet], workers: Workers, report: IssueReport
) -> None:
    with course.record() as record:
        pages, forms = record.outputs(id, SHEETS), record.outputs(id, FORMS)
        due = []
        for sheet in sheets:
            student = sheet.work.student.id
            inputs = course.inputs(replace(sheet.work, attempts=(), overrides=()), sheet.language)
            has_forms = student in forms and forms[student].inputs == inputs
            has_forms = has_forms and all(path.is_file() for path in form_paths(course.folder, sheet.work))
            if not has_forms or (
                sheet.with_pdf and not is_current(course.folder, pages.get(student), inputs)
            ):
                due.append(replace(sheet, inputs=inputs, earlier=pages.get(student)))
        cost = 0.4 if any(sheet.with_pdf for sheet in due) else 0.03
        for sheet, page in zip(
            due, workers.map(_write_sheet, due, f"{id}: writing sheets", cost), strict=True
        ):
            student = sheet.work.student.id
            if isinstance(page, GraderError):
                report.failures.append(str(page))
                continue
            record.save_output(id, student, FORMS, Output("", sheet.inputs, "", sheet.language))
            if page:
                remove_superseded(course.folder, sheet.earlier, page)
                record.save_output(id, student, SHEETS, page)
                report.written.append(page.path)


def form_paths(folder: Path, work: Work) -> list[Path]:
    return [folder / SHEETS / work.assignment / (file_stem(work) + suffix) for suffix in FORM_EXTENSIONS]


def _write_sheet(sheet: _Sheet) -> Output | GraderError | None:
    try:
        forms = answer_forms(sheet.wording, sheet.header)
        for path in form_paths(sheet.folder, sheet.work):
            write_file(path, forms[path.suffix.removeprefix(".")])
        if sheet.with_pdf:
            return write_page(sheet.folder, SHEETS, sheet.work, sheet.page, sheet.inputs, sheet.earlier)
    except GraderError as error:
        return error
    return None


def _write_group(sheets: Sequence[_Sheet]) -> str:
    work = sheets[0].work
    path = f"{SHEETS}/{work.assignment}/{safe_name(f'print {work.student.group}')}{extension()}"
    write_file(sheets[0].folder / path, printed(*(sheet.page for sheet in sheets)))
    return path


def _write_list(course: Course, id: str, report: IssueReport, say: Phrases) -> None:
    heads = [str(say(f"instructor.columns.{name}")) for name in ("id", "student", "group", "variant")]
    rows = [(work.student.id, work.student.name, work.student.group, work.number) for work in report.works]
    for name in ("variants.xlsx", "variants.csv"):
        try:
            write_listing(course.folder / SHEETS / id / name, Listing(id, heads, rows), say.language)
        except GraderError as error:
            report.failures.append(str(error))
