"""`new`: an assignment of one's own, from a workbook."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.cli.options import examples
from grader.cli.place import Place
from grader.cli.speech import _
from grader.cli.terminal import confirm, echo, finish, shown, table, warn
from grader.errors import GraderError
from grader.messages import Message, program_language

if TYPE_CHECKING:
    from grader.course.operations.own import Saved


@click.command(
    help=_(
        "Start an assignment of your own from an Excel workbook.\n\n"
        "It copies the workbook into the course and proposes a description for you to edit. With no "
        "workbook, it writes an example."
    ),
    epilog=examples(
        "grader new my-beam --from beam.xlsx",
        "grader new my-example",
        "grader new my-beam --from beam2.xlsx --replace",
    ),
)
@click.argument("name", metavar="ID")
@click.option("--from", "workbook", type=options.PATH, metavar="WORKBOOK", help=_("Your solution, as .xlsx."))
@click.option("--replace", is_flag=True, help=_("It is a new version of this assignment’s workbook."))
@click.option("--yes", is_flag=True, help=_("Do not ask."))
@options.reason_option
@click.pass_obj
def new(place: Place, name: str, workbook: Path | None, replace: bool, yes: bool, reason: str) -> None:
    from grader.assignments.own.own_files import own_id
    from grader.course.operations import own as operation

    if replace and workbook is None:
        raise click.UsageError(_("Name the new version with --from WORKBOOK."))
    course, id = place.course, own_id(name)
    with options.start_run() as run:
        if replace and workbook:
            version = operation.new_version(
                course, course.registry.resolve(id), operation.read_workbook(workbook)
            )
            if version.moves:
                rows = [(move.label, move.old, move.new) for move in version.moves]
                table((_("Quantity"), _("Was in"), _("Seems to be in")), rows)
                if not yes:
                    confirm(_("Put the new addresses in the description?"))
            saved = operation.save(course, run, version.files(version.moves), reason)
        elif workbook and id in course.registry.ids:
            raise GraderError(
                "{id} exists already. If this is a new version of its workbook, add --replace.", id=id
            )
        else:
            saved = operation.start(course, run, id, workbook, program_language())
    _print(saved)
    if replace:
        echo(
            Message("Next: `{grader} issue {id}` brings the sheets up to date.", id=id, grader=place.program)
        )
    else:
        echo(
            Message(
                "Next: edit the description, check it with `{grader} doctor`, and see a sheet with "
                "`{grader} sheet {id} -v 1 --out samples`.",
                id=id,
                grader=place.program,
            )
        )


def _print(saved: Saved) -> None:
    files = saved.files
    echo(
        Message(
            "The description is {description}, and the workbook {workbook}.",
            description=shown(files.description_path),
            workbook=shown(files.workbook_path),
        )
    )
    if saved.previous:
        echo(Message("What was replaced is kept in {folder}.", folder=shown(saved.previous)))
    if saved.trial:
        echo(saved.trial.summary)
    if saved.changed:
        echo(Message.lines([Message("Marks that changed:"), *saved.changed]))
    warn(*saved.warnings)
    finish(saved.failures)
