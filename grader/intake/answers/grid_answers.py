"""Answers on a grid: a value stands to the right of its key, and a column under its key."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from grader.intake.answers.collector import FACTS, Collector, Key, spelled
from grader.intake.answers.columns import is_numeric, read_table, splits_number
from grader.intake.cells import Cell, Row, cell_at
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
_KEY_LIKE = re.compile(r"[a-z][a-z0-9_]*(?:\[\d+\])?")


@dataclass(frozen=True)
class _Heading:
    """The row that heads the keys and values. `other` is set if unknown data stand beside the values."""

    key: int
    value: int
    width: int
    other: bool


class GridAnswers:
    """The sheets that name an assignment are the form; the others are the student's own working."""

    def __init__(self, sheets: list[Sheet]) -> None:
        grids = [_Grid(sheet) for sheet in sheets]
        forms = [grid for grid in grids if any(fact == "assignment" for fact, _ in grid.facts)]
        self._forms = forms or [grid for grid in grids if grid.heading] or grids
        self._grids = grids

    def facts(self) -> Iterator[tuple[str, Cell]]:
        for grid in self._forms:
            yield from grid.facts

    def collect(self, collector: Collector) -> None:
        for grid in self._forms:
            grid.collect(collector, margins=False)
        # Margins and working sheets hold drafts too, so they answer only for keys that the form lacks.
        absent = {
            key: column for key, column in collector.is_column.items() if key not in collector.mentioned
        }
        if absent:
            elsewhere = Collector(absent)
            for grid in self._grids:
                grid.collect(elsewhere, margins=True)
            for name, entry in elsewhere.entries().by_key.items():
                collector.add(Key(name), entry if isinstance(entry, list) else [entry])


class _Grid:
    def __init__(self, sheet: Sheet) -> None:
        self._rows = sheet.rows
        self._delimiter = sheet.delimiter
        self._names = [{at: spelled(cell.value) for at, cell in enumerate(row) if cell} for row in sheet.rows]
        self.heading = next(filter(None, map(_heading, sheet.rows[:100])), None)
        self.facts = list(self._facts())

    def _facts(self) -> Iterator[tuple[str, Cell]]:
        for index, names in enumerate(self._names):
            facts = {at: _FACT_NAMES[name] for at, name in names.items() if name in _FACT_NAMES}
            if any(at + 1 in facts for at in facts):
                below = self._rows[index + 1] if index + 1 < len(self._rows) else []
                yield from ((fact, cell) for at, fact in facts.items() if (cell := cell_at(below, at)))
            elif facts:
                at = min(facts)
                cell = cell_at(self._rows[index], self._value_column(at))
                if cell and (at == min(names) or self._is_key_column(at)):
                    yield facts[at], cell

    def collect(self, collector: Collector, margins: bool) -> None:
        keyed = {}
        for index, names in enumerate(self._names):
            keys = {at: key for at, name in names.items() if name and (key := collector.key(name))}
            if keys and (margins or not self._in_margin(keys, collector)):
                keyed[index] = keys
        ends = dict(zip(keyed, [*list(keyed)[1:], len(self._rows)], strict=False))
        in_table = 0
        for index, row in enumerate(self._rows):
            if index not in keyed:
                self._report_unknown(index, collector, only_if_close=index < in_table)
            elif self._heads_table(row, keyed[index], collector):
                columns = read_table(
                    row, self._rows[index + 1 : ends[index]], list(keyed[index]), self._delimiter
                )
                for key, column in zip(keyed[index].values(), columns, strict=True):
                    collector.add(key, column)
                self._report_unknown(index, collector, only_if_close=True)
                in_table = index + 1 + max(map(len, columns))
            else:
                at, key = next(iter(keyed[index].items()))
                collector.add(key, self._beside(row, self._value_column(at), key, collector))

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
            return self._across(row[at:])
        cell, following = cell_at(row, at), cell_at(row, at + 1)
        other_data = self.heading is not None and self.heading.other and len(row) <= self.heading.width
        if cell is None:
            astray = following and not other_data and is_number(following.value)
            return [replace(following, fault="misplaced")] if following and astray else []
        split = following is not None and splits_number(cell, following)
        # Two halves are not joined if the header names the second, or if a workbook has typed them.
        if following and split and self._delimiter == ("," if other_data else None):
            return [Cell(f"{cell.text},{following.text}", cell.place, "split_number")]
        if self._delimiter is None:
            return [cell]
        whole = self._rejoined(row[at:], only_brackets=other_data)
        if split and not other_data and is_number(whole):
            collector.notice("decimal_commas", {})
        return [Cell(whole, cell.place)]

    def _rejoined(self, cells: Row, only_brackets: bool) -> str:
        """A value that the delimiter cut up, as it does an unquoted 12136,5 or series(1, 2)."""
        pieces: list[str] = []
        depth = 0
        for cell in cells:
            if cell is None or (pieces and depth <= 0 and (only_brackets or not is_numeric(cell))):
                break
            pieces.append(text := str(cell.value))
            depth += sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
        return str(self._delimiter).join(pieces)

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
        row, names = self._rows[index], self._names[index]
        if not _FACT_NAMES.keys().isdisjoint(names.values()):
            return
        key_at = self.heading.key if self.heading else min(names, default=0)
        for at, name in names.items():
            cell = row[at]
            if not cell or not _KEY_LIKE.fullmatch(name) or collector.key(name) or _HEADINGS.meaning(name):
                continue
            beside = cell_at(row, self._value_column(at))
            below = cell_at(self._rows[index + 1], at) if index + 1 < len(self._rows) else None
            if beside and at == key_at:
                collector.unknown(cell.text, cell.place, only_if_close or not is_numeric(beside))
            elif below and is_numeric(below):
                collector.unknown(cell.text, cell.place, only_if_close=True)


def _heading(row: Row) -> _Heading | None:
    meanings = [cell and _HEADINGS.meaning(cell.text[:20]) for cell in row[:20]]
    if "key" not in meanings or "value" not in meanings:
        return None
    value = meanings.index("value")
    other = cell_at(row[:20], value + 1) is not None and meanings[value + 1] is None
    return _Heading(meanings.index("key"), value, len(row), other)
