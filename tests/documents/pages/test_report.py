from grader.documents.outline import Header
from grader.documents.pages.report import Receipt, report_page
from grader.marking.grade import Grade, Override
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording
from tests.papers import REGISTRY, marked

VARIANT = REGISTRY.variant("lr2", 1)
WORDING = Wording(VARIANT, Phrases("en"))


def report(answers, receipt=None, hints=False, **grading):
    grade = Grade(marked(VARIANT, answers), **grading)
    return report_page(WORDING, grade, Header(), receipt or Receipt(), hints).composed


def test_the_instructor_s_comment_is_text():
    html, _ = report(VARIANT.answers, Receipt(comment="<b>See me</b> about $λ$"))
    assert "&lt;b&gt;See me&lt;/b&gt; about $λ$" in html


def test_a_time_corrected_by_hand_says_so():
    html, _ = report(VARIANT.answers, Receipt(handed_in="2026-10-20", time_source="instructor"))
    assert "2026-10-20 (corrected by the instructor)" in html


def test_a_whole_mark_stands_in_place_of_the_computed_one():
    html, pictures = report(VARIANT.answers, whole=Override(41, "Copied in part"))
    assert "<b>41</b>" in html
    assert "Copied in part" in html
    assert "(60 of 60)" in html.replace("\u00a0", " ")
    assert pictures


def test_a_whole_mark_without_a_file_shows_no_answers():
    html, pictures = report({}, whole=Override(50, "Handed in on paper"))
    assert "Handed in on paper" in html
    assert "<table" not in html
    assert pictures == {}
