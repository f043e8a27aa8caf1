import errno
from pathlib import Path

import pytest

from tests.commands import Classroom, lines


def class_of(count, tmp_path, pins=()):
    rows = (f"s{n},Студент Номер{n},{dict(pins).get(n, '')}\n" for n in range(count))
    return Classroom(tmp_path, "id,name,variant\n" + "".join(rows))


def issued(room, id):
    warnings = room.run("issue", id, "--no-pdf").stderr
    return list(room.book("variant", id).values()), warnings


def test_duplicates_are_skipped_and_generated_variants_follow(tmp_path):
    numbers, warnings = issued(class_of(26, tmp_path), "lr2")
    assert numbers == [*range(1, 19), *range(20, 28)]
    assert warnings == ""


def test_the_manuals_numbers_only_are_repeated_with_a_warning(tmp_path):
    room = class_of(6, tmp_path)
    room.configure('variants = "standard"')
    numbers, warnings = issued(room, "tech4")
    assert numbers == [1, 2, 3, 5, 4, 2]
    assert "The same data went to Студент Номер0 (variant 1), Студент Номер4 (variant 4)" in warnings


def test_generated_only_follows_the_courses_private_seed(tmp_path):
    room = class_of(2, tmp_path)
    room.configure('variants = "generated"')
    assert issued(room, "lr2")[0] == [26, 27]
    assert lines("-C", room.folder, "show", "lr2", "-v", 26) != lines("show", "lr2", "-v", 26)


@pytest.mark.parametrize(("pins", "numbers"), [((), [2, 3]), ([(1, 1)], [2, 1]), ([(1, 2)], [3, 2])])
def test_a_variant_with_answers_in_print_goes_out_only_when_pinned(tmp_path, pins, numbers):
    found, warnings = issued(class_of(2, tmp_path, pins), "networks")
    assert found == numbers
    assert ("printed in the manual" in warnings) == (1 in numbers)


def test_an_edited_table_never_changes_issued_work(classroom):
    paper = classroom.paper("lr2", "0042")
    classroom.run("doctor", "--copy-table", "lr2")
    table = classroom.folder / "variants/lr2.toml"
    table.write_text(table.read_text("utf-8").replace("time = 1500", "time = 900"), encoding="utf-16")
    shown = classroom.run("show", "lr2", "-v", 1)
    assert "900 h" in shown.stdout
    assert "issued with other data" in shown.stderr
    classroom.run("issue", "lr2", "--no-pdf")
    classroom.hand_in("lr2", "0042.json", paper)
    classroom.run("grade", "lr2", "--no-pdf")
    assert classroom.book()["0042"] == 60


def test_a_replaced_structure_is_no_stand_in_and_doctor_checks_it(classroom):
    classroom.run("doctor", "--copy-table", "coursework")
    table = classroom.folder / "variants/coursework.toml"
    shipped, ours = table.read_text("utf-8"), lines("show", "coursework", "-v", 6)[0]["given"]["structure"]
    table.write_text(shipped.replace(ours, "series(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)"), encoding="utf-8")
    shown = lines("-C", classroom.folder, "show", "coursework", "-v", "6-7")
    assert ["structure" in variant["stand_ins"] for variant in shown] == [False, True]
    assert "variant 6: " in classroom.run("doctor").stdout
    table.write_text(shipped.replace(ours, "series(1, paralel(2, 3))"), encoding="utf-8")
    assert "variant 6, structure: " in (fault := classroom.run("doctor", status=1).stderr)
    assert "▸paralel" in fault


@pytest.mark.parametrize(
    ("id", "shipped", "own"),
    [
        ("problems", '"series(1, 2, 3)"', '"series(1, parallel(2, 3))"'),
        ("networks", '"parallel(1, 2, 3)"', '"parallel(1, series(2, 3))"'),
        ("networks", "bridge(1, 2, 5, 3, 4)", "bridge(1, 2, 3, 4, 5)"),
        ("tech5", "parallel(3, 3)", "parallel(3, 3, 3)"),
    ],
)
def test_doctor_warns_of_a_structure_that_the_printed_formulas_do_not_fit(classroom, id, shipped, own):
    assert "formulas are for" not in classroom.run("doctor", "--copy-table", id).stdout
    table = classroom.folder / "variants" / f"{id}.toml"
    table.write_text(table.read_text("utf-8").replace(shipped, own), "utf-8")
    assert f"Edit them in templates/formulas/{id}.toml" in classroom.run("doctor").stdout


def test_an_assignment_that_continues_another_keeps_everyones_number(tmp_path):
    room = class_of(2, tmp_path)
    room.run("issue", "pr1", "--no-pdf")
    (room.folder / "roster.csv").write_text(
        "id,name\nnew,Бойко Ян\ns0,Студент Номер0\ns1,Студент Номер1", "utf-8"
    )
    room.run("issue", "pr2", "pr1", "pr3", "--no-pdf")
    assert room.book("variant", "pr1") == room.book("variant", "pr2") == room.book("variant", "pr3")
    assert room.book("variant", "pr2") == {"new": 3, "s0": 1, "s1": 2}


def test_a_new_course_deals_by_its_seed(tmp_path):
    dealt = []
    for year, seed in enumerate(("first", "first", "second")):
        (folder := tmp_path / str(year)).mkdir()
        room = class_of(5, folder)
        (room.folder / "course.toml").write_text(f'seed = "{seed}"\nshuffle = true', "utf-8")
        dealt.append(issued(room, "lr2")[0])
    assert dealt[0] == dealt[1] != dealt[2] != [1, 2, 3, 4, 5]
    assert all(len(set(numbers)) == 5 and max(numbers) <= 25 for numbers in dealt)


def test_names_that_would_share_a_file_get_their_own(tmp_path):
    room = Classroom(tmp_path, "id,name,group\nf/6,Бойко Ян,АВ/31\nf_6,Бойко Ян,АВ 31\n")
    room.run("issue", "lr2", "--no-pdf", "--print")
    sheets = room.folder / "sheets/lr2"
    forms = list(sheets.glob("lr2*.json"))
    assert (len(list(sheets.glob("print*.pdf"))), len(forms)) == (2, 2)
    room.grade(*forms)
    assert room.book("attempts") == {"f/6": 1, "f_6": 1}


def test_files_under_a_corrected_name_are_removed(tmp_path):
    room = Classroom(tmp_path, "id,name\n7001,Шевченко Олна")
    room.run("issue", "lr2")
    room.hand_in("lr2", "7001.json", room.paper("lr2", "7001"))
    room.run("grade", "lr2")
    (room.folder / "roster.csv").write_text("id,name\n7001,Шевченко Олена", "utf-8")
    room.run("issue", "lr2", "--no-pdf")
    room.run("grade", "lr2")
    assert list(room.folder.rglob("*Олна*")) == []
    assert sorted(path.suffix for path in room.folder.rglob("*Олена*")) == [".csv", ".json", ".pdf", ".xlsx"]


def test_an_old_file_that_cannot_be_removed_costs_only_its_student(classroom, monkeypatch):
    roster = classroom.folder / "roster.csv"
    roster.write_text(roster.read_text("utf-8").replace("Олена", "Ольга").replace("Дмитро", "Денис"), "utf-8")
    unlink = Path.unlink

    def refuse(path, missing_ok=False):
        if path.name == "lr2_0042_Шевченко_Олена.xlsx":
            raise PermissionError(errno.EACCES, "Permission denied")
        unlink(path, missing_ok)

    monkeypatch.setattr(Path, "unlink", refuse)
    assert "Олена.xlsx: The outdated file" in classroom.run("issue", "lr2", "--no-pdf", status=1).stderr
    assert [len(list(classroom.folder.rglob(f"*{name}*"))) for name in ("Ольга", "Денис", "Дмитро")] == [
        3,
        3,
        0,
    ]
