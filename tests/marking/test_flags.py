import pytest

from grader.intake.cells import entries_of
from grader.marking.other_variant import VariantIndex, mark_among
from grader.marking.shared_values import shared_wrong_values, unexplained_values
from tests.papers import REGISTRY, marked, worked


def among_standard(id, number, answers):
    return mark_among(
        REGISTRY.variant(id, number), entries_of(answers), VariantIndex(lambda: REGISTRY.standard(id))
    )


def test_a_copy_is_flagged_and_gets_no_follow_through():
    marks = among_standard("lr2", 7, REGISTRY.variant("lr2", 3).answers)
    assert (marks.other_variant, marks.flags) == (3, ("other_variant",))
    assert "system_rate" in marks.fitting_other
    assert "p_at_mttf" not in marks.fitting_other
    assert "carried" not in {item.status for item in marks.items}


def test_a_copy_with_a_slip_of_its_own_is_still_flagged():
    assert among_standard("lr2", 7, worked(REGISTRY.variant("lr2", 3), risk_rate=0.7)).other_variant == 3


def test_a_copy_that_reads_the_givens_another_way_is_flagged():
    copied = worked(REGISTRY.variant("pr2", 8), "batch_of_thousand")
    assert among_standard("pr2", 3, copied).other_variant == 8


def test_a_rounded_copy_is_flagged_though_one_short_column_is_all_that_differs():
    copied = worked(REGISTRY.variant("pr6", 14), block_p=[0.148, 0.9048])
    assert among_standard("pr6", 3, copied).other_variant == 14


@pytest.mark.parametrize(
    ("id", "own", "twin"), [("lr2", 18, 19), ("pr2", 1, 16), ("pr1", 14, 4), ("tech4", 1, 4)]
)
def test_the_manuals_duplicates_raise_no_flag(id, own, twin):
    marks = among_standard(id, own, REGISTRY.variant(id, twin).answers)
    assert (marks.score, marks.other_variant) == (60, None)


def test_a_slip_that_lands_on_another_variants_value_is_no_copy():
    landed = worked(REGISTRY.variant("lr2", 7), system_rate=REGISTRY.variant("lr2", 3).key["system_rate"])
    marks = among_standard("lr2", 7, landed)
    assert (marks.score, marks.other_variant) == (55, None)


def wrong_values(number, **answers):
    variant = REGISTRY.variant("lr2", number)
    return list(unexplained_values(marked(variant, variant.answers | answers)))


def test_shared_wrong_values_are_flagged_with_their_evidence():
    odd = {"mttf": 4321.7, "risk_limit": 987.6}
    papers = {"a": wrong_values(1, **odd), "b": wrong_values(2, **odd), "c": wrong_values(3, mttf=4321.7)}
    found = shared_wrong_values(papers)
    assert {student: [sharing.other for sharing in found[student]] for student in found} == {
        "a": ["b"],
        "b": ["a"],
    }
    assert dict(found["a"][0].values) == odd


def test_one_copied_slip_with_what_follows_from_it_is_flagged():
    papers = {number: REGISTRY.variant("lr2", number) for number in (3, 7)}
    slipped = {
        str(n): unexplained_values(marked(v, worked(v, system_rate=9.13e-5))) for n, v in papers.items()
    }
    assert set(shared_wrong_values(slipped)) == {"3", "7"}


def test_curves_that_meet_in_their_limits_after_the_same_named_mistake_prove_nothing():
    papers = {number: REGISTRY.variant("lr2", number) for number in (3, 6, 7)}
    mistaken = {
        str(number): unexplained_values(marked(variant, worked(variant, "rates_in_ten_thousandths")))
        for number, variant in papers.items()
    }
    assert shared_wrong_values(mistaken) == {}


@pytest.mark.parametrize(
    ("variants", "answers"),
    [((18, 19), {"mttf": 4321.7, "risk_limit": 987.6}), ((1, 2), {"mttf": 5000, "risk_limit": 0.5})],
)
def test_equal_data_and_round_guesses_prove_nothing(variants, answers):
    assert shared_wrong_values({str(number): wrong_values(number, **answers) for number in variants}) == {}
