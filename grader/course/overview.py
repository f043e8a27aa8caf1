"""The class overview: one self-contained HTML page an assignment."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from urllib.parse import quote

from grader.course.course import Course
from grader.course.grading import Standing
from grader.course.outputs import REPORTS
from grader.course.results import Result, StepResult
from grader.course.rows import Arrival, Work
from grader.course.statistics import Statistics
from grader.documents.pages.page import _environment
from grader.documents.statuses import SIGNS
from grader.files import write_file
from grader.texts.markup import Text
from grader.texts.number_format import format_points
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording


@dataclass(frozen=True)
class _Line:
    work: Work
    result: Result | None
    report: str
    steps: Sequence[StepResult | None]


def problem_sentence(arrival: Arrival, say: Phrases, id: str) -> Text:
    # A student chose the name and the instructor may paste it into a shell, so it must be inert there.
    file = arrival.origin if re.fullmatch(r"[\w .,()'/+-]+", arrival.origin) else "…"
    return say(f"instructor.problems.{arrival.problem}", detail=arrival.detail, assignment=id, file=file)


def write_overview(course: Course, standing: Standing, language: str | None = None) -> str:
    """Returns the page's path in the course."""
    say = Phrases(language or course.settings.language, course.folder)
    # Variants differ in their steps, and the one with the most has all the others'.
    fullest = max(standing.works, key=lambda work: len(_steps(standing.results.get(work.student.id))))
    wording = Wording(fullest.variant(), say)
    labels = {key: wording.label(step.label) for key, step in wording.variant.graph.steps.items()}
    lines = [_line(standing, work, list(labels)) for work in standing.works]
    with course.record() as record:
        problems = [arrival for arrival in record.arrivals(standing.id) if arrival.problem]
    html = (
        _environment(say)
        .get_template("overview.html")
        .render(
            say=say,
            points=lambda value: format_points(value, say.language),
            wording=wording,
            settings=course.settings,
            lines=lines,
            labels=labels,
            signs=SIGNS,
            statistics=_statistics(lines),
            problems=[(arrival, problem_sentence(arrival, say, standing.id)) for arrival in problems],
        )
    )
    path = f"{REPORTS}/{standing.id}/overview.html"
    write_file(course.folder / path, html.encode("utf-8"))
    return path


def _steps(result: Result | None) -> dict[str, StepResult]:
    return {step.key: step for step in result.steps} if result else {}


def _line(standing: Standing, work: Work, keys: list[str]) -> _Line:
    result, report = standing.results.get(work.student.id), standing.reports.get(work.student.id)
    link = quote(PurePosixPath(report.path).name) if report and result else ""
    return _Line(work, result, link, list(map(_steps(result).get, keys)))


def _statistics(lines: Sequence[_Line]) -> dict[str, Statistics]:
    """The whole class under "", then each group if there are several."""
    groups: dict[str, list[_Line]] = {}
    for line in sorted(lines, key=lambda line: line.work.student.group):
        groups.setdefault(line.work.student.group, []).append(line)
    shown = {"": lines} | {name: own for name, own in groups.items() if name and len(groups) > 1}
    return {
        name: Statistics(len(own), [line.result for line in own if line.result])
        for name, own in shown.items()
    }
