"""What a sync did, or would do, for the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from grader.cli.speech import _, worded
from grader.cli.terminal import echo, table, warn
from grader.messages import Message, program_language

if TYPE_CHECKING:
    from grader.course.operations.moodle.plan import Write
    from grader.course.operations.moodle.sync import Synced


def print_plan(synced: Synced) -> None:
    _print_taken(synced)
    if synced.plan.writes:
        echo(Message("To be written to “{name}”:", name=synced.activity.name))
        rows = [
            (one.student.name, one.student.group, _shown(one.present), _shown(one.points), one.contents)
            for one in synced.plan.writes
        ]
        table((_("Student"), _("Group"), _("Grade now"), _("New grade"), _("Files")), rows)
    else:
        echo(synced.outcome)
    _print_held(synced)


def print_outcome(synced: Synced, was_previewed: bool) -> None:
    if not was_previewed:
        _print_taken(synced)
    echo(synced.outcome)
    _print_held(synced)


def sync_json(synced: Synced) -> dict[str, Any]:
    def entry(write: Write) -> dict[str, Any]:
        return {"student": write.student.id, "grade": write.points, "files": write.new_files}

    return {
        "assignment": synced.id,
        "submissions": synced.collected.submissions,
        "new_attempts": synced.collected.new_attempts,
        "needs_approval": synced.needs_approval,
        "planned": [entry(write) for write in synced.plan.writes],
        "written": [entry(write) for write in synced.done],
        "held": [{"student": held.student.id, "reason": str(held.reason)} for held in synced.plan.held],
    }


def _print_taken(synced: Synced) -> None:
    warn(*synced.warnings)
    echo(synced.taken)


def _print_held(synced: Synced) -> None:
    from grader.course.receiving.problem_list import problem_message
    from grader.texts.phrases import shipped_phrases

    phrases = shipped_phrases(program_language())
    warn(*(problem_message(file, phrases, synced.id) for file in synced.grades.problems))
    if synced.plan.held:
        echo(Message("Grades that are held back:"))
    for held in synced.plan.held:
        labels = [str(phrases(f"instructor.flags.{name}")) for name in held.flags]
        place = f"{held.student.name} ({'; '.join(labels)})" if labels else held.student.name
        echo(f"- {worded(held.reason.at(place))}")


def _shown(points: float | None) -> float | str:
    return "" if points is None else points
