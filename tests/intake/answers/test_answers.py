"""Answer files: an ordinary one reads as a clean one, and an ambiguous cell says why it was refused."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader import intake
from grader.errors import GraderError
from grader.intake.answers.answer_file import NotMarkableError, open_answers
from grader.intake.cells import UnreadableError
from grader.intake.numbers import is_number, read_number
from grader.reliability import notation
from grader.texts.phrases import Phrases
from tests.intake.files import archive, workbook
from tests.intake.test_numbers import REFUSALS

KEYS = {"mttf": False, "rate": False, "t6_cuts": False, "structure": False, "p_table": True, "q_table": True}
FROM_MARKING = ("column_length", "other_data", "thousands_sign", "unread_numbers")
CLEAN = {"mttf": 12136.5, "p_table": [0.68, 0.46]}


def entries(content):
    data = content.encode("utf-8") if isinstance(content, str) else content
    return open_answers(data, "a.csv").entries(KEYS)


def read(content):
    """Numbers as numbers, other text as it stands, and a fault as !cause."""

    def value(cell):
        if cell is None or cell.fault:
            return cell and f"!{cell.fault}"
        return read_number(cell.value) if is_number(cell.value) else cell.value

    return {
        key: [value(cell) for cell in entry] if isinstance(entry, list) else value(entry)
        for key, entry in entries(content).by_key.items()
    }


def notices(content):
    return [(notice.cause, *notice.facts.values()) for notice in entries(content).notices]


ORDINARY = {
    "indexed": 'key,value\nmttf,"12136,5"\np_table[1],0.68\np_table[2],0.46\n',
    "no header, any order": "p_table[2],0.46\nmttf,12136.5\np_table[1],0.68",
    "semicolons": "mttf;12136,5\np_table[1];0,68\np_table[2];0,46",
    "tabs": "mttf\t12 136,5\np_table[1]\t0,68\np_table[2]\t0,46",
    "declared delimiter": "sep=|\nmttf|12136,5\np_table|0,68|0,46",
    "case and spaces": " Key , Value \n MTTF: , 12136.5 \nP Table [1], 0.68\np-table(2), 0.46",
    "look-alike letters": "МТТF,12136.5\nр_tаblе[1],0.68\nр_table[2],0.46",
    "title and notes": "Робота 2; Шевченко, ЕТ-21\n\nmttf,12136.5\n\nt,p_table\n1,0.68\n2,0.46\n\nДякую, усе",
    "not in the corner": ";;\n;mttf;12136,5\n;;\n;;p_table\n;;0,68\n;;0,46",
    "value in a later column": "key;description;value\nmttf;Life;12136,5\np_table;;0,68;0,46",
    "points beside": "key,value,points\nmttf,12136.5,4\np_table[1],0.68,1\np_table[2],0.46,1",
    "unit beside": "mttf,12136.5,1/h\np_table,0.68,0.46,1/h",
    "column in one cell": 'mttf,12136.5\np_table,"0,68; 0,46"',
    "column as Python prints it": "mttf,12136.5\np_table,[0.68, 0.46]",
    "keys across the top": "assignment,variant,mttf,p_table\nlr2,7,12136.5,0.68\n,,,0.46",
    "units, gap, total": "t;p_table\nгод;частка\n1;0,68\n\nнижче інакше\n2;0,46\nРазом;1,14\nmttf;12136,5",
    "text labels": "law;p_table\nexp;0,68\nnormal;0,46\n\nNote;see above\nmttf;12136,5",
    "another table below": "t;p_table\n1;0,68\n2;0,46\nt;P(t) again\n1;0,5\nmttf;12136,5",
    "a key in the margin": "key;value\nmttf;12136,5\nt;p_table\n1;0,68;;mttf;5\n2;0,46",
    "drafts in the margin": "key;value\nmttf;12136,5\n;;;mttf;5\nt;p_table;7\n1;0,68;;p_table\n2;0,46;;3",
    "a column inserted": "key;;value\nmttf;;12136,5\nt;;p_table\n1;;0,68\n2;;0,46",
    "side by side": "key;value;;t;p_table\nmttf;12136,5;;1;0,68\nrate;;;2;0,46",
    "working beside a table": "mttf,12136.5,\nt,p_table,\n1,0.68,7\n2,0.46,8",
    "the same twice": "mttf;12136,5\nmttf;12136.50\nmttf;\np_table;0,68;0,46\np_table[1];0.68",
    "lines left whole": '"mttf,12136.5"\n"p_table,0.68,0.46"',
    "lines left whole in a workbook": workbook(A=[["mttf,12136.5"], ["p_table,0.68,0.46"]]),
    "workbook": workbook(A=[["mttf", 12136.5], [], ["t", "p_table"], [1, (0.68, "0%")], [2, "0,46"]]),
    "tables on a second sheet": workbook(
        A=[["assignment", "lr2"], ["mttf", 12136.5]], B=[["mttf", 1], ["p_table"], [0.68], [0.46]]
    ),
    "values before keys": "value,key\nlr2,assignment\n12136.5,mttf\n0.68,p_table[1]\n0.46,p_table[2]",
    "a stray control character": "mttf,12136.5\0\np_table,0.68,0.46\n\x1a",
    "JSON from a chat": '```json\n// mine\n{"mttf": 12136.5, "p_table": [0.68, 0.46,],}\n```',
    "solve --json": json.dumps({"assignment": "lr2", "variant": 7, "answers": CLEAN}),
    "flat JSON": '{"MTTF": "12 136,5 год", "p_table[2]": 0.46, "p_table[1]": "68%"}',
    "JSON with decimal commas": '{"mttf": 12136,5, "p_table": [0,68, 0,46]}',
}


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_ordinary_files_read_as_clean_ones(content):
    assert (read(content), notices(content)) == (CLEAN, [])


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
def test_encodings_and_line_ends(encoding, line_end):
    lines = ["sep=;", "Відповіді", "mttf;12136,5 год", "p_table", "0,68", "0,46", ""]
    assert read(line_end.join(lines).encode(encoding)) == CLEAN


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("key,value\nmttf,12136,5", {"mttf": 12136.5}),
        ("mttf,12136,5\nrate,8,24E-05,1/h", {"mttf": 12136.5, "rate": 8.24e-5}),
        ("key,value,unit,description\nmttf,12136,5,h,Life", {"mttf": 12136.5}),
        ("key,value,points\nmttf,12136,5", {"mttf": "!split_number"}),
        ("mttf,12136, 5", {"mttf": "12136, 5"}),
        ("mttf;12136;5", {"mttf": "12136;5"}),
        (workbook(A=[["mttf", 12136, 5]]), {"mttf": "!split_number"}),
        ("t,p_table\n1,0.68\n2,0,46\n3,0.31", {"p_table": [0.68, "!split_number", 0.31]}),
        ("t,p_table,\n1,0,68", {"p_table": ["!split_number"]}),
        ("t,p_table,,,\n1,0,68", {"p_table": ["!split_number"]}),
        ("t,p_table,q_table,\n1,0,68,0.3,", {"p_table": ["!split_number"], "q_table": ["!split_number"]}),
        ("p_table,0,68,0,46", {"p_table": ["!split_number"] * 4}),
        ("t,p_table,q_table\n1,0,1", {"p_table": [0], "q_table": [1]}),
    ],
)
def test_a_decimal_comma_is_never_dropped(content, wanted):
    assert read(content) == wanted


def test_a_rejoined_number_is_reported():
    assert notices("mttf,12136,5\nrate,0,5") == [("decimal_commas",)]


@pytest.mark.parametrize(
    ("delimiter", "key", "value"),
    [
        (",", "structure", "series(1, parallel(2, 2), 2of(3,4,5))"),
        (";", "structure", "series(1; parallel(2; 2))"),
        (";", "structure", "network(in-a: 1, a-out: 2)"),
        (";", "t6_cuts", "6 7; 1 2 3; 4 5"),
        (",", "t6_cuts", "6 7; 1 2 3; 4 5"),
        (",", "t6_cuts", "{6, 7}, {1, 2, 3}"),
        (",", "t6_cuts", "6,7; 1,2,3"),
    ],
)
def test_an_unquoted_structure_or_list_reads_whole(delimiter, key, value):
    assert read(delimiter.join([key, value, "a remark (mine)"])) == {key: value}


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        (
            "t;p_table;q_table\n1;;0,3\n2;;\n3;0,3;",
            {"p_table": [None, None, 0.3], "q_table": [0.3]},
        ),
        ("p_table\n0.7\n\n0.3\n\n", {"p_table": [0.7, None, 0.3]}),
        ("p_table[3],0.3\nmttf,", {"p_table": [None, None, 0.3]}),
        ("t;p_table\n1;не знаю\n2;0,4\n;0,3", {"p_table": ["не знаю", 0.4, 0.3]}),
        ('mttf,"12136\nrate,5\nt6_cuts,"1 2"', {"mttf": 12136, "rate": 5, "t6_cuts": "1 2"}),
        ("mttf;;12136\nrate;;1/h", {"mttf": "!misplaced"}),
        ("mttf,1\nrate,2\nmttf,3", {"mttf": "!given_twice", "rate": 2}),
        ("p_table;0,7;0,4\np_table[2];0,5", {"p_table": [0.7, "!given_twice"]}),
        ('{"mttf": 1, "mttf": 2}', {"mttf": "!given_twice"}),
        (
            '{"mttf": null, "rate": "", "p_table": [null, 1], "q_table": null}',
            {"mttf": "none", "p_table": [None, 1]},
        ),
        ('{"mttf": {"a": 1}, "p_table": [[1], 2]}', {"mttf": "!not_a_value", "p_table": ["!not_a_value", 2]}),
    ],
)
def test_a_blank_keeps_its_row_and_a_bad_cell_costs_only_itself(content, wanted):
    assert read(content) == wanted


@pytest.mark.parametrize(
    "written", ["NaN", "-Infinity", "true", "1e999", "9" * 5000], ids=lambda text: text[:9]
)
def test_what_json_allows_is_not_always_a_number(written):
    with pytest.raises(UnreadableError):
        read_number(entries(f'{{"mttf": {written}}}').by_key["mttf"].value)


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("key,value\nrate,1\nmtff,5", ("misspelt_key", "mtff", "A3", "mttf")),
        ("rate,1\np_tabel[1],5", ("misspelt_key", "p_tabel[1]", "A2", "p_table")),
        ("t,q_table,p_tabel\n1,0.3,0.7", ("misspelt_key", "p_tabel", "C1", "p_table")),
        ("rate,1\nt,p_tabel\n1,0.7", ("misspelt_key", "p_tabel", "B2", "p_table")),
        ('{"rate": 1, "mtff": 5}', ("misspelt_key", "mtff", "JSON", "mttf")),
        ("rate,1\nweight,5", ("unknown_key", "weight", "A2")),
        ("p_table[0],5", ("row_number", "p_table", "0", "B1")),
        ("p_table[999999999],5", ("row_number", "p_table", "999999999", "B1")),
        ("rate,1\nvariant,7\nvariant,8", ("unclear_fact", "variant", "7; 8", "B2, B3")),
        ("import math\nprint(1 / 5)", ("no_keys",)),
    ],
)
def test_notices(content, wanted):
    assert notices(content) == [wanted]


def test_values_past_the_limit_are_reported():
    content = ("p_table," + "1;" * 1000 + "\n") * 25 + "mttf,5"
    assert ("mttf" in read(content), notices(content)) == (False, [("too_many_values",)])


def test_places_need_no_language():
    assert entries("\n\nmttf,5").by_key["mttf"].place == "B3"
    assert entries(workbook(A=[["x"]], Мої=[["mttf", 5]])).by_key["mttf"].place == "Мої!B1"
    assert entries('{"p_table": [null, 5]}').by_key["p_table"][1].place == "p_table[2]"


@pytest.mark.parametrize(
    "content",
    [
        b"Assignment,LR2\nVariant,07\nStudent,0042\nfingerprint,vABC",
        "assignment;lr2\nВаріант;№ 7\nСтудент;'0042\nfingerprint;vabc".encode(),
        b"assignment,variant,student,fingerprint\nlr2,7,0042,vabc",
        b'{"assignment": "lr2", "variant": "7", "student": "0042", "fingerprint": "vabc"}',
        workbook(
            A=[["assignment", "lr2"], ["variant", 7], ["student", (42, "0000")], ["fingerprint", "vabc"]]
        ),
    ],
    ids=range(5),
)
def test_a_file_says_whose_it_is(content):
    file = open_answers(content, "a")
    assert (file.assignment, file.variant, file.student, file.fingerprint) == ("lr2", 7, "0042", "vabc")


def test_a_script_mentions_no_key_and_a_blank_form_does():
    assert not open_answers(b"mttf = 1 / rate\nprint(mttf)", "a.py").mentions(KEYS)
    assert open_answers(b"mttf,\n", "a.csv").mentions(KEYS)


@pytest.mark.parametrize(
    ("data", "what"),
    [
        (b"%PDF-1.7\n", "a PDF"),
        (archive({"[Content_Types].xml": "", "word/document.xml": ""}), "a text document"),
        (
            archive({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": ""}),
            "a text document",
        ),
        (b"\xff\xd8\xff\xe0\x00\x10JFIF", "a picture"),
        (b"\x89PNG\r\n", "a picture"),
        (b"<!DOCTYPE html><p>mttf,5", "a web page"),
        (bytes(range(256)), "neither text"),
    ],
    ids=range(7),
)
def test_attachments_are_told_by_content(data, what):
    with pytest.raises(NotMarkableError, match=rf"a\.csv: This is {what}"):
        open_answers(data, "a.csv")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (workbook(A=[["mttf", 5]])[:-100], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage\0".encode("utf-16-le"), "password"),
        ('{"mttf": 5,\n“rate”: 1}'.encode(), "line 2.*straight double quotes"),
        (b'{"mttf": 5 // hours\n}', "Remove the comment"),
        (b'{"mttf": 5}\n{"mttf": 6}', "line 2.*one variant"),
        (b'[{"mttf": 5}, {"mttf": 6}]', "one object"),
        (b'{"mttf": ' + b"[" * 100_000, "nested deeper"),
    ],
    ids=range(8),
)
def test_a_broken_file_is_refused_and_is_no_attachment(data, message):
    with pytest.raises(GraderError, match=message) as refusal:
        open_answers(data, "a.csv")
    assert not isinstance(refusal.value, NotMarkableError)


PIECES = [*KEYS, "key", "value", "variant", "p_table[2]", "0", "5", "0.5", "null", *',,;;\t\n\n\n"()[]{}: ']


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.binary(max_size=40))
def test_any_file_gives_entries_or_a_refusal(content):
    try:
        assert entries(content).by_key.keys() <= KEYS.keys()
    except GraderError as error:
        assert str(error).startswith("a.csv")


def test_every_cause_and_notice_has_a_text_in_both_languages():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(intake.__file__).parent.rglob("*.py"))
    wanted = {
        "causes": {*REFUSALS, *(f"structure_{cause}" for cause in notation._CAUSES)}
        | {"no_stored_value", "split_number", "misplaced", "given_twice", "not_a_value", "not_an_option"},
        "notices": {*re.findall(r'\.notice\(\s*"(\w+)"', source), *FROM_MARKING},
    }
    for section, codes in wanted.items():
        uk, en = (Phrases(language).section("reading", section) for language in ("uk", "en"))
        assert uk.keys() == en.keys() == codes
        for code in codes:
            assert set(re.findall(r"<\w+>", uk[code])) == set(re.findall(r"<\w+>", en[code]))


def test_reading_a_csv_file_imports_nothing_heavy():
    script = (
        "import sys; from grader.intake.answers.answer_file import open_answers;"
        "open_answers(b'mttf,5', 'a');"
        "sys.exit(bool({'openpyxl', 'xlrd', 'numpy'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
