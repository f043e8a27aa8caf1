"""Arguments and options that several commands share, and the course that a command runs in."""

from __future__ import annotations

import re
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grader.assignments.catalogue import resolve_id
from grader.cli.terminal import progress
from grader.course.location import SETTINGS_FILE, find_course
from grader.errors import GraderError
from grader.messages import LANGUAGES

if TYPE_CHECKING:
    from datetime import datetime

    from grader.assignments.registry import Registry
    from grader.course.course import Course
    from grader.documents.outline import Header
    from grader.marking.policy import Policy
    from grader.steps.variant import Variant
    from grader.workers import Workers

_MOST_VARIANTS = 10_000


class Place:
    """Inside a course, every command takes its seed, tables, templates and rules."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = find_course(folder or Path())
        self._named = folder
        self.issued = cache(self._issued)

    @cached_property
    def course(self) -> Course:
        from grader.course.course import Course

        if self.folder is None:
            raise click.UsageError(
                f"There is no {SETTINGS_FILE} in {self._named or 'this folder'} or above it. Go to the "
                "course's folder, name it with `grader -C DIR`, or run `grader init DIR --roster FILE`."
            )
        return Course(self.folder)

    @property
    def in_course(self) -> bool:
        return bool(self.folder or self._named)

    def command(self, words: str) -> str:
        """A command to suggest, as it must be typed from here."""
        folder = f'"{self._named}"' if " " in str(self._named) else self._named
        return f"`grader -C {folder} {words}`" if folder else f"`grader {words}`"

    @cached_property
    def registry(self) -> Registry:
        from grader.assignments.registry import Registry

        return self.course.registry if self.in_course else Registry()

    def policy(self, id: str) -> Policy:
        from grader.marking.policy import DEFAULT_POLICY

        return self.course.rules(id).policy if self.in_course else DEFAULT_POLICY

    def language(self, chosen: str | None) -> str:
        return chosen or (self.course.settings.language if self.in_course else LANGUAGES[0])

    def header(self, student: str = "") -> Header:
        from grader.documents.outline import Header

        if not self.in_course:
            return Header(student=student)
        return Header(self.course.settings.institution, self.course.settings.name, student)

    def variants(self, id: str, numbers: list[int] | None) -> list[Variant]:
        return [self.registry.variant(id, number) for number in numbers or self.registry.table(id).rows]

    def _issued(self, id: str) -> list[Variant]:
        return self.course.issued_variants(id) if self.in_course else []


class _AssignmentId(click.ParamType[str]):
    name = "id"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            return resolve_id(value)
        except GraderError as error:
            self.fail(str(error), param, ctx)


class _Numbers(click.ParamType[list[int]]):
    name = "n"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> list[int]:
        numbers: list[int] = []
        for piece in str(value).split(","):
            found = re.fullmatch(r"\s*0*([1-9][0-9]{0,8})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", piece)
            span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
            if not 0 < len(span) <= _MOST_VARIANTS:
                self.fail(f"{value!r} is not a variant's number (7) or a range of them (1-40).", param, ctx)
            numbers += span
        return list(dict.fromkeys(numbers))


class _Time(click.ParamType["datetime"]):
    name = "when"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime:
        from grader.course.times import parse_time

        try:
            return parse_time(value)
        except ValueError as error:
            self.fail(f"{error}.", param, ctx)


def examples(*commands: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  {command}" for command in commands)


def workers(jobs: int | None) -> Workers:
    from grader.workers import Workers

    return Workers(jobs, progress)


ID = _AssignmentId()
TIME = _Time()
FOLDER = click.Path(file_okay=False, path_type=Path)
PATH = click.Path(path_type=Path)

id_argument = click.argument("id", type=ID)
variants_option = click.option(
    "-v",
    "--variant",
    "numbers",
    type=_Numbers(),
    help="7, 1-40 or 1,5-8. By default, every standard variant.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="One JSON object a line.")
language_option = click.option(
    "--lang",
    "language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help="By default the student's language, else the course's, else uk.",
)
jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes; by default, one a core."
)
no_pdf_option = click.option("--no-pdf", is_flag=True, help="Write no PDF files.")
hints_option = click.option(
    "--hints/--no-hints",
    default=None,
    help="Explain the mistakes but show no right value, for work to be redone.",
)
