"""Which assignments there are. It loads no mathematics, so that listing them is instant."""

import re
from collections.abc import Collection
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from grader.assignments.own.own_files import own_ids
from grader.errors import GraderError
from grader.messages import Remedy
from grader.resources import SHIPPED

if TYPE_CHECKING:
    from grader.steps.definition import Assignment

MAX_SCORE = 60
MANUALS = ("lntu_practicals", "lntu_coursework", "railway", "vlsu", "khntusg")
# Instructors write ЛР2 and ПР1.
_LATIN = str.maketrans("лпр", "lpr")


def assignment_ids(course: Path | None = None) -> list[str]:
    """Those that can be issued in the `course`, in the order in which they are listed."""
    return [*manual_by_id(), *(own_ids(course) if course else ())]


@cache
def manual_by_id() -> dict[str, str]:
    """An assignment is a module in a manual's folder with a table of the same name."""
    tables = {path.stem for path in (SHIPPED / "variants").glob("*.toml")}
    return {
        name: manual
        for manual in MANUALS
        for name in sorted(
            (path.stem for path in (Path(__file__).parent / manual).glob("*.py")), key=_natural
        )
        if name in tables
    }


def resolve_id(text: str, ids: Collection[str] = ()) -> str:
    """The id that `text` spells, in any letter case, among the `ids` or else the shipped ones."""
    id, ids = text.strip().casefold(), ids or manual_by_id()
    if id in ids:
        return id
    import difflib

    if close := difflib.get_close_matches(id[:50].translate(_LATIN), list(ids), n=1):
        raise GraderError("There is no assignment “{text}”. Did you mean {id}?", text=text[:50], id=close[0])
    raise GraderError("There is no assignment “{text}”.", text=text[:50], remedy=Remedy.LIST_ASSIGNMENTS)


@cache
def load_assignment(id: str) -> "Assignment":
    id = resolve_id(id)
    assignment: Assignment = getattr(import_module(f"grader.assignments.{manual_by_id()[id]}.{id}"), id)
    assignment.load_again = partial(load_assignment, id)
    return assignment


def _natural(name: str) -> tuple[str, int]:
    return name.rstrip("0123456789"), int(re.sub(r"\D", "", name) or 0)
