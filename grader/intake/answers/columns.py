"""Columns of answers under a header row of keys, among blank rows, notes and totals."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from grader.intake.cells import Cell, Row, cell_at
from grader.intake.limits import MAX_COLUMN_LENGTH

# "1/год" starts with a digit too, but is a unit. A short label may come first, as in "P = 0,67".
_STARTS_AS_NUMBER = re.compile(r"(?!\W*1 ?/ ?[^\W\d])\W*\d|[^\s=≈]{1,12} ?[=≈] ?-?\d")
_LAST_PART = re.compile(r"\d++(?!\.\d)|\d{3}\.")
_WHOLE_PART = re.compile(r"[^\w.,]*\d[\d ]*")


def is_numeric(cell: Cell) -> bool:
    """Whether a cell was meant as a number, readable or not."""
    return not isinstance(cell.value, str) or bool(cell.fault or _STARTS_AS_NUMBER.match(cell.value[:40]))


def splits_number(left: Cell, right: Cell) -> bool:
    """Whether two cells of a comma-separated file may be the halves of one number."""
    return bool(_WHOLE_PART.fullmatch(left.text)) and bool(_LAST_PART.match(right.text)) and is_numeric(right)


def table_rows(header: Row, rows: list[Row], columns: list[int], delimiter: str | None) -> list[Row]:
    """Those of the `rows` under a header that belong to its table."""
    body = list(islice(_body(rows, set(columns)), MAX_COLUMN_LENGTH + 1))
    if delimiter != ",":
        return body
    named = max(at for at, cell in enumerate(header) if cell) + 1
    return [_checked(row, len(header), named) for row in body]


def columns_of(rows: list[Row], columns: list[int]) -> list[Row]:
    """The cells of each of `columns`. Blanks keep their rows."""
    table: dict[int, Row] = {at: [] for at in columns}
    for index, row in enumerate(rows):
        for at, cell in enumerate(row):
            if cell and at in table:
                column = table[at]
                if len(column) < index:
                    column += [None] * (index - len(column))
                column.append(cell)
    return list(table.values())


def _body(rows: list[Row], columns: set[int]) -> Iterator[Row]:
    """Where rows are numbered, as on the form, the numbers tell them from whatever was put between."""
    first = min(columns)
    numbered: bool | None = None
    gap: list[Row] = []
    for row in rows:
        label = next(filter(None, row[:first]), None)
        values = [cell for at, cell in enumerate(row) if cell and at in columns]
        has_number = label is not None and is_numeric(label)
        has_values = any(map(is_numeric, values))
        if numbered is None and (has_number or has_values):
            numbered = has_number
            gap = [] if numbered else [row for row in gap if any(row[:first]) and not cell_at(row, first)]
        if numbered is None or not (label or values):
            gap.append(row)
        elif numbered:
            if has_number or (has_values and not label and not gap):
                gap = []
                yield row
            elif label and values and not has_values:
                return
            else:
                gap.append(row)
        elif gap and not has_values:
            return
        else:
            # A bare column has only its empty rows to show a blank by.
            yield from (skipped for skipped in gap if any(skipped) or (len(columns) == 1 and not label))
            gap = []
            yield row


def _checked(row: Row, width: int, named: int) -> Row:
    """A row that decimal commas made wider than its header, or its `named` part, cannot be trusted."""
    beyond = cell_at(row, named)
    if len(row) <= width and not (beyond and is_numeric(beyond)):
        return row
    # In a row as wide as the header, only the last value can have spilt into a nameless column.
    suspects = row[named - 1 if len(row) == width else 0 : named + 1]
    if not any(left and right and splits_number(left, right) for left, right in pairwise(suspects)):
        return row
    written = ",".join(cell.text for cell in row if cell)
    return [cell and replace(cell, value=written, fault="split_number") for cell in row]
