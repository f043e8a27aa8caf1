import numpy as np
import pytest

from tests.papers import REGISTRY, charged_for, example, lost, marked

TABLE_2_1 = example(
    "lr2",
    rates=[rate * 1e-5 for rate in (1.2, 0.8, 0.5, 1, 1.5, 0.6, 0.09, 0.05, 1, 1.5)],
    risks=[2000, 300, 8000, 1000, 1200, 60, 5000, 6000, 100, 120],
    time=1000,
    allowed_risk=5000,
)


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("system_rate", 8.24e-5),
        ("mttf", 12136),
        ("p_at_t", 0.9209),
        ("risk_rate", 0.10506),
        ("risk_limit", 1275),
        ("risk_at_t", 100.848),
        ("risk_at_mttf", 805.953),
    ],
)
def test_worked_example(key, printed):
    assert TABLE_2_1.key[key] == pytest.approx(printed, rel=1e-5)


def test_worked_example_has_no_critical_time():
    assert TABLE_2_1.key["critical_time"] is None


def test_risks_agree_with_simulated_failures():
    variant = REGISTRY.variant("lr2", 7)
    rates, risks = variant.given["rates"], variant.given["risks"]
    lives = np.random.default_rng(1).exponential(1 / rates, (400_000, len(rates)))

    def first_failure_cost(time):
        return np.mean(risks[lives.argmin(axis=1)] * (lives.min(axis=1) < time))

    assert first_failure_cost(5000) == pytest.approx(variant.key["risk_at_t"], rel=0.02)
    assert first_failure_cost(variant.key["critical_time"]) == pytest.approx(860, rel=0.02)
    assert np.mean((lives < 5000) @ risks) == pytest.approx(variant.key["risk_approx_at_t"], rel=0.02)


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("rates_in_ten_thousandths", "system_rate"),
        ("approximate_as_exact", "risk_at_t"),
        ("risk_from_survival", "risk_at_t"),
        ("linear_risk", "critical_time"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    variant = REGISTRY.variant("lr2", 7)
    assert charged_for(variant, mistake) == {key: mistake}


def test_a_slip_in_the_reliability_is_not_charged_again_in_the_risk():
    answers = TABLE_2_1.answers | {"p_at_t": 0.9109, "risk_at_t": 1275 * (1 - 0.9109)}
    assert lost(marked(TABLE_2_1, answers)) == ["p_at_t"]
