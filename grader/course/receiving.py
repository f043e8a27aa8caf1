"""Taking files in: each becomes an attempt, a resend, an attachment, or a problem for the instructor."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from grader.course.course import Course, digest
from grader.course.outputs import SHEETS
from grader.course.problems import update_problems
from grader.course.record import Record
from grader.course.rows import Arrival, Attempt, Work
from grader.course.senders import Sender, Senders
from grader.course.times import in_zone, now
from grader.errors import GraderError
from grader.intake.answers.answer_file import AnswerFile, NotMarkableError, open_answers
from grader.intake.people.roster import Student
from grader.intake.uploads import Refusal, Upload, gather
from grader.marking.reading import answer_keys, entries_for, read_answers
from grader.moodle.worksheet import Worksheet, is_worksheet
from grader.workers import Workers

_NO_KEYS = (
    "it holds none of this assignment's answer keys. Answers are marked from the XLSX, CSV or JSON form."
)


@dataclass(frozen=True)
class Delivery:
    """Files to take in, and what the instructor knows of who sent them and when."""

    paths: Sequence[Path] = ()
    assigned: Mapping[str, Student] = field(default_factory=dict)
    worksheet: Worksheet | None = None
    handed_in: datetime | None = None
    file_times: bool = False


@dataclass
class Received:
    files: int = 0
    new_attempts: int = 0
    resends: int = 0
    problems: list[Arrival] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Paper:
    """A readable answer file of a known student. Only a few facts are kept, so memory stays flat."""

    arrival: Arrival
    student: Student
    name: str
    answers: str
    blank: bool
    claimed: str | None
    time: tuple[datetime, str] | None
    modified: datetime | None


class _ProblemError(Exception):
    def __init__(self, problem: str, detail: str = "") -> None:
        self.problem, self.detail = problem, detail


def receive(course: Course, id: str, delivery: Delivery, workers: Workers) -> Received:
    works = course.issued_works(id)
    for path in delivery.paths:
        if (course.folder / SHEETS / id).resolve().is_relative_to(path.resolve()):
            raise GraderError(
                f"{path} holds the issued blank forms, which would all be marked 0. Name the students' "
                f"files, or put them in submissions/{id}."
            )
    with course.record() as record:
        desk = _Desk(course, record, id, delivery, {work.student.id: work for work in works})
        for upload in workers.tracked(gather(delivery.paths), None, f"{id}: reading files"):
            desk.take(upload)
        return desk.close()


class _Desk:
    def __init__(
        self, course: Course, record: Record, id: str, delivery: Delivery, works: Mapping[str, Work]
    ) -> None:
        self._course, self._record, self._id, self._delivery, self._works = (
            course,
            record,
            id,
            delivery,
            works,
        )
        self._senders = Senders(course.people, record.participants(id), delivery.worksheet, delivery.assigned)
        self._earlier = {(arrival.origin, arrival.sha256): arrival for arrival in record.arrivals(id)}
        self._keys = answer_keys(next(iter(works.values())).variant())
        self._papers: dict[str, list[_Paper]] = {}
        self._problems: list[Arrival] = []
        self._received = Received()

    def take(self, upload: Upload | Refusal) -> None:
        self._received.files += 1
        found = self._senders.of(upload.parts)
        arrival = Arrival("/".join(upload.parts), "", found.student.id if found.student else None)
        if isinstance(upload, Refusal):
            self._problems.append(replace(arrival, problem="unreadable", detail=upload.reason))
            return
        arrival = replace(arrival, sha256=hashlib.sha256(upload.data).hexdigest())
        if found.student and found.participant:
            self._record.save_participant(self._id, found.participant.id, found.student.id)
        known = self._earlier.get((arrival.origin, arrival.sha256))
        if (
            known
            and known.student
            and known.attempt
            and not (found.by_hand and known.student != arrival.student)
        ):
            if time := self._time(upload, found):
                self._date(known.student, known.attempt, *time)
            return
        try:
            paper = self._read(upload, found, arrival)
        except _ProblemError as error:
            self._set_aside(upload, replace(arrival, problem=error.problem, detail=error.detail))
            return
        if known and known.student and known.attempt:
            self._record.withdraw_attempt(self._id, known.student, known.attempt)
        self._record.keep_file(arrival.sha256, upload.data)
        self._papers.setdefault(paper.student.id, []).append(paper)

    def close(self) -> Received:
        for student, papers in self._papers.items():
            self._record_attempts(self._works[student], papers)
        roots = {path.resolve().name for path in self._delivery.paths}
        self._received.problems = update_problems(
            self._record, self._id, self._problems, roots, self._papers.keys()
        )
        for name in self._senders.unused_assignments:
            self._received.warnings.append(f"--assign: no file or folder is called {name!r}.")
        return self._received

    def _date(self, student: str, attempt: int, time: datetime, source: str) -> None:
        """A file on record came again. Only Moodle's time can show that the student sent it anew."""
        self._record.date_attempt(self._id, student, attempt, time, source)
        work = self._works.get(student)
        if work and source == "moodle" and time > work.attempts_in_order[-1].arrived:
            self._warn_of_going_back(work, {attempt})

    def _set_aside(self, upload: Upload, problem: Arrival) -> None:
        if not is_worksheet(upload.data):
            self._problems.append(problem)
        elif self._delivery.worksheet is None:
            self._received.warnings.append(
                f"{upload.place} is Moodle's grading worksheet. To use it, name it with --worksheet."
            )

    def _read(self, upload: Upload, found: Sender, arrival: Arrival) -> _Paper:
        name = upload.parts[-1]
        try:
            file = open_answers(upload.data, name)
            if file.assignment and file.assignment != self._id:
                raise _ProblemError("other_assignment", file.assignment[:40])
            if not file.mentions(self._keys):
                raise _ProblemError("not_markable", _NO_KEYS)
            student = self._owner(file, found)
            variant = self._works[student.id].variant()
            entries = entries_for(variant, file)
        except GraderError as error:
            problem = "not_markable" if isinstance(error, NotMarkableError) else "unreadable"
            raise _ProblemError(problem, str(error).removeprefix(f"{name}: ")) from None
        answers, _ = read_answers(variant, entries)
        claimed = file.student and student not in self._course.people.find(file.student)
        return _Paper(
            replace(arrival, student=student.id),
            student,
            name,
            digest([answers[key].as_written(step) for key, step in variant.graph.steps.items()]),
            not any(answer.present or answer.faults for answer in answers.values()),
            file.student if claimed else None,
            self._time(upload, found),
            upload.modified and in_zone(upload.modified, self._course.settings.zone),
        )

    def _owner(self, file: AnswerFile, found: Sender) -> Student:
        if not found.named and file.student:
            found = Sender(self._course.people.find(file.student), file.student[:80])
        if len(found.students) > 1:
            raise _ProblemError(
                "namesakes", ", ".join(f"{s.id} ({s.group or s.name})" for s in found.students)
            )
        if found.student is None:
            raise _ProblemError("unknown_sender" if found.named else "no_sender", found.named)
        if found.student.id not in self._works:
            raise _ProblemError("not_issued", found.student.name)
        return found.student

    def _time(self, upload: Upload, found: Sender) -> tuple[datetime, str] | None:
        sources = {
            "flag": self._delivery.handed_in,
            "moodle": self._senders.handed_in(found),
            "file": upload.modified if self._delivery.file_times else None,
        }
        zone = self._course.settings.zone
        return next(((in_zone(moment, zone), source) for source, moment in sources.items() if moment), None)

    def _record_attempts(self, work: Work, papers: list[_Paper]) -> None:
        numbers = {attempt.answers: attempt.number for attempt in work.attempts}
        # A blank twin of the form, sent along with the filled one, must not become the last attempt.
        has_answers = bool(work.attempts) or not all(paper.blank for paper in papers)
        added = []
        for paper in sorted(papers, key=lambda paper: (paper.modified or now(), paper.name)):
            if paper.blank and has_answers and paper.answers not in numbers:
                continue
            time, source = paper.time or (None, None)
            if paper.answers in numbers:
                self._received.resends += 1
            else:
                numbers[paper.answers] = number = max(numbers.values(), default=0) + 1
                attempt = Attempt(
                    number,
                    paper.arrival.sha256,
                    paper.name,
                    paper.answers,
                    paper.claimed,
                    time,
                    source,
                    now(),
                )
                self._record.add_attempt(self._id, work.student.id, attempt)
                added.append(paper.name)
            self._record.save_arrival(self._id, replace(paper.arrival, attempt=numbers[paper.answers]))
        self._received.new_attempts += len(added)
        if len(added) > 1:
            self._received.warnings.append(
                f"{work.student.name} sent different answers in {', '.join(added)}. Each is an "
                "attempt, in that order."
            )
        if not added:
            self._warn_of_going_back(work, {numbers[p.answers] for p in papers if p.answers in numbers})

    def _warn_of_going_back(self, work: Work, resent: set[int]) -> None:
        """Earlier answers sent again are no new attempt, though the student may mean them to count."""
        last = work.attempts_in_order[-1].number
        if resent and last not in resent and self._course.rules(self._id).attempts == "last":
            self._received.warnings.append(
                f"{work.student.name} sent the answers of attempt {max(resent)} again, but attempt {last} "
                'is still the last and counts. To count the better one, set attempts = "best".'
            )
