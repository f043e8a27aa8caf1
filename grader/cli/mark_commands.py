"""The instructor's word on marks: `override`, `comment` and `gradebook`."""

from __future__ import annotations

from pathlib import Path

import click

from grader.cli import options
from grader.cli.correction_commands import print_correction, suggest_grading
from grader.cli.options import examples
from grader.cli.place import Place
from grader.cli.speech import _
from grader.cli.terminal import echo, echo_json, finish, shown, table, warn
from grader.messages import Message, program_language


@click.command(
    help=_(
        "Give your own mark for an answer, a checklist item or the whole work.\n\n"
        "It is stored beside the automatic mark. STUDENT is an id, an e-mail address or a name."
    ),
    epilog=examples(
        'grader override lr2 0042 --key mttf --points 3 --reason "…"',
        "grader override lr2 0042 --key mttf --remove",
        'grader override lr2 0042 --score 45 --reason "…"',
        "grader override coursework --blank checklist.xlsx",
        "grader override coursework --from checklist.xlsx",
    ),
)
@options.id_argument
@click.argument("student", required=False)
@click.option("--key", metavar="KEY", help=_("An answer's key, or a checklist item."))
@click.option("--points", type=options.POINTS, help=_("The mark, in place of the automatic one."))
@click.option("--score", type=options.POINTS, help=_("The whole mark. It needs no file."))
@click.option("--reason", default="", help=_("Shown in the student's report."))
@click.option("--remove", is_flag=True, help=_("Go back to the automatic mark: of --key, or else the whole."))
@click.option("--from", "source", type=options.PATH, metavar="FILE", help=_("A table of students by keys."))
@click.option("--blank", type=options.PATH, metavar="FILE", help=_("Write such a table for the checklist."))
@click.pass_obj
def override(
    place: Place,
    id: str,
    student: str | None,
    key: str | None,
    points: float | None,
    score: float | None,
    reason: str,
    remove: bool,
    source: Path | None,
    blank: Path | None,
) -> None:
    from grader.course.operations import overrides
    from grader.intake.disk import read_file

    course, run = place.course, options.start_run()
    one_deed = [points is not None, score is not None, remove].count(True) == 1 and not (source or blank)
    if blank and not (student or source):
        overrides.write_blank_marks(course, id, blank)
        done = Message("Wrote {file}. Next: fill it in, and run `{grader} override {id} --from {file}`.")
        echo(done.with_facts(file=shown(blank), id=id))
    elif source and not (student or blank):
        stored = overrides.read_marks(course, run, id, read_file(source), str(source), reason)
        echo(Message("Marks stored: {count}.", count=stored.count))
        warn(*stored.warnings)
        suggest_grading(id)
        finish(stored.failures)
    elif student and one_deed and key and points is not None:
        print_correction(overrides.set_mark(course, run, id, student, key, points, reason), id)
    elif student and one_deed and key and remove:
        print_correction(overrides.remove_mark(course, run, id, student, key, reason), id)
    elif student and one_deed and not key and points is None:
        print_correction(overrides.set_whole_mark(course, run, id, student, score, reason), id)
    else:
        raise click.UsageError(
            _(
                "Give STUDENT with --key and --points, with --score, or with --remove; or --from FILE; or "
                "--blank FILE."
            )
        )


@click.command(
    help=_("Write a comment for one student's report."),
    epilog=examples('grader comment lr2 0042 "…"', "grader comment lr2 0042 --remove"),
)
@options.id_argument
@click.argument("student")
@click.argument("text", default="")
@click.option("--remove", is_flag=True, help=_("Remove the comment."))
@options.reason_option
@click.pass_obj
def comment(place: Place, id: str, student: str, text: str, remove: bool, reason: str) -> None:
    from grader.course.operations.overrides import set_comment

    if remove == bool(text.strip()):
        raise click.UsageError(_("Give the comment's text, or --remove."))
    print_correction(set_comment(place.course, options.start_run(), id, student, text, reason), id)


@click.command(
    help=_("Everyone's marks, with the total on the course's scale."),
    epilog=examples("grader gradebook", "grader gradebook --out marks.xlsx"),
)
@click.option("--out", type=options.PATH, metavar="FILE", help=_("Write it as .xlsx or .csv."))
@options.json_option
@options.language_option
@options.jobs_option
@click.pass_obj
def gradebook(place: Place, out: Path | None, as_json: bool, language: str | None, jobs: int | None) -> None:
    from grader.course.operations import gradebook as operation

    if out and out.suffix.lower() not in (".xlsx", ".csv"):
        raise click.BadParameter(_("The name must end in .xlsx or .csv."), param_hint="--out")
    course = place.course
    if out and out.resolve() == course.roster_path.resolve():
        raise click.BadParameter(_("That is the course's roster. Choose another name."), param_hint="--out")
    with options.start_run(jobs) as run:
        book = operation.gradebook(course, run)
    if out:
        book.write(out, language)
        echo(Message("Wrote {file}.", file=shown(out)), err=as_json)
    if as_json:
        for entry in book.entries():
            echo_json(entry)
    elif not out:
        listing = book.listing(course.phrases(program_language()))
        table(listing.heads, listing.rows)
        for note in ["", _("A dash is work not handed in; it counts as 0 in the total."), *listing.notes[1:]]:
            echo(note)
    finish(book.failures)
