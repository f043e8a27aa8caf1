"""`demo`: the whole job on a made-up class."""

from __future__ import annotations

from pathlib import Path

import click

from grader.cli import options
from grader.cli.options import examples
from grader.cli.speech import _
from grader.cli.terminal import echo, finish, shown, table, warn_of_html
from grader.messages import Message, program_language

_SHOWN = "lr2"


@click.command(
    help=_("Issue and grade a made-up class, and say which files to open."),
    epilog=examples("grader demo", "grader demo my-trial --lang en"),
)
@click.argument("folder", type=options.FOLDER, default="grader-demo", metavar="[DIR]")
@options.language_option
@options.jobs_option
def demo(folder: Path, language: str | None, jobs: int | None) -> None:
    from grader.course.operations import demo as operation

    with options.start_run(jobs) as run:
        made = operation.demo(folder, run, language)
    listing = made.gradebook.listing(made.course.phrases(program_language()))
    table(listing.heads, listing.rows)
    finish(made.failures)
    grades, written = made.graded[_SHOWN].grades, made.issued[_SHOWN].written
    student = next(
        w.student.id
        for w in grades.works
        if any(step.mistake for step in grades.summaries[w.student.id].steps)
    )
    files = {
        _("a task sheet"): written.sheets[student].path,
        _("its answer form"): f"{written.forms[student].path}.xlsx",
        _("its graded report"): grades.reports[student].path,
        _("a course work"): min(report.path for report in made.graded["coursework"].grades.reports.values()),
    }
    warn_of_html(files.values())
    echo()
    echo(Message("The students are made up; a dash is work not handed in. Open:"))
    for name, path in (files | {_("the class overview"): str(made.graded[_SHOWN].overview)}).items():
        echo(f"  {name:21}{shown(made.course.folder / path)}")
    echo()
    echo(Message('Next: see it all in your browser with `grader -C "{folder}" desk`.', folder=shown(folder)))
