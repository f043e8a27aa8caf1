"""One student's grade, recomputed from their stored files and the course's present settings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import TypeVar

from grader.course.course import Course
from grader.course.results import Flag, Result, StepResult, flag
from grader.course.rows import Attempt, Work
from grader.course.times import format_time
from grader.documents.pages.page import Page
from grader.documents.pages.report import Receipt, report_page
from grader.intake.answers.answer_file import open_answers
from grader.marking.grade import Grade, Override
from grader.marking.marks import OTHER_DATA, Marks
from grader.marking.other_variant import VariantIndex, mark_among
from grader.marking.reading import entries_for
from grader.marking.shared_values import unexplained_values
from grader.messages import LANGUAGES
from grader.steps.variant import Variant
from grader.texts.feedback import explain_fault, explain_notice
from grader.texts.markup import Text
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording

T = TypeVar("T")
_KEYS_QUOTED = 6


@dataclass(frozen=True)
class Assessment:
    work: Work
    attempt: Attempt
    grade: Grade


class Assessor:
    """Marks the work of one assignment. The index of other variants is shared by all its papers."""

    def __init__(self, course: Course, id: str) -> None:
        self._course = course
        self._rules = course.rules(id)
        self._table = course.registry.table(id)
        self._index = VariantIndex(lambda: [*course.issued_variants(id), *course.registry.standard(id)])

    def assess(self, work: Work) -> Assessment:
        """The attempt that counts, of a student who has at least one."""
        variant = work.variant()
        marked: dict[int, Marks] = {}

        def marks_of(number: int | None) -> Marks | None:
            attempt = next((attempt for attempt in work.attempts if attempt.number == number), None)
            if attempt and attempt.number not in marked:
                marked[attempt.number] = self._mark(variant, attempt)
            return marked[attempt.number] if attempt else None

        rivals = work.attempts_in_order if self._rules.attempts == "best" else work.attempts_in_order[-1:]
        graded = [Assessment(work, attempt, self._grade(work, attempt, marks_of)) for attempt in rivals]
        return max(graded, key=lambda assessment: assessment.grade.score)

    def result(self, assessment: Assessment) -> Result:
        grade = assessment.grade
        steps = [
            StepResult(
                item.key,
                item.status,
                grade.points(item),
                item.max_points,
                item.mistake,
                item.key in grade.overrides,
            )
            for item in grade.marks.items
        ]
        flags, wrong_values = list(self._flags(assessment)), list(unexplained_values(grade.marks))
        return Result(
            grade.score,
            grade.max_score,
            assessment.attempt.number,
            bool(grade.pending),
            steps,
            flags,
            wrong_values,
        )

    def report(self, assessment: Assessment, language: str, hints: bool) -> Page:
        attempt, grade = assessment.attempt, assessment.grade
        handed_in = format_time(attempt.handed_in, self._course.settings.zone, language)
        receipt = Receipt(attempt.name, attempt.number, handed_in, attempt.time_source)
        header = self._course.header(assessment.work, language)
        return report_page(self._wording(grade.marks, language), grade, header, receipt, hints)

    def _mark(self, variant: Variant, attempt: Attempt) -> Marks:
        with self._course.record() as record:
            file = open_answers(record.file(attempt.file), attempt.name)
        return mark_among(variant, entries_for(variant, file), self._index, self._rules.policy)

    def _grade(self, work: Work, attempt: Attempt, marks_of: Callable[[int | None], Marks | None]) -> Grade:
        marks = marks_of(attempt.number)
        assert marks is not None
        overrides = {}
        for stored in work.overrides:
            if stored.key in self._table.checklist:
                overrides[stored.key] = Override(
                    min(stored.points, self._table.checklist[stored.key]), stored.reason
                )
            # The instructor judged one answer; their mark stays with it while the answer is the same.
            elif (seen := marks_of(stored.attempt)) and seen[stored.key].written == marks[stored.key].written:
                overrides[stored.key] = Override(
                    min(stored.points, marks[stored.key].max_points), stored.reason
                )
        percent = min(
            self._days_late(work, attempt) * self._rules.late_percent_a_day, self._rules.late_percent_at_most
        )
        return Grade(marks, overrides, self._table.checklist, self._table.bands, percent / 100)

    def _days_late(self, work: Work, attempt: Attempt) -> int:
        deadline = self._course.deadline(work)
        if deadline is None or attempt.handed_in is None:
            return 0
        # A deadline of 23:59 includes the whole of that minute.
        overdue = attempt.handed_in.replace(second=0, microsecond=0) - deadline
        return max(0, math.ceil(overdue / timedelta(days=1)))

    def _flags(self, assessment: Assessment) -> Iterator[Flag]:
        work, attempt, marks = assessment.work, assessment.attempt, assessment.grade.marks
        if marks.other_variant:
            keys = ", ".join(marks.fitting_other[:_KEYS_QUOTED])
            facts = {"variant": marks.other_variant, "own": work.number, "count": len(marks.fitting_other)}
            yield flag("other_variant", facts | {"keys": keys})
        if attempt.claimed_student:
            yield flag("id_conflict", {"file": attempt.name, "claimed": attempt.claimed_student[:80]})
        if work.revealed_at and (after := [a for a in work.attempts if a.arrived > work.revealed_at]):
            yield flag(
                "after_reveal",
                {"attempts": ", ".join(str(a.number) for a in after), "counted": attempt.number},
            )
        if days := self._days_late(work, attempt):
            yield flag("late", {"days": days, "points": f"{assessment.grade.deduction:g}"})
        for stored in work.overrides:
            if stored.key not in assessment.grade.overrides:
                yield flag("stale_override", {"key": stored.key})
        for item in marks.items:
            for fault in item.answer.faults[:1]:
                yield self._worded("unreadable", marks, explain_fault, fault, f"{item.key}: ")
        for notice in marks.notices[:_KEYS_QUOTED]:
            yield self._worded(
                OTHER_DATA if notice.cause == OTHER_DATA else "file_notice", marks, explain_notice, notice
            )

    def _worded(
        self, name: str, marks: Marks, explain: Callable[[Wording, T], Text], subject: T, lead: str = ""
    ) -> Flag:
        return Flag(
            name, {lang: lead + str(explain(self._wording(marks, lang), subject)) for lang in LANGUAGES}
        )

    def _wording(self, marks: Marks, language: str) -> Wording:
        return Wording(marks.variant, Phrases(language, self._course.folder))
