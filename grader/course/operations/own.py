"""Making an assignment of one's own from a workbook, and changing it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from grader.assignments.own.authoring.draft import Draft
from grader.assignments.own.authoring.moves import Move, find_moves, moved_description
from grader.assignments.own.authoring.revision import check_issued_data
from grader.assignments.own.authoring.trial import Trial, try_variants
from grader.assignments.own.formulas.workbook import Workbook
from grader.assignments.own.own_assignment import load_own
from grader.assignments.own.own_files import EXAMPLES, OwnFiles, own_id, own_path, read_own_files
from grader.assignments.registry import Registry
from grader.course.course import Course
from grader.course.grading.regrading import Reporting, regrade
from grader.course.location import SETTINGS_FILE
from grader.course.operations.changing import changing
from grader.course.own_copies import check_moves, saved_copy
from grader.course.terms import Terms
from grader.course.times import now
from grader.documents.outline import Header
from grader.documents.pages.page import Page
from grader.documents.pages.solution import solution_page
from grader.documents.pages.task_sheet import sheet_page
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.disk import read_file
from grader.messages import Message
from grader.run import Run
from grader.texts.wording import Wording

_PREVIOUS = "previous"
_EXAMPLE_IN = {"uk": "my-beam", "en": "my-loan"}


@dataclass(frozen=True, kw_only=True)
class Saved:
    """`previous` is the folder with the files that were replaced; `changed` tells of each changed mark."""

    files: OwnFiles
    trial: Trial | None = None
    previous: Path | None = None
    changed: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    failures: list[Message] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Sample:
    trial: Trial
    sheet: Page
    solution: Page
    warnings: list[Message]


@dataclass(frozen=True)
class NewVersion:
    """Another workbook for a description, and the cells that seem to have moved in it."""

    earlier: OwnFiles
    workbook: bytes
    moves: Sequence[Move]

    def files(self, accepted: Sequence[Move]) -> OwnFiles:
        files = replace(self.earlier, workbook=self.workbook)
        if not accepted:
            return files
        return replace(files, description=moved_description(load_own(self.earlier).model, accepted).encode())


def bare_files(course: Course, name: str, workbook: bytes) -> OwnFiles:
    """A workbook with no description yet, under an id that is free."""
    files = OwnFiles(own_id(name), b"", workbook, course.library.own_folder)
    lying = own_path(files.folder, files.workbook_path.name)
    if files.id in course.registry.ids or (lying.exists() and read_file(lying) != workbook):
        raise GraderError("The name {id} is taken in this course. Choose another.", id=files.id)
    return files


def named_files(name: str, workbook: bytes) -> OwnFiles:
    """A bare workbook under its own file's name, so that its faults are told of that file."""
    return OwnFiles(PurePath(name).stem, b"", workbook, Path())


def example_files(language: str) -> OwnFiles:
    return read_own_files(EXAMPLES, _EXAMPLE_IN[language])


def start(course: Course, run: Run, name: str, workbook: Path | None, language: str) -> Saved:
    """Write what the workbook proposes, or an example. It is written even if it needs mending."""
    with changing(course, run) as course:
        source, warnings = example_files(language), []
        if workbook:
            draft = Draft(named_files(workbook.name, read_workbook(workbook)))
            source, warnings = draft.proposed(language), draft.faults
        files = replace(bare_files(course, name, source.workbook), description=source.description)
        _write(course, files, Message("The assignment was created."), "")
        try:
            tried = sample(course, files)
        except GraderError as error:
            return Saved(files=files, warnings=[*warnings, error.message])
        return Saved(files=files, trial=tried.trial, warnings=warnings + tried.warnings)


def read_workbook(path: Path) -> bytes:
    check_suffix(path.name)
    return read_file(path)


def check_suffix(name: str) -> None:
    """A workbook with macros would not open under the name that the course gives it."""
    if not name.casefold().endswith(".xlsx"):
        raise GraderError("Save the calculation as an Excel workbook (.xlsx), and use that file.", place=name)


def present_files(course: Course, id: str) -> OwnFiles:
    """The course's files, or the record's copy where they cannot be used."""
    try:
        return course.registry.own(id).files
    except GraderError:
        if saved := saved_copy(course, id):
            return saved
        return read_own_files(course.library.own_folder, id)


def fault_of(course: Course, id: str) -> Message | None:
    """Why the course's files cannot be used, if they cannot."""
    try:
        check_moves(course, id)
    except GraderError as error:
        return error.message
    return course.registry.fallback_warning(id)


def new_version(course: Course, id: str, workbook: bytes | None = None) -> NewVersion:
    """By default the workbook that lies in the course. It is compared with the one that the record saw."""
    if workbook is None:
        workbook = read_file(own_path(course.library.own_folder, f"{id}.xlsx"))
    earlier = saved_copy(course, id) or present_files(course, id)
    with suppress(GraderError):
        described = replace(earlier, description=read_file(own_path(earlier.folder, f"{id}.toml")))
        earlier = load_own(described).files
    model = load_own(earlier).model
    return NewVersion(earlier, workbook, find_moves(model, Workbook(workbook, earlier.workbook_path)))


def sample(course: Course, files: OwnFiles, number: int = 1) -> Sample:
    """One variant's sheet and solution, from files not yet saved. Raises if they cannot be issued."""
    assignment = load_own(files)
    if copy := course.library.copies.get(files.id):
        check_issued_data(assignment, load_own(copy), course.library.issued_data[files.id])
    trial = try_variants(assignment)
    registry = Registry(seed=course.settings.seed, drafts=[assignment])
    terms = Terms(files.id, course.settings.rules(files.id), registry, course.folder / SETTINGS_FILE)
    wording = Wording(registry.variant(files.id, number), course.phrases(), terms.text_settings)
    header = Header(institution=course.settings.institution, course=course.settings.name)
    sheet = sheet_page(wording, header, terms.policy, files.id, terms.checklist)
    solution = solution_page(wording, header, terms.policy)
    # A formula that cannot be typeset shows only when its page is made.
    solution.html()
    return Sample(trial=trial, sheet=sheet, solution=solution, warnings=[*trial.warnings, *solution.warnings])


def save(course: Course, run: Run, files: OwnFiles, reason: str = "", *, is_new: bool = False) -> Saved:
    """Put the files in the course. Work that was handed in is marked again by them."""
    with changing(course, run) as course:
        if is_new:
            bare_files(course, files.id, files.workbook)
        files = replace(files, folder=course.library.own_folder)
        id, tried = files.id, sample(course, files)
        if id not in course.issued_ids():
            done = Message("The assignment was saved.")
            return Saved(
                files=files,
                trial=tried.trial,
                previous=_write(course, files, done, reason),
                warnings=tried.warnings,
            )
        previous = _write(course, files, Message("The workbook or its description was changed."), reason)
        grades = regrade(course.current(), run, id, Reporting(as_before=True))
        changed = [
            Message(
                "{name} ({id}): {old} -> {new}",
                name=work.student.name,
                id=work.student.id,
                old=round(grades.earlier_scores[work.student.id], 2),
                new=round(grades.summaries[work.student.id].score, 2),
            )
            for work in grades.works
            if work.student.id in grades.earlier_scores
        ]
        warnings = [*tried.warnings, *grades.warnings]
        return Saved(
            files=files,
            trial=tried.trial,
            previous=previous,
            changed=changed,
            warnings=warnings,
            failures=grades.failures,
        )


def _write(course: Course, files: OwnFiles, done: Message, reason: str) -> Path | None:
    """Returns the folder in which the files that differed were set aside."""
    aside = files.folder / _PREVIOUS / f"{course.local(now()):%Y-%m-%d_%H-%M-%S-%f}"
    # The workbook goes first: it is the one that Excel may be holding.
    for wanted, content in (
        (files.workbook_path, files.workbook),
        (files.description_path, files.description),
    ):
        path = own_path(files.folder, wanted.name)
        earlier = read_file(path) if path.exists() else None
        if earlier != content:
            if earlier is not None:
                write_file(aside / path.name, earlier)
            write_file(path, content)
    with course.record() as record:
        record.keep_own_assignment(files.id, files.description, files.workbook)
        record.history.add(done, assignment=files.id, reason=reason)
    return aside if aside.exists() else None
