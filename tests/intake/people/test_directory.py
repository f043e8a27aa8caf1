"""Finding students by what is typed and by the names of files. All the students are made up."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.intake.disk import safe_name
from grader.intake.limits import MAX_ID_LENGTH
from grader.intake.people.directory import Directory
from grader.intake.people.roster import Student

STUDENTS = [
    Student("0042", "Шевченко Олена Петрівна", email="Olena.S@example.org"),
    Student("42", "Лук’янець Мар’яна"),
    Student("7", "Бойко Іван Петрович"),
    Student("2", "Бойко Іван Ілліч"),
    Student("1", "Бабич Анна-Марія"),
    Student("ЕТ-21/07", "Гнатюк Юрій"),
    Student("2025", "Гнатюк Юрій"),
    Student("31415", "Jane Smith"),
]
PEOPLE = Directory(STUDENTS)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("0042", ["0042"]),
        (" 42 ", ["42"]),
        ("042", []),
        ("olena.s@EXAMPLE.org", ["0042"]),
        ("олена  ШЕВЧЕНКО", ["0042"]),
        ("Олена Петрівна Шевченко", ["0042"]),
        ("Шевченко Олена Іванівна", []),
        ("Шевченко", []),
        ("Мар'яна Лукʼянець", ["42"]),
        ("Лук’янець Мар’яна Іванівна", ["42"]),
        ("Анна Марія Бабич", ["1"]),
        ("Анна Марія", []),
        ("Бойко Iван", ["7", "2"]),
        ("Бойко Іван Ілліч", ["2"]),
        ("Юріи\u0306 Гнатюк", ["ЕТ-21/07", "2025"]),
        ("", []),
    ],
)
def test_find(text, ids):
    assert [student.id for student in PEOPLE.find(text)] == ids


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("lr2_0042_Шевченко_Олена.xlsx", ["0042"]),
        ("Шевченко Олена (1).csv", ["0042"]),
        ("0042.json", ["0042"]),
        ("42 (2).json", ["42"]),
        ("lr2-31415.csv", ["31415"]),
        ("lr2 id 7.csv", ["7"]),
        ("olena.s@example.org", ["0042"]),
        ("ЛР2 ШевченкоОлена.xlsx", ["0042"]),
        ("Лук_янець Мар_яна.xlsx", ["42"]),
        ("Бойко Іван Ілліч, варіант 7.xlsx", ["2"]),
        ("Бойко Іван 7.xlsx", ["7", "2"]),
        ("variant_7_Бойко_Іван_Петрович.xlsx", ["7"]),
        ("Гнатюк Юрій ЕТ-21-07.csv", ["ЕТ-21/07"]),
        ("lr2_0042_Jane_Smith.xlsx", ["0042", "31415"]),
        ("Шевченко Олена_31415_assignsubmission_file", ["0042"]),
        ("Шевченко Олена Іванівна.csv", []),
        *(
            (name, [])
            for name in ["variant 7.csv", "lr2.csv", "lr2_7.csv", "answers (1).csv", "lab 2 2025-01-07"]
        ),
    ],
)
def test_named_in(name, ids):
    assert [student.id for student in PEOPLE.named_in(name)] == ids


@settings(derandomize=True, deadline=None)
@given(
    st.from_regex(rf"[0-9a-zЇ][0-9a-zЇ@./ _-]{{0,{MAX_ID_LENGTH - 1}}}", fullmatch=True),
    st.sampled_from([student.name for student in STUDENTS])
    | st.text("Ґєa李'’ -.(1)<", max_size=200).map("Я{}".format),
    st.sampled_from([".xlsx", " (1).csv", ""]),
)
def test_an_issued_file_is_always_recognised(id, name, ending):
    student = Student(id, name)
    others = [other for other in STUDENTS if other.id != id]
    assert Directory([*others, student]).named_in(safe_name(f"coursework_{id}_{name}") + ending) == [student]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("lr2_0042_Лук'янець Мар’яна", "lr2_0042_Лук’янець_Мар’яна"),
        ("../../etc/passwd", "etc_passwd"),
        ('a<b>:"c|?*. ', "a_b_c"),
        ("NUL", "_NUL"),
        ("..", "_"),
    ],
)
def test_safe_name(text, name):
    assert safe_name(text) == name


@settings(derandomize=True, deadline=None)
@given(st.text(max_size=300))
def test_any_text_gives_a_safe_name(text):
    name = safe_name(text * 5)
    assert re.fullmatch(r'(?![.-])[^\x00-\x20<>:"/\\|?*]{1,90}(?<!\.)', name)
    assert len(name.encode("utf-8")) < 240
