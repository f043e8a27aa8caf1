"""A grading run: every result and report that is out of date is made again, and no other."""

import json
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from grader.course.assessment import Assessor
from grader.course.course import Course, digest
from grader.course.outputs import REPORTS, is_current, remove_superseded, write_page
from grader.course.results import Result, with_shared_values_flagged
from grader.course.rows import Output, Work
from grader.course.times import now
from grader.errors import GraderError
from grader.workers import Workers


@dataclass(frozen=True)
class Reporting:
    """How reports are written. What is None follows the student and the course or, with `as_before`,
    the report that is there: an export must not turn hints into full solutions."""

    language: str | None = None
    hints: bool | None = None
    as_before: bool = False


@dataclass
class Standing:
    """An assignment's results by student id. `changes` holds the earlier score of those that changed;
    `unveiled` counts the reports with hints that full ones replaced."""

    id: str
    works: list[Work]
    results: dict[str, Result] = field(default_factory=dict)
    reports: dict[str, Output] = field(default_factory=dict)
    changes: dict[str, float] = field(default_factory=dict)
    rendered: int = 0
    unveiled: int = 0
    failures: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Job:
    """`run` tells a worker's cached assessor from that of an earlier run; `language` is set for a report."""

    folder: Path
    run: str
    work: Work
    inputs: str
    language: str | None = None
    hints: bool = False
    earlier: Output | None = None

    @property
    def report_inputs(self) -> str:
        return digest(self.inputs, self.language, self.hints)


def grade(
    course: Course, id: str, workers: Workers, reporting: Reporting | None, save: bool = True
) -> Standing:
    """With no `reporting` only the marks are made. Without `save`, the record is left as it is."""
    standing = Standing(id, course.issued_works(id))
    with course.record() as record:
        stored, standing.reports = record.results(id), record.outputs(id, REPORTS)
        # Whether a paper fits another variant depends on which variants are out.
        issued = digest(sorted(record.fingerprints(id)))
    jobs = []
    for job in _jobs(course, standing, reporting, issued):
        inputs, summary = stored.get(job.work.student.id, ("", ""))
        if inputs == job.inputs:
            standing.results[job.work.student.id] = Result.from_json(summary)
        if inputs != job.inputs or (
            job.language and not is_current(course.folder, job.earlier, job.report_inputs)
        ):
            jobs.append(job)
    outcomes = workers.map(_run, jobs, f"{id}: marking", 0.25 if reporting else 0.015)
    with course.record() as record:
        for job, (result, report) in zip(jobs, outcomes, strict=True):
            student = job.work.student.id
            if isinstance(report, GraderError):
                standing.failures.append(str(report))
            elif report:
                standing.rendered += job.earlier is None or job.earlier.content != report.content
                remove_superseded(course.folder, job.earlier, report)
                standing.reports[student] = report
                record.save_output(id, student, REPORTS, report)
                if not job.hints:
                    standing.unveiled += bool(job.earlier and job.earlier.hints)
                    record.reveal(id, student, now())
            if result:
                standing.results[student] = result
                if student in stored and (earlier := json.loads(stored[student][1])["score"]) != result.score:
                    standing.changes[student] = earlier
                if save:
                    record.save_result(id, student, job.inputs, result.to_json())
            record.commit()
    names = {work.student.id: work.student.name for work in standing.works}
    standing.results = with_shared_values_flagged(standing.results, names)
    return standing


def _jobs(course: Course, standing: Standing, reporting: Reporting | None, issued: str) -> list[_Job]:
    run, jobs = digest(now()), []
    rules = course.rules(standing.id)
    for work in standing.works:
        earlier = standing.reports.get(work.student.id)
        if work.attempts:
            language, hints = course.language(work.student), rules.hints
            if reporting and reporting.as_before and earlier:
                language, hints = earlier.language, bool(earlier.hints)
            if reporting:
                language, hints = (
                    reporting.language or language,
                    hints if reporting.hints is None else reporting.hints,
                )
            inputs = course.inputs(work, issued)
            jobs.append(
                _Job(course.folder, run, work, inputs, language if reporting else None, hints, earlier)
            )
        elif earlier and reporting:
            remove_superseded(course.folder, standing.reports.pop(work.student.id), None)
    return jobs


@lru_cache(maxsize=1)
def _assessor(folder: Path, id: str, run: str) -> Assessor:
    return Assessor(Course(folder), id)


def _run(job: _Job) -> tuple[Result | None, Output | GraderError | None]:
    """One student's failure, such as a report that is open in a viewer, costs nobody else."""
    assessor, result = _assessor(job.folder, job.work.assignment, job.run), None
    try:
        assessment = assessor.assess(job.work)
        result = assessor.result(assessment)
        if job.language is None:
            return result, None
        page = assessor.report(assessment, job.language, job.hints)
        output = write_page(job.folder, REPORTS, job.work, page, job.report_inputs, job.earlier)
        return result, replace(output, hints=job.hints)
    except GraderError as error:
        return result, error
