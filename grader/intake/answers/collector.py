"""Answer keys as students spell them, and the entries gathered under them."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.intake.answers.form_table import FormTable
from grader.intake.cells import Cell, Entries, Entry, Notice, Row, UnreadableError
from grader.intake.limits import MAX_COLUMN_LENGTH, MAX_VALUES
from grader.intake.numbers import read_number
from grader.intake.spelling import folded, tidy

# What a file says of itself, beside its answers.
FACTS = ("assignment", "variant", "student", "fingerprint")

_MAX_KEY_LENGTH = 80
_MAX_NOTICES = 20
_INDEXED = re.compile(r"(.+?)_?[\[(]_?([0-9]{1,9})_?[\])]")
_LIST_SEPARATOR = re.compile(r"[;,]\s+|[;\n]")


class Key(NamedTuple):
    """`row` is the number in `p_table[3]`."""

    name: str
    row: int | None = None


def spelled(text: str | float) -> str:
    """A key in the one spelling that is compared; nothing for what cannot be a key."""
    if not isinstance(text, str) or len(text) > _MAX_KEY_LENGTH or text[:1].isdigit():
        return ""
    return _spelled(text)


# A class hands in the same form many times over.
@lru_cache(maxsize=4096)
def _spelled(text: str) -> str:
    return re.sub(r"[ _-]+", "_", folded(text).strip(' :="'))


class Collector:
    """Gathers a file's entries. `keys` says of each answer key whether it is a column."""

    def __init__(self, keys: Mapping[str, bool], tables: Sequence[FormTable] = ()) -> None:
        self.tables = tables
        self.is_column = keys
        self.mentioned: set[str] = set()
        # The places of the cells that were read, or reported in some other way.
        self.seen: set[str] = set()
        self.drafts: list[Cell] = []
        self._names = {spelled(key): key for key in keys}
        self._cells: dict[str, dict[int, Cell]] = {}
        self._notices: list[Notice] = []
        self._room = MAX_VALUES

    def key(self, text: str | float) -> Key | None:
        name = spelled(text)
        if name in self._names:
            return Key(self._names[name])
        indexed = name.endswith(("]", ")")) and _INDEXED.fullmatch(name)
        return (
            Key(self._names[indexed[1]], int(indexed[2])) if indexed and indexed[1] in self._names else None
        )

    def add(self, key: Key, cells: Row) -> None:
        """`cells` are a whole column, or the one cell of a single value or of an indexed key."""
        self.mentioned.add(key.name)
        self.see(cells)
        if self._room <= 0:
            self.notice("too_many_values", {})
            return
        filled = [cell for cell in cells if cell]
        if key.row is None and len(filled) == 1 and cells[0] and self.is_column[key.name]:
            cells = _listed(filled[0])
        self._room -= len(cells)
        for row, cell in enumerate(cells, 1 if key.row is None else key.row):
            if cell and not 1 <= row <= MAX_COLUMN_LENGTH:
                self.notice("row_number", {"key": key.name, "row": str(row), "place": cell.place})
                if row:
                    break
            elif cell:
                self._put(key.name, row, cell)

    def see(self, cells: Iterable[Cell | None]) -> None:
        self.seen.update([cell.place for cell in cells if cell])

    def table_of(self, key: Key) -> FormTable | None:
        return next((table for table in self.tables if key.name in table.keys), None)

    def unknown(self, text: str, place: str, only_if_close: bool = False) -> bool:
        """Whether the text was reported as a key that the assignment does not have."""
        if len(self._notices) >= _MAX_NOTICES:
            return False
        name = spelled(text)
        indexed = _INDEXED.fullmatch(name)
        cutoff = 0.8 if only_if_close else 0.6
        close = difflib.get_close_matches(indexed[1] if indexed else name, self._names, n=1, cutoff=cutoff)
        facts = {"key": tidy(text)[:_MAX_KEY_LENGTH], "place": place}
        if close:
            self.notice("misspelt_key", facts | {"suggestion": self._names[close[0]]})
        elif not only_if_close:
            self.notice("unknown_key", facts)
        return bool(close) or not only_if_close

    def notice(self, cause: str, facts: Mapping[str, str]) -> None:
        if len(self._notices) < _MAX_NOTICES and Notice(cause, facts) not in self._notices:
            self._notices.append(Notice(cause, facts))

    def entries(self) -> Entries:
        by_key: dict[str, Entry] = {}
        for name, cells in self._cells.items():
            column = [cells.get(row) for row in range(1, max(cells) + 1)]
            by_key[name] = column if self.is_column[name] or len(column) > 1 else cells[1]
        return Entries(by_key, tuple(self._notices), tuple(self.drafts))

    def _put(self, name: str, row: int, cell: Cell) -> None:
        cells = self._cells.setdefault(name, {})
        first = cells.setdefault(row, cell)
        if first is not cell and first.fault != "given_twice" and not _same(first, cell):
            places = ", ".join(dict.fromkeys((first.place, cell.place)))
            cells[row] = Cell(f"{first.text} ≠ {cell.text}", places, "given_twice")


def _listed(cell: Cell) -> Row:
    """A column that was typed into one cell: `0,68; 0,46` or `[0.68, 0.46]`."""
    if cell.fault or not isinstance(cell.value, str):
        return [cell]
    items = _LIST_SEPARATOR.split(cell.value.strip().removeprefix("[").removesuffix("]"), MAX_COLUMN_LENGTH)
    return [Cell(item, cell.place) if item.strip() else None for item in items]


def _same(first: Cell, second: Cell) -> bool:
    if first.fault != second.fault:
        return False
    try:
        return read_number(first.value) == read_number(second.value)
    except UnreadableError:
        return folded(first.text).replace(" ", "") == folded(second.text).replace(" ", "")
