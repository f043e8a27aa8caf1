import numpy as np
import pytest

from grader.errors import GraderError
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

TWO_BLOCKS = example("tech1", t2_q_blocks=[0.1, 0.2], t2_detect_first=[0.5, 0.5], t2_detect_second=[0.5, 0.5])


def test_balls_by_counting():
    key = REGISTRY.variant("tech1", 1).key
    assert [key["t1_p_white"], key["t1_p_black"], key["t1_p_same"]] == pytest.approx(
        [36 / 600, 27 / 600, 63 / 600]
    )


def test_two_blocks():
    assert [TWO_BLOCKS.key["t2_q_released"], TWO_BLOCKS.key["t2_q_device"]] == pytest.approx([0.06625, 0.28])


def test_every_reading_of_problem_2_agrees_with_simulated_devices_and_earns_everything():
    defect, first, second = np.random.default_rng(1).random((3, 400_000, 2))
    defect = defect < [0.1, 0.2]
    found = defect & ((first < 0.5) | (second < 0.5))
    faulty, released = defect.any(axis=1), ~found.any(axis=1)
    shares = {
        (): np.mean(faulty & released),
        ("found_defects_repaired",): np.mean((defect & ~found).any(axis=1)),
        ("share_of_released",): faulty[released].mean(),
        ("share_of_faulty",): released[faulty].mean(),
    }
    for routes, share in shares.items():
        answers = worked(TWO_BLOCKS, *routes)
        assert answers["t2_q_released"] == pytest.approx(share, rel=0.02)
        assert lost(marked(TWO_BLOCKS, answers)) == []


def test_weights_are_normalised():
    key = example("tech1", t3_values=[1, 2, 3], t3_weights=[0.5, 1, 0.5]).key
    assert [key["t3_weight_sum"], key["t3_mean"], key["t3_variance"]] == pytest.approx([2, 2, 0.5])


@pytest.mark.parametrize(
    ("mistake", "key", "value"),
    [
        ("one_colour", "t1_p_same", 1 / 24),
        ("first_test_only", "t2_q_released", 0.0046775),
        ("sum_taken_as_one", "t3_weight_sum", 1),
        ("second_moment", "t3_variance", 1.31603 / 1.595),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, value):
    variant = REGISTRY.variant("tech1", 3)
    assert np.ravel(worked(variant, mistake)[key])[0] == pytest.approx(value, rel=1e-3)
    assert charged_for(variant, mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("key", "value"), [("t1_black", [1, 2]), ("t2_detect_first", [0.7, 0.5, 40]), ("t3_weights", [1])]
)
def test_impossible_data_is_refused(key, value):
    with pytest.raises(GraderError, match=key):
        example("tech1", **{key: value})
