"""Rosters. All the students are made up."""

import pytest

from grader.errors import GraderError
from grader.intake.people.roster import Student, read_roster
from tests.intake.files import workbook

OLENA = Student("0042", "Шевченко Олена", "ЕТ-21")


def roster(content, encoding="utf-8"):
    return read_roster(content.encode(encoding) if isinstance(content, str) else content, "group.csv")


@pytest.mark.parametrize(
    "content",
    [
        "id,name,group\n0042,Шевченко Олена,ЕТ-21",
        " ID ; Full_Name ; GROUP \n 0042 ; Шевченко\u00a0 Олена ; ЕТ-21 ",
        "№;Прізвище;Ім'я;Група;№ залікової книжки\n1;Шевченко;Олена;ЕТ-21;0042",
        "Шифр\tФ.И.О.\tГруппа\n0042\tШевченко Олена\tЕТ-21",
        "id,surname,name,group,role\n0042,Шевченко,Олена,ЕТ-21,Student",
        "Список групи, 2025\n\nid;ПІБ;Група\n\n0042;Шевченко Олена;ЕТ-21\n;;\nУсього;1\n;Староста: ____",
        workbook(
            Notes=[["Осінь"]], Група=[["id", "name", "group"], [(42, "0000"), "Шевченко Олена", "ЕТ-21"]]
        ),
    ],
    ids=range(7),
)
def test_layouts(content):
    assert roster(content) == [OLENA]


@pytest.mark.parametrize(
    "header",
    [
        '"First name","Last name","ID number","Email address",Groups',
        'Ім’я,Прізвище,"Ідентифікаційний номер","Електронна пошта",Групи',
        'Имя,Фамилия,"Индивидуальный номер","Адрес электронной почты",Группы',
    ],
)
def test_moodle_participants(header):
    students = roster(f"{header}\nОлена,Шевченко,,Olena@example.org,ЕТ-21\n", "utf-8-sig")
    assert students == [
        Student("olena@example.org", "Шевченко Олена", "ЕТ-21", "Olena@example.org", id_is_made=True)
    ]


def test_ids_are_text_and_variants_are_numbers():
    rows = [["id", "name", "варіант", "мова"], [42, "A B", 7, "English"], ["0042", "C D", "—", "UA"]]
    assert roster(workbook(A=rows)) == [
        Student("42", "A B", variant=7, language="en"),
        Student("0042", "C D", language="uk"),
    ]


def test_a_sheet_for_each_group_and_a_bare_list():
    sheets = workbook(A=[["ПІБ"], ["Шевченко Олена"]], B=[["ПІБ"], ["Бойко Іван"]])
    assert roster(sheets) == roster("Шевченко Олена\nБойко Іван\n")
    assert [student.name for student in roster(sheets)] == ["Шевченко Олена", "Бойко Іван"]


def test_a_comma_in_a_name_is_no_delimiter():
    students = roster(workbook(A=[["name"], ["Smith, Jane"], ["Doe, John"]]))
    assert [student.name for student in students] == ["Smith, Jane", "Doe, John"]


def test_a_derived_id_depends_on_neither_position_nor_group():
    first = roster("№,name,group\n1,Лук’янець Олена,A\n2,Бойко Іван,A")
    second = roster("№,name,group\n1,Іван БОЙКО,B\n2,Гнатюк Ада,A\n3,Лук'янець Олена,A")
    assert [student.id for student in first] == [second[2].id, second[0].id]


def test_namesakes_differ_by_group():
    assert len({student.id for student in roster("name,group\nБойко Іван,A\nБойко Іван,B")}) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,group\nБойко Іван,A\nІван Бойко,A", "A2 and A3: Two rows have one name and group"),
        ("id,name\nab1,A B\nAB1,C D", "A2 and A3: Two rows have the id AB1"),
        ("id,name\n1,A B\n2,", "A3: “2” stands in a row with no name"),
        ("id,name\n1,Шевченко, Олена", "C2: The row has more cells"),
        ("id;name\n1,23457E+11;A B", "A2: .* rounded"),
        ("name,variant\nA B,7a", "B2: “7a” is not a variant"),
        ("name,language\nA B,de", "B2: .* uk or en"),
        ("name,email\nA B,olena", "B2: .* e-mail"),
        ("name\nJosé Silva".encode("cp1252"), "A2: .* mixes Latin and Cyrillic"),
        ("name,ПІБ\nA B,C D", "A1 and B1: Two columns"),
        ("0042,Шевченко Олена,7", "No students were found"),
        ("id,name\n", "No students were found"),
        (workbook(A=[["id", "name"], [(45689, "d-mmm"), "A B"]]), "A2: .* date"),
    ],
    ids=range(13),
)
def test_an_error_names_the_cell_and_the_cause(content, message):
    with pytest.raises(GraderError, match=rf"group\.csv.*{message}"):
        roster(content)
