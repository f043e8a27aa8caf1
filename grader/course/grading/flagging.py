"""What the instructor should know about one paper."""

from collections.abc import Iterator
from dataclasses import asdict

from grader.course.grading.flag import Flag
from grader.course.grading.paper import Paper
from grader.course.record.work import Attempt, Work
from grader.marking.marks import OTHER_DATA

_MOST_QUOTED = 6
_LONGEST_NAME = 80


def flags_of(paper: Paper, last_counts: bool) -> list[Flag]:
    """`last_counts` is false where the best attempt does, so that their order does not matter."""
    doubts = _doubts(paper.work, paper.attempt) if last_counts or paper.work.chosen_attempt else ()
    return [*_of_the_attempt(paper), *doubts, *_of_the_file(paper)]


def _of_the_attempt(paper: Paper) -> Iterator[Flag]:
    work, attempt, marks = paper.work, paper.attempt, paper.grade.marks
    if marks.other_variant:
        keys = list(marks.fitting_other)
        facts = {"variant": marks.other_variant, "own": attempt.variant.number, "count": len(keys)}
        yield Flag("other_variant", {**facts, "keys": keys[:_MOST_QUOTED]})
    if attempt.claimed_student:
        yield Flag("id_conflict", {"file": attempt.name, "claimed": attempt.claimed_student[:_LONGEST_NAME]})
    if after := [
        a.number for a in work.attempts if a.variant.revealed_at and a.arrived > a.variant.revealed_at
    ]:
        yield Flag("after_reveal", {"attempts": after, "counted": attempt.number})
    if paper.days_late:
        yield Flag("late", {"days": paper.days_late, "points": paper.grade.deduction})
    if attempt.draft:
        yield Flag("draft", {"attempt": attempt.number})
    if attempt.variant not in (work.variant, work.second_variant):
        yield Flag(
            "earlier_variant", {"attempt": attempt.number, "old": attempt.variant.number, "new": work.number}
        )
    yield from (
        Flag("stale_override", {"key": o.key}) for o in work.overrides if o.key not in paper.grade.overrides
    )
    newest = work.attempts[-1].number
    if later := [file.name for file in work.attachments if file.later and file.attempt == newest]:
        yield Flag("later_file", {"files": later, "attempt": attempt.number})


def _doubts(work: Work, counted: Attempt) -> Iterator[Flag]:
    """Reasons to think that the student meant another attempt to count. The instructor's choice ends them."""
    others = [attempt for attempt in work.attempts if attempt is not counted]
    if counted.number == work.chosen_attempt:
        cases = {"after_choice": [other for other in others if other.number > work.chosen_among]}
    else:
        cases = {
            "unknown_order": [other for other in others if not _surely_precedes(other, counted)],
            "went_back": [other for other in others if other.resent_at and other.resent_at > counted.arrived],
        }
    for case, rivals in cases.items():
        if rivals:
            numbers = [rival.number for rival in rivals]
            yield Flag("which_attempt", {"case": case, "attempts": numbers, "counted": counted.number})


def _surely_precedes(other: Attempt, counted: Attempt) -> bool:
    if other.handed_in and counted.handed_in and other.handed_in != counted.handed_in:
        return True
    if counted.handed_in and not other.handed_in:
        # A deadline's precision is the minute, and so is Moodle's.
        return other.recorded_at.replace(second=0, microsecond=0) <= counted.handed_in
    return other.recorded_at < counted.recorded_at


def _of_the_file(paper: Paper) -> Iterator[Flag]:
    marks, attempt = paper.grade.marks, paper.attempt.number
    for item in marks.items:
        if item.answer.faults:
            yield Flag(
                "unreadable", {"key": item.key, "fault": asdict(item.answer.faults[0]), "attempt": attempt}
            )
    for notice in marks.notices[:_MOST_QUOTED]:
        name = OTHER_DATA if notice.cause == OTHER_DATA else "file_notice"
        yield Flag(name, {"notice": notice.cause, "facts": dict(notice.facts), "attempt": attempt})
