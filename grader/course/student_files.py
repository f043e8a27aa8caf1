"""Each student's documents in the course folder: naming them, and writing them when they would change."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from grader.course.record.outputs import Output
from grader.course.record.work import Work
from grader.course.stamps import digest
from grader.documents.pages.page import Page
from grader.documents.pdf.printing import extension, printed, renderer_version
from grader.errors import GraderError
from grader.files import remove_file, write_file
from grader.intake.disk import safe_name
from grader.messages import Message

SHEETS, FORMS, REPORTS = "sheets", "forms", "reports"
FORM_EXTENSIONS = (".xlsx", ".csv", ".json")

K = TypeVar("K")


def distinct_names(wanted: Mapping[K, str]) -> dict[K, str]:
    """A file's name for each text. Those that would share one, even in another letter case, get a suffix."""
    names = {key: safe_name(text) for key, text in wanted.items()}
    count = Counter(name.casefold() for name in names.values())
    return {
        key: name if count[name.casefold()] == 1 else f"{name}_{digest(key)[:4]}"
        for key, name in names.items()
    }


def file_stems(works: Iterable[Work]) -> dict[str, str]:
    """By student. `works` are all those of one assignment."""
    return distinct_names({w.student.id: f"{w.assignment}_{w.student.id}_{w.student.name}" for w in works})


def form_paths(output: Output) -> list[str]:
    """The forms' output holds their path without an extension; in format 1 it held none."""
    return [output.path + suffix for suffix in FORM_EXTENSIONS] if output.path else []


def is_current(folder: Path, output: Output | None, inputs: str) -> bool:
    """HTML stands in for a PDF that could not be made, so it is always tried again."""
    if output is None or output.inputs != inputs:
        return False
    return output.path.endswith(".pdf") and (folder / output.path).is_file()


def page_inputs(*inputs: object) -> str:
    return digest(renderer_version(), *inputs)


def write_page(folder: Path, stem: str, page: Page, inputs: str, earlier: Output | None) -> Output:
    """`stem` is the path in the course, without its extension. A file that would look the same is kept."""
    output = Output(
        path=stem + extension(),
        inputs=inputs,
        content=page_inputs(page.digest),
        language=page.phrases.language,
    )
    same = earlier is not None and (earlier.path, earlier.content) == (output.path, output.content)
    if not same or not (folder / output.path).is_file():
        write_file(folder / output.path, printed(page))
    return output


def remove_superseded(folder: Path, old: Iterable[str], kept: Iterable[str] = ()) -> list[Message]:
    """Delete documents that have other names now, lest they be handed out. Returns the failures."""
    failures, still_used = [], {path.casefold() for path in kept}
    for path in ((folder / name).resolve() for name in old if name.casefold() not in still_used):
        try:
            if path.is_relative_to(folder.resolve()):
                remove_file(path)
        except GraderError as error:
            failures.append(error.message)
    return failures
