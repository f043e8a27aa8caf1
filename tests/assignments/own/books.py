"""Workbooks and descriptions, written in a few lines."""

import io
from pathlib import Path

import openpyxl

from grader.assignments.own.formulas.workbook import Workbook
from grader.assignments.own.own_assignment import load_own
from grader.assignments.own.own_files import EXAMPLES, OwnFiles, read_own_files
from grader.steps.variant import Variant

HERE = Path(__file__).parent
PLAIN = """\
title = "T"
task = "Find it."
[given.x]
cell = "A1"
label = "X"
range = [1, 9]
step = 0.01
[answer.y]
cell = "A2"
label = "Y"
"""


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlsx(rows=(), sheet="S", **cells):
    """As a script writes it: with no stored results."""
    book = openpyxl.Workbook()
    book.active.title = sheet
    for row in rows:
        book.active.append(row)
    for address, value in cells.items():
        book.active[address] = value
    return saved(book)


def workbook(rows=(), **cells):
    return Workbook(xlsx(rows, **cells), Path("my-t.xlsx"))


def own(description=PLAIN, **cells):
    return load_own(OwnFiles("my-t", description.encode(), xlsx(**{"A1": 2, "A2": "=A1*3"} | cells), Path()))


def example(id):
    return load_own(read_own_files(EXAMPLES, id))


def variant_of(assignment, **given):
    return Variant(assignment, 1, {**assignment.table.common.given, **given})


def edited(data, **cells):
    book = openpyxl.load_workbook(io.BytesIO(data))
    for address, value in cells.items():
        book.active[address] = value
    return saved(book)


def with_row_inserted(data):
    """The beam, as Excel leaves it when a row is inserted under the title."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    book.active.move_range("A2:C9", rows=1, translate=True)
    return saved(book)
