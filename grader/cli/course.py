"""Running a course: `init`, `issue` and `grade`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.cli.options import Place, examples
from grader.cli.terminal import finish, say, shown, table, warn, warn_of_html
from grader.messages import LANGUAGES

if TYPE_CHECKING:
    from datetime import datetime

    from grader.course.course import Course
    from grader.course.grading import Standing
    from grader.intake.people.roster import Student

_FLAGS_LISTED = 30


@click.command(epilog=examples("grader init my-course --roster students.xlsx"))
@click.argument("folder", type=options.FOLDER, metavar="DIR")
@click.option(
    "--roster", type=options.PATH, required=True, metavar="FILE", help="CSV or a spreadsheet of names."
)
@click.option(
    "--lang",
    "language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    default="uk",
    help="The documents' language.",
)
def init(folder: Path, roster: Path, language: str) -> None:
    """Make a course folder from a list of students.

    The roster needs a column of names; id, group, email, variant and language may stand beside it.
    """
    from grader.course.course import create_course

    course = create_course(folder, roster, language)
    say(f"Made the course {shown(folder)}; students: {len(course.roster)}.")
    say(f"Next: put its name and deadlines in {shown(folder / 'course.toml')}, go to that folder, and run")
    say("`grader issue ID`. `grader list` shows the ids.")


@click.command(epilog=examples("grader issue lr2", "grader issue pr1 pr2 pr3 --print"))
@click.argument("ids", nargs=-1, required=True, type=options.ID, metavar="ID...")
@click.option("--print", "to_print", is_flag=True, help="Also write one PDF a group, for printing.")
@options.no_pdf_option
@options.language_option
@options.jobs_option
@click.pass_obj
def issue(
    place: Place, ids: tuple[str, ...], to_print: bool, no_pdf: bool, language: str | None, jobs: int | None
) -> None:
    """Give each student a variant, a sheet and answer forms.

    Run again, it serves newcomers and changes nobody's variant.
    """
    from grader.course.issuing import issue as issue_one

    course, failures, written = place.course, [], []
    with course.locked(), options.workers(jobs) as workers:
        for id in dict.fromkeys(ids):
            report = issue_one(course, id, workers, language, pdf=not no_pdf, to_print=to_print)
            for warning in report.warnings:
                warn(f"{id}: {warning}")
            failures += report.failures
            written += report.written
            folder = shown(course.folder / "sheets" / id)
            say(
                f"{id}: students: {len(report.works)}, new: {report.newcomers}. Their files and "
                f"variants.xlsx are in {folder}"
            )
    warn_of_html(written)
    say(f"Next: hand out the sheets and forms; then {place.command(f'grade {ids[0]} FILES-OR-ZIP')}.")
    finish(failures)


@click.command(
    epilog=examples(
        "grader grade lr2",
        "grader grade lr2 submissions.zip --worksheet grades.csv",
        'grader grade lr2 answers.xlsx --assign answers.xlsx=0042 --at "2027-01-14 18:00"',
    )
)
@options.id_argument
@click.argument("paths", nargs=-1, type=options.PATH, metavar="[PATH]...")
@click.option(
    "--assign", "pairs", multiple=True, metavar="FILE=STUDENT", help="Say whose a file or folder is."
)
@click.option(
    "--worksheet",
    type=options.PATH,
    metavar="FILE",
    help="Moodle's grading worksheet: who sent what, and when.",
)
@click.option("--at", "handed_in", type=options.TIME, help='When these files were handed in, or "now".')
@click.option("--file-times", is_flag=True, help="Take each file's date as its time of handing in.")
@options.hints_option
@options.no_pdf_option
@options.language_option
@options.jobs_option
@click.pass_obj
def grade(
    place: Place,
    id: str,
    paths: tuple[Path, ...],
    pairs: tuple[str, ...],
    worksheet: Path | None,
    handed_in: datetime | None,
    file_times: bool,
    hints: bool | None,
    no_pdf: bool,
    language: str | None,
    jobs: int | None,
) -> None:
    """Record and mark files, folders or ZIPs; write the feedback.

    By default the files are those in submissions/ID. Stored attempts are marked again too, so run
    this after any change of the settings.
    """
    from grader.course.grading import Reporting
    from grader.course.grading import grade as grade_all
    from grader.course.overview import problem_sentence, write_overview
    from grader.course.receiving import Delivery, receive
    from grader.intake.disk import read_file
    from grader.moodle.worksheet import Worksheet
    from grader.texts.phrases import Phrases

    course = place.course
    inbox = course.folder / "submissions" / id
    delivery = Delivery(
        paths or [inbox] * inbox.is_dir(),
        dict(_assigned(course, pair) for pair in pairs),
        Worksheet(read_file(worksheet), str(worksheet)) if worksheet else None,
        handed_in,
        file_times,
    )
    with course.locked(), options.workers(jobs) as workers:
        received = receive(course, id, delivery, workers)
        standing = grade_all(course, id, workers, None if no_pdf else Reporting(language, hints))
        print_standing(standing)
        say(
            f"\nNew attempts: {received.new_attempts}. Resent unchanged: {received.resends}. "
            f"Reports written: {standing.rendered}."
        )
        overview = course.folder / write_overview(course, standing, language)
    if received.files or standing.results:
        exports = map(place.command, ("gradebook", f"moodle return {id} WORKSHEET"))
        say(f"Next: open {shown(overview)}; then {' or '.join(exports)}.")
    else:
        elsewhere = place.command(f"grade {id} FILES-OR-ZIP")
        say(f"No files were found. Next: put them in {shown(inbox)}, or run {elsewhere}.")
    warn_of_html([] if no_pdf else [report.path for report in standing.reports.values()])
    for warning in [*received.warnings, *_undated(course, standing), *_flagged(standing)]:
        warn(warning)
    if standing.unveiled and hints is None:
        warn(
            f"Reports that gave only hints and now show the right values: {standing.unveiled}. If the work "
            "is still to be redone, run this again with --hints, or set `hints = true` in course.toml."
        )
    problems = [f"{p.origin}: {problem_sentence(p, Phrases('en'), id)}" for p in received.problems]
    finish([*problems, *standing.failures])


def print_standing(standing: Standing) -> None:
    rows = []
    for work in standing.works:
        result = standing.results.get(work.student.id)
        notes = ", ".join(result.flag_names) if result else "" if work.attempts else "not handed in"
        rows.append(
            (
                work.student.id,
                work.student.name,
                work.number,
                len(work.attempts),
                result and result.score,
                notes,
            )
        )
    table(("ID", "Student", "Variant", "Attempts", "Score", "Notes"), rows)
    changed = [work.student for work in standing.works if work.student.id in standing.changes]
    if changed:
        say("\nMarks that changed:")
    for student in changed:
        say(
            f"  {student.name} ({student.id}): {standing.changes[student.id]:g} -> "
            f"{standing.results[student.id].score:g}"
        )


def _assigned(course: Course, pair: str) -> tuple[str, Student]:
    name, _, student = pair.rpartition("=")
    if not name or not student:
        raise click.BadParameter(f"{pair!r} is not of the form FILE=STUDENT.", param_hint="--assign")
    return name, course.student(student)


def _undated(course: Course, standing: Standing) -> list[str]:
    count = sum(any(attempt.handed_in is None for attempt in work.attempts) for work in standing.works)
    if not count or not course.rules(standing.id).late_percent_a_day:
        return []
    return [
        f"Students whose time of handing in is unknown, so no late penalty applies: {count}. Give "
        "it with --worksheet, --at or --file-times."
    ]


def _flagged(standing: Standing) -> list[str]:
    lines = [
        f"{work.student.name}: {flag.evidence['en']}"
        for work in standing.works
        if work.student.id in standing.results
        for flag in standing.results[work.student.id].flags
    ]
    more = len(lines) - _FLAGS_LISTED
    return lines[:_FLAGS_LISTED] + [f"The overview lists {more} more."] * (more > 0)
