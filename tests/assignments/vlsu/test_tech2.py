import numpy as np
import pytest

from grader.errors import GraderError
from tests.papers import REGISTRY, charged_for, example, worked

FIRST = REGISTRY.variant("tech2", 1)


@pytest.mark.parametrize(
    ("key", "by_hand"),
    [
        ("t1_p", [0.94, 0.92, 0.88]),
        ("t1_q", [0.06, 0.08, 0.12]),
        ("t1_rate", 3 / (2000 * 46)),
        ("t2_mttf", 8690),
        ("t3_q", 1 - np.exp(-2.4)),
        ("t3_mttf", 500),
        ("t3_q_curve", 1 - np.exp(-0.4 * np.arange(11))),
        ("t5_p", np.exp([-0.01, -(500**0.5) / 1000])),
        ("t5_rate", [5e-5, 5e-4 / 500**0.5]),
    ],
)
def test_first_variant(key, by_hand):
    assert FIRST.key[key] == pytest.approx(by_hand)


def test_truncated_law():
    key = example("tech2", t4_m=2000, t4_time=1000).key
    assert [key["t4_q"], key["t4_c1"], key["t4_mttf"]] == pytest.approx(
        [0.139069, 0.0552479, 2055.25], rel=5e-6
    )


def test_curve_agrees_with_the_integrated_density():
    times = np.linspace(0, 12_000, 120_001)
    density = np.exp(-(((times - 4000) / 1000) ** 2) / 2)
    areas = [np.trapezoid(density[: 10 * end + 1]) for end in range(100, 501, 40)]
    assert FIRST.key["t4_q_curve"] == pytest.approx(areas / np.trapezoid(density))


def test_generated_variants_keep_the_truncated_law_in_range():
    for number in range(6, 36):
        given = REGISTRY.variant("tech2", number).given
        assert 2 <= given["t4_m"] / given["t4_sigma"] <= 4
        assert max(given["t4_time"], given["t4_end"]) < given["t4_m"]


@pytest.mark.parametrize(
    ("mistake", "key", "value"),
    [
        ("density_for_rate", "t1_rate", 1.6e-4),
        ("p_for_q", "t3_q", 0.09072),
        ("no_truncation", "t4_q_curve", 1.286e-4),
        ("alpha_inside_power", "t5_p", np.exp(-(0.18**0.78))),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, value):
    variant = REGISTRY.variant("tech2", 4)
    assert np.ravel(worked(variant, mistake)[key])[0] == pytest.approx(value, rel=1e-3)
    assert charged_for(variant, mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("t1_times", [10000, 11000, 13000]),
        ("t1_failed", [3, 2, 6]),
        ("t1_failed", [3, 4, 50]),
        ("t4_end", 100),
    ],
)
def test_impossible_data_is_refused(key, value):
    with pytest.raises(GraderError, match=key):
        example("tech2", **{key: value})
