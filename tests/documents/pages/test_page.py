"""A course's own copies of the page templates. `released/` holds those of the first release."""

import shutil
from pathlib import Path

import pytest

from grader.documents.outline import Header
from grader.documents.pages.report import Receipt, report_page
from grader.documents.pages.solution import solution_page
from grader.documents.pages.task_sheet import sheet_page
from grader.marking.grade import Grade, Override
from grader.marking.policy import DEFAULT_POLICY
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.papers import REGISTRY, marked

RELEASED = Path(__file__).parent / "released"
HEADER = Header(student="Мельник Ірина", group="АВ-31", deadline="24.10.2026")


def pages(course, id="pr9"):
    variant = REGISTRY.variant(id, 1)
    wording = Wording(variant, Phrases("uk", course))
    first, *_, last = variant.answers
    marks = marked(variant, variant.answers | {first: "?", last: 0.123})
    grade = Grade(marks, {last: Override(1, "усно")}, checklist={"defence": 5}, penalty=0.1)
    return [
        sheet_page(wording, HEADER, DEFAULT_POLICY, "form", grade.checklist),
        solution_page(wording, HEADER, DEFAULT_POLICY),
        report_page(wording, grade, HEADER, Receipt("a.xlsx", 2, "20.10.2026", "moodle")),
    ]


def own_template(course, name, text):
    (course / "templates").mkdir(exist_ok=True)
    (course / "templates" / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("id", ["pr9", "lr2", "tech4", "coursework"])
def test_the_released_templates_and_texts_render_without_a_warning(id):
    for page in pages(RELEASED, id):
        assert "Мельник Ірина" in page.composed[0]
        assert page.warnings == []


@pytest.mark.parametrize("name", ["base.html", "parts.html", "print.css"])
def test_one_released_file_works_among_the_shipped_ones(tmp_path, name):
    (tmp_path / "templates").mkdir()
    shutil.copy(RELEASED / "templates" / name, tmp_path / "templates")
    for page in pages(tmp_path):
        assert "Мельник Ірина" in page.composed[0]
        assert page.warnings == []
        assert ".comment" in page.stylesheet


def test_a_course_s_template_is_used(tmp_path):
    own_template(tmp_path, "sheet.html", "Кафедра: {{ header.group }}")
    assert pages(tmp_path)[0].html() == "Кафедра: АВ-31"


@pytest.mark.parametrize(
    "broken", ["{{ no_such_name }}", "{% if %}", "{{ 1 / 0 }}", '{{ say("common.sheet.gone") }}']
)
def test_a_broken_template_gives_the_shipped_page_and_one_warning(tmp_path, broken):
    own_template(tmp_path, "sheet.html", f"first line\n{broken}")
    sheet, solution, _ = pages(tmp_path)
    assert sheet.composed[0] == pages(None)[0].composed[0]
    assert sheet.html() == pages(None)[0].html()
    (warning,) = sheet.warnings
    assert "sheet.html, line 2" in str(warning)
    assert solution.html()
    assert solution.warnings == []
