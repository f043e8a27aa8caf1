"""`doctor`: what is wrong, and how to mend it."""

from __future__ import annotations

import click

from grader.cli import options
from grader.cli.options import examples
from grader.cli.place import Place
from grader.cli.speech import _, worded
from grader.cli.terminal import echo, finish, shown
from grader.messages import Message


@click.command(
    help=_("Check the PDF libraries and a course's own files."),
    epilog=examples("grader doctor", "grader doctor --copy-table coursework"),
)
@click.option(
    "--copy-table", "id", type=options.ID, help=_("First copy this variant table into the course, to edit.")
)
@click.pass_obj
def doctor(place: Place, id: str | None) -> None:
    from grader.course.operations.doctor import copy_table, examine, examine_printing

    with options.start_run() as run:
        if id:
            path = copy_table(place.course, run, id)
            echo(
                Message(
                    "Wrote {file}. Edit it in a text editor, then run `grader doctor` again.",
                    file=shown(path),
                )
            )
        findings = [examine_printing(), *(examine(place.course_folder, run) if place.in_course else ())]
    width = max(map(len, (_("FAULT"), _("warning"), _("ok")))) + 2
    for finding in findings:
        state = _("FAULT") if finding.fault else _("warning") if finding.warnings else _("ok")
        echo(f"{state:{width}}{worded(finding.subject)}")
        for line in (line for warning in finding.warnings for line in worded(warning).split("\n")):
            echo(f"{'':{width}}{line}")
    if not place.in_course:
        echo(Message("No course here. Next: `grader demo`, or `grader init DIR --roster FILE`."))
    finish([finding.fault for finding in findings if finding.fault])
