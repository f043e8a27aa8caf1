"""A cell as a workbook stores it, whatever the format."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from grader.errors import GraderError
from grader.intake.limits import MAX_CELLS
from grader.messages import Message

DAYS_TO_1904 = 1462

_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)')
_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻", " ()")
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
    is_padded: bool = False


class Placed(NamedTuple):
    """`row` and `column` count from 0."""

    sheet: str
    row: int
    column: int
    stored: Stored


class Hidden(NamedTuple):
    """Rows that are hidden, or the whole sheet if `rows` is None."""

    sheet: str
    rows: range | None = None


class Merged(NamedTuple):
    """One cell that covers several rows of a column."""

    sheet: str
    rows: range
    column: int


# What the reader of each format yields.
Found: TypeAlias = Placed | Hidden | Merged


def raised(text: str) -> str:
    """Text that is formatted as a superscript. Without this, 10⁴ would be read as 104."""
    if re.fullmatch(r"[-+−–0-9 ()]+", text):
        return text.translate(_RAISED) + (" " if text.endswith(" ") else "")
    return f"^({text})" if re.search("[0-9]", text) else text


def is_date_format(code: str) -> bool:
    return bool(re.search("[dmyhs]", _LITERALS.sub("", code[:255]), re.IGNORECASE))


def stored_date(serial: float) -> Stored:
    """A date is never turned back into a number: 1.2 and 1/2 become the same day."""
    if not 0 <= serial < _LAST_DAY:
        return Stored(serial, "date")
    moment = _EPOCH + timedelta(seconds=round(serial * 86_400))
    return Stored(moment.isoformat(" ").removesuffix(" 00:00:00"), "date")


def stored_number(number: float, code: str) -> Stored:
    pieces = _id_format(code)
    if not pieces or not number.is_integer() or number < 0:
        return Stored(number)
    digits = list(str(int(number)))
    first = pieces.index(None)
    shown = []
    for at, piece in reversed(list(enumerate(pieces))):
        if piece is not None:
            shown.append(piece)
        elif at == first:
            shown.append("".join(digits) or "0")
        else:
            shown.append(digits.pop() if digits else "0")
    return Stored(number, shown="".join(reversed(shown)).strip(), is_padded=not code.strip("0"))


@lru_cache(maxsize=256)
def _id_format(code: str) -> tuple[str | None, ...]:
    """A format such as `00\\-0000` as its literal texts, with None for each digit; nothing for any other."""
    pieces: list[str | None] = []
    for quoted, escaped, sign in _FORMAT_PIECE.findall(code[:60]):
        if sign == ";":
            break
        if sign and sign not in "0-/() ":
            return ()
        pieces.append(None if sign == "0" else quoted or escaped or sign)
    return tuple(pieces) if pieces.count(None) > 1 else ()
