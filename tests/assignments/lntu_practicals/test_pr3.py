import pytest

from tests.assignments.lntu_practicals.practical_examples import lamps
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

VARIANT = REGISTRY.variant("pr3", 3)


def test_worked_example():
    key = lamps("pr3").key
    assert key["flat_intervals"] == 18
    assert key["mean_rate"] == pytest.approx(7.07e-5, rel=1e-3)
    assert key["group_frequency"][::5] * 1e4 == pytest.approx([20, 1.82, 0.95, 0.645, 0.49, 0.39], rel=0.008)
    assert key["frequency_products"][::5] * 1e4 == pytest.approx([400, 91, 38, 25.8, 17.2, 7.8], rel=0.008)
    assert key["mean_frequency"] == pytest.approx(1.6e-4, rel=1e-4)


@pytest.mark.parametrize(("failures", "stretch"), [([30, 40, 30], 2), ([30, 39, 31], 3), ([70, 0, 30], 1)])
def test_stretch_ends_as_soon_as_it_holds_seventy_per_cent(failures, stretch):
    assert example("pr3", failures=failures, n0=100).key["flat_intervals"] == stretch


def test_batch_of_a_thousand_is_accepted():
    marks = marked(VARIANT, worked(VARIANT, "batch_of_thousand"))
    assert lost(marks) == []
    assert marks["mean_rate"].routes == ("batch_of_thousand",)


def test_mean_rate_follows_the_students_own_stretch():
    assert lost(marked(VARIANT, worked(VARIANT, flat_intervals=12))) == ["flat_intervals"]


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("all_intervals_averaged", "mean_rate"),
        ("end_for_midpoint", "group_frequency"),
        ("reciprocal_mean_life", "mean_frequency"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(VARIANT, mistake) == {key: mistake}
