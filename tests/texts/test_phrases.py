import pytest

from grader.errors import GraderError
from grader.texts.phrases import Phrases


def with_own(course, text):
    (course / "templates/en").mkdir(parents=True, exist_ok=True)
    (course / "templates/en/form.toml").write_text(text, encoding="utf-8")
    return Phrases("en", course)


def test_a_course_s_texts_lie_over_the_shipped_ones_key_by_key(tmp_path):
    phrases = with_own(tmp_path, '[headings]\nsheet = "Mine"\n[extra]\nnew = "Added"')
    assert str(phrases("form.headings.sheet")) == "Mine"
    assert str(phrases("form.extra.new")) == "Added"
    assert str(phrases("form.headings.unit")) == "Unit"
    assert phrases.section("form", "hints") == Phrases("en").section("form", "hints")


def test_new_phrases_see_an_edit(tmp_path):
    assert str(with_own(tmp_path, 'headings.sheet = "One"')("form.headings.sheet")) == "One"
    assert str(with_own(tmp_path, 'headings.sheet = "Two"')("form.headings.sheet")) == "Two"


@pytest.mark.parametrize(("text", "key"), [("headings.sheet = 5", "sheet"), ('headings = "x"', "headings")])
def test_a_text_of_the_wrong_type_names_its_file_and_key(tmp_path, text, key):
    with pytest.raises(GraderError, match=f"form.toml: “{key}” is not written as"):
        with_own(tmp_path, text)("form.headings.unit")
