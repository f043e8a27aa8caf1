"""An assignment that is being edited. It lives in the desk's memory until it is saved."""

import secrets
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from flask import current_app

from grader.assignments.own.authoring.draft import Draft
from grader.assignments.own.authoring.proposal import Candidate
from grader.assignments.own.own_files import OwnFiles
from grader.course.operations.own import NewVersion
from grader.desk.frame import folder
from grader.errors import GraderError

T = TypeVar("T")

_KEPT = 16


@dataclass(kw_only=True)
class Sitting:
    """`ticked` holds what was typed for each candidate that is kept, as `Draft.edited` takes it."""

    draft: Draft
    is_new: bool
    id: str
    title: str
    task: str
    # Of the course's own files, when the sitting began.
    stamp: str = ""
    ticked: dict[str, dict[str, Any]] = field(default_factory=dict)

    @staticmethod
    def of(files: OwnFiles, *, is_new: bool) -> "Sitting":
        draft = Draft(files)
        return Sitting(
            draft=draft,
            is_new=is_new,
            id=files.id,
            title=draft.title,
            task=draft.task,
            ticked={candidate.key: {} for candidate in draft.candidates if candidate.likely},
        )

    @property
    def files(self) -> OwnFiles:
        return replace(self.draft.edited(self.title, self.task, self.ticked), id=self.id)

    def fields(self, candidate: Candidate) -> dict[str, Any]:
        return candidate.fields | self.ticked.get(candidate.key, {})


def hold(held: Sitting | NewVersion) -> str:
    """Returns the ticket by which a later request finds it."""
    all_held, ticket = _held(), secrets.token_hex(4)
    for old in list(all_held)[:-_KEPT]:
        all_held.pop(old, None)
    all_held[folder(), ticket] = held
    return ticket


def held_under(ticket: str, kind: type[T]) -> T:
    found = _held().get((folder(), ticket))
    if not isinstance(found, kind):
        raise GraderError("This draft is no longer open. Begin again from the page of your own assignments.")
    return found


def _held() -> dict[tuple[Path, str], Sitting | NewVersion]:
    held: dict[tuple[Path, str], Sitting | NewVersion] = current_app.extensions.setdefault("own", {})
    return held
