"""Workbooks, their faulty cells and their limits.

`data/lr2-libreoffice.*` are one filled form of lr2, variant 7, as LibreOffice saved it. It has rows
inserted in its table, formulas, a comment, a percent, an error, a date and a sheet of drafts.
"""

import io
import random
import sys
import zipfile

import openpyxl
import pytest

from grader.errors import GraderError
from grader.intake import limits
from grader.intake.answers.answer_file import open_answers
from grader.intake.spreadsheets import package
from grader.intake.spreadsheets.sheet import read_sheets
from grader.marking.marker import mark
from tests.commands import start
from tests.intake.files import DATA, archive, entries_for, ods_of, with_part, workbook, xlsx_of
from tests.papers import REGISTRY

NUMBER = '<table:table-cell office:value-type="float" office:value="5"{}/>'
ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">]>'


def cells(data):
    return {
        cell.place: (cell.value, cell.fault) if cell.fault else cell.value
        for sheet in read_sheets(data, "a")
        for row in sheet.rows
        for cell in row
        if cell
    }


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods", "csv"])
def test_the_form_after_libreoffice(format):
    variant, data = REGISTRY.variant("lr2", 7), (DATA / f"lr2-libreoffice.{format}").read_bytes()
    marks = mark(variant, entries_for(variant, data))
    assert {
        item.key: [fault.cause for fault in item.answer.faults]
        for item in marks.items
        if item.status != "correct"
    } == {"risk_limit": ["error_cell"], "risk_at_t": ["date"], "risk_at_mttf": []}
    assert marks.notices == ()
    # The CSV file was saved without the cells' formats.
    assert open_answers(data, "a").student == ("42" if format == "csv" else "0042")


def test_xlsx_agrees_with_openpyxl():
    data = (DATA / "lr2-libreoffice.xlsx").read_bytes()
    theirs = {
        f"{sheet.title}!{cell.coordinate}": cell.value
        for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=True)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value and cell.data_type in "ns"
    }
    assert {place: value for place, value in cells(data).items() if not isinstance(value, tuple)} == theirs


@pytest.mark.parametrize(
    ("xml", "value"),
    [
        ("<c><f>1/B2</f></c>", ("=1/B2", "no_stored_value")),
        ("<c><f>1/B2</f><v/></c>", ("=1/B2", "no_stored_value")),
        ("<c><f>1/B2</f><v>0</v></c>", ("=1/B2", "no_stored_value")),
        ('<c><f t="shared" si="0"/><v>2.5</v></c>', 2.5),
        ('<c t="str"><f>""</f><v></v></c>', None),
        ('<c t="e"><v>#N/A</v></c>', ("#N/A", "error_cell")),
        ('<c t="d"><v>2025-02-01</v></c>', ("2025-02-01", "date")),
        ('<c t="b"><v>1</v></c>', "true"),
        ('<c t="inlineStr"><is><r><t>a &amp;</t></r><r><t> b</t></r><rPh><t>x</t></rPh></is></c>', "a & b"),
        ('<x:c t="s"><x:v>0</x:v></x:c>', "shared"),
    ],
)
def test_xlsx_cells(xml, value):
    assert cells(xlsx_of(f"<row>{xml}</row>")).get("A1") == value


def test_only_a_date_format_makes_a_date():
    codes = ["0.00E+00", '0.0 "days"', "[Red]0.0", r"0\h", "d-mmm", "[h]:mm"]
    read = cells(workbook(A=[[(45689, code) for code in codes]]))
    assert list(read.values()) == [45689] * 4 + [("2025-02-01", "date")] * 2


def test_ods_formula_without_a_value_and_repeated_cells():
    formula = '<table:table-cell table:formula="of:=1/[.B2]"/>'
    twice = NUMBER.format(' table:number-columns-repeated="2"')
    assert cells(ods_of(f"<table:table-row>{formula}{twice}</table:table-row>")) == {
        "A1": ("=1/[.B2]", "no_stored_value"),
        "B1": 5,
        "C1": 5,
    }


def test_a_sheet_that_only_claims_a_million_rows_is_read():
    blanks = '<table:table-cell table:number-columns-repeated="16384"/>'
    rest = f'<table:table-row table:number-rows-repeated="1048575">{blanks}</table:table-row>'
    assert cells(ods_of(f"<table:table-row>{NUMBER.format('')}</table:table-row>{rest}")) == {"A1": 5}
    assert cells(xlsx_of('<row><c><v>5</v></c></row><row r="1048576"><c r="XFD1048576" s="0"/></row>')) == {
        "A1": 5
    }


OVER_LIMITS = {
    "row 1048576": xlsx_of('<row><c r="A1048576"><v>5</v></c></row>'),
    "500,000 cells": xlsx_of("".join(f'<row><c r="XFD{row}"><v>5</v></c></row>' for row in range(1, 40))),
    "more than 500,000": ods_of(
        "<table:table-row>"
        + NUMBER.format(' table:number-columns-repeated="999999999"')
        + "</table:table-row>"
    ),
    "damaged": xlsx_of("<row><c><v>&b;</v></c></row>", before=ENTITIES),
    "workbook is damaged": ods_of("", before=ENTITIES),
    "is damaged": xlsx_of(f'<row r="{" " * 10**6}1"/>'),
    "characters": ods_of(
        '<table:table-row table:number-rows-repeated="2000">'
        f"<table:table-cell><text:p>{'a' * 10_000}</text:p></table:table-cell></table:table-row>"
    ),
    "100,000 rows": b"\n" * limits.MAX_ROWS + b"a,b",
    "5 MB": b"a" * (limits.MAX_TEXT_BYTES + 1),
    "A cell is longer": b'a,"' + b"a" * 200_000,
}


@pytest.mark.parametrize(("message", "data"), OVER_LIMITS.items(), ids=OVER_LIMITS)
def test_past_a_limit_comes_a_refusal(message, data):
    with pytest.raises(GraderError, match=message):
        read_sheets(data, "a")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on a process's memory")
def test_refusals_come_under_a_cap_on_memory_and_time(tmp_path):
    cap = 400 * limits.MEGABYTE
    files = {f"{number}.xlsx": data for number, data in enumerate(OVER_LIMITS.values())}
    files["deep.json"] = b'{"mttf": ' + b"[" * 10**6
    files["bomb.zip"] = archive({"a.csv": bytes(cap)})
    files["bomb.xlsx"] = with_part(xlsx_of(""), "xl/worksheets/sheet1.xml", bytes(cap))
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "good.csv").write_bytes(b"assignment,lr2\nvariant,7\nsystem_rate,7.8e-5")
    capped = "from resource import RLIMIT_AS, RLIMIT_CPU, setrlimit\n"
    capped += f"setrlimit(RLIMIT_AS, ({cap}, {cap})); setrlimit(RLIMIT_CPU, (60, 60))"
    process = start("check", tmp_path, before=capped)
    output, errors = (stream.decode("utf-8") for stream in process.communicate())
    assert (process.returncode, "5 out of 60" in output) == (1, True), errors
    assert [line.partition(" ")[0] for line in errors.splitlines()] == ["Error:"] * len(files)
    causes = (*OVER_LIMITS, "nested", "larger than 50 MB", "unpacks")
    assert [cause for cause in causes if cause not in errors] == []


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_WORKBOOK_BYTES", "unpacks"), ("MAX_WORKBOOK_TAGS", "tags")]
)
def test_a_workbook_is_measured_before_it_is_parsed(monkeypatch, limit, message):
    monkeypatch.setattr(package, limit, 50_000)
    with pytest.raises(GraderError, match=message):
        read_sheets(xlsx_of("<" * 60_000), "a")


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods"])
def test_a_damaged_workbook_is_read_or_refused(format):
    sound, draw = (DATA / f"lr2-libreoffice.{format}").read_bytes(), random.Random(1)

    def spoiled(data):
        at = draw.randrange(len(data))
        return data[:at] + draw.choice([b"9999", b"-1.x", b'"/><', b"\xff\xff\0\0"]) + data[at + 4 :]

    refused = 0
    for _ in range(25):
        if format == "xls":
            data = spoiled(spoiled(spoiled(sound)))
        else:
            part = "content.xml" if format == "ods" else "xl/worksheets/sheet2.xml"
            data = with_part(sound, part, spoiled(zipfile.ZipFile(io.BytesIO(sound)).read(part)))
        try:
            read_sheets(data, "a")
        except GraderError:
            refused += 1
    assert refused


def test_what_is_no_table_is_named():
    with pytest.raises(GraderError, match="This is a ZIP archive"):
        read_sheets(archive({"a.csv": "a,b"}), "a")
