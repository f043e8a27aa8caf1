"""With `GRADER_LANG=uk`, a semester full of mistakes shows no English sentence."""

import re
import shlex

import pytest
from click.testing import CliRunner

from grader.cli import grader
from tests.commands import start, write_zip

# Commands to type, quoted text, paths and keys are not sentences.
NOT_PROSE = re.compile(r"`[^`]*`|«[^»]*»|\"[^\"]*\"|\bgrader .*|\S*[/_.=\d\[-]\S*[^\s.,:]|\b[A-Z]+\b")
TWO_WORDS = re.compile(r"\b[A-Za-z]{2,} [a-z]{2,}\b")
MISTAKES = """
grade pr1
issue lr99
grade lr2 absent.zip --at вчора
grade lr2 --assign x
grade lr2 --no-pdf --assign x=нікого
grade lr2 --no-pdf --assign x=42 --at 2099-01-01 --worksheet {0}/list.csv
grade lr2 --jobs нуль
grade lr2 --lang de
grade lr2 --nopdf
grade lr2 {0} --no-pdf
grade
gade
attempts lr2 0042
attempts lr2 0042 9 --withdraw
attempts lr2 0042 1 --cell mttf=?
attempts lr2 0042 1 --withdraw --count
attempts lr2 0042 1 --at 2099-01-01
attempts lr2 0042 1 --count
override lr2 0042 --key mtff --points 1
override lr2 0042 --key mttf --points 99
override lr2 0042 --key mttf --points багато
override lr2 0042 --key mttf --points 1
override lr2 0044 --score 30
override lr2 --blank {0}/b.csv
override lr2 --from {0}/list.csv
override lr2
extend lr2 42 --until 2026-01-01
excuse lr2 42
reissue lr2 42 -v 1 --no-pdf
merge 42 42
comment lr2 42
history
history --undo 1
history --undo 3
restore нема
restore --list
restore
gradebook
gradebook --out {0}/list.csv/a.csv
gradebook --out a.doc
moodle return lr2 {0}/list.csv
moodle sheets lr2 {0}
moodle cloze lr2 -v 1 --out {0}/bank.xml
show lr2 -v 0
show lr5 -v 1
solve lr2 -v 99
sheet lr2
sheet lr2 --out {0}/list.csv
check {0}/in.zip
init {0} --roster {0}/in.zip
demo {0}
list
doctor --copy-table lr2
doctor --copy-table lr2
"""
BAD_FILES = {
    "course.toml": [
        "langauge = 1\ntotal = 0\nhints = 5\nattempts = 1\nname = []",
        "timezone = 'x'\nformat = 'x'\nassignments = 3",
        "seed = 1\n[assignments.lr2]\ndeadline = 5\nweight = 'x'\nchecklist = { A = 1, b = {} }\npoints = 2",
        "seed = «x»",
        "[[",
    ],
    "roster.csv": ["", "id,name\n1,Бойко Ян\n1,Мороз Ада", "id,name\n99,Шевченко Олена"],
    "variants/lr2.toml": ["[variant.1]\ntime = 'x'", "[variant.2]", "x = 1"],
    "templates/sheet.html": ["{% if %}"],
    "record.sqlite": ["", "rubbish" * 99],
}


def english(text):
    return [line for line in text.splitlines() if TWO_WORDS.search(NOT_PROSE.sub("§", line))]


@pytest.fixture
def room(classroom, monkeypatch):
    monkeypatch.setenv("GRADER_LANG", "uk")
    return classroom


def said(room, *arguments):
    return CliRunner().invoke(grader, ["-C", str(room.folder), *arguments], catch_exceptions=False).output


def test_the_search_finds_english():
    assert english("Помилка: a.csv: it is empty.\nВиконайте `grader issue lr2`.") == [
        "Помилка: a.csv: it is empty."
    ]


def test_a_semester_of_mistakes(room):
    room.configure("late_percent_a_day = 5\n[assignments.lr2]\ndeadline = 2026-03-01")
    files = {
        "0042.json": room.paper("lr2", "0042", mttf="?", mtff=1, risk_rate=0),
        "0042 (1).json": room.paper("lr2", "0044"),
        "0044.pdf": b"%PDF-1.7",
        "42.csv": "",
        "42.json": "{'a': ",
        "42.xlsx": b"PK\x03\x04",
        "42.rar": b"Rar!\x1a",
        "чиє.csv": "key,value\nmttf,5",
        "інше.csv": "assignment,pr1",
        "оцінки.csv": "Identifier,Full name\nParticipant 7,Олена Шевченко",
    }
    output = said(
        room, "grade", "lr2", str(write_zip(room.outside / "in.zip", files)), "--no-pdf", "--at", "now"
    )
    for line in MISTAKES.format(room.outside.as_posix()).strip().splitlines():
        output += said(room, *shlex.split(line))
    overview = (room.folder / "reports/lr2/overview.html").read_text("utf-8")
    output += re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", "\n", overview)
    assert (english(output), output.count("Помилка:") > 45) == ([], True)


@pytest.mark.parametrize(("name", "text"), [(name, text) for name in BAD_FILES for text in BAD_FILES[name]])
def test_a_spoilt_file(room, name, text):
    (room.folder / name).parent.mkdir(exist_ok=True)
    (room.folder / name).write_text(text, "utf-8")
    output = (
        said(room, "sheet", "lr2", "-v", "1", "--out", str(room.outside))
        if name.endswith("html")
        else said(room, "doctor")
    )
    assert (english(output), bool(re.search("Помилка:|Увага:", output))) == ([], True)


def test_help_and_a_new_courses_notes(tmp_path):
    every = """
from grader.cli import grader
import click
def show(command):
    print(command.get_help(click.Context(command, info_name="grader", terminal_width=999)))
    for inner in getattr(command, "commands", {}).values():
        show(inner)
show(grader)
"""
    (roster := tmp_path / "a.csv").write_text("ПІБ\nБойко Ян\nРазом: 1", "utf-8")
    process = start(
        "init", tmp_path / "c", "--roster", roster, before=every, GRADER_LANG="uk", PYTHONUTF8="1"
    )
    output = process.communicate()[0].decode("utf-8") + (tmp_path / "c/course.toml").read_text("utf-8")
    assert (english(output), output.count("Використання:") > len(grader.commands)) == ([], True)


def test_json_does_not_follow_the_language(classroom, monkeypatch):
    commands = (["list"], ["check", classroom.hand_in("lr2", "a.csv", "mttf,5")], ["history"])
    before = [said(classroom, *map(str, command), "--json").splitlines()[0] for command in commands]
    monkeypatch.setenv("GRADER_LANG", "uk")
    assert [said(classroom, *map(str, command), "--json").splitlines()[0] for command in commands] == before
