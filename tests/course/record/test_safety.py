"""Whatever happens to a run, the record stays whole and running again finishes the job."""

import errno
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

from tests.commands import Classroom, start, write_zip

EVERYONE = {"0042": 60, "42": 60, "0044": 60}
DIE_AT = """
import os
from grader.course.record.outputs import Outputs
from grader.course.record.record import Record
calls, real = [], {method}
def dying(*arguments):
    real(*arguments)
    calls.append(1)
    if len(calls) == 2:
        os._exit(9)
{method} = dying
"""


def hand_in_all(room):
    for student in EVERYONE:
        room.hand_in("lr2", f"{student}.json", room.paper("lr2", student))


@pytest.mark.parametrize("method", ["Record.issue", "Record.add_attempt", "Outputs.save_grade"])
def test_a_killed_run_is_finished_by_the_next(tmp_path, method):
    room = Classroom(tmp_path)
    command = "issue" if method == "Record.issue" else "grade"
    if command == "grade":
        room.run("issue", "lr2", "--no-pdf")
        hand_in_all(room)
    process = start("-C", room.folder, command, "lr2", "--no-pdf", before=DIE_AT.format(method=method))
    process.communicate()
    assert process.returncode == 9
    room.run("issue", "lr2", "--no-pdf")
    hand_in_all(room)
    room.run("grade", "lr2", "--no-pdf")
    assert (room.book(), set(room.book("attempts").values())) == (EVERYONE, {1})


def test_two_runs_at_once_record_each_attempt_once(classroom):
    hand_in_all(classroom)
    runs = [start("-C", classroom.folder, "grade", "lr2", "--no-pdf") for _ in range(2)]
    outputs = sorted(b"New attempts: 3" in process.communicate()[0] for process in runs)
    assert (outputs, [process.returncode for process in runs]) == ([False, True], [0, 0])
    assert set(classroom.book("attempts").values()) == {1}


def test_a_full_disk_leaves_the_record_and_old_outputs_whole(classroom):
    pytest.importorskip("resource", reason="a full disk is imitated by a POSIX limit on file size")
    classroom.run("grade", "lr2", "--no-pdf")
    overview = classroom.folder / "reports/lr2/overview.html"
    before = overview.read_bytes()
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    for hand_in in (lambda room: None, hand_in_all):
        hand_in(classroom)
        process = start(
            "-C",
            classroom.folder,
            "grade",
            "lr2",
            "--no-pdf",
            "--force",
            before=full,
            PYTHONDONTWRITEBYTECODE="1",
        )
        errors = process.communicate()[1].decode("utf-8")
        assert (process.returncode, "free" in errors, "Traceback" in errors) == (1, True, False)
        assert overview.read_bytes() == before
    classroom.run("grade", "lr2", "--no-pdf")
    assert classroom.book() == EVERYONE


def test_an_output_open_in_another_program_costs_only_itself(classroom, monkeypatch):
    hand_in_all(classroom)
    classroom.run("grade", "lr2")
    before, replace = classroom.report("42").read_bytes(), Path.replace

    def refuse(source, target):
        if target.name.startswith("lr2_42_"):
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", refuse)
        result = classroom.run("grade", "lr2", "--lang", "en", status=1)
    assert ("close it" in result.stderr, "Reports written: 2." in result.stdout) == (True, True)
    assert classroom.report("42").read_bytes() == before
    assert "Reports written: 1." in classroom.run("grade", "lr2", "--lang", "en").stdout


def test_a_record_from_a_newer_release_is_refused_untouched(classroom):
    record = classroom.folder / "record.sqlite"
    with closing(sqlite3.connect(record)) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = record.read_bytes()
    for command in (["issue", "lr2"], ["grade", "lr2"], ["gradebook"]):
        assert "newer release" in classroom.run(*command, status=1).stderr
    assert record.read_bytes() == before


def test_users_text_stays_text_and_inside_the_course(tmp_path, pdf_text):
    name = "=1+1 <img src=x> $x$ ../../Evil"
    room = Classroom(tmp_path, f"id,name,group,email\n../../x,{name},<b>G</b>,evil@example.org\n")
    room.run("issue", "lr2", "--print")
    paper = room.paper("lr2", "../../x", mttf="<script>alert(1)</script>")
    archive = write_zip(tmp_path / "in.zip", {"../../../evil@example.org.json": paper})
    room.run("grade", "lr2", archive)
    room.run("gradebook", "--out", room.folder / "book.xlsx")
    room.run("gradebook", "--out", room.folder / "book.csv")
    assert {path.name for path in tmp_path.iterdir()} == {"list.csv", "in.zip", room.folder.name}
    (report,) = (room.folder / "reports/lr2").glob("*.pdf")
    assert name in pdf_text(report)
    assert "<script>alert(1)</script>" in pdf_text(report)
    overview = (room.folder / "reports/lr2/overview.html").read_text("utf-8")
    assert [text for text in ("<img", "<b>G", "<script>alert") if text in overview] == []
    cell = openpyxl.load_workbook(room.folder / "book.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert f"'{name}" in (room.folder / "book.csv").read_text("utf-8-sig")
