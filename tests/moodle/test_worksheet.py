import csv
import io
import re
from datetime import datetime

import pytest

from grader.errors import GraderError
from grader.moodle.dates import read_date
from grader.moodle.names import Participant
from grader.moodle.worksheet import ReturnedGrade, Worksheet
from tests.commands import write_zip

HEADERS = {
    "en": "Identifier|Full name|Email address|Status|Grade|Maximum Grade|Last modified (submission)|"
    "Last modified (grade)|Feedback comments",
    "uk": "Ідентифікатор|Повна назва|Електронна пошта|Статус|Оцінка|Максимальна оцінка|"
    "Востаннє змінювалося (здача)|Востаннє змінювалося (оцінка)|Відгук - коментарем",
    "ru": "Идентификатор|Полное имя|Адрес электронной почты|Статус|Оценка|Максимальная оценка|"
    "Последнее изменение (ответ)|Последнее изменение (оценка)|Отзыв в виде комментария",
}
WORDS = {"en": "Participant ", "uk": "Учасник", "ru": "Участник"}
GRADE, COMMENT = 4, 8


def table(language="en", comment=""):
    """Two made-up students."""
    word, maximum = WORDS[language], "15.00" if language == "en" else "15,00"
    date = "Monday, 5 October 2026, 2:05 PM"
    return [
        HEADERS[language].split("|"),
        [f"{word}812", "Олена Коваль", "olena@example.org", "Submitted", "", maximum, date, "-", comment],
        [
            f"{word}7",
            "Ivan Bondar",
            "ivan@example.org",
            "-",
            "7,50",
            maximum,
            "-",
            date,
            'Late; "why",\nIvan?',
        ],
    ]


def saved(rows, encoding="utf-8-sig", delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode(encoding)


def filled(rows, grades, **saving):
    data = Worksheet(saved(rows, **saving), "grades.csv").filled(grades)
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def without(rows, *columns):
    return [[cell for index, cell in enumerate(row) if index not in columns] for row in rows]


@pytest.mark.parametrize("language", HEADERS)
@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8-sig", ","), ("cp1251", ";"), ("utf-16", "\t")])
def test_only_the_graded_cells_change(language, encoding, delimiter):
    rows = table(language)
    read = Worksheet(saved(rows, encoding, delimiter), "grades.csv").rows
    assert [(row.participant, row.email, row.submitted) for row in read] == [
        (Participant("Олена Коваль", 812), "olena@example.org", datetime(2026, 10, 5, 14, 5)),
        (Participant("Ivan Bondar", 7), "ivan@example.org", None),
    ]
    result = filled(rows, {812: ReturnedGrade(53 / 60, "53 із 60")}, encoding=encoding, delimiter=delimiter)
    rows[1][GRADE], rows[1][COMMENT] = "13.25", "<p>[grader: 53 із 60]</p>"
    assert result == rows[:2]


@pytest.mark.parametrize(
    ("fraction", "written"), [(0, "0.00"), (1, "15.00"), (1 / 7, "2.14"), (1.1, "15.00")]
)
def test_a_grade_is_scaled_into_moodles_range(fraction, written):
    assert filled(table(), {7: ReturnedGrade(fraction, "")})[1][GRADE] == written


def test_an_empty_comment_erases_nothing():
    assert filled(table(), {7: ReturnedGrade(1, "")})[1][COMMENT] == table()[2][COMMENT]


def test_a_comment_stays_text():
    comment = filled(table(), {812: ReturnedGrade(1, "<b>Q < P</b> & \\1\np_table[2]")})[1][COMMENT]
    assert comment == "<p>[grader: &lt;b&gt;Q &lt; P&lt;/b&gt; &amp; \\1<br>p_table(2)]</p>"


@pytest.mark.parametrize("tags_dropped", [False, True])
def test_filling_again_replaces_only_our_comment(tags_dropped):
    rows = filled(table(comment="<p>See me [room 5].</p>"), {812: ReturnedGrade(0.5, "first [try]")})
    rows[1][COMMENT] += "<p>Better.</p>"
    wanted = "<p>See me [room 5].</p><p>[grader: second]</p><p>Better.</p>"
    if tags_dropped:
        rows[1][COMMENT], wanted = (re.sub("</?p>", " ", text) for text in (rows[1][COMMENT], wanted))
    assert filled(rows, {812: ReturnedGrade(1, "second")})[1][COMMENT] == wanted.strip()


def test_blind_marking_without_comments():
    rows = without(table(), 1, 2, COMMENT)
    first = Worksheet(saved(rows), "grades.csv").rows[0]
    assert (first.participant, first.email) == (Participant("Participant 812", 812), "")
    assert filled(rows, {812: ReturnedGrade(1, "Well done")})[1] == [*rows[1][:2], "15.00", *rows[1][3:]]


def test_rows_come_back_as_wide_as_the_header():
    header, first, second = table()
    grades = {812: ReturnedGrade(1, ""), 7: ReturnedGrade(1, "")}
    assert [len(row) for row in filled([header, first[:-1], [], [*second, ""]], grades)] == [len(header)] * 3


def test_a_scale_can_be_read_but_not_filled():
    rows = table()
    rows[0][5], rows[1][5] = "Scale", "Fail\nPass"
    worksheet = Worksheet(saved(rows), "grades.csv")
    assert len(worksheet.rows) == 2
    with pytest.raises(GraderError, match=r"grades\.csv: .* on a scale.*“Point”"):
        worksheet.filled({812: ReturnedGrade(1, "")})


def test_the_submissions_archive_is_not_taken_for_the_worksheet(tmp_path):
    archive = write_zip(tmp_path / "answers.zip", {"a.csv": "mttf,1"})
    with pytest.raises(GraderError, match="is a ZIP archive, not a grading worksheet"):
        Worksheet(archive.read_bytes(), archive.name)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Identifier", "Kennung", "not a grading worksheet"),
        ("Participant 812", "812", "row 2: “812” is not an identifier"),
        ("Participant 7", "Participant 812", "Rows 2 and 3 are both participant 812"),
        ("Participant 812", "Participant 813", "no participant 812"),
        ("Submitted", "Submitted,a,b", "row 2: The row has more cells"),
        ("Submitted", '"Sub"mitted', "line 2: The table cannot be read"),
        ("15.00", "15.Oct", "row 2: The maximum grade “15.Oct”"),
        ("15.00", "0.00", "row 2: The maximum grade “0.00”"),
    ],
)
def test_a_damaged_worksheet_is_refused(old, new, message):
    with pytest.raises(GraderError, match=f"grades.csv.*{message}"):
        Worksheet(saved(table()).replace(old.encode(), new.encode()), "grades.csv").filled(
            {812: ReturnedGrade(1, "")}
        )


@pytest.mark.parametrize("data", [b"", b"\n", b"PK\x03\x04\x00\x00\x01"])
def test_another_kind_of_file_is_refused(data):
    with pytest.raises(GraderError, match=r"grades\.csv"):
        Worksheet(data, "grades.csv")


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Monday, 5 October 2026, 2:05 PM", "2026-10-05 14:05"),
        ("Monday, October 5, 2026, 12:05\u202fAM", "2026-10-05 00:05"),
        ("Monday, 5 October 2026, 12:05 pm", "2026-10-05 12:05"),
        ("Monday 5 October 2026 14:05 PM", "2026-10-05 14:05"),
        ("понеділок 5 жовтень 2026 00:05 AM", "2026-10-05 00:05"),
        ("пʼятниця, 6 листопада 2026, 2:05 пп", "2026-11-06 14:05"),
        ("середа, 1 липня 2026 р., 09:30", "2026-07-01 09:30"),
        ("Вторник, 5 мая 2026, 23:59", "2026-05-05 23:59"),
        ("четверг, 5 марта 2026 г., 0:00", "2026-03-05 00:00"),
        ("-", None),
        ("05.10.2026 14:05", None),
        ("Monday, 5 October 2026", None),
        ("Monday, 5 October 2026, 14:05 AM", None),
        ("Monday, 31 November 2026, 2:05 PM", None),
        ("Monday, 5 October 2026, 25:05", None),
        ("Montag, 5. Oktober 2026, 14:05", None),
    ],
)
def test_dates(text, wanted):
    assert read_date(text) == (wanted and datetime.fromisoformat(wanted))


@pytest.mark.parametrize(
    "months",
    [
        "January February March April May June July August September October November December",
        "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
        "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    ],
)
def test_every_month(months):
    assert [read_date(f"1 {month} 2026, 10:00").month for month in months.split()] == list(range(1, 13))
