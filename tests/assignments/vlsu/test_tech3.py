import numpy as np
import pytest

from grader.errors import GraderError
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked


@pytest.mark.parametrize(
    ("number", "routes", "key", "by_hand"),
    [
        (1, (), "t1_flow", [3 / 250, 1 / 250]),
        (3, (), "t1_flow", [2 / 250, 1 / 250]),
        (3, ("preceding_steps",), "t1_flow", [3 / 250, 1 / 250]),
        (1, ("preceding_steps",), "t1_flow", [3 / 250, 1 / 250]),
        (1, (), "t2_mtbf", 400),
        (1, (), "t3_p_repaired", 2 / 7),
        (1, ("strictly_below",), "t3_p_repaired", 1 / 7),
        (5, (), "t3_p_repaired", 0),
        (1, (), "t3_mean_repair", 20.5 / 7),
        (1, (), "t4_availability", 1 - 77 / 1500),
        (1, ("time_as_up_time",), "t4_availability", 1500 / 1577),
        (1, (), "t5_operational_curve", np.exp(-0.002 * np.arange(11)) / 1.035),
        (1, ("rate_from_mtbf",), "t5_operational_curve", np.exp(-np.arange(11) / 15) / 1.035),
    ],
)
def test_values_along_each_accepted_route(number, routes, key, by_hand):
    variant = REGISTRY.variant("tech3", number)
    answers = worked(variant, *routes)
    assert answers[key] == pytest.approx(by_hand)
    assert lost(marked(variant, answers)) == []


def test_repair_log():
    key = example("tech3", t4_time=100, t4_failure_times=[[10, 50], [30]], t4_repair_times=[[2, 4], [6]]).key
    assert [key["t4_mtbf"], key["t4_mean_repair"], key["t4_availability"]] == pytest.approx(
        [188 / 3, 4, 0.94]
    )


@pytest.mark.parametrize(
    ("mistake", "key", "value"),
    [
        ("cumulative_flow", "t1_flow", 0.016),
        ("one_system_time", "t2_mtbf", 100),
        ("repair_per_system", "t4_mean_repair", 77 / 3),
        ("no_availability", "t5_operational_curve", 1),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, value):
    variant = REGISTRY.variant("tech3", 1)
    assert np.ravel(worked(variant, mistake)[key])[0] == pytest.approx(value, rel=1e-3)
    assert charged_for(variant, mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("t1_times", [75, 250]),
        ("t1_counts", [[1, 2, 3]]),
        ("t1_counts", [[1, 2, 1, 3, 4, 4]]),
        ("t2_failures", [0, 0]),
        ("t4_time", 458),
        ("t4_repair_times", [[5], [5], [5]]),
    ],
)
def test_impossible_data_is_refused(key, value):
    with pytest.raises(GraderError, match=key):
        example("tech3", **{key: value})
