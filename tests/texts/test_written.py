import pytest

from grader.errors import GraderError
from grader.messages import LANGUAGES
from grader.resources import SHIPPED
from grader.texts.markup import PLACEHOLDER
from grader.texts.phrases import Phrases, shipped_phrases
from grader.texts.wording import Wording
from grader.texts.written import Written
from tests.papers import REGISTRY, example

IDS = sorted(path.stem for path in (SHIPPED / "templates/uk/written").glob("*.toml"))


def own_written(course, text):
    (course / "templates/en/written").mkdir(parents=True)
    (course / "templates/en/written/pr1.toml").write_text(text, encoding="utf-8")
    return Written(Wording(example("pr1", n0=10, failures=[1, 6, 3]), Phrases("en", course)))


@pytest.mark.parametrize("id", IDS)
def test_a_written_part_is_whole_and_gives_no_answer_away(id):
    for number in (1, 2, 3, 101):
        for language in LANGUAGES:
            written = Written(Wording(REGISTRY.variant(id, number), shipped_phrases(language)))
            listed = [item for name in ("graphs", "conclusions", "contents") for item in written.listed(name)]
            on_sheet = [written.aim, *listed, *(ask for ask, _ in written.asked)]
            assert [text.source for text in on_sheet if not text or PLACEHOLDER.search(str(text))] == []
            assert len(written.questions) >= 3
            assert written.model_conclusion
            models = [*written.model_conclusion, *(question.answer for question in written.questions)]
            assert [text.source for text in models if "—" in text.values.values()] == []


@pytest.mark.parametrize("id", IDS)
def test_both_languages_work_out_the_same_values(id):
    def logic(language):
        file = shipped_phrases(language).file(f"{language}/written/{id}")
        sources = [question["source"] for question in file["questions"].values()]
        assert set(sources) <= {"manual", "ours"}
        return file.get("values"), [entry.get("when") for entry in file["model_conclusion"]], sources

    assert logic("uk") == logic("en")


def test_the_conclusion_quotes_the_variant_and_turns_on_its_values():
    def conclusion(n0):
        variant = example("pr1", n0=n0, failures=[1, 6, 3], interval=100)
        return " ".join(map(str, Written(Wording(variant, Phrases("en"))).model_conclusion))

    assert "1 of the 10 items failed, so P(t) = 0.9." in conclusion(10)
    assert "(6) came in the interval 100–200 h. By t = 200 h" in conclusion(10)
    assert conclusion(10).endswith("Every item had failed by 300 h.")
    assert conclusion(40).endswith("100–200 h. At the end of the test, after 300 h, P(t) = 0.75.")


@pytest.mark.parametrize(
    ("expression", "complaint"),
    [
        ("n1 + 1", "“n1” names no value"),
        ("n0 +", "is not an expression"),
        ("n0.__class__", "is not an expression"),
        ("__import__('os')", "is not an expression"),
        ("x + 1", "is not an expression"),
    ],
)
def test_a_faulty_expression_names_its_file(tmp_path, expression, complaint):
    written = own_written(tmp_path, f'values.x = "{expression}"\n[[model_conclusion]]\ntext = "<x>"')
    with pytest.raises(GraderError, match=f"pr1.toml: .*{complaint}"):
        _ = written.model_conclusion
