"""Documents made outside the course record, as jobs for worker processes.

Each writer returns the path of its document and any warnings about it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grader.documents.forms.answer_forms import answer_forms
from grader.documents.outline import Header
from grader.documents.pages.page import Page
from grader.documents.pages.report import Receipt, report_page
from grader.documents.pages.solution import solution_page
from grader.documents.pages.task_sheet import sheet_page
from grader.documents.pdf.printing import extension, printed
from grader.files import write_file
from grader.marking.grade import Grade
from grader.marking.marks import Marks
from grader.marking.policy import Policy
from grader.messages import Message
from grader.steps.variant import Variant
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording


@dataclass(frozen=True)
class Handout:
    variant: Variant
    out: Path
    phrases: Phrases
    header: Header
    policy: Policy
    checklist: Mapping[str, float] = field(default_factory=dict)
    text_settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        return f"{self.variant.assignment.id}_v{self.variant.number:02}"

    @property
    def wording(self) -> Wording:
        return Wording(self.variant, self.phrases, self.text_settings)


@dataclass(frozen=True)
class ReportJob:
    handout: Handout
    marks: Marks
    file: str
    stem: str
    hints: bool


def write_report(job: ReportJob) -> tuple[Path, list[Message]]:
    grade = Grade(job.marks, checklist=job.handout.checklist)
    page = report_page(job.handout.wording, grade, job.handout.header, Receipt(job.file), job.hints)
    return _write(job.handout.out, job.stem, page)


def write_sheet(handout: Handout) -> tuple[Path, list[Message]]:
    for suffix, content in answer_forms(handout.wording, handout.header).items():
        write_file(handout.out / f"{handout.stem}.{suffix}", content)
    page = sheet_page(handout.wording, handout.header, handout.policy, handout.stem, handout.checklist)
    return _write(handout.out, handout.stem, page)


def write_solution(handout: Handout) -> tuple[Path, list[Message]]:
    page = solution_page(handout.wording, handout.header, handout.policy)
    return _write(handout.out, f"{handout.stem}_solution", page)


def _write(folder: Path, stem: str, page: Page) -> tuple[Path, list[Message]]:
    path = folder / f"{stem}{extension()}"
    write_file(path, printed(page))
    return path, page.warnings
