"""Pipes, and systems that do not speak UTF-8."""

import pytest

from tests.commands import start

ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def test_a_reader_that_stops_early_does_not_stop_the_work(classroom):
    classroom.hand_in("lr2", "0042.json", classroom.paper("lr2", "0042"))
    process = start("-C", classroom.folder, "grade", "lr2", "--no-pdf")
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert (classroom.folder / "reports/lr2/overview.html").is_file()


@pytest.mark.parametrize("system", [ASCII, {"PYTHONIOENCODING": "cp1252"}], ids=["ascii", "cp1252"])
def test_names_are_written_and_piped_on_any_system(classroom, system):
    classroom.enrol("0045,Ґудзь Олена,АВ-31,")
    process = start("-C", classroom.folder, "issue", "lr2", "--no-pdf", **system)
    output, errors = process.communicate()
    assert (process.returncode, errors, "мій курс" in output.decode("utf-8")) == (0, b"", True)
    assert (classroom.folder / "sheets/lr2/lr2_0045_Ґудзь_Олена.xlsx").is_file()


def test_a_line_break_in_an_answer_starts_no_line(classroom):
    path = classroom.hand_in(
        "lr2", "0042.json", classroom.paper("lr2", "0042", mttf="x\nError: forged\x1b[2J")
    )
    for output in (classroom.grade().output, classroom.run("check", path).output):
        assert ("Error: forged" in output, "\nError: forged" in output, "\x1b" in output) == (
            True,
            False,
            False,
        )
