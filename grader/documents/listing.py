"""Plain tables for the instructor, as XLSX or CSV that a Ukrainian Excel opens properly."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from grader.documents.forms.answer_forms import safe_csv_text
from grader.errors import GraderError
from grader.files import write_file

_WIDEST_COLUMN = 45


@dataclass(frozen=True)
class Listing:
    """Text stays text, numbers stay numbers, and None is an empty cell. XLSX shows the `notes` too."""

    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    notes: Sequence[str] = ()


def write_listing(path: Path, listing: Listing, language: str) -> None:
    match path.suffix.lower():
        case ".xlsx":
            write_file(path, _xlsx(listing))
        case ".csv":
            write_file(path, _csv(listing, language))
        case _:
            raise GraderError("The name must end in .xlsx or .csv.", place=path)


def _csv(listing: Listing, language: str) -> bytes:
    def written(cell: str | float | None) -> str:
        if isinstance(cell, str) or cell is None:
            return safe_csv_text(cell or "")
        return f"{cell:g}".replace(".", "," if language == "uk" else ".")

    text = io.StringIO()
    csv.writer(text, delimiter=";" if language == "uk" else ",").writerows(
        map(written, row) for row in (listing.heads, *listing.rows)
    )
    return text.getvalue().encode("utf-8-sig")


def _xlsx(listing: Listing) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet = book.add_worksheet(listing.title[:31])
        head = book.add_format(
            {"bold": True, "bottom": 1, "bg_color": "#e8eef7", "text_wrap": True, "valign": "top"}
        )
        text = book.add_format({"num_format": "@", "indent": 1})
        for column, title in enumerate(listing.heads):
            cells = [row[column] for row in listing.rows]
            lengths = [len(title) + 3, *(len(str(cell or "")) + 1 for cell in cells)]
            sheet.set_column(column, column, min(max(lengths) + 2, _WIDEST_COLUMN))
            sheet.write_string(0, column, title, head)
            for row, cell in enumerate(cells, start=1):
                if isinstance(cell, str):
                    sheet.write_string(row, column, cell, text)
                elif cell is not None:
                    sheet.write_number(row, column, cell)
        for row, note in enumerate(listing.notes, start=len(listing.rows) + 2):
            sheet.write_string(row, 0, note)
        whole = (0, 0, len(listing.rows), len(listing.heads) - 1)
        sheet.autofilter(*whole)
        sheet.ignore_errors({"number_stored_as_text": f"A1:C{len(listing.rows) + 1}"})
        sheet.freeze_panes(1, 2)
        sheet.repeat_rows(0)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        if len(listing.heads) > 7:
            sheet.set_landscape()
    return content.getvalue()
