"""The instructor's word on marks: `override`, `extend` and `gradebook`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.cli.options import Place, examples
from grader.cli.terminal import finish, say, say_json, shown, table, warn
from grader.errors import GraderError

if TYPE_CHECKING:
    from datetime import datetime


@click.command(
    epilog=examples(
        'grader override lr2 0042 --key mttf --points 3 --reason "Right method, seen on paper"',
        "grader override lr2 0042 --key mttf --remove",
        "grader override coursework --blank checklist.xlsx",
        "grader override coursework --from checklist.xlsx",
    )
)
@options.id_argument
@click.argument("student", required=False)
@click.option("--key", metavar="KEY", help="An answer's key, or a checklist item.")
@click.option("--points", metavar="N", help="The mark, in place of the automatic one.")
@click.option("--reason", default="", help="Shown in the student's report.")
@click.option("--remove", is_flag=True, help="Go back to the automatic mark.")
@click.option("--from", "source", type=options.PATH, metavar="FILE", help="A table of students by keys.")
@click.option("--blank", type=options.PATH, metavar="FILE", help="Write such a table for the checklist.")
@click.pass_obj
def override(
    place: Place,
    id: str,
    student: str | None,
    key: str | None,
    points: str | None,
    reason: str,
    remove: bool,
    source: Path | None,
    blank: Path | None,
) -> None:
    """Give your own mark for an answer or a checklist item.

    It is stored beside the automatic mark. STUDENT is an id, an e-mail address or a name.
    """
    from grader.course.overrides import Overrides
    from grader.documents.listing import write_listing
    from grader.texts.phrases import Phrases

    course, failures = place.course, list[str]()
    with course.locked():
        overrides = Overrides(course, id)
        if blank and not (student or source):
            if blank.exists():
                raise GraderError(f"{blank} may hold marks. Read it with --from, or choose another name.")
            write_listing(
                blank,
                overrides.blank(Phrases(course.settings.language, course.folder)),
                course.settings.language,
            )
            read_back = place.command(f"override {id} --from {blank}")
            say(f"Wrote {shown(blank)}. Next: fill it in, and run {read_back}.")
            return
        if source and not (student or blank):
            count, failures = overrides.read_from(source, reason)
            say(f"Marks stored: {count}.")
        elif student and key and remove == (points is None) and not (source or blank):
            work = course.work(id, course.student(student))
            if points is None:
                overrides.remove(work, key)
            else:
                overrides.set(work, key, _number(points), reason)
            say(f"{work.student.name}, {key}: {'the override is removed' if remove else f'{points} points'}.")
        else:
            raise click.UsageError(
                "Give STUDENT and --key with --points or --remove; or --from FILE; or --blank FILE."
            )
    if waiting := [work.student.name for work in course.works(id) if work.overrides and not work.attempts]:
        warn(
            f"Marks count once an answer form is in, even a blank one. None came from: {', '.join(waiting)}."
        )
    say(f"Next: {place.command(f'grade {id}')} brings the reports up to date.")
    finish(failures)


@click.command(
    epilog=examples('grader extend lr2 0042 --until "2027-01-22 23:59"', "grader extend lr2 0042 --remove")
)
@options.id_argument
@click.argument("student")
@click.option("--until", type=options.TIME, help="In the course's time zone; a date alone means its end.")
@click.option("--remove", is_flag=True, help="Go back to the common deadline.")
@click.pass_obj
def extend(place: Place, id: str, student: str, until: datetime | None, remove: bool) -> None:
    """Set one student's deadline."""
    from grader.course.times import format_time, in_zone

    if remove == (until is not None):
        raise click.UsageError("Give --until WHEN or --remove.")
    course = place.course
    zone = course.settings.zone
    with course.locked():
        work = course.work(id, course.student(student))
        with course.record() as record:
            record.extend(id, work.student.id, until and in_zone(until, zone))
    deadline = format_time(course.deadline(course.work(id, work.student)), zone, "en")
    say(
        f"{work.student.name}, {id}: "
        + (f"the deadline is {deadline} ({zone})." if deadline else "no deadline.")
    )
    grade, issue = (place.command(f"{name} {id}") for name in ("grade", "issue"))
    say(f"Next: {grade} applies it; {issue} prints it on the sheet.")


@click.command(epilog=examples("grader gradebook", "grader gradebook --out marks.xlsx"))
@click.option("--out", type=options.PATH, metavar="FILE", help="Write it as .xlsx or .csv.")
@options.json_option
@options.language_option
@options.jobs_option
@click.pass_obj
def gradebook(place: Place, out: Path | None, as_json: bool, language: str | None, jobs: int | None) -> None:
    """Everyone's marks, with the total on the course's scale."""
    from grader.course.gradebook import Gradebook
    from grader.documents.listing import write_listing
    from grader.texts.phrases import Phrases

    if out and out.suffix.lower() not in (".xlsx", ".csv"):
        raise click.BadParameter("the name must end in .xlsx or .csv.", param_hint="--out")
    course = place.course
    if out and out.resolve() == (course.folder / course.settings.roster).resolve():
        raise click.BadParameter("that is the course's roster. Choose another name.", param_hint="--out")
    with options.workers(jobs) as workers:
        book = Gradebook(course, workers)
    if out:
        language = place.language(language)
        write_listing(out, book.listing(Phrases(language, course.folder)), language)
        click.echo(f"Wrote {shown(out)}.", err=as_json)
    if as_json:
        for entry in book.entries():
            say_json(entry)
    elif not out:
        listing = book.listing(Phrases("en", course.folder))
        table(listing.heads, listing.rows)
        say("\n".join(["", "A dash is work not handed in; it counts as 0 in the total.", *listing.notes[1:]]))
    finish(book.failures)


def _number(written: str) -> float:
    from grader.intake.cells import UnreadableError
    from grader.intake.numbers import read_number

    try:
        return read_number(written)
    except UnreadableError:
        raise click.BadParameter(f"{written!r} is not a number.", param_hint="--points") from None
