"""`check`: marking files without a record."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.cli.options import Place, examples
from grader.cli.terminal import finish, say, say_json, shown, table, typeable, warn_of_html
from grader.errors import GraderError

if TYPE_CHECKING:
    from grader.documents.pages.handouts import ReportJob
    from grader.marking.marks import Marks


@click.command(
    epilog=examples(
        "grader check answers.xlsx --pdf reports", "grader check typed.csv --assignment lr2 -v 7 --json"
    )
)
@click.argument("files", nargs=-1, required=True, type=options.PATH, metavar="FILE...")
@click.option("--assignment", "id", type=options.ID, help="Supplies or overrules the file's own.")
@click.option("-v", "--variant", "number", type=click.IntRange(min=1), metavar="N", help="Likewise.")
@click.option("--pdf", "out", type=options.FOLDER, metavar="DIR", help="Write the graded reports here.")
@options.hints_option
@options.json_option
@options.language_option
@options.jobs_option
@click.pass_obj
def check(
    place: Place,
    files: tuple[Path, ...],
    id: str | None,
    number: int | None,
    out: Path | None,
    hints: bool | None,
    as_json: bool,
    language: str | None,
    jobs: int | None,
) -> None:
    """Mark answer files, folders or ZIPs, and record nothing."""
    from grader.checking import Checker, result_of
    from grader.intake.answers.answer_file import open_answers
    from grader.intake.uploads import Refusal, gather

    checker = Checker(place.registry, place.issued, place.policy)
    failures, reports = [], []
    for upload in gather(files):
        try:
            if isinstance(upload, Refusal):
                raise GraderError(f"{upload.place}: {upload.reason}")
            file = open_answers(upload.data, upload.place)
            marks = checker.check(file, upload.place, id, number)
        except GraderError as error:
            failures.append(str(error))
            if as_json:
                say_json({"file": upload.place, "error": str(error)})
            continue
        hidden = (
            place.in_course and place.course.rules(marks.variant.assignment.id).hints
            if hints is None
            else hints
        )
        if as_json:
            say_json({"file": upload.place, **asdict(result_of(marks, file.student, hidden))})
        else:
            _print(place, upload.place, marks, hidden)
        reports += [(upload.parts[-1], file.student or "", marks, hidden)] if out else []
    if out and reports:
        _write_reports(place, reports, out, place.language(language), jobs, as_json)
    finish(failures)


def _print(place: Place, name: str, marks: Marks, hints: bool) -> None:
    from grader.texts.feedback import explain, explain_notice, printed_values
    from grader.texts.phrases import Phrases
    from grader.texts.wording import Wording

    variant = marks.variant
    wording = Wording(variant, Phrases("en", place.folder))
    say(
        f"{name}: {variant.assignment.id}, variant {variant.number}: {marks.score:g} out of {marks.max_score}"
    )
    rows = [
        (
            item.key,
            item.status,
            item.points,
            item.max_points,
            *(typeable(text)[:40] for text in printed_values(wording, item, hints)),
        )
        for item in marks.items
    ]
    table(("Key", "Status", "Points", "Of", "Read", "" if hints else "Right"), rows)
    for item in marks.items:
        for sentence in explain(wording, item, hints):
            say(f"- {item.key}: {sentence}")
    for notice in marks.notices:
        say(f"- {explain_notice(wording, notice)}")
    if marks.other_variant:
        say(f"- These answers fit variant {marks.other_variant} instead: {', '.join(marks.fitting_other)}.")
    say()


def _write_reports(
    place: Place,
    reports: list[tuple[str, str, Marks, bool]],
    out: Path,
    language: str,
    jobs: int | None,
    quiet: bool,
) -> None:
    from grader.documents.pages.handouts import Handout, ReportJob, write_report
    from grader.intake.disk import safe_name
    from grader.texts.phrases import Phrases

    taken: Counter[str] = Counter()
    queue: list[ReportJob] = []
    for name, student, marks, hints in reports:
        stem = safe_name(f"{Path(name).stem}_report")
        taken[stem.casefold()] += 1
        stem += f"_{taken[stem.casefold()]}" * (taken[stem.casefold()] > 1)
        id = marks.variant.assignment.id
        handout = Handout(
            marks.variant,
            out,
            Phrases(language, place.folder),
            place.header(student),
            place.policy(id),
            place.registry.table(id).checklist,
        )
        queue.append(ReportJob(handout, marks, name, stem, hints))
    with options.workers(jobs) as workers:
        paths = list(workers.map(write_report, queue, "writing reports", 0.25))
    warn_of_html(paths)
    for path in paths:
        click.echo(shown(path), err=quiet)
