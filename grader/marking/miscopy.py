"""A datum that the student seems to have copied wrongly from the sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

MISCOPIED_DATUM = "miscopied_datum"
_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class Miscopy:
    """The given `key` was taken to be `value`, with the number `taken` where the sheet has `printed`.

    In a column, `cell` leads to that number, counting from 0. Where equal cells would give the same
    answers, it is the first of them and is not `certain`.
    """

    key: str
    value: Any
    cell: tuple[int, ...]
    printed: float
    taken: float
    certain: bool = True


def worth_naming(rivals: Sequence[Miscopy]) -> tuple[Miscopy, ...]:
    """The first few, with equal cells of one column as one."""
    named: dict[tuple[str, float, float], Miscopy] = {}
    for rival in rivals:
        same = rival.key, rival.printed, rival.taken
        named[same] = replace(named[same], certain=False) if same in named else rival
    return tuple(named.values())[:_MOST_NAMED]
