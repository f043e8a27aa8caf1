"""Any CSV, XLSX, XLS or ODS file as plain rows of cells."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from xml.parsers.expat import ExpatError

from grader.errors import GraderError
from grader.intake.cells import Cell, Row, cell_at
from grader.intake.formats import ZIP_ERRORS, Format, format_of
from grader.intake.limits import MAX_CELLS, MAX_CHARACTERS, MAX_ROWS, MAX_SHEETS, MAX_TEXT_BYTES
from grader.intake.spelling import is_blank
from grader.intake.spreadsheets.delimited import split_records, starts_with_key
from grader.intake.spreadsheets.stored import TOO_MANY_CELLS, Found, Hidden, Merged, OverLimitError, Placed
from grader.intake.text import decode
from grader.messages import Message

# Each is imported when a file needs it.
_READERS = {
    Format.XLSX: "xlsx",
    Format.XLS: "xls",
    Format.ODS: "ods",
    Format.FLAT_ODS: "ods",
    Format.EXCEL_XML: "excel_xml",
    Format.HTML: "html_tables",
}


@dataclass(frozen=True)
class Sheet:
    """Rows differ in length. A CSV file is one nameless sheet with a `delimiter`, whose cells are text."""

    name: str
    rows: list[Row]
    delimiter: str | None = None
    is_hidden: bool = False
    hidden_rows: Sequence[range] = ()
    merged: Sequence[Merged] = ()


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """The visible sheets that hold anything. Places name their sheet only where there are several."""
    return visible(all_sheets(data, name, format_of(data)))


def visible(sheets: list[Sheet]) -> list[Sheet]:
    """A hidden sheet is usually an old copy, so it counts only where nothing else is filled in."""
    return [sheet for sheet in sheets if not sheet.is_hidden] or sheets


def all_sheets(data: bytes, name: str, format: Format) -> list[Sheet]:
    try:
        if format is Format.TEXT:
            return [_unfolded(_text_sheet(decode(data, name)))]
        if format in _READERS:
            reader = import_module(f"grader.intake.spreadsheets.{_READERS[format]}")
            sheets = _laid_out(reader.cells(data))
            return [_unfolded(sheets[0])] if len(sheets) == 1 else sheets
    except GraderError as error:
        raise GraderError(error.message.at(error.message.place or name)) from None
    except csv.Error:
        raise GraderError(
            "A cell is longer than {limit} characters. Shorten it.", limit=csv.field_size_limit(), place=name
        ) from None
    except (*ZIP_ERRORS, ExpatError, LookupError, OverflowError):
        raise GraderError(
            "The workbook is damaged. Open it, and save it again as XLSX.", place=name
        ) from None
    raise GraderError(
        "This is {format}. Save the table as a plain XLSX or CSV file.", format=format.described, place=name
    )


def _text_sheet(text: str) -> Sheet:
    delimiter, records = split_records(text)
    rows: list[Row] = []
    size = 0
    for row, record in enumerate(records):
        size += len(record)
        _check_size(row, size)
        rows.append(
            [
                None if is_blank(text) else Cell(text, _address(row, column))
                for column, text in enumerate(record)
            ]
        )
    return Sheet("", rows, delimiter)


def _unfolded(sheet: Sheet) -> Sheet:
    """A CSV file that a spreadsheet of another locale has opened keeps each whole line in column A."""
    if any(any(row[1:]) for row in sheet.rows):
        return sheet
    lines = [str(cell.value) if (cell := cell_at(row, 0)) else "" for row in sheet.rows]
    folded = sum(map(starts_with_key, lines)) > 1 and sum(map(len, lines)) <= MAX_TEXT_BYTES
    return _text_sheet("\n".join(lines)) if folded else sheet


def _laid_out(found: Iterable[Found]) -> list[Sheet]:
    filled = []
    looks: dict[str, list[Hidden | Merged]] = {}
    widths: dict[str, dict[int, int]] = {}
    size = characters = 0
    for cell in found:
        if not isinstance(cell, Placed):
            looks.setdefault(cell.sheet, []).append(cell)
            continue
        # One long text may be shared by any number of cells.
        value = cell.stored.value
        characters += len(value) if isinstance(value, str) else 0
        if characters > MAX_CHARACTERS:
            raise OverLimitError(
                Message(
                    "The workbook has more than {limit} characters. "
                    "Copy only what is asked for to a new file.",
                    limit=MAX_CHARACTERS,
                )
            )
        if cell.row < 0 or cell.column < 0 or (isinstance(value, str) and is_blank(value)):
            _check_size(0, size := size + 1)
            continue
        # Blanks to the left of a cell take room too.
        width = widths.setdefault(cell.sheet, {})
        growth = cell.column + 1 - width.get(cell.row, 0)
        if growth > 0:
            width[cell.row] = cell.column + 1
        size += max(1, growth)
        _check_size(cell.row, size)
        filled.append(cell)
    if len(widths) > MAX_SHEETS:
        raise OverLimitError(
            Message(
                "The workbook has more than {limit} sheets. Copy only what is asked for to a new file.",
                limit=MAX_SHEETS,
            )
        )
    _check_size(0, sum(max(width) for width in widths.values()))
    sheets = {
        name: Sheet(name, [[None] * width.get(row, 0) for row in range(max(width) + 1)])
        for name, width in widths.items()
    }
    for sheet, row, column, (value, fault, shown, is_padded) in filled:
        place = f"{sheet[:31]}!{_address(row, column)}" if len(sheets) > 1 else _address(row, column)
        sheets[sheet].rows[row][column] = Cell(value, place, fault, shown, is_padded)
    return [_with_looks(sheet, looks.get(name, [])) for name, sheet in sheets.items()]


def _with_looks(sheet: Sheet, looks: list[Hidden | Merged]) -> Sheet:
    hidden = [look.rows for look in looks if isinstance(look, Hidden)]
    return replace(
        sheet,
        is_hidden=None in hidden,
        hidden_rows=[rows for rows in hidden if rows],
        merged=[look for look in looks if isinstance(look, Merged)],
    )


def _check_size(row: int, cells: int) -> None:
    if row >= MAX_ROWS:
        raise OverLimitError(
            Message(
                "The table has a row {row}, and only {limit} rows are read. "
                "Copy only what is asked for to a new file.",
                row=str(row + 1),
                limit=MAX_ROWS,
            )
        )
    if cells > MAX_CELLS:
        raise OverLimitError(TOO_MANY_CELLS)


@lru_cache(maxsize=4096)
def _address(row: int, column: int) -> str:
    return f"{_letters(column)}{row + 1}"


@lru_cache(maxsize=256)
def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
