"""The answer forms, read back as a student's file is."""

import pytest

from grader.assignments.catalogue import manual_by_id
from grader.assignments.kinds import Column
from grader.documents.forms import answer_forms
from grader.documents.outline import Header
from grader.documents.phrases import Phrases
from grader.documents.wording import Wording
from grader.intake.answers import open_answers
from grader.marking.marker import mark
from tests.papers import REGISTRY

PHRASES = {language: Phrases(language) for language in ("uk", "en")}
HEADER = Header(student="Шевченко Олена", student_id="0042", group="ЕТ-21")


def forms(variant, language="uk", answers=None, header=HEADER):
    return answer_forms(Wording(variant, PHRASES[language]), header, answers)


def entries(variant, data):
    keys = {key: isinstance(step.kind, Column) for key, step in variant.graph.steps.items()}
    return open_answers(data, "form").entries(keys)


@pytest.mark.parametrize("id", manual_by_id())
def test_every_key_earns_everything_through_every_format(id):
    for variant in REGISTRY.standard(id):
        language = ("uk", "en")[variant.number % 2]
        for format, data in forms(variant, language, variant.answers).items():
            marks = mark(variant, entries(variant, data))
            assert (marks.score, marks.notices) == (60, ()), (variant.number, format)


@pytest.mark.parametrize("language", PHRASES)
@pytest.mark.parametrize("id", manual_by_id())
def test_an_untouched_form_says_whose_it_is_and_answers_nothing(id, language):
    variant = REGISTRY.variant(id, 2)
    for format, data in forms(variant, language).items():
        file = open_answers(data, "form")
        assert (file.assignment, file.variant, file.student) == (id, 2, "0042")
        assert file.fingerprint == variant.fingerprint
        marks = mark(variant, entries(variant, data))
        assert ({item.status for item in marks.items}, marks.notices) == ({"missing"}, ()), format
