"""The form's grid as a workbook that prints on A4."""

import io
import textwrap
from datetime import datetime
from typing import Any

from grader.documents.forms_grid import WIDTH, Box, Line, Style
from grader.documents.wording import Wording

_A4 = 9
_MIN_WIDTH = 16
_LINE_HEIGHT = 13.5
_LONG_ANSWER_LINES = 4
_MAX_HEIGHT = 409
_MAX_OPTIONS_LENGTH = 255
# A workbook records when it was made, which would make every copy differ.
_CREATED = datetime(2000, 1, 1)

_BASE = {"font_name": "Arial", "font_size": 10, "valign": "vcenter", "text_wrap": True}
_RULED = {"bottom": 1, "bottom_color": "#D9D9D9"}
_HEADING = {"bold": True, "bg_color": "#E3E8EF"}
_ANSWER = {"bg_color": "#FFF6CC", "border": 1, "border_color": "#7F7F7F"}
_STYLES: dict[Style, dict[str, Any]] = {
    Style.TITLE: {"bold": True, "font_size": 13},
    Style.NOTE: {"font_color": "#404040"},
    Style.SECTION: {"bold": True, "valign": "bottom", "bottom": 1},
    Style.HEADING: _HEADING | {"indent": 1},
    Style.CAPTION: {"font_color": "#404040", "align": "center", "valign": "bottom", "font_size": 9},
    Style.KEY: _RULED | {"indent": 1},
    Style.COLUMN_KEY: _HEADING | {"align": "center"},
    Style.LABEL: _RULED | {"align": "right", "indent": 1},
    Style.TEXT: _RULED | {"font_color": "#404040", "indent": 1},
    Style.FACT: _RULED | {"bold": True, "align": "left", "indent": 1, "num_format": "@"},
    # The General format lets formulas work and shows every digit that fits.
    Style.ANSWER: _ANSWER | {"align": "right"},
    # As text, an id keeps its zeros and a list such as 1-2 does not become a date.
    Style.LONG_ANSWER: _ANSWER | {"align": "left", "valign": "top", "num_format": "@"},
}


def as_xlsx(grid: list[Line], wording: Wording) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        formats = {style: book.add_format(_BASE | look) for style, look in _STYLES.items()}
        sheet = book.add_worksheet(str(wording.phrases("form.headings.sheet")))
        widths = _widths(grid)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        for row, line in enumerate(grid):
            column, lines = 0, 1
            for box in line:
                _write(sheet, row, column, box, formats[box.style])
                lines = max(lines, _lines(box, sum(widths[column : column + box.span])))
                column += box.span
            sheet.set_row(row, min(lines * _LINE_HEIGHT + 4, _MAX_HEIGHT))
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "B1:B10"})
        sheet.set_paper(_A4)
        sheet.set_margins(left=0.6, right=0.5, top=0.6, bottom=0.6)
        sheet.fit_to_pages(1, 0)
    return file.getvalue()


def _write(sheet: Any, row: int, column: int, box: Box, format: Any) -> None:
    """Each type by its own call: the general one would make a formula or a link of some texts."""
    if box.span > 1:
        sheet.merge_range(row, column, row, column + box.span - 1, "", format)
    if box.value is None or box.value == "":
        sheet.write_blank(row, column, None, format)
    elif isinstance(box.value, str):
        sheet.write_string(row, column, box.value, format)
    else:
        sheet.write_number(row, column, box.value, format)
    if box.options and len(",".join(box.options)) <= _MAX_OPTIONS_LENGTH and "," not in "".join(box.options):
        offered = {"validate": "list", "source": list(box.options), "show_error": False}
        sheet.data_validation(row, column, row, column, offered)


def _widths(grid: list[Line]) -> list[int]:
    """Wide enough that no key is broken."""
    widths = [_MIN_WIDTH] * WIDTH
    for line in grid:
        for column, box in enumerate(line):
            if box.style in (Style.KEY, Style.COLUMN_KEY):
                widths[column] = max(widths[column], len(str(box.value)) + 2)
    return widths


def _lines(box: Box, width: int) -> int:
    """Spreadsheets do not fit a row's height to merged cells, so it is estimated."""
    text = box.value if isinstance(box.value, str) else ""
    if box.style is Style.TITLE:
        return len(textwrap.wrap(text, int(width * 0.7))) + 1
    lines = len(textwrap.wrap(text, width - 1))
    if box.style is Style.LONG_ANSWER and box.span > 1:
        return max(lines + 2, _LONG_ANSWER_LINES)
    return lines
