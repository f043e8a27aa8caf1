"""`moodle`: files to upload to Moodle."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.cli.options import Place, examples
from grader.cli.terminal import finish, say, shown, warn

if TYPE_CHECKING:
    from grader.course.exchange import Export

worksheet_argument = click.argument("worksheet", type=options.PATH)


@click.group(epilog=examples("grader moodle return lr2 grades.csv", "grader moodle cloze lr2 --out lr2.xml"))
def moodle() -> None:
    """Grades, feedback, sheets and question banks for Moodle."""


@moodle.command("return", epilog=examples("grader moodle return lr2 grades.csv"))
@options.id_argument
@worksheet_argument
@options.hints_option
@options.language_option
@options.jobs_option
@click.pass_obj
def return_(
    place: Place, id: str, worksheet: Path, hints: bool | None, language: str | None, jobs: int | None
) -> None:
    """Fill in the grading worksheet, and pack the reports."""
    from grader.course.exchange import return_grades
    from grader.course.grading import Reporting, grade
    from grader.intake.disk import read_file
    from grader.moodle.worksheet import Worksheet

    course, sheet = place.course, Worksheet(read_file(worksheet), str(worksheet))
    with course.locked(), options.workers(jobs) as workers:
        standing = grade(course, id, workers, Reporting(language, hints, as_before=True))
        export = return_grades(course, standing, sheet)
    _report(export)
    say('Next, in Moodle: "Upload grading worksheet" with the first file, then "Upload multiple feedback')
    say('files in a zip" with the second.')
    finish([*standing.failures, *export.unserved])


@moodle.command(epilog=examples("grader moodle sheets lr2 grades.csv"))
@options.id_argument
@worksheet_argument
@click.pass_obj
def sheets(place: Place, id: str, worksheet: Path) -> None:
    """Pack each student's sheet and forms, for Moodle to deliver."""
    from grader.course.exchange import deliver_sheets
    from grader.intake.disk import read_file
    from grader.moodle.worksheet import Worksheet

    with place.course.locked():
        export = deliver_sheets(place.course, id, Worksheet(read_file(worksheet), str(worksheet)))
    _report(export)
    say('Next, in Moodle: "Upload multiple feedback files in a zip".')
    finish(export.unserved)


@moodle.command(epilog=examples("grader moodle cloze lr2 -v 1-25 --out lr2.xml"))
@options.id_argument
@options.variants_option
@click.option("--out", type=options.PATH, required=True, metavar="FILE", help="The Moodle XML file to write.")
@options.language_option
@click.pass_obj
def cloze(place: Place, id: str, numbers: list[int] | None, out: Path, language: str | None) -> None:
    """Export variants as a bank of Cloze questions."""
    from grader.files import write_file
    from grader.moodle.cloze.question_bank import question_bank
    from grader.texts.phrases import Phrases

    variants = place.variants(id, numbers)
    bank = question_bank(variants, Phrases(place.language(language), place.folder), place.policy(id))
    write_file(out, bank.xml)
    say(f"Wrote {shown(out)}; questions: {len(variants)}.")
    for sentence in bank.left_out:
        say(f"- {sentence}")
    say('Next, in Moodle: Question bank, Import, "Moodle XML format".')


def _report(export: Export) -> None:
    for warning in export.warnings:
        warn(warning)
    say(f"Students: {export.students}.")
    for path in export.paths:
        say(f"  {shown(path)}")
