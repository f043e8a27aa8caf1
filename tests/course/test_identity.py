"""A roster that is edited in the middle of a semester."""

import json

import pytest

from tests.commands import ROSTER, Classroom, lines

NAMES = "name,group\nКоваль Іван,A\nШевченко Олена,A\n"
NAMESAKES = "name,group\nКоваль Іван,A\nКоваль Іван,B\n"
ADDRESSES = "name,email\nКоваль Іван,k@example.org\nШевченко Олена,s@example.org\n"


def reissue(room, roster, status=0):
    (room.folder / "roster.csv").write_text(roster, encoding="utf-8")
    return room.run("issue", "lr2", "--no-pdf", status=status)


def course_of(tmp_path, roster):
    room = Classroom(tmp_path, roster)
    reissue(room, roster)
    return room


def variants(room):
    return list(room.book("variant").values())


@pytest.mark.parametrize(
    ("rosters", "numbers"),
    [
        ([NAMES, "name,email\nОлена Шевченко,s@example.org\nКоваль Іван,k@example.org"], [2, 1]),
        ([NAMES, "name,group\nКоваль Іван Петрович,B\nШевченко Олена Ігорівна,A"], [1, 2]),
        ([NAMES, "name,group\nКоваль Іван,B\nКоваль Іван,A"], [3, 1]),
        ([NAMES, "name,group\nКоваль Іван Петрович,A\nКоваль Іван,A"], [3, 1]),
        ([NAMES, NAMESAKES, "name,group\nКоваль Іван,B"], [3]),
        ([NAMES, ADDRESSES, ADDRESSES.replace("Шевченко", "Бондар")], [1, 2]),
        ([ADDRESSES, NAMES], [1, 2]),
        ([NAMESAKES, "name,group,email\nКоваль Іван,B,b@example.org\nКоваль Іван,A,a@example.org"], [2, 1]),
        (["name\nКоваль Іван Петрович", "name\nКоваль Іван Олегович"], [2]),
        ([NAMES, "name\nШевченко Олена\nБойко Ян", NAMES], [1, 2]),
    ],
)
def test_everyone_keeps_their_variant(tmp_path, rosters, numbers):
    room = course_of(tmp_path, rosters[0])
    for roster in rosters[1:]:
        reissue(room, roster)
    assert variants(room) == numbers


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        (ROSTER, ROSTER.replace("0044", "44"), "on record as 0044 (АВ-32). If so"),
        (ROSTER, ROSTER.replace("0044", "44"), "Excel drops leading zeros"),
        (NAMES, "id,name\n1,Коваль Іван", "Коваль Іван has the id 1, but may be"),
        (ADDRESSES, ADDRESSES.replace("k@", "other@"), "on record as k@example.org"),
        (NAMESAKES, "name,group\nКоваль Іван,C", "(A), s"),
        (NAMES, "name,group\nКоваль Іван Петрович,A\nКоваль Іван Олегович,A", "may be the student on record"),
    ],
)
def test_a_row_in_doubt_is_refused_and_changes_nothing(tmp_path, before, after, message):
    room = course_of(tmp_path, before)
    book = room.book("variant")
    assert message in reissue(room, after, status=1).stderr
    assert "new: 0" in reissue(room, before).stdout
    assert room.book("variant") == book


def test_a_corrected_name_gets_its_variant_back_by_the_old_id(tmp_path):
    room = course_of(tmp_path, "name\nШевченко Олна")
    (id,) = room.book()
    assert f"Шевченко Олна (id {id})" in reissue(room, "name\nШевченко Олена").stderr
    reissue(room, f"id,name\n{id},Шевченко Олена")
    room.hand_in("lr2", "Олена Шевченко.json", room.paper("lr2", id))
    room.run("grade", "lr2", "--no-pdf")
    assert [(row["variant"], row["score"]) for row in lines("-C", room.folder, "gradebook")] == [(1, 60)]


def test_those_who_left_keep_their_marks_and_their_variants(classroom):
    classroom.hand_in("lr2", "0044.json", classroom.paper("lr2", "0044"))
    classroom.run("grade", "lr2", "--no-pdf")
    reissue(classroom, "id,name\n0045,Бойко Ян")
    assert classroom.book() == {"0045": None, "0044": 60}
    assert variants(classroom) == [4, 3]


@pytest.mark.parametrize("answered", ["old", "new"])
def test_a_corrected_name_is_merged_and_either_sheet_counts(tmp_path, answered):
    room = course_of(tmp_path, "name\nШевченко Олна")
    (old,) = room.book()
    papers = {"old": room.paper("lr2", old)}
    assert "merge" in reissue(room, "name\nШевченко Олена").stderr
    papers["new"] = room.paper("lr2", "Шевченко Олена")
    (form,) = (room.folder / "sheets/lr2").glob(f"*{'Олна' if answered == 'old' else 'Олена'}.json")
    room.run("merge", "Шевченко Олена", old)
    room.hand_in("lr2", form.name, json.dumps(json.loads(form.read_bytes()) | json.loads(papers[answered])))
    room.grade()
    assert [
        (row["student"], row["name"], row["score"], row["flags"])
        for row in lines("-C", room.folder, "gradebook")
    ] == [(old, "Шевченко Олена", 60, [])]


def test_two_rows_of_one_student_pool_their_work_until_that_is_undone(classroom):
    classroom.send("0042", mttf=0)
    classroom.send("42", risk_rate=0)
    classroom.run("override", "lr2", "42", "--key", "risk_rate", "--points", 2, "--reason", "Seen")
    before = classroom.book()
    classroom.run("merge", "42", "0042")
    classroom.grade()
    assert (classroom.book(), classroom.book("attempts")["0042"]) == ({"0042": 57, "0044": None}, 2)
    classroom.undo()
    assert classroom.book() == before == {"0042": 56, "42": 57, "0044": None}


def test_an_id_that_the_first_release_read_differently_is_still_known(tmp_path):
    room = course_of(tmp_path, "name,email\nКоваль Іван,k@example.org")
    reissue(room, "Ім’я,Прізвище,Індивідуальний номер,Електронна пошта\nІван,Коваль,7001,k@example.org")
    assert room.book("variant") == {"k@example.org": 1}


def test_one_who_left_is_labelled(classroom):
    classroom.send("0044")
    reissue(classroom, "id,name\n0042,Шевченко Олена")
    assert classroom.book("left") == {"0042": False, "0044": True}
    assert "left the course" in classroom.grade().stdout
    assert "Лук’яненко Дмитро (left)" in classroom.run("gradebook").stdout
