"""One sheet of answers: a value stands to the right of its key, and a column under its key."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias

from grader.intake.answers.collector import FACTS, Collector, Key, spelled
from grader.intake.answers.columns import columns_of, is_numeric, splits_number, table_rows
from grader.intake.cells import Cell, Row, cell_at
from grader.intake.labels import without_label
from grader.intake.numbers import has_decimal_commas, is_number
from grader.intake.spelling import Vocabulary
from grader.intake.spreadsheets.sheet import Sheet

_HEADINGS = Vocabulary(
    {
        "key": "key|ключ",
        "value": "value|answer|значення|відповідь|значение|ответ",
        "words": "unit|units|description|quantity|comment|note|одиниця|одиниці|опис|величина|коментар|"
        "примітка|единица|единицы|описание|комментарий|примечание",
    }
)
_FACT_NAMES = {fact: fact for fact in FACTS} | {
    spelled("варіант"): "variant",
    spelled("вариант"): "variant",
    spelled("студент"): "student",
}
_MAX_UNREAD = 100
_KEY_LIKE = re.compile(r"[a-z][a-z0-9_]*(?:\[\d+\])?")

# For each row that has keys, the key in each column.
KeyedRows: TypeAlias = dict[int, dict[int, Key]]


@dataclass(frozen=True)
class Heading:
    """The row that heads the keys and values. `other` is set if unknown data stand beside the values."""

    key: int
    value: int
    width: int
    other: bool


class Grid:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.rows = sheet.rows
        self._delimiter = sheet.delimiter
        self._names = [
            {at: name for at, cell in enumerate(row) if cell and (name := spelled(cell.value))}
            for row in sheet.rows
        ]
        self.heading = next(filter(None, map(_heading, sheet.rows[:100])), None)
        self.facts = list(self._facts())
        self.names_assignment = any(fact == "assignment" for fact, _ in self.facts)
        self._answer_columns = {self.heading.value} if self.heading else set()
        self._next_to_answers: set[Cell | None] = set()

    def _facts(self) -> Iterator[tuple[str, Cell]]:
        for index, names in enumerate(self._names):
            if not names or not self.states_fact(index):
                continue
            facts = {at: _FACT_NAMES[name] for at, name in names.items() if name in _FACT_NAMES}
            if any(at + 1 in facts for at in facts):
                below = self.rows[index + 1] if index + 1 < len(self.rows) else []
                yield from ((fact, cell) for at, fact in facts.items() if (cell := cell_at(below, at)))
            else:
                at = min(facts)
                cell = cell_at(self.rows[index], self._value_column(at))
                if cell and (not any(self.rows[index][:at]) or self._is_key_column(at)):
                    yield facts[at], cell

    def keyed_rows(self, collector: Collector, margins: bool = False) -> KeyedRows:
        keyed = {}
        for index, names in enumerate(self._names):
            keys = {at: key for at, name in names.items() if (key := collector.key(name))}
            keys = self._without_captions(index, keys, collector)
            if keys and (margins or not self._in_margin(keys, collector)):
                keyed[index] = keys
        return keyed

    def states_fact(self, index: int) -> bool:
        return not _FACT_NAMES.keys().isdisjoint(self._names[index].values())

    def collect(self, collector: Collector, keyed: KeyedRows) -> None:
        ends = dict(zip(keyed, [*list(keyed)[1:], len(self.rows)], strict=False))
        in_table = 0
        for index, row in enumerate(self.rows):
            if index not in keyed:
                self._report_unknown(index, collector, only_if_close=index < in_table)
            elif self._heads_table(row, keyed[index], collector):
                length = self._collect_table(row, self.rows[index + 1 : ends[index]], keyed[index], collector)
                self._report_unknown(index, collector, only_if_close=True)
                in_table = index + 1 + length
            else:
                at, key = next(iter(keyed[index].items()))
                value_at = self._value_column(at)
                collector.add(key, self._beside(row, value_at, key, collector))
                collector.see(row[: min(at, value_at)])
                if self.heading and not self.heading.other:
                    self._next_to_answers.add(cell_at(row, value_at + 1))

    def unread(self, collector: Collector) -> tuple[list[Cell], bool]:
        """The numbers that were not read, and whether any stands among the answers, out of the margins."""
        numbers = (
            (at, cell)
            for index, row in enumerate(self.rows)
            for at, cell in enumerate(row)
            if cell
            and cell.place not in collector.seen
            and _holds_number(cell)
            and not self.states_fact(index)
        )
        found = list(islice(numbers, _MAX_UNREAD))
        among_answers = any(at in self._answer_columns or cell in self._next_to_answers for at, cell in found)
        return [cell for _, cell in found], among_answers and self.heading is not None

    def _collect_table(
        self, header: Row, below: list[Row], keys: dict[int, Key], collector: Collector
    ) -> int:
        """Gives the number of its rows."""
        columns = list(keys)
        rows = body = table_rows(header, below, columns, self._delimiter)
        table = collector.table_of(keys[columns[0]])
        # Matching is slow on a long table, so a file that repeats one gets it only once.
        if table and keys[columns[0]].name not in collector.mentioned:
            rows, extra = table.arranged(body, columns)
            for row in extra:
                if cells := [cell for at in columns if (cell := cell_at(row, at))]:
                    collector.notice("extra_row", {"place": cells[0].place})
                    collector.see(cells)
        for key, column in zip(keys.values(), columns_of(rows, columns), strict=True):
            collector.add(key, column)
        collector.see([cell for row in body for cell in row[: columns[0]]])
        self._answer_columns.update(columns)
        return len(body)

    def _without_captions(self, index: int, keys: dict[int, Key], collector: Collector) -> dict[int, Key]:
        """An author's label may be spelt as a key is: "Total interest" and total_interest."""
        if not keys or self.heading is None:
            return keys
        if _heading(self.rows[index]) == self.heading:
            return {at: key for at, key in keys.items() if not _HEADINGS.meaning(key.name)}
        columns = {at: key for at, key in keys.items() if collector.is_column[key.name]}
        if self.heading.key in keys.keys() - columns.keys() and self.heading.value not in columns:
            return {self.heading.key: keys[self.heading.key]}
        if any(cell and is_numeric(cell) for cell in self.rows[index]):
            return keys
        below = self._names[index + 1] if index + 1 < len(self._names) else {}
        return {at: key for at, key in (columns or keys).items() if collector.key(below.get(at, "")) != key}

    def _in_margin(self, keys: dict[int, Key], collector: Collector) -> bool:
        """Whether a row's keys stand neither in the form's column of keys nor over a table of its own."""
        first = min(keys)
        if self.heading is None or first == self.heading.key:
            return False
        return first > self.heading.value or not collector.is_column[keys[first].name]

    def _heads_table(self, row: Row, keys: dict[int, Key], collector: Collector) -> bool:
        first = min(keys)
        if first + 1 in keys:
            return True
        columns = [at for at, key in keys.items() if collector.is_column[key.name] and key.row is None]
        beside = cell_at(row, self._value_column(first))
        over_values = self.heading is not None and first == self.heading.value
        return first in columns and (over_values or not (beside and is_numeric(beside)))

    def _is_key_column(self, at: int) -> bool:
        return self.heading is not None and at == self.heading.key

    def _value_column(self, key_at: int) -> int:
        return self.heading.value if self.heading and key_at == self.heading.key else key_at + 1

    def _beside(self, row: Row, at: int, key: Key, collector: Collector) -> Row:
        if collector.is_column[key.name] and key.row is None:
            collector.see(row[at:])
            return self._across(row[at:])
        cell, following = cell_at(row, at), cell_at(row, at + 1)
        other_data = self.heading is not None and self.heading.other and len(row) <= self.heading.width
        if cell is None:
            astray = following and not other_data and is_number(following.value)
            return [replace(following, fault="misplaced")] if following and astray else []
        split = following is not None and splits_number(cell, following)
        # Two halves are not joined if the header names the second, or if a workbook has typed them.
        if following and split and self._delimiter == ("," if other_data else None):
            collector.see([following])
            return [Cell(f"{cell.text},{following.text}", cell.place, "split_number")]
        if self._delimiter is None:
            return [cell]
        pieces = self._pieces(row[at:], only_brackets=other_data)
        collector.see(pieces)
        whole = self._delimiter.join(str(piece.value) for piece in pieces)
        if split and not other_data and is_number(whole):
            collector.notice("decimal_commas", {})
        return [Cell(whole, cell.place)]

    def _pieces(self, cells: Row, only_brackets: bool) -> list[Cell]:
        """A value that the delimiter cut up, as it does an unquoted 12136,5 or series(1, 2)."""
        pieces: list[Cell] = []
        depth = 0
        for cell in cells:
            if cell is None or (pieces and depth <= 0 and (only_brackets or not is_numeric(cell))):
                break
            pieces.append(cell)
            text = str(cell.value)
            depth += sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
        return pieces

    def _across(self, cells: Row) -> Row:
        """A column laid along its key's row, up to the unit or description."""
        end = next((at for at in range(len(cells), 0, -1) if (c := cells[at - 1]) and is_numeric(c)), 0)
        cells = cells[:end]
        texts = [cell.text if cell else "" for cell in cells]
        if self._delimiter and texts[0].startswith("[") and (first := cells[0]):
            return [Cell(f"{self._delimiter} ".join(texts), first.place)]
        if self._delimiter == "," and len(cells) > 1 and has_decimal_commas(",".join(texts)):
            return [cell and replace(cell, fault="split_number") for cell in cells]
        return cells

    def _report_unknown(self, index: int, collector: Collector, only_if_close: bool) -> None:
        row, names = self.rows[index], self._names[index]
        if not names or self.states_fact(index):
            return
        key_at = self.heading.key if self.heading else next(at for at, cell in enumerate(row) if cell)
        for at, name in names.items():
            cell = row[at]
            if not cell or not _KEY_LIKE.fullmatch(name) or collector.key(name) or _HEADINGS.meaning(name):
                continue
            beside = cell_at(row, self._value_column(at))
            below = cell_at(self.rows[index + 1], at) if index + 1 < len(self.rows) else None
            if beside and at == key_at:
                if collector.unknown(cell.text, cell.place, only_if_close or not is_numeric(beside)):
                    collector.see(row)
            elif below and is_numeric(below):
                collector.unknown(cell.text, cell.place, only_if_close=True)


def _holds_number(cell: Cell) -> bool:
    return not cell.fault and is_numeric(cell) and is_number(without_label(cell.value))


def _heading(row: Row) -> Heading | None:
    meanings = [cell and _HEADINGS.meaning(cell.text[:20]) for cell in row[:20]]
    if "key" not in meanings or "value" not in meanings:
        return None
    value = meanings.index("value")
    other = cell_at(row[:20], value + 1) is not None and meanings[value + 1] is None
    return Heading(meanings.index("key"), value, len(row), other)
