"""Kinds of value: each knows its unit, domain and tolerance, and how it is read and stored."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from grader.errors import BadValueError, GraderError
from grader.intake.cells import UnreadableError
from grader.intake.numbers import read_number
from grader.messages import Message
from grader.reliability.notation import NotationError, parse_structure
from grader.reliability.structures import Structure

NONE_WORDS = frozenset(
    "none|null|never|no root|no solution|does not exist|немає|нема|не існує|відсутній|відсутня|"  # noqa: SIM905
    "немає кореня|кореня немає|ніколи|не досягається|нет|не существует|отсутствует|нет корня|никогда".split(
        "|"
    )
)


def as_word(value: str | float) -> str:
    """Text as it is compared with known words: no case, quotes, final stop or doubled spaces."""
    return " ".join(str(value).casefold().replace("_", " ").split()).strip(" .!\"'«»“”")


class Kind(ABC):
    unit: str = ""

    @abstractmethod
    def read(self, written: str | float) -> Any:
        """The value that a student's cell holds; raises `UnreadableError`."""

    def load(self, stored: Any) -> Any:
        """The value that a variant table holds; raises `BadValueError` with the cause."""
        if isinstance(stored, bool) or not isinstance(stored, str | int | float):
            raise BadValueError("One value is wanted here, not “{text}”.", text=str(stored))
        try:
            return self.read(stored if isinstance(stored, str) else float(stored))
        except (UnreadableError, OverflowError) as error:
            if isinstance(error.__cause__, GraderError):
                cause = error.__cause__.message
                raise BadValueError("Cannot read “{text}”. {cause}", text=str(stored), cause=cause) from None
            raise BadValueError(self._refusal(str(stored))) from None

    def dump(self, value: Any) -> Any:
        """The value as JSON holds it; `read` and `load` take it back."""
        return str(value)

    def shown(self, value: Any, number: Callable[[float], str]) -> str:
        """The value as documents print it, with any numbers in it written by `number`."""
        plain = self.dump(value)
        if isinstance(plain, str):
            return plain
        return "; ".join(map(number, plain)) if isinstance(plain, list) else number(plain)

    def settle(self, computed: Any) -> Any:
        """A formula's result in this kind's own type; raises `ValueError` if it is no value."""
        return computed

    def _refusal(self, text: str) -> Message:
        """Why a table cannot hold this text."""
        return Message("Cannot read “{text}”. Write it as the other variants do.", text=text)


@dataclass(frozen=True)
class Tolerance:
    """An answer may be off by `absolute + relative·key`; with `rounding`, a rounded key passes too."""

    relative: float = 0.01
    absolute: float = 0.0
    rounding: bool = True


EXACT = Tolerance(relative=0, rounding=False)


@dataclass(frozen=True)
class Number(Kind):
    """`unit` is a code of `[units]` in the texts; `digits` are the significant digits printed."""

    unit: str = ""
    low: float = 0.0
    high: float = math.inf
    tolerance: Tolerance = Tolerance()
    digits: int = 4
    optional: bool = False

    def within(self, relative: float = 0.0, absolute: float = 0.0, rounding: bool = True) -> Self:
        return replace(self, tolerance=Tolerance(relative, absolute, rounding))

    def or_none(self) -> Self:
        """The same kind, where "there is no such value" is an answer too."""
        return replace(self, optional=True)

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def read(self, written: str | float) -> float | None:
        if isinstance(written, str) and as_word(written) in NONE_WORDS:
            return None
        return read_number(written, self.unit)

    def load(self, stored: Any) -> Any:
        value = super().load(stored)
        if value is None or not self.holds(value):
            raise BadValueError(self._refusal(str(stored)))
        return self.settle(value)

    def dump(self, value: float | None) -> float | None:
        return None if value is None else float(value)

    def settle(self, computed: Any) -> float | None:
        if computed is None and self.optional:
            return None
        if not math.isfinite(computed):
            raise BadValueError("The result is not a finite number.")
        return float(computed)

    def _refusal(self, text: str) -> Message:
        if math.isfinite(self.high):
            return Message(
                "“{text}” is not a number from {low} to {high}.", text=text, low=self.low, high=self.high
            )
        if math.isfinite(self.low):
            return Message("“{text}” is not a number from {low} up.", text=text, low=self.low)
        return Message("“{text}” is not a number.", text=text)


@dataclass(frozen=True)
class Probability(Number):
    """Judged and printed by the smaller of p and 1 − p."""

    high: float = 1.0


@dataclass(frozen=True)
class Count(Number):
    """A whole number, matched exactly. Formulas get it as an `int`."""

    tolerance: Tolerance = EXACT

    def holds(self, value: float) -> bool:
        return super().holds(value) and float(value).is_integer()

    def dump(self, value: float | None) -> float | None:
        return None if value is None else self.settle(value)

    def settle(self, computed: Any) -> float | None:
        value = super().settle(computed)
        return int(value) if value is not None and value.is_integer() else value

    def _refusal(self, text: str) -> Message:
        if math.isfinite(self.high):
            return Message(
                "“{text}” is not a whole number from {low} to {high}.",
                text=text,
                low=self.low,
                high=self.high,
            )
        return Message("“{text}” is not a whole number from {low} up.", text=text, low=self.low)


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    """`options` maps each option to the other words for it, in English, Ukrainian and Russian."""

    options: Mapping[str, tuple[str, ...]]

    def read(self, written: str | float) -> str:
        for option, words in self.options.items():
            if as_word(written) in map(as_word, (option, *words)):
                return option
        raise UnreadableError("not_an_option", {"options": ", ".join(self.options)})

    def _refusal(self, text: str) -> Message:
        return Message("“{text}” is not one of: {options}.", text=text, options=list(self.options))


@dataclass(frozen=True)
class Scheme(Kind):
    """A structure. Its drawing can label the `blocks` and mark the `triangles` of delta-star."""

    blocks: bool = False
    triangles: bool = False

    def read(self, written: str | float) -> Structure:
        try:
            return parse_structure(written if isinstance(written, str) else f"{written:g}")
        except NotationError as error:
            facts = {"position": str(error.position), "excerpt": error.excerpt}
            raise UnreadableError(f"structure_{error.cause}", facts) from error


@dataclass(frozen=True)
class Column(Kind):
    """Numbers in a column, which formulas get as an array; a column of columns is a list of arrays.

    Columns with the same `rows` share a table. If `rows` names a given or a derived value, that
    value labels the rows; otherwise they are numbered. Where the length is part of the answer,
    `room` is the number of cells on the form. In a `running` total one slip shifts every later cell.
    """

    cell: "Number | Column"
    rows: str | None = None
    room: int | None = None
    running: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", self.cell.unit)

    @property
    def number(self) -> Number:
        return self.cell if isinstance(self.cell, Number) else self.cell.number

    def read(self, written: str | float) -> float:
        return read_number(written, self.unit)

    def load(self, stored: Any) -> Any:
        if not isinstance(stored, list) or not stored:
            raise BadValueError("A list in square brackets is wanted here, not “{text}”.", text=str(stored))
        cells = []
        for row, item in enumerate(stored, start=1):
            try:
                cells.append(self.cell.load(item))
            except BadValueError as error:
                place = [Message("item {number}", number=row), *(error.message.place or [])]
                raise BadValueError(error.message.at(place)) from None
        return self.settle(cells)

    def dump(self, value: Any) -> list[Any]:
        blank = isinstance(self.cell, Number)
        return [None if blank and math.isnan(item) else self.cell.dump(item) for item in value]

    def settle(self, computed: Any) -> Any:
        if isinstance(self.cell, Column):
            return [self.cell.settle(item) for item in computed]
        column = np.array(computed, dtype=float)
        if column.ndim != 1 or not np.isfinite(column).all():
            raise BadValueError("The result is not a column of finite numbers.")
        # Values are shared between evaluations, so no formula may change one in place.
        column.flags.writeable = False
        return column


NUMBER = Number()
COUNT = Count()
PROBABILITY = Probability()
HOURS = Number("hours")
RATE = Number("per_hour")
YES_NO = Choice(
    {
        "yes": ("y", "true", "так", "да", "істина", "истина"),
        "no": ("n", "false", "ні", "нет", "хибність", "ложь"),
    }
)
SCHEME = Scheme()
