"""Small files made in memory."""

import io
import zipfile
from email.message import EmailMessage
from pathlib import Path

import xlsxwriter

from grader.intake.answers.answer_file import open_answers
from grader.marking import reading

DATA = Path(__file__).parent / "data"


def entries_for(variant, data):
    return reading.entries_for(variant, open_answers(data, "form"))


def workbook(**sheets):
    """A cell is a value, or a tuple of a value and its number format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, code = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(row, column, value, book.add_format({"num_format": code}))
    return file.getvalue()


def styled(build):
    """A workbook of one sheet, which `build(book, sheet)` fills."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        build(book, book.add_worksheet())
    return file.getvalue()


def archive(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as packed:
        for name, data in members.items():
            packed.writestr(name, data)
    return file.getvalue()


def mail(attachments):
    message = EmailMessage()
    message["From"], message["Date"] = "a@example.org", "Thu, 01 Oct 2026 09:30:00 +0300"
    message.set_content("Добрий день")
    for name, data in attachments:
        message.add_attachment(data, "application", "octet-stream", filename=name)
    return message


def with_part(data, name, xml):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return archive({member: packed.read(member) for member in packed.namelist()} | {name: xml})


def xlsx_of(rows_xml, before=""):
    xml = f'{before}<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{rows_xml}</sheetData></worksheet>'
    return with_part(workbook(Sheet=[["shared"]]), "xl/worksheets/sheet1.xml", xml)


def ods_of(rows_xml, before=""):
    xml = f'{before}<table:table table:name="S">{rows_xml}</table:table>'
    return archive({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": xml})
