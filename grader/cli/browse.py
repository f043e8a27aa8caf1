"""Looking at assignments: `list`, `show`, `solve` and `sheet`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grader.assignments.catalogue import MAX_SCORE, manual_by_id
from grader.cli import options
from grader.cli.options import Place, examples
from grader.cli.terminal import say, say_json, shown, table, typeable, warn, warn_of_html

if TYPE_CHECKING:
    from grader.documents.pages.handouts import Handout
    from grader.steps.variant import Variant

student_option = click.option(
    "--student", metavar="STUDENT", help="In a course: the variant as issued to them."
)


@click.command("list", epilog=examples("grader list", "grader list --json"))
@options.json_option
@click.pass_obj
def list_(place: Place, as_json: bool) -> None:
    """The assignments, with their standard variants and points."""
    from grader.assignments.synopsis import synopsis

    found = [synopsis(id, place.folder) for id in manual_by_id()]
    if as_json:
        for one in found:
            say_json(
                {
                    "assignment": one.id,
                    "title": one.title,
                    "variants": one.variants,
                    "max_score": MAX_SCORE,
                    "instructor_points": one.instructor_points,
                }
            )
        return
    rows = [
        (one.id, one.variants, f"{MAX_SCORE}+{one.instructor_points:g}".removesuffix("+0"), one.title)
        for one in found
    ]
    table(("ID", "Variants", "Points", "Title"), rows)
    say(
        f"\n{len(found)} assignments, {sum(one.variants for one in found)} standard variants. Next: "
        "grader show ID -v 1"
    )


@click.command(epilog=examples("grader show lr2 -v 7", "grader show coursework -v 1-40 --json"))
@options.id_argument
@options.variants_option
@student_option
@options.json_option
@click.pass_obj
def show(place: Place, id: str, numbers: list[int] | None, student: str | None, as_json: bool) -> None:
    """A variant's data. Numbers past the standard ones are generated."""
    for variant in _chosen(place, id, numbers, student):
        if as_json:
            facts = {"given": variant.stored, "stand_ins": variant.stand_ins, "generated": variant.generated}
            say_json({"assignment": id, "variant": variant.number, **facts})
        else:
            _print_values(place, variant, variant.given, digits=12)


@click.command(epilog=examples("grader solve lr2 -v 7", "grader solve lr2 -v 1-25 --pdf solutions --lang en"))
@options.id_argument
@options.variants_option
@student_option
@click.option("--pdf", "out", type=options.FOLDER, metavar="DIR", help="Write the worked solutions here.")
@options.json_option
@options.language_option
@options.jobs_option
@click.pass_obj
def solve(
    place: Place,
    id: str,
    numbers: list[int] | None,
    student: str | None,
    out: Path | None,
    as_json: bool,
    language: str | None,
    jobs: int | None,
) -> None:
    """The answer key; as PDF, the worked solution."""
    variants = _chosen(place, id, numbers, student)
    for variant in variants:
        if as_json:
            say_json({"assignment": id, "variant": variant.number, "answers": variant.answers})
        elif out is None:
            _print_values(place, variant, variant.key, digits=6)
    if out:
        from grader.documents.pages.handouts import write_solution

        for path in _write(place, write_solution, variants, out, language, jobs):
            click.echo(shown(path), err=as_json)


@click.command(
    epilog=examples("grader sheet lr2 -v 7 --out sheets", "grader sheet pr6 --out sheets --lang en")
)
@options.id_argument
@options.variants_option
@click.option("--out", type=options.FOLDER, required=True, metavar="DIR", help="Where to write them.")
@options.language_option
@options.jobs_option
@click.pass_obj
def sheet(
    place: Place, id: str, numbers: list[int] | None, out: Path, language: str | None, jobs: int | None
) -> None:
    """Task sheets and blank answer forms, with no student's name."""
    from grader.documents.pages.handouts import write_sheet

    for path in _write(place, write_sheet, _chosen(place, id, numbers, None), out, language, jobs):
        say(f"{shown(path)}, with its forms as .xlsx, .csv and .json")
    say("Next: fill in a form, and mark it with `grader check FILE`.")


def _chosen(place: Place, id: str, numbers: list[int] | None, student: str | None) -> list[Variant]:
    if student and numbers:
        raise click.UsageError("Give --student or -v, not both.")
    if student:
        return [place.course.work(id, place.course.student(student)).variant()]
    variants = place.variants(id, numbers)
    current = {variant.number: variant.fingerprint for variant in variants}
    for number in sorted(
        {v.number for v in place.issued(id) if current.get(v.number, v.fingerprint) != v.fingerprint}
    ):
        warn(
            f"Variant {number} was issued with other data than it has now. `--student` shows the "
            "data as issued."
        )
    return variants


def _write(
    place: Place,
    write: Callable[[Handout], Path],
    variants: list[Variant],
    out: Path,
    language: str | None,
    jobs: int | None,
) -> list[Path]:
    from grader.documents.pages.handouts import Handout
    from grader.texts.phrases import Phrases

    id = variants[0].assignment.id
    shared = (
        Phrases(place.language(language), place.folder),
        place.header(),
        place.policy(id),
        place.registry.table(id).checklist,
    )
    with options.workers(jobs) as workers:
        paths = list(
            workers.map(
                write, [Handout(variant, out, *shared) for variant in variants], f"{id}: writing", 0.4
            )
        )
    warn_of_html(paths)
    return paths


def _print_values(place: Place, variant: Variant, values: Mapping[str, Any], digits: int) -> None:
    from grader.texts.phrases import Phrases
    from grader.texts.wording import Wording

    wording = Wording(variant, Phrases("en", place.folder))
    say(f"{variant.assignment.id}, variant {variant.number}{' (generated)' * variant.generated}")
    width = max(map(len, values))
    for key, value in values.items():
        kind = variant.graph.nodes[key].kind
        unit = "" if value is None else wording.unit(kind)
        line = f"  {key:{width}}  {wording.value(kind, value, digits)} {unit}".rstrip()
        say(typeable(line) + " (a stand-in)" * (key in variant.stand_ins))
    say()
