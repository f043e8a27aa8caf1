import pytest

from grader.course.course import Course
from grader.moodle.service import tokens
from tests.course.operations.moodle.linked import Linked, answering
from tests.moodle.stand_in import PASSWORD, TOKEN, USERNAME


@pytest.fixture
def room(tmp_path, moodle):
    return Linked(tmp_path, moodle)


def test_a_course_starts_from_moodles_roster_with_a_pasted_token(tmp_path, moodle):
    moodle.enrol("Яворська", "Ія", "iya@example.org", "Підгрупа 1", "АВ-32")
    moodle.enrol("Коваленко", "Іван", "", "АВ-31")
    moodle.enrol("Коваленко", "Іван", "", "АВ-31")
    moodle.enrol("Їжакевич", "Ґанна", "hanna@example.org")
    moodle.enrol("Odd", "Account", "no address")
    started = answering(
        "moodle", "connect", moodle.url, "--token", "--new", tmp_path / "new", typed=[TOKEN, 2]
    )
    assert "“Odd Account” cannot be read" in started.stderr
    course = Course(tmp_path / "new")
    assert course.settings.name == "Надійність технічних систем"
    assert [(student.id, student.name, student.group) for student in course.roster] == [
        ("hanna@example.org", "Їжакевич Ґанна", ""),
        ("m101", "Коваленко Іван", "АВ-31"),
        ("m102", "Коваленко Іван", "АВ-31"),
        ("iya@example.org", "Яворська Ія", "АВ-32"),
    ]
    synced = answering("-C", course.folder, "moodle", "sync", "lr2", "--jobs", 1, typed=[1, "yes"])
    assert "up to date in Moodle: 4." in synced.stdout
    assert "/lr2_m102_Коваленко_Іван.pdf" in moodle.learners[102].latest.feedback


def test_no_secret_reaches_the_course_folder(room, system_keyring):
    room.sync()
    stored = b"".join(path.read_bytes() for path in room.folder.rglob("*") if path.is_file())
    assert room.site.url.encode() in stored
    assert (TOKEN.encode() in stored, PASSWORD.encode() in stored) == (False, False)
    assert list(system_keyring.secrets.values()) == [TOKEN]
    room.moodle("disconnect")
    assert system_keyring.secrets == {}
    assert "not connected to Moodle" in room.moodle("sync", "lr2", status=1).stderr


def test_without_a_keyring_each_run_asks(room, system_keyring):
    system_keyring.priority = 0
    for _ in range(2):
        tokens._in_memory.clear()
        assert "no keyring" in room.moodle("roster", typed=[USERNAME, PASSWORD]).stderr


def test_where_the_service_is_off_no_password_is_asked_for(room, moodle):
    moodle.is_on = False
    said = room.moodle("connect", moodle.url, status=1).stderr
    assert ("exchange files instead" in said, "Username" in said) == (True, False)


def test_newcomers_join_the_roster_and_nobody_else_changes(room, moodle):
    room.sync()
    moodle.enrol("Мельник", "Ірина", "iryna@example.org", "АВ-32")
    del moodle.learners[room.dmytro.id]
    assert room.sync()["planned"] == []
    assert "not on the roster, and so left out (1): Мельник Ірина" in room.said
    assert "not found in Moodle (1): Лук’яненко Дмитро" in room.said
    room.moodle("roster")
    assert [entry["student"] for entry in room.sync()["written"]] == ["iryna@example.org"]
    assert room.book("variant") == {"0042": 1, "42": 2, "0044": 3, "iryna@example.org": 4}


def test_whoever_the_instructor_left_out_stays_out(room, moodle):
    (room.folder / "roster.csv").write_text(
        "id,name,left\n0042,Olena Shevchenko,\n0044,Лук’яненко Дмитро,yes\n", encoding="utf-8"
    )
    assert "from Moodle: Коваленко Андрій." in room.moodle("roster").stdout
    assert "nobody in Moodle to add" in room.moodle("roster").stdout


def test_a_student_who_takes_anothers_name_and_address_gets_nothing_of_theirs(room):
    room.sync()
    room.andrii.email, room.olena.email = room.olena.email, "gone@example.org"
    room.andrii.surname, room.andrii.given_name = "Шевченко", "Олена"
    room.submit(room.olena, "0042")
    room.sync()
    assert room.grades == [60, None, None]


def test_namesakes_are_never_guessed_at(room, moodle):
    twin = moodle.enrol("Коваленко", "Андрій", "twin@example.org", "АВ-31")
    room.sync()
    assert (room.andrii.latest.feedback, twin.latest.feedback) == ({}, {})
    assert "not found in Moodle (1): Коваленко Андрій" in room.said


def test_pairings_that_cannot_work_are_refused(room, moodle):
    assert "paired with lr2 already" in room.moodle("pair", "lr3", 1, status=1).stderr
    assert "one of these: 1 (lr2 main60)" in room.moodle("pair", "lr3", 7, status=1).stderr
    moodle.rubric = "rubric"
    room.sync(status=1)
    assert "graded by a rubric" in room.said
    moodle.activity["teamsubmission"] = 1
    room.sync(status=1)
    assert ("lr2 main60: Students submit in groups" in room.said, moodle.writes) == (True, [])
    room.moodle("pair", "lr2", "--remove")
    room.sync(status=1)
    assert "moodle pair lr2" in room.said
