import numpy as np
import pytest

from tests.assignments.lntu_practicals.practical_examples import lamps, printed
from tests.papers import REGISTRY, charged_for, lost, marked, worked

VARIANT = REGISTRY.variant("pr2", 3)


def test_table_2_1():
    answers = worked(lamps("pr2"), "whole_survivors")
    assert answers["time_products"][::5] == [10000, 275000, 420000, 620000, 717500, 510000]
    assert answers["mean_life"] == 12925
    assert answers["survivors"][::5] == [980, 790, 590, 370, 160, 0]
    assert answers["mean_survivors"] == printed(
        "990 968 938 895 855 815 770 730 685 645 610 570 525 480 435 390 345 300 255 213 178 135 93 63 35 10"
    )
    assert answers["failure_frequency"][:4] == pytest.approx([0.2e-4, 0.25e-4, 0.35e-4, 0.5e-4])


def test_rates_of_table_2_1_but_for_two_misprints():
    rates = printed(
        "0.202 0.259 0.375 0.560 0.350 0.613 0.520 0.535 0.730 0.467 0.655 0.705 0.950 0.835 1.15 1.02 "
        "1.45 1.33 1.95 1.65 1.98 3.7 3.78 4.0 8.80 20.0"
    )
    rates[7], rates[24] = 0.548, 8.571
    assert lamps("pr2").key["failure_rate"] * 1e4 == pytest.approx(rates, rel=0.006)


def test_estimates_agree_with_the_lives_of_single_items():
    starts = 1000.0 * np.arange(26)
    lives = np.repeat(starts + 500, VARIANT.given["failures"].astype(int))
    hours_worked = np.clip(lives[:, None] - starts, 0, 1000).sum(axis=0)
    assert VARIANT.key["mean_life"] == pytest.approx(lives.mean())
    assert VARIANT.key["failure_rate"] == pytest.approx(VARIANT.given["failures"] / hours_worked)


@pytest.mark.parametrize(
    "routes", [("batch_of_thousand",), ("whole_survivors",), ("batch_of_thousand", "whole_survivors")]
)
def test_accepted_routes_earn_everything(routes):
    assert lost(marked(VARIANT, worked(VARIANT, *routes))) == []


def test_rounded_survivors_need_not_be_carried_on():
    variant = REGISTRY.variant("pr2", 1)
    rounded = worked(variant, "whole_survivors")["mean_survivors"]
    assert lost(marked(variant, variant.answers | {"mean_survivors": rounded})) == []


def test_batch_size_must_be_kept_throughout():
    other = worked(VARIANT, "batch_of_thousand")["failure_frequency"]
    marks = marked(VARIANT, VARIANT.answers | {"failure_frequency": other})
    assert lost(marks) == ["failure_frequency"]
    assert marks["failure_frequency"].mistake == "mixed_data"


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("end_for_midpoint", "time_products"),
        ("starting_survivors", "failure_rate"),
        ("frequency_for_rate", "failure_rate"),
        ("interval_omitted", "failure_rate"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(VARIANT, mistake) == {key: mistake}
