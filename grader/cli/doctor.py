"""`doctor`: what is wrong, and how to mend it."""

from __future__ import annotations

import click

from grader.cli import options
from grader.cli.options import Place, examples
from grader.cli.terminal import finish, say, shown
from grader.errors import GraderError
from grader.resources import SHIPPED


@click.command(epilog=examples("grader doctor", "grader doctor --copy-table coursework"))
@click.option(
    "--copy-table", "id", type=options.ID, help="First copy this variant table into the course, to edit."
)
@click.pass_obj
def doctor(place: Place, id: str | None) -> None:
    """Check the PDF libraries and a course's own files."""
    from grader.course.health import examine
    from grader.documents.pdf.printing import PDF_REMEDY, has_fast_subsetting, pdf_available

    if id:
        _copy_table(place, id)
    faults = []
    if not pdf_available():
        faults.append(f"The PDF libraries are missing: marking works, but documents are HTML.\n{PDF_REMEDY}")
    elif has_fast_subsetting():
        say("ok       PDF libraries")
    else:
        say(f"warning  HarfBuzz-Subset is missing, so PDFs take several times longer.\n{PDF_REMEDY}")
    if not place.in_course:
        say("No course here. Next: `grader demo`, or `grader init DIR --roster FILE`.")
    for finding in examine(place.folder or place.course.folder) if place.in_course else ():
        say(f"{'FAULT' if finding.fault else 'warning' if finding.warnings else 'ok':9}{finding.subject}")
        for warning in finding.warnings:
            say(f"         {warning}")
        faults += [finding.fault] if finding.fault and finding.fault not in faults else []
    finish(faults)


def _copy_table(place: Place, id: str) -> None:
    from grader.files import write_file

    target = place.course.folder / "variants" / f"{id}.toml"
    if target.exists():
        raise GraderError(f"{shown(target)} exists already. Edit it, or delete it to get a fresh copy.")
    write_file(target, (SHIPPED / "variants" / target.name).read_bytes())
    say(f"Wrote {shown(target)}. Edit it in a text editor, then run `grader doctor` again.")
