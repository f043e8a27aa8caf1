"""XLS, the binary format of Excel 97-2003."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from grader.intake.spreadsheets.stored import DAYS_TO_1904, Placed, Stored, stored_date, stored_number


def cells(data: bytes) -> Iterator[Placed]:
    try:
        yield from _cells(data)
    # On a damaged file xlrd raises whatever its parsing meets, failed assertions included.
    except Exception as error:
        raise ValueError("not a sound XLS file") from error


def _cells(data: bytes) -> Iterator[Placed]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    yield Placed(sheet.name, row, column, _stored(book, sheet.cell(row, column)))
        book.unload_sheet(index)


def _stored(book: Any, cell: Any) -> Stored:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Stored(xlrd.error_text_from_code.get(cell.value, "#N/A"), "error_cell")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return stored_date(cell.value + book.datemode * DAYS_TO_1904)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Stored("true" if cell.value else "false")
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return stored_number(float(cell.value), (format.format_str or "") if format else "")
    return Stored(cell.value)
