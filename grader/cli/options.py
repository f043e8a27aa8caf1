"""Arguments and options that several commands share."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grader.assignments.catalogue import assignment_ids, resolve_id
from grader.assignments.own.own_files import is_own
from grader.cli.speech import _, worded
from grader.errors import GraderError
from grader.messages import LANGUAGES

if TYPE_CHECKING:
    from datetime import datetime

    from grader.run import Run

_MOST_VARIANTS = 10_000


class _AssignmentId(click.ParamType[str]):
    name = "id"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        ids = assignment_ids(ctx.obj.folder if ctx else None)
        if ctx and ctx.obj.folder and is_own(value.strip().casefold()):
            # The record may hold an assignment whose files are gone.
            ids = ctx.obj.registry.ids
        try:
            return resolve_id(value, ids)
        except GraderError as error:
            self.fail(worded(error.message), param, ctx)


class _Ordinal(click.ParamType[int]):
    name = "n"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if not re.fullmatch(r"\s*\+?0*[1-9][0-9]{0,17}\s*", str(value)):
            self.fail(_("“{text}” is not a whole number from 1.", text=value), param, ctx)
        return int(value)


class _Numbers(click.ParamType[list[int]]):
    name = "n"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> list[int]:
        numbers: list[int] = []
        for piece in str(value).split(","):
            found = re.fullmatch(r"\s*0*([1-9][0-9]{0,8})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", piece)
            span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
            if not 0 < len(span) <= _MOST_VARIANTS:
                self.fail(
                    _("“{text}” is not a variant's number (7) or a range of them (1-40).", text=value),
                    param,
                    ctx,
                )
            numbers += span
        return list(dict.fromkeys(numbers))


class _Points(click.ParamType[float]):
    name = "n"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        from grader.intake.numbers import is_number, read_number

        if not is_number(value):
            self.fail(_("“{text}” is not a number.", text=value), param, ctx)
        return read_number(value)


class _Time(click.ParamType["datetime"]):
    name = "when"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime:
        from grader.course.times import parse_time

        try:
            return parse_time(value)
        except GraderError as error:
            self.fail(worded(error.message), param, ctx)


class TypedPath(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        # No Windows path holds a quote. It is there because \" swallowed the rest of the line.
        if sys.platform == "win32" and '"' in str(value):
            self.fail(_("Remove the backslash before the closing quote of the folder's name."), param, ctx)
        return super().convert(value, param, ctx)


def examples(*commands: str) -> str:
    return "\n  ".join(["\b\n" + _("Examples:"), *commands])


def start_run(jobs: int | None = None) -> Run:
    from grader.cli.terminal_run import TerminalRun

    return TerminalRun(jobs)


ID = _AssignmentId()
ORDINAL = _Ordinal()
POINTS = _Points()
TIME = _Time()
FOLDER = TypedPath(file_okay=False, path_type=Path)
PATH = TypedPath(path_type=Path)
LANGUAGE = click.Choice(LANGUAGES, case_sensitive=False)

id_argument = click.argument("id", type=ID)
variants_option = click.option(
    "-v",
    "--variant",
    "numbers",
    type=_Numbers(),
    help=_("7, 1-40 or 1,5-8. By default, every standard variant."),
)
json_option = click.option("--json", "as_json", is_flag=True, help=_("One JSON object a line."))
language_option = click.option(
    "--lang",
    "language",
    type=LANGUAGE,
    help=_("By default the student's language, else the course's, else uk."),
)
jobs_option = click.option("--jobs", type=ORDINAL, help=_("Processes; by default, one a core."))
no_pdf_option = click.option("--no-pdf", is_flag=True, help=_("Write no PDF files."))
force_option = click.option("--force", is_flag=True, help=_("Write every document again."))
reason_option = click.option("--reason", default="", help=_("Why, for the history."))
hints_option = click.option(
    "--hints/--no-hints",
    default=None,
    help=_("Explain the mistakes but show no right value, for work to be redone."),
)
