"""A filled form earns every point, whatever its author called things."""

import pytest

from grader.documents.forms.answer_forms import answer_forms
from grader.documents.outline import Header
from grader.intake.answers.answer_file import open_answers
from grader.marking.marker import mark
from grader.marking.reading import entries_for
from grader.texts.phrases import shipped_phrases
from grader.texts.wording import Wording
from tests.assignments.own.books import PLAIN, example, own, variant_of

GIVEN = PLAIN.partition("[answer")[0]


def entry(section, key, cell, label):
    return f'[{section}."{key}"]\ncell = "{cell}"\nlabel = "{label}"\n'


def outcomes(variant, language):
    forms = answer_forms(Wording(variant, shipped_phrases(language)), Header(), variant.answers)
    marks = [mark(variant, entries_for(variant, open_answers(forms[kind], f"a.{kind}"))) for kind in forms]
    return {(round(one.score, 6), one.notices) for one in marks}


@pytest.mark.parametrize("id", ["my-beam", "my-pumps", "my-loan"])
def test_the_examples_forms(id):
    assert outcomes(variant_of(example(id)), "uk") == {(60, ())}


@pytest.mark.parametrize(
    ("key", "language"), [("key", "en"), ("value", "en"), ("значення", "uk"), ("a-b", "uk")]
)
@pytest.mark.parametrize("cell", ["A2", "A2:A3"])
def test_a_key_may_be_a_word_of_the_form_itself(key, language, cell):
    description = GIVEN + entry("answer", key, cell, "Y") + entry("answer", "z", "A5", "Z")
    assert outcomes(variant_of(own(description, A3="=A1*7", A5="=A1*9")), language) == {(60, ())}


def test_labels_may_be_spelt_as_the_keys():
    description = (
        GIVEN
        + entry("answer", "повний_час", "A2", "Повний час")
        + entry("answer", "шлях", "C1:C2", "Шлях")
        + entry("answer", "speed", "D1:D2", "Speed")
        + entry("answer", "last", "A3", "Speed")
        + entry("rows", "t", "B1:B2", "Повний час")
    )
    cells = {"A3": "=A1*7", "B1": 1, "B2": 2, "C1": "=A1*4", "C2": "=A1*5", "D1": "=A1*6", "D2": "=A1*8"}
    assert outcomes(variant_of(own(description, **cells)), "uk") == {(60, ())}
