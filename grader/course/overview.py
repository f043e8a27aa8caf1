"""The class overview: one self-contained HTML page an assignment."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from statistics import fmean, median
from urllib.parse import quote

from grader.course.folder import Course
from grader.course.grading import Standing
from grader.course.outputs import REPORTS
from grader.course.results import Result, StepResult
from grader.course.rows import Arrival, Work
from grader.documents.markup import Text
from grader.documents.numbers import format_points
from grader.documents.pages import environment
from grader.documents.phrases import Phrases, phrases_for
from grader.documents.statuses import SIGNS
from grader.documents.wording import Wording
from grader.files import write_file

_BINS = 10
_COMMONEST = 10


@dataclass(frozen=True)
class _Line:
    work: Work
    result: Result | None
    report: str
    steps: Sequence[StepResult | None]


@dataclass(frozen=True)
class _Difficulty:
    """`earned` is the mean share of the step's points, among those who handed in."""

    key: str
    label: Text
    earned: float


def problem_sentence(arrival: Arrival, say: Phrases, id: str) -> Text:
    # A student chose the name and the instructor may paste it into a shell, so it must be inert there.
    file = arrival.origin if re.fullmatch(r"[\w .,()'/+-]+", arrival.origin) else "…"
    return say(f"instructor.problems.{arrival.problem}", detail=arrival.detail, assignment=id, file=file)


def write_overview(course: Course, standing: Standing, language: str | None = None) -> str:
    """Returns the page's path in the course."""
    say = phrases_for(language or course.settings.language, course.folder)
    # Variants differ in their steps, and the one with the most has all the others'.
    fullest = max(standing.works, key=lambda work: len(_steps(standing.results.get(work.student.id))))
    wording = Wording(fullest.variant(), say)
    labels = {key: wording.label(step.label) for key, step in wording.variant.graph.steps.items()}
    lines = [_line(standing, work, list(labels)) for work in standing.works]
    with course.record() as record:
        problems = [arrival for arrival in record.arrivals(standing.id) if arrival.problem]
    results = list(standing.results.values())
    scores = [result.score for result in results]
    html = (
        environment(course.folder)
        .get_template("overview.html")
        .render(
            say=say,
            points=lambda value: format_points(value, say.language),
            wording=wording,
            settings=course.settings,
            lines=lines,
            labels=labels,
            signs=SIGNS,
            groups=sorted({work.student.group for work in standing.works} - {""}),
            problems=[(arrival, problem_sentence(arrival, say, standing.id)) for arrival in problems],
            mean=fmean(scores) if scores else None,
            median=median(scores) if scores else None,
            bins=list(_bins(results)),
            mistakes=[
                (wording.named("mistakes", name), labels.get(key, key), count)
                for (name, key), count in _mistakes(results)
            ],
            difficulties=sorted(_difficulties(lines, labels), key=lambda step: step.earned),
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


def _bins(results: Sequence[Result]) -> Iterator[tuple[float, float, int]]:
    """Lower bound, upper bound and count; a full score falls in the last."""
    counts = Counter(
        min(int(result.score / result.max_score * _BINS + 1e-9), _BINS - 1) for result in results
    )
    for index in range(_BINS if results else 0):
        width = results[0].max_score / _BINS
        yield index * width, (index + 1) * width, counts[index]


def _mistakes(results: Sequence[Result]) -> list[tuple[tuple[str, str], int]]:
    made = (
        (step.mistake, step.key) for result in results for step in result.steps if step.status != "carried"
    )
    return Counter((name, key) for name, key in made if name).most_common(_COMMONEST)


def _difficulties(lines: Sequence[_Line], labels: dict[str, Text]) -> Iterator[_Difficulty]:
    for column, (key, label) in enumerate(labels.items()):
        steps = [step for line in lines if (step := line.steps[column]) and step.max_points]
        if steps:
            yield _Difficulty(key, label, fmean(step.points / step.max_points for step in steps))
