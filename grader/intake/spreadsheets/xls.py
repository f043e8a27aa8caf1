"""XLS, the binary format of Excel 97-2003."""

import io
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from grader.errors import GraderError
from grader.intake.spreadsheets.stored import (
    DAYS_TO_1904,
    Found,
    Hidden,
    Merged,
    Placed,
    Stored,
    raised,
    stored_date,
    stored_number,
)

_SUPERSCRIPT = 1


def cells(data: bytes) -> Iterator[Found]:
    try:
        yield from _cells(data)
    # On a damaged file xlrd raises whatever its parsing meets, failed assertions included.
    except Exception as error:
        if "encrypted" in str(error):
            raise GraderError("The workbook is protected by a password. Save it without one.") from None
        raise ValueError("not a sound XLS file") from error


def _cells(data: bytes) -> Iterator[Found]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        if sheet.visibility:
            yield Hidden(sheet.name)
        for row, look in sheet.rowinfo_map.items():
            if look.hidden:
                yield Hidden(sheet.name, range(row, row + 1))
        for top, bottom, column, _ in sheet.merged_cells:
            yield Merged(sheet.name, range(top, bottom), column)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if runs := sheet.rich_text_runlist_map.get((row, column)):
                    yield Placed(
                        sheet.name, row, column, _rich_text(book, sheet.cell_value(row, column), runs)
                    )
                elif kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    yield Placed(sheet.name, row, column, _stored(book, sheet.cell(row, column)))
        book.unload_sheet(index)


def _rich_text(book: Any, text: str, runs: list[tuple[int, int]]) -> Stored:
    """Each run is where it starts and the number of its font."""
    pieces = [text[: runs[0][0]]]
    for (start, font), (end, _) in pairwise([*runs, (len(text), 0)]):
        is_raised = book.font_list[font].escapement == _SUPERSCRIPT
        pieces.append(raised(text[start:end]) if is_raised else text[start:end])
    return Stored("".join(pieces))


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
