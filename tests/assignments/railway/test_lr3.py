import numpy as np
import pytest

from tests.papers import REGISTRY, charged_for, example, lost, marked

EXAMPLE = example("lr3", rate=2e-5)


def test_table_3_1():
    assert EXAMPLE.key["mttf_redundant"][[0, 1, 8]] * 2e-5 == pytest.approx([1.5, 1.83333, 2.92896], abs=1e-5)


@pytest.mark.parametrize(
    ("exposure", "printed"),
    [
        (0.1, [10.5083, 110.425, 1160.38, 12193.7]),
        (0.3, [3.85829, 14.8864, 57.4363, 221.606]),
        (1.9, [1.17587, 1.38267, 1.62585, 1.91180]),
    ],
)
def test_table_3_2(exposure, printed):
    key = example("lr3", rate=exposure / 5000).key
    assert [key[f"gain_q_m{m}"][0] for m in (1, 2, 3, 4)] == pytest.approx(printed, rel=1e-5)


@pytest.mark.parametrize(
    ("n", "printed"), [(2, [0.96, 1.89, 2.53]), (5, [0.25, 0.71, 1.1]), (10, [0.11, 0.43, 0.72])]
)
def test_table_3_3_is_reproduced_and_accepted(n, printed):
    key = f"critical_time_n{n}"
    assert EXAMPLE.key[key] * 2e-5 == pytest.approx(printed, abs=0.005)
    assert lost(marked(EXAMPLE, EXAMPLE.answers | {key: [x / 2e-5 for x in printed]})) == []


def test_key_agrees_with_simulated_lives():
    key = EXAMPLE.key
    lives = np.random.default_rng(3).exponential(50_000, (3, 400_000))
    duplicated, triplicated = lives[:2].max(axis=0), lives.max(axis=0)
    hazard = np.mean(abs(triplicated - 40_000) < 1500) / 3000 / np.mean(triplicated > 40_000)
    gain = np.mean(5 * lives[2] < 25_000) / np.mean(duplicated < 25_000)
    overloaded = lives[:2].min(axis=0) + lives[2] / 4
    assert hazard == pytest.approx(key["rate_m2"][7], rel=0.03)
    assert gain == pytest.approx(key["gain_vs_derating_n5"][4], rel=0.03)
    assert overloaded.mean() == pytest.approx(key["mttf_aftereffect"][2], rel=0.01)


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("sum_stops_early", "mttf_redundant"),
        ("cold_standby_life", "mttf_redundant"),
        ("inverted_gain", "gain_q_m1"),
        ("root_as_time", "critical_time_n2"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    variant = REGISTRY.variant("lr3", 7)
    assert charged_for(variant, mistake) == {key: mistake}
