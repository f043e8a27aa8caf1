"""Worksheets as Moodle 4.5.6 wrote them, for a class of made-up students."""

import csv
import io
from datetime import datetime
from pathlib import Path

import pytest

from grader.moodle.worksheet import ReturnedGrade, Worksheet

RECORDED = Path(__file__).parent / "data"
CHRISTMAS = datetime(2026, 12, 25, 23, 59)


def recorded(name, *replacements):
    text = (RECORDED / f"worksheet-{name}.csv").read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    return Worksheet(text.encode(), f"{name}.csv")


def by_login(worksheet):
    return {row.email.partition("@")[0]: row for row in worksheet.rows}


def uploaded(worksheet, grades):
    return list(csv.DictReader(io.StringIO(worksheet.filled(grades).decode("utf-8-sig"))))


@pytest.mark.parametrize("path", sorted(RECORDED.glob("worksheet-*.csv")), ids=lambda path: path.stem)
def test_every_worksheet_reads_whole(path):
    worksheet = Worksheet(path.read_bytes(), path.name)
    assert len(worksheet.rows) == (4 if "group" in path.name else 8)
    assert all((row.submitted is not None) == row.has_submission for row in worksheet.rows)
    assert worksheet.is_for_teams == ("team" in path.name)
    assert worksheet.warnings == []


def test_an_extension_is_that_students_deadline_alone():
    rows = by_login(recorded("main60-en-submitted"))
    assert {login: row.due for login, row in rows.items() if row.due} == {"s2": CHRISTMAS}


@pytest.mark.parametrize(
    ("name", "status", "remark"),
    [
        ("uk100-uk-submitted", "Здано на оцінення", "Продовжено до: пʼятниця 25 грудня 2026 23:59 PM"),
        ("uk100-uk-submitted", "Здано на оцінення", "Надано відстрочку до: пʼятниця, 25 грудня 2026, 23:59"),
        ("uk100-ru-graded", "Оценено", "Продлено до: пятница, 25 декабря 2026, 23:59"),
    ],
)
def test_an_extension_in_other_languages(name, status, remark):
    assert recorded(name, (status, f"{status} - {remark}")).rows[0].due == CHRISTMAS


@pytest.mark.parametrize("header", ["Due date", "Кінцевий термін здачі", "Последний срок сдачи"])
def test_an_override_counts_unless_an_extension_is_later(header):
    rows = by_login(recorded("main60-en-override-richcomments", ("Due date", header)))
    assert rows["s1"].due == rows["s2"].due == datetime(2026, 12, 28, 3, 48)
    assert rows["s4"].due == datetime(2026, 12, 19, 3, 48)
    later = recorded("main60-en-override-richcomments", ("Friday, 25 December", "Thursday, 31 December"))
    assert by_login(later)["s2"].due == datetime(2026, 12, 31, 23, 59)


def test_a_deadline_that_cannot_be_read_is_said():
    worksheet = recorded("main60-en-submitted", ("Friday, 25 December 2026, 11:59 PM", "25/12/26"))
    assert by_login(worksheet)["s2"].due is None
    assert [str(warning)[:58] for warning in worksheet.warnings] == [
        "main60-en-submitted.csv, row 3: The deadline “25/12/26” ca"
    ]


@pytest.mark.parametrize(
    "wording", ["Draft (not submitted)", "Чорновик (не здано)", "Черновик (не отправлен на проверку)"]
)
def test_a_draft(wording):
    rows = by_login(recorded("drafts5-en", ("Draft (not submitted)", wording)))
    assert [login for login, row in rows.items() if row.is_draft] == ["s3"]
    assert [login for login, row in rows.items() if row.has_submission] == ["s2", "s3", "s7"]


@pytest.mark.parametrize("wording", ["Reopened", "Дозволено перездати", "Возобновлено"])
def test_a_reopened_attempt_holds_nothing(wording):
    row = by_login(recorded("main60-en-reopened", ("Reopened", wording)))["s4"]
    assert (row.is_reopened, row.has_submission, row.submitted) == (True, False, None)


def test_a_profile_field_called_group_makes_no_teams():
    assert not recorded("uk100-uk-empty", ("Електронна пошта", "Група")).is_for_teams


def test_a_locked_grade():
    assert [row.is_locked for row in recorded("uk100-uk-empty", (",Так,", ",Ні,")).rows[:2]] == [True, False]


def test_unmarked_and_unchanged_rows_stay_out_of_the_upload():
    worksheet = recorded("main60-en-override-richcomments")
    grades = {
        6: ReturnedGrade(55 / 60, "Score: 55 out of 60. The feedback file explains it."),
        4: ReturnedGrade(35.7 / 60, "Score: 35.7 out of 60. The feedback file explains it."),
    }
    assert [(row["Identifier"], row["Grade"]) for row in uploaded(worksheet, grades)] == [
        ("Participant 6", "55.00")
    ]
    assert [row.has_instructors_comment for row in worksheet.changed_by(grades)] == [False]


def test_a_grade_with_a_decimal_comma_counts_as_unchanged():
    grade = ReturnedGrade(55 / 60, "Бали: 55 із 60. Пояснення — у файлі відгуку.")
    assert uploaded(recorded("uk100-ru-graded"), {15: grade}) == []


def test_the_instructors_bare_text_goes_back_as_text():
    worksheet, grades = recorded("main60-en-override-richcomments"), {8: ReturnedGrade(1, "60")}
    assert [row.has_instructors_comment for row in worksheet.changed_by(grades)] == [True]
    assert uploaded(worksheet, grades)[0]["Feedback comments"] == (
        "Див. розділ 3: P &lt; 0,9, λc = 10-5   першедруге<p>[grader: 60]</p>"
    )
