"""Taking from Moodle what is new: students' deadlines, and their submissions."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from grader.course.course import Course
from grader.course.operations.moodle.link import Link
from grader.course.receiving.delivery import Delivery, Parcel, Time
from grader.course.receiving.participants import take_due
from grader.course.receiving.receiver import receive
from grader.course.record.work import Work
from grader.course.stamps import digest
from grader.course.times import now
from grader.intake.disk import TOO_LARGE
from grader.intake.limits import MAX_FILE_BYTES
from grader.intake.uploads import Refusal, Upload, opened
from grader.messages import Message
from grader.moodle.service.refusals import RefusedError
from grader.moodle.service.replies import Activity, RemoteFile, Submission, User
from grader.moodle.service.web_service import WebService
from grader.moodle.submission_status import SubmissionStatus
from grader.run import Run

# What is fetched is recorded in batches, so that a lost connection costs little.
_STUDENTS_A_BATCH = 20
_BYTES_A_BATCH = 2 * MAX_FILE_BYTES
_NO_DEADLINE = "none"


@dataclass
class Collected:
    """`waiting` are the students whose latest submission in Moodle is not on record here."""

    submissions: int = 0
    new_attempts: int = 0
    waiting: set[str] = field(default_factory=set)
    warnings: list[Message] = field(default_factory=list)
    failures: list[Message] = field(default_factory=list)


class Collector:
    """`users` and `submissions` are by student."""

    def __init__(
        self,
        service: WebService,
        link: Link,
        id: str,
        activity: Activity,
        users: Mapping[str, User],
    ) -> None:
        self._service = service
        self._link = link
        self._id = id
        self._activity = activity
        self._users = users
        listed = service.submissions(activity)
        self.submissions = {student: listed[user.id] for student, user in users.items() if user.id in listed}
        self.collected = Collected()

    def take_deadlines(self, course: Course, run: Run) -> None:
        """The date that Moodle shows a student counts where it is later than the course's."""
        common, usual = course.common_deadline(self._id), self._activity.due
        if common is None:
            if usual:
                self.collected.warnings.append(_no_deadline_here(course.local(usual)))
            return
        if usual and abs((usual - common).total_seconds()) >= 60:
            self.collected.warnings.append(_deadlines_differ(course.local(usual), course.local(common)))
        works = [work for work in course.works(self._id) if work.student.id in self._users]
        extensions, overrides = self._service.extensions(self._activity), self._overrides(course, run, works)
        with course.record() as record:
            for work in works:
                student = work.student.id
                dates = [extensions.get(self._users[student].id), self._own_date(student, overrides)]
                due = max(
                    (date for date in dates if date and (date - common).total_seconds() >= 60), default=None
                )
                submission = self.submissions.get(student)
                take_due(record, work, due, submission is not None and submission.status.has_work)

    def take_submissions(self, course: Course, run: Run) -> None:
        note = self._link.note_name("taken", self._id)
        with course.record() as record:
            taken = record.moodle.by_student(note, self._id)
        self.collected.waiting = {
            student
            for student, submission in self.submissions.items()
            if submission.status.has_work and taken.get(student) != _stamp(submission)
        }
        new = [work for work in course.works(self._id) if self._is_due(course, work)]
        for batch in self._batches(run, new):
            parcels = (parcel for work, files in batch for parcel in self._parcels(work, files))
            received = receive(course, run, self._id, Delivery(parcels=parcels))
            with course.record() as record:
                for work, _ in batch:
                    record.moodle.save(
                        note, _stamp(self.submissions[work.student.id]), self._id, work.student.id
                    )
                    self.collected.waiting.remove(work.student.id)
            self.collected.submissions += len(batch)
            self.collected.new_attempts += received.new_attempts
            self.collected.warnings += received.warnings

    def _overrides(self, course: Course, run: Run, works: list[Work]) -> dict[str, str | None]:
        """Moodle works each one out slowly, so it is asked once, and then only about those who seem late."""
        note = self._link.note_name("override", self._id)
        with course.record() as record:
            known = record.moodle.by_student(note, self._id)
        asked = [w.student.id for w in works if w.student.id not in known or self._seems_late(course, w)]
        with suppress(RefusedError):
            found = self._service.due_dates(self._activity, [self._users[student].id for student in asked])
            doing = Message("{assignment}: asking for due dates", assignment=self._id)
            dates = {own.user: own.due for own in run.tracked(found, len(asked), doing)}
            with course.record() as record:
                for student in asked:
                    date = dates.get(self._users[student].id, self._activity.due)
                    override = (
                        None if date == self._activity.due else date.isoformat() if date else _NO_DEADLINE
                    )
                    if student not in known or known[student] != override:
                        known[student] = override
                        record.moodle.save(note, override, self._id, student)
            return known
        self.collected.warnings.append(
            Message(
                "This Moodle does not tell of due dates overridden for a group or a student. Extend them "
                "here."
            )
        )
        return known

    def _own_date(self, student: str, overrides: Mapping[str, str | None]) -> datetime | None:
        override = overrides.get(student)
        if override == _NO_DEADLINE:
            # Whenever such a student hands in, it is in time.
            return self.submissions[student].time if student in self.submissions else None
        return datetime.fromisoformat(override) if override else self._activity.due

    def _seems_late(self, course: Course, work: Work) -> bool:
        submission, deadline = self.submissions.get(work.student.id), course.deadline(work)
        return bool(submission and deadline and submission.status.has_work and submission.time > deadline)

    def _is_due(self, course: Course, work: Work) -> bool:
        """A draft is left to its author until the deadline. After that, they may have forgotten to submit."""
        if work.student.id not in self.collected.waiting:
            return False
        deadline = course.deadline(work) or self._activity.due
        is_draft = self.submissions[work.student.id].status is SubmissionStatus.DRAFT
        return not is_draft or (deadline is not None and now() > deadline)

    def _batches(self, run: Run, works: list[Work]) -> Iterator[list[tuple[Work, list[Upload | Refusal]]]]:
        batch, size = [], 0
        doing = Message("{assignment}: fetching submissions", assignment=self._id)
        for work in run.tracked(works, len(works), doing):
            files = self.submissions[work.student.id].files
            try:
                batch.append((work, [self._fetched(work, file) for file in files]))
            except RefusedError as error:
                self.collected.failures.append(error.message.at(work.student.name))
            if not files:
                self.collected.warnings.append(
                    Message("The submission holds no file.", place=work.student.name)
                )
            size += sum(file.size for file in files)
            if len(batch) >= _STUDENTS_A_BATCH or size > _BYTES_A_BATCH:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch

    def _fetched(self, work: Work, file: RemoteFile) -> Upload | Refusal:
        sender = f"{work.student.name} ({self._users[work.student.id].id})"
        parts = ("Moodle", sender, *filter(None, file.folder.split("/")), file.name)
        if file.size > MAX_FILE_BYTES:
            return Refusal(parts, "/".join(parts), TOO_LARGE)
        return Upload(parts, "/".join(parts), self._service.download(file), file.modified)

    def _parcels(self, work: Work, files: list[Upload | Refusal]) -> Iterator[Parcel]:
        submission = self.submissions[work.student.id]
        for file in files:
            for upload in opened(file) if isinstance(file, Upload) else [file]:
                yield Parcel(
                    upload=upload,
                    student=work.student,
                    time=Time(submission.time, "moodle"),
                    draft=submission.status is SubmissionStatus.DRAFT,
                )


def _stamp(submission: Submission) -> str:
    files = [(file.folder, file.name, file.size, str(file.modified)) for file in submission.files]
    return digest(submission.attempt, submission.status.value, submission.seconds, sorted(files))


def _no_deadline_here(due: datetime) -> Message:
    return Message(
        "The due date in Moodle is {due}, but no deadline is set here, so nobody counts as late.", due=due
    )


def _deadlines_differ(due: datetime, deadline: datetime) -> Message:
    return Message(
        "The due date in Moodle is {due}, and the deadline here is {deadline}. The later one counts.",
        due=due,
        deadline=deadline,
    )
