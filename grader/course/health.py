"""What `grader doctor` finds wrong with a course."""

import difflib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.assignments.catalogue import manual_by_id
from grader.assignments.registry import Registry
from grader.course.course import Course
from grader.documents.outline import Header
from grader.documents.pages.report import Receipt, report_page
from grader.documents.pages.task_sheet import sheet_page, solution_page
from grader.errors import GraderError
from grader.intake.cells import Entries
from grader.intake.people.directory import Directory
from grader.marking.grade import Grade
from grader.marking.marker import mark
from grader.messages import LANGUAGES
from grader.resources import SHIPPED
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording


@dataclass(frozen=True)
class Finding:
    """A `fault` stops some command; `warnings` do not."""

    subject: str
    fault: str | None = None
    warnings: tuple[str, ...] = ()


def examine(folder: Path) -> Iterator[Finding]:
    try:
        course = Course(folder)
    except GraderError as error:
        yield Finding("settings", str(error))
        return
    checks: dict[str, Callable[[], Iterable[str]]] = {
        "settings": partial(_settings, course),
        "roster": partial(_roster, course),
        "record": partial(_record, course),
        "own files": partial(_own_files, course),
    }
    for id in manual_by_id():
        if (folder / "variants" / f"{id}.toml").is_file():
            checks[f"variants/{id}.toml"] = partial(_table, course, id)
    if (folder / "templates").is_dir():
        checks["templates"] = partial(_templates, course)
    for subject, check in checks.items():
        try:
            yield Finding(subject, warnings=tuple(check()))
        except GraderError as error:
            yield Finding(subject, str(error))


def _settings(course: Course) -> Iterator[str]:
    for id in course.settings.assignments:
        rules = course.rules(id)
        if rules.late_percent_a_day and rules.deadline is None:
            yield f"{id} has a late penalty but no deadline. Add one under [assignments.{id}]."


def _roster(course: Course) -> Iterator[str]:
    people = Directory(course.roster)
    for student in course.roster:
        if len(people.find(student.name)) > 1 and not student.email:
            yield (
                f"{student.name} ({student.id}) has a namesake. Add their e-mail address, so that "
                "Moodle's files match."
            )


def _record(course: Course) -> Iterator[str]:
    with course.record() as record:
        if not record.is_whole():
            raise GraderError("The record is damaged. Restore it from a backup of the course folder.")
    for student in course.students[len(course.roster) :]:
        yield (
            f"{student.name} ({student.id}) has work on record but is not on the roster. It is kept and "
            "still graded."
        )


def _own_files(course: Course) -> Iterator[str]:
    for name in ("variants", "templates"):
        shipped = [path.relative_to(SHIPPED).as_posix() for path in (SHIPPED / name).rglob("*.*")]
        for path in sorted((course.folder / name).rglob("[!.]*.*")):
            if (own := path.relative_to(course.folder).as_posix()) not in shipped:
                close = difflib.get_close_matches(own, shipped, n=1)
                yield f"{own} replaces no shipped file, so it is ignored." + "".join(
                    f" Did you mean {c}?" for c in close
                )


def _table(course: Course, id: str) -> Iterator[str]:
    shipped = {variant.fingerprint for variant in Registry().standard(id)}
    for variant in course.registry.standard(id):
        variant.require_solvable()
        if variant.fingerprint not in shipped:
            yield from (f"variant {variant.number}: {message}" for _, message in variant.unmet_preferences())


def _templates(course: Course) -> Iterable[str]:
    for id in manual_by_id():
        variant, policy = course.registry.variant(id, 1), course.rules(id).policy
        for language in LANGUAGES:
            wording = Wording(variant, Phrases(language, course.folder))
            sheet_page(wording, Header(), policy, id, course.registry.table(id).checklist).html()
            solution_page(wording, Header(), policy).html()
            report_page(wording, Grade(mark(variant, Entries({}))), Header(), Receipt()).html()
    return ()
