"""Which assignments there are. It loads no mathematics, so that listing them is instant."""

import re
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from grader.errors import GraderError
from grader.resources import SHIPPED

if TYPE_CHECKING:
    from grader.assignments.definition import Assignment

MAX_SCORE = 60
MANUALS = ("lntu_practicals", "lntu_coursework", "railway", "vlsu", "khntusg")
# Instructors write ЛР2 and ПР1.
_LATIN = str.maketrans("лпр", "lpr")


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


def resolve_id(text: str) -> str:
    """The id that `text` spells, in any letter case."""
    id = text.strip().casefold()
    if id in manual_by_id():
        return id
    import difflib

    close = difflib.get_close_matches(id[:50].translate(_LATIN), list(manual_by_id()), n=1)
    hint = f"Did you mean {close[0]}? " if close else ""
    raise GraderError(f"There is no assignment {text[:50]!r}. {hint}`grader list` shows them all.")


@cache
def load_assignment(id: str) -> "Assignment":
    id = resolve_id(id)
    assignment: Assignment = getattr(import_module(f"grader.assignments.{manual_by_id()[id]}.{id}"), id)
    return assignment


def _natural(name: str) -> tuple[str, int]:
    return name.rstrip("0123456789"), int(re.sub(r"\D", "", name) or 0)
