"""Running a course: `init`, `issue`, `grade` and `defence`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.cli.moodle_commands import read_worksheet
from grader.cli.options import examples
from grader.cli.place import Place
from grader.cli.speech import _, worded
from grader.cli.terminal import echo, finish, shown, table, warn, warn_of_html
from grader.messages import Message, Plural, program_language

if TYPE_CHECKING:
    from datetime import datetime

    from grader.course.course import Course
    from grader.course.grading.class_grades import ClassGrades
    from grader.course.record.work import Work

_FLAGS_LISTED = 30


@click.command(
    help=_(
        "Make a course folder from a list of students.\n\n"
        "The roster needs a column of names; id, group, email, variant and language may stand beside it."
    ),
    epilog=examples("grader init my-course --roster students.xlsx"),
)
@click.argument("folder", type=options.FOLDER, metavar="DIR")
@click.option(
    "--roster", type=options.PATH, required=True, metavar="FILE", help=_("CSV or a spreadsheet of names.")
)
@click.option("--lang", "language", type=options.LANGUAGE, default="uk", help=_("The documents' language."))
def init(folder: Path, roster: Path, language: str) -> None:
    from grader.course.operations.create import create_course
    from grader.intake.disk import read_file

    read = create_course(
        folder, read_file(roster), str(roster), language=language, notes_language=program_language()
    ).roster
    echo(
        Message(
            "Made the course {folder}; students: {count}.", folder=shown(folder), count=len(read.students)
        )
    )
    for row in read.skipped:
        echo(Message("Skipped “{text}”. {reason}", text=row.text, reason=row.reason, place=row.place))
    warn(*read.warnings)
    echo(
        Message(
            "Next: put its name and deadlines in {file}, go to that folder, and run `grader issue ID`. "
            "`grader list` shows the ids.",
            file=shown(folder / "course.toml"),
        )
    )


@click.command(
    help=_(
        "Give each student a variant, a sheet and answer forms.\n\nRun again, it serves newcomers and "
        "changes nobody's variant."
    ),
    epilog=examples("grader issue lr2", "grader issue pr1 pr2 pr3 --print"),
)
@click.argument("ids", nargs=-1, required=True, type=options.ID, metavar="ID...")
@click.option("--print", "to_print", is_flag=True, help=_("Also write one PDF a group, for printing."))
@options.no_pdf_option
@options.force_option
@options.language_option
@options.jobs_option
@click.pass_obj
def issue(
    place: Place,
    ids: tuple[str, ...],
    to_print: bool,
    no_pdf: bool,
    force: bool,
    language: str | None,
    jobs: int | None,
) -> None:
    from grader.course.issuing.sheets import SheetOptions
    from grader.course.operations import issue as operation

    sheets = SheetOptions(language=language, pdf=not no_pdf, to_print=to_print, force=force)
    failures, paths = [], []
    with options.start_run(jobs) as run:
        for id in dict.fromkeys(ids):
            issued = operation.issue(place.course, run, id, sheets)
            warn(*(warning.at(warning.place or id) for warning in issued.warnings))
            done = Message(
                "{id}: students: {count}, new: {new}. Their files and variants.xlsx are in {folder}"
            )
            echo(
                done.with_facts(
                    id=id, count=len(issued.works), new=issued.newcomers, folder=shown(issued.folder)
                )
            )
            failures += issued.written.failures
            paths += issued.written.paths
    warn_of_html(paths)
    echo(
        Message("Next: hand out the sheets and forms; then `{grader} grade {id} FILES-OR-ZIP`.").with_facts(
            id=ids[0]
        )
    )
    finish(failures)


@click.command(
    help=_(
        "Record and mark files, folders or ZIPs; write the feedback.\n\n"
        "By default the files are those in submissions/ID. Stored attempts are marked again too, so run this "
        "after any change of the settings."
    ),
    epilog=examples(
        "grader grade lr2",
        "grader grade lr2 submissions.zip --worksheet grades.csv",
        'grader grade lr2 answers.xlsx --assign answers.xlsx=0042 --at "2026-11-14 18:00"',
    ),
)
@options.id_argument
@click.argument("paths", nargs=-1, type=options.PATH, metavar="[PATH]...")
@click.option(
    "--assign", "pairs", multiple=True, metavar="FILE=STUDENT", help=_("Say whose a file or folder is.")
)
@click.option(
    "--worksheet",
    type=options.PATH,
    metavar="FILE",
    help=_("Moodle's grading worksheet: who sent what, and when."),
)
@click.option("--at", "handed_in", type=options.TIME, help=_('When these files were handed in, or "now".'))
@click.option("--file-times", is_flag=True, help=_("Take each file's date as its time of handing in."))
@options.hints_option
@options.no_pdf_option
@options.force_option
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
    force: bool,
    language: str | None,
    jobs: int | None,
) -> None:
    from grader.course.grading.regrading import Reporting
    from grader.course.operations import grading as operation
    from grader.course.receiving.delivery import Delivery
    from grader.course.receiving.problem_list import problem_message

    course = place.course
    delivery = Delivery(
        paths=paths,
        assigned=[_assigned(pair) for pair in pairs],
        worksheet=read_worksheet(worksheet) if worksheet else None,
        handed_in=handed_in,
        file_times=file_times,
    )
    reporting = Reporting(language=language, hints=hints, force=force)
    with options.start_run(jobs) as run:
        graded = operation.grade(course, run, id, delivery, reporting, pdf=not no_pdf)
    received, grades = graded.received, graded.grades
    _print_grades(course, grades)
    counts = Message("New attempts: {new}. Resent unchanged: {resent}. Reports written: {written}.")
    echo(counts.with_facts(new=received.new_attempts, resent=received.resends, written=grades.written))
    if received.files or grades.summaries:
        next_step = Message(
            "Next: open {overview}; then `{grader} gradebook` or `{grader} moodle return {id} WORKSHEET`."
        )
    else:
        next_step = Message(
            "No files were found. Next: put them in {inbox}, or run `{grader} grade {id} FILES-OR-ZIP`."
        )
    echo(
        next_step.with_facts(id=id, overview=shown(graded.overview), inbox=shown(operation.inbox(course, id)))
    )
    warn_of_html([] if no_pdf else [report.path for report in grades.reports.values()])
    warn(*graded.warnings)
    _warn_of_flags(course, grades)
    phrases = course.phrases(program_language())
    finish([*(problem_message(file, phrases, id) for file in received.problems), *grades.failures])


@click.command(
    help=_("Cards for the oral defence: each student's score and flags, and three questions with answers."),
    epilog=examples("grader defence lr2"),
)
@options.id_argument
@click.option("--lang", "language", type=options.LANGUAGE, help=_("By default the course's language."))
@options.jobs_option
@click.pass_obj
def defence(place: Place, id: str, language: str | None, jobs: int | None) -> None:
    from grader.course.operations.defence import write_defence_cards

    with options.start_run(jobs) as run:
        written = write_defence_cards(place.course, run, id, language)
    for path in written.paths:
        echo(shown(path))
    warn(*written.warnings)
    warn_of_html(written.paths)


def _assigned(pair: str) -> tuple[str, str]:
    name, _equals, student = pair.rpartition("=")
    if not name or not student:
        raise click.BadParameter(
            _("“{text}” is not of the form FILE=STUDENT.", text=pair), param_hint="--assign"
        )
    return name, student


def _print_grades(course: Course, grades: ClassGrades) -> None:
    scores = {student: summary.score for student, summary in grades.summaries.items()}
    rows = [
        (
            work.student.id,
            work.student.name,
            work.number,
            len(work.attempts),
            scores.get(work.student.id),
            _notes(course, grades, work),
        )
        for work in grades.works
    ]
    table(("ID", _("Student"), _("Variant"), _("Attempts"), _("Score"), _("Notes")), rows)
    echo()
    if changed := [work.student for work in grades.works if work.student.id in grades.earlier_scores]:
        echo(Message("Marks that changed:"))
        for one in changed:
            change = _(
                "{name} ({id}): {old} -> {new}",
                name=one.name,
                id=one.id,
                old=grades.earlier_scores[one.id],
                new=scores[one.id],
            )
            echo(f"  {change}")
        echo()


def _notes(course: Course, grades: ClassGrades, work: Work) -> str:
    notes = list(dict.fromkeys(flag.name for flag in grades.open_flags(work)))
    # In English the codes read well enough, and scripts search for them.
    if (language := program_language()) != "en":
        notes = [str(course.phrases(language)(f"instructor.flags.{name}")).lower() for name in notes]
    labels = (
        (work.excused, Message("excused")),
        (not work.has_grade and not work.excused, Message("not handed in")),
        (work.whole_mark, Message("whole mark")),
        (work.student.id in course.left, Message("left the course")),
    )
    return ", ".join([*notes, *(worded(label) for applies, label in labels if applies)])


def _warn_of_flags(course: Course, grades: ClassGrades) -> None:
    from grader.course.grading.overview import class_wording

    flags = [(work.student, flag) for work in grades.works for flag in grades.open_flags(work)]
    if flags:
        wording = class_wording(course, grades, program_language())
        warn(*(flag.message(wording, student.id, student.name) for student, flag in flags[:_FLAGS_LISTED]))
    if (more := len(flags) - _FLAGS_LISTED) > 0:
        warn(
            Plural(
                "The overview lists {count} more flag.", "The overview lists {count} more flags.", count=more
            )
        )
