"""Turning one run's answer files into attempts, and dating those that are on record."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import PurePosixPath

from grader.course.receiving.delivery import Received
from grader.course.receiving.incoming import Answers, Incoming
from grader.course.record.record import Record
from grader.course.record.work import Attempt, Work
from grader.messages import Message, Remedy


class AttemptBook:
    """All that one run adds is recorded at the same moment, `at`."""

    def __init__(self, record: Record, at: datetime, received: Received) -> None:
        self._record, self._at, self._received = record, at, received

    def add(self, work: Work, files: Sequence[tuple[Incoming, Answers]]) -> list[int]:
        """Returns the numbers of the new attempts."""
        known = {attempt.answers: attempt for attempt in work.all_attempts}
        # A blank twin of the form, sent along with the filled one, must not become the last attempt.
        has_answers = bool(work.attempts) or not all(answers.blank for _, answers in files)
        added: list[Attempt] = []
        resent: list[tuple[Incoming, Attempt]] = []
        for file, answers in sorted(files, key=lambda pair: self._order(pair[0])):
            if answers.digest in known:
                self._received.resends += 1
                resent.append((file, known[answers.digest]))
            elif answers.blank and has_answers:
                continue
            else:
                number = max((attempt.number for attempt in (*work.all_attempts, *added)), default=0) + 1
                known[answers.digest] = self._attempt(number, file, answers)
                added.append(known[answers.digest])
                self._record.add_attempt(work, added[-1])
            self._record.arrivals.save(
                work.assignment, replace(file.arrival, attempt=known[answers.digest].number)
            )
        self._received.new_attempts += len(added)
        if not added:
            self._note_resends(work, resent)
        return [attempt.number for attempt in added]

    def meet_again(self, work: Work, file: Incoming, attempt: Attempt, only_file: bool) -> None:
        """A file on record was read again. `only_file` is false if the run has new attempts from others."""
        time, source = file.arrival.handed_in, file.arrival.time_source
        if attempt.draft and source == "moodle" and not file.draft:
            self._record.amend_attempt(work, attempt.number, draft=False)
        # A time given for one latecomer's file is not that of the others in the folder.
        if time is None or (source == "flag" and not (file.named or only_file)):
            return
        if attempt.handed_in is None and time <= attempt.recorded_at:
            self._record.amend_attempt(work, attempt.number, handed_in=time, time_source=source)
        elif source == "flag" and time != attempt.handed_in:
            self._received.warnings.append(_time_not_applied(work, attempt))
        # Only Moodle's time can show that the student sent the very same file anew.
        elif source == "moodle" and not attempt.withdrawn and time > work.attempts_in_order[-1].arrived:
            self._note_going_back(work, attempt, time)

    def _note_resends(self, work: Work, resent: Sequence[tuple[Incoming, Attempt]]) -> None:
        last = work.attempts_in_order[-1] if work.attempts else None
        for file, attempt in resent:
            if attempt.withdrawn and file.by_hand:
                self._record.amend_attempt(work, attempt.number, withdrawn=False)
            elif attempt.withdrawn:
                self._received.warnings.append(
                    Message(
                        "{name} sent the answers of attempt {number} again. It was withdrawn, and stays so.",
                        name=work.student.name,
                        number=attempt.number,
                        assignment=work.assignment,
                        student=work.student.id,
                        remedy=Remedy.CHOOSE_ATTEMPT,
                    )
                )
            elif all(other is not last for _, other in resent):
                self._note_going_back(work, attempt, file.arrival.handed_in or self._at)

    def _note_going_back(self, work: Work, attempt: Attempt, at: datetime) -> None:
        """Earlier answers sent again are no new attempt, though the student may mean them to count."""
        if attempt is not work.attempts_in_order[-1]:
            self._record.amend_attempt(work, attempt.number, resent_at=at)

    def _attempt(self, number: int, file: Incoming, answers: Answers) -> Attempt:
        arrival = file.arrival
        return Attempt(
            number=number,
            variant=answers.variant,
            file=arrival.sha256,
            name=arrival.name,
            answers=answers.digest,
            claimed_student=answers.claimed,
            handed_in=arrival.handed_in and min(arrival.handed_in, self._at),
            time_source=arrival.time_source,
            recorded_at=self._at,
            draft=file.draft,
        )

    def _order(self, file: Incoming) -> tuple[object, ...]:
        """The likeliest order of writing. In one ZIP all dates may be equal, and then `X (1)` follows `X`."""
        name = str(PurePosixPath(file.arrival.origin).with_suffix("")).casefold()
        natural = re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)
        return file.arrival.handed_in or self._at, file.modified or self._at, natural


def _time_not_applied(work: Work, attempt: Attempt) -> Message:
    if attempt.handed_in:
        message = Message(
            "Attempt {number} of {name} has a time of handing in already, so the one given was not applied.",
            remedy=Remedy.CORRECT_TIME,
        )
    else:
        message = Message(
            "Attempt {number} of {name} was recorded before the time given, so that time was not applied."
        )
    return message.with_facts(
        number=attempt.number, name=work.student.name, assignment=work.assignment, student=work.student.id
    )
