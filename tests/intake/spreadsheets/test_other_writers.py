"""Workbooks as programs other than ours write them.

`data/roster-libreoffice.*` are one workbook as LibreOffice saved it: a merged group, a hidden row and
sheet, ids with a number format, and a power typed as a superscript. Its students are made up.
`data/locked.*` were saved by LibreOffice with a password.
"""

import io
import zipfile

import pytest

from grader.errors import GraderError
from grader.intake.answers.answer_file import NotMarkableError, open_answers
from grader.intake.numbers import read_number
from grader.intake.people.roster import parse_roster
from grader.intake.spreadsheets.sheet import read_sheets
from grader.intake.uploads import gather
from tests.intake.files import DATA, archive, ods_of, styled, workbook

KEYS = {"mttf": False, "system_rate": False, "risk_rate": False}
BOOK = workbook(A=[["mttf", 5]])


def sample(name):
    return (DATA / "forms" / name).read_bytes()


def numbers(data, name="a"):
    found = open_answers(data, name).entries(KEYS).by_key
    return {key: cell.fault or read_number(cell.value) for key, cell in found.items()}


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


@pytest.mark.parametrize(
    "file", ["backslashes.xlsx", "capital-part.xlsx", "empty-style.xlsx", "no-mimetype.ods"]
)
def test_an_odd_package_is_a_workbook(file):
    (upload,) = gather([DATA / "forms" / f"package-{file}"])
    assert numbers(upload.data) == {"mttf": pytest.approx(13333, rel=1e-3)}


def test_a_workbook_outside_its_usual_folder():
    moved = {name.replace("xl/", "book/"): xml.replace(b"xl/", b"book/") for name, xml in parts(BOOK).items()}
    assert numbers(archive(moved)) == {"mttf": 5}


def test_links_to_strings_and_styles_that_are_not_there():
    kept = parts(workbook(A=[["a"]]))
    del kept["xl/sharedStrings.xml"], kept["xl/styles.xml"]
    cells = '<c t="inlineStr"><is><t>mttf</t></is></c><c><v>5</v></c>'
    kept["xl/worksheets/sheet1.xml"] = f"<worksheet><row>{cells}</row></worksheet>"
    assert numbers(archive(kept)) == {"mttf": 5}


def test_a_raised_power_is_a_power():
    assert numbers(sample("raised-power.xlsx")) == {"mttf": 13330}
    assert numbers(sample("raised-power-bare.xlsx")) == {"mttf": 1e4, "system_rate": 1e-5}


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods", "fods"])
def test_what_a_workbook_shows_beside_its_values(format):
    data = (DATA / f"roster-libreoffice.{format}").read_bytes()
    found = parse_roster(data, "a")
    assert [(student.id, student.group) for student in found.students] == [
        ("21-0042", "АВ-31"),
        ("21-0043", "АВ-31"),
    ]
    assert [warning.facts.get("sheet") or warning.facts["names"] for warning in found.warnings] == [
        "Old",
        ["Гнатюк Ада"],
    ]
    assert read_number(read_sheets(data, "a")[0].rows[1][3].value) == 7.8e-5


@pytest.mark.parametrize("shown", ["#DIV/0!", "#N/A", "#ЗНАЧ!", "#NAME?", "#Н/Д"])
def test_excels_error_in_ods_is_not_zero(shown):
    zero = 'office:value-type="float" office:value="0"'
    cell = f"<table:table-cell {zero}><text:p>{shown}</text:p></table:table-cell>"
    assert (
        read_sheets(ods_of(f"<table:table-row>{cell}</table:table-row>"), "a")[0].rows[0][0].fault
        == "error_cell"
    )
    assert numbers(sample("excel-error-cell.ods")) == {"mttf": "error_cell"}


def test_a_hidden_copy_of_the_form_is_passed_over():
    def build(book, sheet):
        old = book.add_worksheet()
        old.hide()
        for each, mttf in ((sheet, 5), (old, 6)):
            each.write_row(0, 0, ["assignment", "lr2"])
            each.write_row(1, 0, ["mttf", mttf])

    assert numbers(styled(build)) == {"mttf": 5}


@pytest.mark.parametrize("format", ["xls", "ods"])
def test_a_password_is_named(format):
    with pytest.raises(GraderError, match="protected by a password"):
        open_answers((DATA / f"locked.{format}").read_bytes(), "a")


def test_an_xml_spreadsheet_named_xls():
    assert numbers(sample("0042-xml-spreadsheet.xls")) == {"risk_rate": 0.6558}
    cells = (
        '<Cell ss:Index="2"><Data ss:Type="String">mttf</Data><Comment><Data>7</Data></Comment></Cell>'
        '<Cell><ss:Data ss:Type="String">10<Sup>4</Sup></ss:Data></Cell>'
    )
    assert numbers(f"<Workbook><Worksheet><Row>{cells}</Row></Worksheet></Workbook>".encode()) == {
        "mttf": 1e4
    }


def test_a_web_page_is_a_form_only_if_it_says_so():
    page = "<html><![if x]><table><tr><td rowspan=2>1<td>mttf<td>1,5·10<sup>4</sup>"
    page += "<tr><td>risk_rate<td>2{}</table>"
    wanted = {"mttf": 15000, "risk_rate": 2}
    assert numbers(page.format("").encode(), "a.xls") == wanted
    assert numbers(page.format("<tr><td>assignment<td>lr2").encode(), "a.html") == wanted
    with pytest.raises(NotMarkableError, match="a web page"):
        open_answers(page.format("").encode(), "notebook.html")


@pytest.mark.parametrize(
    "data",
    [
        b'{"doc_id":"1"}',
        b'{"":"WARNING!","doc_id":"1","email":"a@example.org"}',
        b"[InternetShortcut]\r\nURL=a",
    ],
)
def test_a_link_to_a_sheet_holds_no_answers(data):
    with pytest.raises(NotMarkableError, match="only a link"):
        open_answers(data, "0042.gsheet")
