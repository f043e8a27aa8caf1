from dataclasses import replace

import pytest

from grader.assignments.own.authoring.draft import Draft
from grader.assignments.own.authoring.trial import try_variants
from grader.assignments.own.own_assignment import load_own
from grader.assignments.own.own_files import OwnFiles
from tests.assignments.own.books import example, variant_of, xlsx

BEAM = example("my-beam").files


def all_ticked(draft):
    return {candidate.key: {} for candidate in draft.candidates if candidate.likely}


@pytest.mark.parametrize("id", ["my-beam", "my-pumps", "my-loan"])
def test_what_is_proposed_for_a_bare_workbook_can_be_issued(id):
    assignment = load_own(Draft(replace(example(id).files, description=b"")).proposed("uk"))
    assert assignment.texts["title"] == example(id).texts["title"]
    assert try_variants(assignment).distinct > 100


def test_a_column_of_even_steps_labels_the_rows_of_the_answers_beside_it():
    rows = [["k", 3], ["t", "y"], *([row * 10, f"=A{row}*$B$1"] for row in (3, 4, 5))]
    variant = variant_of(load_own(Draft(OwnFiles("my-t", b"", xlsx(rows))).proposed("en")))
    assert (variant.answers, variant.graph.steps["y"].rows) == ({"y": [90, 120, 150]}, "t")


def test_a_description_that_is_not_changed_stays_as_it_was_written():
    draft = Draft(BEAM)
    assert draft.edited(draft.title, draft.task, all_ticked(draft)) == BEAM


def test_an_edit_keeps_comments_and_mistakes_and_takes_any_text():
    draft = Draft(replace(BEAM, description=b"# mine\n" + BEAM.description))
    ticked = all_ticked(draft) | {"moment": {"points": 7, "unit": None, "tolerance_percent": 2}}
    del ticked["load"]
    task = 'a """ \\ b\n[given.z]\n"'
    files = draft.edited('"T"', task, ticked)
    contents = load_own(files).model.contents
    assert files.description.startswith(b"# mine\n")
    assert (contents.title, contents.task, contents.variant["1"]) == ('"T"', task, {"span": 4})
    moment = contents.answer["moment"]
    assert (moment.points, moment.unit, moment.tolerance_percent, len(moment.mistakes)) == (7, "", 2, 1)
    again = Draft(files)
    (offered,) = [candidate for candidate in again.candidates if not candidate.likely]
    restored = load_own(again.edited("T", "", all_ticked(again) | {offered.key: {}}))
    assert str(restored.model.areas[offered.key]) == "Розв’язок!B3"
