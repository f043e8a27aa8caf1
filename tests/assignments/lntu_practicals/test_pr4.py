import pytest

from grader.errors import GraderError
from tests.assignments.lntu_practicals.practical_examples import measurements
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

VARIANT = REGISTRY.variant("pr4", 1)


def test_worked_example():
    answers = measurements("pr4").answers
    assert answers["sorted_sample"][:4] == [187, 180, 175, 174]
    assert (answers["range_inclusive"], answers["bin_width"]) == (32, 3)
    assert answers["bin_edges"] == list(range(156, 190, 3))
    assert answers["bin_counts"] == [9, 5, 15, 5, 9, 3, 3, 0, 1, 0, 1]
    assert answers["bin_midpoints"][::10] == [157.5, 187.5]


def test_largest_value_on_an_edge_opens_another_class():
    answers = example("pr4", sample=[100, 110, 133]).answers
    assert answers["bin_edges"][-2:] == [133, 136]
    assert answers["bin_counts"][-2:] == [0, 1]


@pytest.mark.parametrize("number", range(1, 31))
def test_samples_keep_to_their_limits_and_serve_both_works(number):
    variant = REGISTRY.variant("pr4", number)
    sample, key = variant.stored["sample"], variant.key
    assert sample == REGISTRY.variant("pr5", number).stored["sample"]
    assert variant.stand_ins == (() if variant.generated else ("sample",))
    assert 50 <= len(sample) <= 60 and min(sample) >= 100 and max(sample) <= 999
    assert sample not in (sorted(sample), sorted(sample, reverse=True))
    assert key["range_inclusive"] in (34, 35, 36, 46, 47, 48)
    assert (len(key["bin_counts"]), key["bin_counts"].sum()) == (12, len(sample))
    second, first = sorted(map(sample.count, set(sample)))[-2:]
    assert first > second


def test_sample_of_one_value_is_refused():
    with pytest.raises(GraderError, match="two different values"):
        example("pr4", sample=[5, 5])


def test_ascending_order_is_accepted():
    assert lost(marked(VARIANT, worked(VARIANT, "ascending"))) == []


def test_fifteen_classes_are_accepted_where_they_give_another_width():
    variant = example("pr4", sample=list(range(100, 160)))
    answers = worked(variant, "fifteen_classes")
    assert (variant.key["bin_width"], answers["bin_width"]) == (5, 4)
    assert lost(marked(variant, answers)) == []


def test_lower_edges_do_not_pass_for_midpoints():
    marks = marked(VARIANT, VARIANT.answers | {"bin_midpoints": VARIANT.answers["bin_edges"][:-1]})
    assert marks["bin_midpoints"].points == 0


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("one_not_added", "range_inclusive"),
        ("width_rounded_down", "bin_width"),
        ("upper_edge_included", "bin_counts"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(VARIANT, mistake) == {key: mistake}
