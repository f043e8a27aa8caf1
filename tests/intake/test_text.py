"""Settings and variant tables as Notepad saves them."""

import pytest

from grader.errors import GraderError
from grader.intake.text import decode
from grader.intake.toml_files import read_toml


@pytest.fixture
def toml(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "мій курс.toml"
        path.write_bytes(text.encode(encoding))
        return read_toml(path)

    return read


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_encodings_and_line_ends(toml, encoding, line_end):
    text = line_end.join(["# Її курс", 'course = "Надійність і ґатунок"', "time = 1500", ""])
    assert toml(text, encoding) == {"course": "Надійність і ґатунок", "time": 1500}


def test_damaged_utf8_is_not_taken_for_a_code_page():
    with pytest.raises(GraderError, match=r"a\.csv, line 2: The text is damaged"):
        decode("Шевченко Олена\n".encode() + "Іван".encode("cp1251"), "a.csv")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("course = “Надійність”", "curly quotes"),
        ("course = «Надійність»", "curly quotes"),
        ('course = "Університет "Політехніка""', "quotes inside its text"),
        ('course = "Університет " Політехніка " у Львові"', "quotes inside its text"),
        ("course = Надійність", "no quotes"),
        ("deadline = 01.02.2025", "no quotes"),
        ('course = "Надійність', "no closing quote"),
        ("time = 1,5", "decimal comma"),
        ("rates = [1,2e-5, 0,5e-5]", "decimal comma"),
        ("rates = [1,2e-5,0,5e-5]", "decimal comma"),
        ("rates = [1,2e-5]", "decimal comma"),
        ("rates = [3, 1,5, 2]", "decimal comma"),
        ("rates = [0,9,0,8]", "decimal comma"),
        ("rates = [0,05, 0,07]", "decimal comma"),
        ("rates = [[1, 2], [1,5, 2,5]]", "decimal comma"),
        ("rates = [1,5,\n  2,5]", "decimal comma"),
        ("rates = [1,5; 2,5]", "decimal comma"),
        ("rates = [1.5; 2.5]", "semicolon"),
        ("rates = [1.5 2.5]", "lacks a comma"),
        ("rate = 1e−5", "dash"),
        ("rate = 1.2·10^-5", "power of ten"),
        ("rate =\u00a01.2", "no-break space"),
        ("hints = True", "small letters"),
        ("first = 2", "twice"),
        ('folder = "C:\\Users"', "backslash"),
        ("time", "A line reads"),
    ],
)
def test_an_error_names_the_line_and_the_cause(toml, line, cause):
    with pytest.raises(GraderError, match=rf"мій курс\.toml, line 3 .*{cause}"):
        toml(f'# “Notes”, 1,5\nfirst = "[1,5, 2,5]"\n{line}\nlast = 1\n')


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("[1,2,3]", [1, 2, 3]),
        ("[0,5,10]", [0, 5, 10]),
        ("[1,2,3,\n4,5,6,\n]", [1, 2, 3, 4, 5, 6]),
        ("[1.5,2e-5, 3.5]", [1.5, 2e-5, 3.5]),
        ("[1e-5,2e-5]", [1e-5, 2e-5]),
        ("[[1,2], [3,4]]", [[1, 2], [3, 4]]),
        ('["1,5", "2,5"]  # not [1,5, 2,5]', ["1,5", "2,5"]),
        ('"""say "[1,5, 2,5]" \\""""', 'say "[1,5, 2,5]" "'),
    ],
)
def test_plain_lists_and_quoted_text_are_left_alone(toml, written, value):
    assert toml(f"x = {written}\n") == {"x": value}


def test_a_missing_file_and_endless_nesting_are_refused(toml, tmp_path):
    with pytest.raises(GraderError, match="no such file"):
        read_toml(tmp_path / "course.toml")
    with pytest.raises(GraderError, match="nested too deep"):
        toml("x = " + "[" * 5000)
