import pytest

from grader.course.settings import read_settings
from grader.errors import GraderError


def settings(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "course.toml").write_text(f'seed = "s"\n{text}', encoding=encoding, newline="\r\n")
    return read_settings(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_settings_as_notepad_saves_them(tmp_path, encoding):
    text = 'name = "Надійність"\ntolerance_percent = "2,5 %"\n[assignments.LR2]\nhints = true'
    read = settings(tmp_path, text, encoding)
    assert (read.name, read.rules("lr2").policy.tolerance) == ("Надійність", 0.025)
    assert (read.rules("lr2").hints, read.rules("pr1").hints) == (True, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("langauge = 'en'", "langauge: It is not a setting. Did you mean language?"),
        ("deadline = 2027-01-01", "Move it under [assignments.ID]"),
        ("[assignments.lr2]\ntotal = 5", "Move it above the first [section]"),
        ("[lr2]", "Write [assignments.lr2]"),
        ("timezone = 'Kyiv'", "“Kyiv” is not a time zone"),
        ("[assignments.lr9]", "There is no assignment “lr9”"),
        (
            "[assignments.lr2]\ndeadline = '01/02/2027'",
            "assignments.lr2.deadline: “01/02/2027” is not a date",
        ),
        ("carried_percent = 150", "carried_percent: "),
        ("total = nan", "total: "),
        ("format = 2", "newer release"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, text, message):
    with pytest.raises(GraderError, match=r"course\.toml") as error:
        settings(tmp_path, text)
    assert message in str(error.value)


def test_an_unknown_key_in_the_weights_is_refused(classroom):
    classroom.configure("[assignments.lr2]\npoints = { mtff = 3 }")
    assert "“mtff” is not an answer" in classroom.run("doctor", status=1).stderr
