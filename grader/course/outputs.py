"""Each student's documents in the course folder, written again only when they would change."""

from pathlib import Path

from grader.course.rows import Output, Work
from grader.documents.pages.page import Page
from grader.documents.pdf.printing import extension, printed
from grader.files import write_file
from grader.intake.disk import safe_name

SHEETS, REPORTS = "sheets", "reports"


def file_stem(work: Work) -> str:
    return safe_name(f"{work.assignment}_{work.student.id}_{work.student.name}")


def is_current(folder: Path, output: Output | None, inputs: str) -> bool:
    """HTML stands in for a PDF that could not be made, so it is always tried again."""
    return bool(
        output
        and output.inputs == inputs
        and output.path.endswith(".pdf")
        and (folder / output.path).is_file()
    )


def write_page(
    folder: Path, kind: str, work: Work, page: Page, inputs: str, earlier: Output | None
) -> Output:
    output = Output(
        f"{kind}/{work.assignment}/{file_stem(work)}{extension()}", inputs, page.digest, page.phrases.language
    )
    same = earlier is not None and (earlier.path, earlier.content) == (output.path, output.content)
    if not same or not (folder / output.path).is_file():
        write_file(folder / output.path, printed(page))
    return output


def remove_superseded(folder: Path, earlier: Output | None, output: Output | None) -> None:
    """Drop a document that has another name now, lest the old one be handed out."""
    if earlier and (output is None or earlier.path.casefold() != output.path.casefold()):
        old = (folder / earlier.path).resolve()
        if old.is_relative_to(folder.resolve()):
            old.unlink(missing_ok=True)
