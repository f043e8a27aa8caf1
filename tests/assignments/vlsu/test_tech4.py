import numpy as np
import pytest

from grader.errors import GraderError
from grader.reliability.diagrams import survival
from tests.papers import REGISTRY, charged_for, example, worked

FIRST = REGISTRY.variant("tech4", 1)
OPEN, SHORT, P = np.exp(-0.05), 1 - np.exp(-0.005), np.exp(-0.1)
PAIR = 1 - (1 - P) ** 2


@pytest.mark.parametrize(
    ("key", "by_hand"),
    [
        ("t1_system_rate", 5417e-6),
        ("t1_mttf", 1e6 / 5417),
        ("t1_p", np.exp([-2.7085, -5.417])),
        ("t2_q", (1 - np.exp(-0.004)) ** 3),
        ("t3_gain", (1 - np.exp(-0.046)) ** -4),
        ("t3_mttf", 137 / 60 / 2.3e-4),
        ("t4_q_open", (1 - OPEN**2) ** 2),
        ("t4_q_short", 2 * SHORT**2 - SHORT**4),
        ("t5_p_pivot_up", (1 - (1 - P**2) * (1 - P)) * (1 - (1 - PAIR) * (1 - P**2))),
        ("t5_p_pivot_down", 1 - (1 - P**2 * PAIR) * (1 - P**3)),
    ],
)
def test_first_variant(key, by_hand):
    assert FIRST.key[key] == pytest.approx(by_hand)


def test_relays_in_series():
    key = example(
        "tech4", t4_structure="series(1, 2)", t4_open_rate=1e-3, t4_short_rate=1e-4, t4_time=100
    ).key
    assert [key["t4_q_open"], key["t4_q_short"]] == pytest.approx([0.181269, 9.90058e-5], rel=5e-6)


@pytest.mark.parametrize("pivot", range(1, 9))
def test_any_pivot_gives_the_exact_reliability(pivot):
    exact = survival(FIRST.given["t5_structure"], np.full(8, 1e-3), 100).p
    assert example("tech4", t5_pivot=pivot).key["t5_p"] == pytest.approx(exact)


def test_only_variants_1_and_4_are_the_same():
    prints = [variant.fingerprint for variant in REGISTRY.standard("tech4")]
    assert prints[0] == prints[3]
    assert len(set(prints)) == 4


@pytest.mark.parametrize(
    ("mistake", "key", "value"),
    [
        ("no_load_factors", "t1_system_rate", 2090e-6),
        ("series_for_parallel", "t2_q", 0.01193),
        ("spares_as_total", "t3_gain", 11005),
        ("short_like_open", "t4_q_short", 9.9e-5),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, value):
    variant = REGISTRY.variant("tech4", 1)
    assert np.ravel(worked(variant, mistake)[key])[0] == pytest.approx(value, rel=1e-3)
    assert charged_for(variant, mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("key", "value"), [("t5_pivot", 9), ("t5_structure", "series(4, 4)"), ("t4_structure", "standby(1, 2)")]
)
def test_impossible_data_is_refused(key, value):
    with pytest.raises(GraderError, match=key):
        example("tech4", **{key: value})
