"""What is out of date is made again, and nothing else."""

import pytest

from grader.course import stamps, student_files
from grader.course.course import Course
from grader.course.grading.regrading import Reporting, regrade
from grader.course.operations.grading import update_grades
from grader.course.operations.overrides import set_mark
from grader.run import Run


def own_text(room, name, text):
    (path := room.folder / "templates" / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def test_one_process_sees_each_edit_of_the_courses_texts(classroom, pdf_text):
    classroom.send("0042")
    course = Course(classroom.folder)
    for text in ("Перший текст", "Другий текст"):
        own_text(classroom, "uk/common.toml", f'[report]\nperfect = "{text}"')
        update_grades(course, Run(1), "lr2", Reporting())
        assert text in pdf_text(classroom.report("0042"))
    own_text(classroom, "report.html", "<p>Власна сторінка")
    update_grades(course, Run(1), "lr2", Reporting())
    assert pdf_text(classroom.report("0042")) == "Власна сторінка 1 / 1"


def test_a_page_template_that_fails_gives_a_warning_and_the_shipped_page(classroom, pdf_text):
    classroom.send("0042")
    for name in ("report.html", "overview.html"):
        own_text(classroom, name, "<p>\n{{ gone.long.ago }}")
    warnings = classroom.run("grade", "lr2").stderr
    assert ("report.html, line 2" in warnings, "overview.html, line 2" in warnings) == (True, True)
    assert "Шевченко Олена" in pdf_text(classroom.report("0042"))


def test_flags_are_worded_from_the_courses_texts_when_shown(classroom):
    classroom.hand_in("lr2", "0042.json", classroom.paper("lr2", "0044"))
    classroom.hand_in("lr2", "42.csv", "")
    classroom.grade(status=1)
    own_text(classroom, "uk/instructor.toml", '[evidence]\nother_variant = "Списано з варіанта <variant>!"')
    classroom.grade(status=1)
    overview = (classroom.folder / "reports/lr2/overview.html").read_text("utf-8")
    assert ("Списано з варіанта 3!" in overview, "порожній" in overview, "empty" in overview) == (
        True,
        True,
        False,
    )


def test_a_change_to_the_renderer_and_force_reach_existing_reports(classroom, monkeypatch):
    classroom.send("0042")
    written = [classroom.run("grade", "lr2", *flags).stdout for flags in ([], [], ["--force"])]
    monkeypatch.setattr(student_files, "renderer_version", lambda: "newer")
    written.append(classroom.run("grade", "lr2").stdout)
    assert ["Reports written: 1." in output for output in written] == [True, False, True, True]


def test_a_new_release_marks_again(classroom, monkeypatch):
    classroom.send("0042", mttf=0)
    monkeypatch.setattr("grader.marking.grade.Grade.score", 7.0)
    assert classroom.book()["0042"] == 56
    monkeypatch.setattr("grader.course.course.program_stamp", lambda: "newer")
    assert classroom.book()["0042"] == 7


def test_the_programs_stamp_follows_its_files(tmp_path, monkeypatch):
    monkeypatch.setattr(stamps, "SHIPPED", tmp_path)
    (tmp_path / "templates").mkdir()
    found = set()
    for text in ("a", "ab"):
        (tmp_path / "templates" / "sheet.html").write_text(text, "utf-8")
        found.add(stamps.program_stamp.__wrapped__())
    assert len(found) == 2


def test_a_paper_is_flagged_once_the_variant_that_it_copies_is_out(classroom):
    classroom.hand_in("lr2", "0042.json", classroom.run("solve", "lr2", "-v", 77, "--json").stdout)
    classroom.grade()
    assert "other_variant" not in classroom.book("flags")["0042"]
    classroom.run("reissue", "lr2", "42", "-v", 77, "--no-pdf")
    assert "other_variant" in classroom.book("flags")["0042"]


def test_a_run_stopped_after_writing_a_solution_does_not_pass_it_off_as_hints(classroom, monkeypatch):
    classroom.send("0042", mttf=0)
    classroom.run("grade", "lr2", "--hints")
    with_hints = classroom.report("0042").read_bytes()
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("grader.course.grading.regrading._take", lambda *_: 1 / 0)
        classroom.run("grade", "lr2")
    assert classroom.report("0042").read_bytes() != with_hints
    classroom.run("grade", "lr2", "--hints")
    assert classroom.report("0042").read_bytes() == with_hints


def test_known_grades_are_taken_only_while_they_hold(classroom):
    classroom.send("0042")
    classroom.send("0044")
    classroom.grade()
    course = Course(classroom.folder)
    known = regrade(course, Run(1), "lr2")
    set_mark(course, Run(1), "lr2", "0042", "mttf", 0, "Copied")
    corrected = regrade(course.current(), Run(1), "lr2", known=known)
    assert corrected.summaries["0044"] is known.summaries["0044"]
    assert corrected.summaries["0042"].score == 56
    classroom.configure("[assignments.lr2]\nchecklist = { defence = 10 }")
    assert regrade(course.current(), Run(1), "lr2", known=corrected).summaries["0044"].max_score == 70
