"""What a student wrote, before it is read as a number, a choice or a structure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from grader.intake.spelling import is_blank, tidy


@dataclass(frozen=True)
class Cell:
    """A cell that is not blank. `fault` is set when the file itself shows that it holds no value.

    `shown` is a whole number as its format shows it, as in the ids 0042 and 21-0042. `is_padded` says
    that the format is zeros alone.
    """

    value: str | float
    place: str = ""
    fault: str | None = None
    shown: str | None = None
    is_padded: bool = False

    @property
    def text(self) -> str:
        """The cell as a name or an id: single spaces, and no ".0" after a whole number."""
        if isinstance(self.value, str):
            return tidy(self.value)
        return self.shown or str(self.value).removesuffix(".0")


# A sheet's row has None for a blank, so that each cell stays in its column.
Row: TypeAlias = list[Cell | None]


def cell_at(row: Row, column: int) -> Cell | None:
    return row[column] if column < len(row) else None


class UnreadableError(ValueError):
    """A cell holds no value of the kind asked. `cause` is a code of `[causes]` in `reading.toml`."""

    def __init__(self, cause: str, facts: Mapping[str, str] | None = None) -> None:
        super().__init__(cause.replace("_", " "))
        self.cause = cause
        self.facts = dict(facts or {})


@dataclass(frozen=True)
class Notice:
    """Something odd about a file. `cause` is a code of `[notices]` in `reading.toml`."""

    cause: str
    facts: Mapping[str, str] = field(default_factory=dict)


# A column keeps its blanks as None, so that each cell stays in its row.
Entry: TypeAlias = Cell | list[Cell | None]


@dataclass(frozen=True)
class Entries:
    """A student's entries by answer key. A blank answer has no entry."""

    by_key: Mapping[str, Entry]
    notices: tuple[Notice, ...] = ()


def cell_of(value: object, place: str) -> Cell | None:
    """A JSON or Python value as a cell; None is the answer "none" and empty text is a blank."""
    if value is None:
        return Cell("none", place)
    if isinstance(value, bool):
        return Cell(str(value).lower(), place)
    if isinstance(value, str):
        return None if is_blank(value) else Cell(value, place)
    if isinstance(value, float):
        return Cell(value, place)
    if isinstance(value, int):
        return Cell(str(value), place)
    return Cell(str(value), place, fault="not_a_value")


def entries_of(answers: Mapping[str, object]) -> Entries:
    """Entries from plain values under exact keys, as in an answer key."""
    by_key: dict[str, Entry] = {}
    for key, value in answers.items():
        if isinstance(value, list | tuple):
            by_key[key] = [
                None if item is None else cell_of(item, f"{key}[{row}]") for row, item in enumerate(value, 1)
            ]
        elif cell := cell_of(value, key):
            by_key[key] = cell
    return Entries(by_key)
