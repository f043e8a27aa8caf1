"""A cell as a workbook stores it, whatever the format."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from grader.errors import GraderError
from grader.intake.limits import MAX_CELLS
from grader.messages import Message

DAYS_TO_1904 = 1462

_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_EPOCH = datetime(1899, 12, 30)
_LAST_DAY = 2_958_465


class OverLimitError(GraderError):
    """A table is too large to be read. The message has no place yet."""


TOO_MANY_CELLS = Message(
    "The table has more than {limit} cells. Copy only what is asked for to a new file.", limit=MAX_CELLS
)


class Stored(NamedTuple):
    """The fields of a `Cell`, without its place."""

    value: str | float
    fault: str | None = None
    shown: str | None = None


class Placed(NamedTuple):
    """`row` and `column` count from 0."""

    sheet: str
    row: int
    column: int
    stored: Stored


def is_date_format(code: str) -> bool:
    return bool(re.search("[dmyhs]", _LITERALS.sub("", code[:255]), re.IGNORECASE))


def stored_date(serial: float) -> Stored:
    """A date is never turned back into a number: 1.2 and 1/2 become the same day."""
    if not 0 <= serial < _LAST_DAY:
        return Stored(serial, "date")
    moment = _EPOCH + timedelta(seconds=round(serial * 86_400))
    return Stored(moment.isoformat(" ").removesuffix(" 00:00:00"), "date")


def stored_number(number: float, code: str) -> Stored:
    padded = re.fullmatch("0{2,30}", code) and number.is_integer()
    return Stored(number, shown=f"{int(number):0{len(code)}d}" if padded else None)
