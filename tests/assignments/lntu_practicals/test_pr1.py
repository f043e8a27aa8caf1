import numpy as np
import pytest

from grader.errors import GraderError
from tests.assignments.lntu_practicals.practical_examples import lamps, printed
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

VARIANT = REGISTRY.variant("pr1", 3)


def test_table_1_2():
    totals = printed(
        "20 45 80 130 160 210 250 290 340 370 410 450 500 540 590 630 680 720 770 805 840 890 "
        "925 950 980 1000"
    )
    answers = lamps("pr1").answers
    assert answers["cumulative_failures"] == totals
    assert answers["q_at_t"] == pytest.approx(np.array(totals) / 1000)
    assert answers["p_at_t"][::5] == pytest.approx([0.98, 0.79, 0.59, 0.37, 0.16, 0])


def test_three_works_share_table_1_1():
    first, second, third = ([v.stored for v in REGISTRY.standard(id)] for id in ("pr1", "pr2", "pr3"))
    assert first == second == third
    assert all(given["n0"] == sum(given["failures"]) for given in first)
    repeats = {number: first.index(given) + 1 for number, given in enumerate(first, 1)}
    assert {number: twin for number, twin in repeats.items() if twin != number} == {
        13: 7,
        14: 4,
        15: 10,
        16: 1,
    }


def test_generated_batches_are_a_thousand_items_that_all_fail():
    columns = {tuple(REGISTRY.variant("pr1", number).given["failures"]) for number in range(21, 71)}
    assert len(columns) == 50
    assert all(len(column) == 26 and sum(column) == 1000 and min(column) >= 10 for column in columns)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"n0": 500}, "Set n0 to their sum"),
        ({"failures": [5, 0], "n0": 5}, "Remove the zeros"),
        ({"interval": 0}, "above zero"),
    ],
)
def test_impossible_test_is_refused(given, message):
    with pytest.raises(GraderError, match=message):
        example("pr1", **given)


def test_batch_of_a_thousand_is_accepted():
    marks = marked(VARIANT, worked(VARIANT, "batch_of_thousand"))
    assert lost(marks) == []
    assert marks["q_at_t"].routes == ("batch_of_thousand",)


def test_slip_in_the_running_total_costs_one_cell():
    totals = VARIANT.key["cumulative_failures"] - 10 * (np.arange(26) >= 8)
    marks = marked(VARIANT, worked(VARIANT, cumulative_failures=totals.tolist()))
    assert marks.score == pytest.approx(60 - 20 / 26, abs=0.01)


@pytest.mark.parametrize(
    ("mistake", "key"),
    [("lagging_sum", "cumulative_failures"), ("failures_not_summed", "q_at_t"), ("p_for_q", "q_at_t")],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(VARIANT, mistake) == {key: mistake}


def test_three_works_share_generated_data_too():
    first, second, third = (REGISTRY.variant(id, 21).stored for id in ("pr1", "pr2", "pr3"))
    assert first == second == third
