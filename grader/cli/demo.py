"""`demo`: the whole job on a made-up class."""

from pathlib import Path

import click

from grader.assignments.catalogue import manual_by_id
from grader.cli import options
from grader.cli.options import examples
from grader.cli.terminal import finish, say, shown, table, warn_of_html
from grader.course.location import SETTINGS_FILE
from grader.errors import GraderError
from grader.resources import SHIPPED

_SAMPLES = SHIPPED / "submissions"
_SHOWN = "lr2"


@click.command(epilog=examples("grader demo", "grader demo my-trial --lang en"))
@click.argument("folder", type=options.FOLDER, default="grader-demo", metavar="[DIR]")
@options.language_option
@options.jobs_option
def demo(folder: Path, language: str | None, jobs: int | None) -> None:
    """Issue and grade a made-up class, and say which files to open."""
    from grader.course.course import Course
    from grader.course.gradebook import Gradebook
    from grader.course.grading import Reporting, grade
    from grader.course.issuing import form_paths, issue
    from grader.course.overview import write_overview
    from grader.course.receiving import Delivery, receive
    from grader.texts.phrases import Phrases

    _lay_out(folder)
    course = Course(folder.resolve())
    standings, overviews, failures = {}, {}, []
    with course.locked(), options.workers(jobs) as workers:
        for id in (id for id in manual_by_id() if (_SAMPLES / id).is_dir()):
            failures += issue(course, id, workers, language).failures
            receive(course, id, Delivery([course.folder / "submissions" / id]), workers)
            standings[id] = grade(course, id, workers, Reporting(language))
            failures += standings[id].failures
            overviews[id] = write_overview(course, standings[id], language)
        listing = Gradebook(course, workers).listing(Phrases("en"))
    table(listing.heads, listing.rows)
    finish(failures)
    standing = standings[_SHOWN]
    named = next(
        w for w in standing.works if any(step.mistake for step in standing.results[w.student.id].steps)
    )
    report = course.folder / standing.reports[named.student.id].path
    form = form_paths(course.folder, named)[0]
    with_design = next(iter(standings["coursework"].reports.values()))
    warn_of_html([report])
    say("\nThe students are made up; a dash is work not handed in. Open:")
    say(f"  a task sheet         {shown(form.with_suffix(report.suffix))}")
    say(f"  its answer form      {shown(form)}")
    say(f"  its graded report    {shown(report)}")
    say(f"  a course work        {shown(course.folder / with_design.path)}")
    say(f"  the class overview   {shown(course.folder / overviews[_SHOWN])}")


def _lay_out(folder: Path) -> None:
    from grader.files import write_file

    settings = (_SAMPLES / "settings.toml").read_bytes()
    own = folder / SETTINGS_FILE
    is_demo = own.is_file() and own.read_bytes().splitlines()[:1] == settings.splitlines()[:1]
    if not is_demo and folder.is_dir() and any(folder.iterdir()):
        raise GraderError(f"{folder} is not empty. Name a new folder: `grader demo DIR`.")
    write_file(own, settings)
    write_file(folder / "roster.csv", (_SAMPLES / "roster.csv").read_bytes())
    for path in _SAMPLES.glob("*/*"):
        write_file(folder / "submissions" / path.relative_to(_SAMPLES), path.read_bytes())
