import pytest

from tests.commands import Classroom, lines


def class_of(count, tmp_path, pins=()):
    rows = (f"s{n},Студент Номер{chr(ord('а') + n)},{dict(pins).get(n, '')}\n" for n in range(count))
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
    assert "The same data went to Студент Номера (variant 1), Студент Номерд (variant 4)" in warnings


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
