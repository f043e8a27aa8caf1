import numpy as np
import pytest

from grader.errors import GraderError
from grader.reliability.markov import exact_availability
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

# The manual heads the rates 10⁻⁴, but its sum and both its tables need 10⁻³.
TABLE_4_1 = example(
    "lr4",
    rates=[rate * 1e-3 for rate in (1, 0.23, 0.36, 0.054, 0.72, 0.83, 0.08, 0.25, 0.6, 1.2)],
    repair_rates=[0.02, 0.03, 0.05, 0.2, 0.1, 0.12, 0.7, 0.05, 0.1, 0.1],
    risks=[20, 50, 40, 10000, 600, 250, 1000, 10, 80, 100],
    time=1000,
    allowed_risk=2500,
)
TABLES_4_2_AND_4_3 = {
    0.5: (0.99737, 0.99739),
    1: (0.994825, 0.994915),
    1.5: (0.992347, 0.992538),
    2: (0.989939, 0.990263),
    2.5: (0.987599, 0.988083),
    3: (0.985325, 0.985991),
    3.5: (0.98311, 0.98398),
    4: (0.980969, 0.982057),
    4.5: (0.978882, 0.980205),
    5: (0.976855, 0.978425),
    10: (0.95947, 0.96387),
    20: (0.93664, 0.946047),
    30: (0.923766, 0.935725),
    40: (0.916510, 0.928954),
    50: (0.912420, 0.924133),
    60: (0.910115, 0.920533),
    70: (0.90881, 0.91776),
    80: (0.908084, 0.915615),
    90: (0.907671, 0.913918),
    100: (0.907438, 0.912574),
}


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("system_rate", 5.324e-3),
        ("mtbf", 187.8),
        ("system_repair_rate", 0.052),
        ("risk_rate", 1.4759),
        ("risk_lower", 1339),
        ("risk_upper", 1476),
        ("risk", 1407),
    ],
)
def test_worked_example(key, printed):
    assert TABLE_4_1.key[key] == pytest.approx(printed, rel=5e-4)


def test_risk_of_the_worked_example_is_acceptable():
    assert TABLE_4_1.key["risk_acceptable"] == "yes"


def test_tables_4_2_and_4_3():
    solution = TABLE_4_1.solution.varied({"times": np.array(list(TABLES_4_2_AND_4_3))})
    approximate, exact = zip(*TABLES_4_2_AND_4_3.values(), strict=True)
    assert solution["availability_approx"] == pytest.approx(approximate, abs=2e-5)
    assert solution["availability_exact"] == pytest.approx(exact, abs=2e-5)


def test_transient_ends_where_the_approximate_curve_nears_its_limit():
    key = TABLE_4_1.key
    (then,) = TABLE_4_1.solution.varied({"times": np.array([key["transient_time"]])})["availability_approx"]
    assert then - key["availability"] == pytest.approx(0.0005)


def test_one_repair_rate_for_all_makes_the_approximation_exact():
    key = example("lr4", repair_rates=[0.1] * 8).key
    assert key["availability_exact"] == pytest.approx(key["availability_approx"], abs=1e-12)


def test_availability_and_risk_agree_with_simulation():
    rates, repair_rates, risks = (TABLE_4_1.given[name] for name in ("rates", "repair_rates", "risks"))
    random, shape = np.random.default_rng(4), (60_000, 20)
    culprits = random.choice(len(rates), shape, p=rates / rates.sum())
    repairs = random.exponential(1 / repair_rates[culprits])
    restored = (random.exponential(1 / rates.sum(), shape) + repairs).cumsum(axis=1)
    failed = restored - repairs
    for time in (10, 30, 100):
        down = ((failed < time) & (time < restored)).any(axis=1).mean()
        assert down == pytest.approx(1 - exact_availability(rates, repair_rates, time), rel=0.05)
    risk = (risks[culprits] * (failed < 1000)).sum(axis=1).mean()
    assert risk == pytest.approx(worked(TABLE_4_1, "risk_by_integral")["risk"], rel=0.015)


@pytest.mark.parametrize(("order", "step"), [(4, 0.5), (1, 0.05)], ids=["Runge-Kutta", "Euler"])
def test_methods_named_on_the_sheet_earn_everything(order, step):
    for variant in REGISTRY.standard("lr4"):
        rates, repair_rates = variant.given["rates"], variant.given["repair_rates"]
        slopes = -np.diag([rates.sum(), *repair_rates])
        slopes[0, 1:], slopes[1:, 0] = repair_rates, rates
        # For linear equations, a step of either method is the exponential's series cut at its order.
        advance = unit = np.eye(len(slopes))
        for term in range(order, 0, -1):
            advance = unit + slopes * step / term @ advance
        column = [np.linalg.matrix_power(advance, round(t / step))[0, 0] for t in variant.solution["times"]]
        answers = worked(variant, "risk_by_integral") | {"availability_exact": np.round(column, 6).tolist()}
        assert lost(marked(variant, answers)) == [], variant.number


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("repair_rates_added", "system_repair_rate"),
        ("repair_rates_averaged", "system_repair_rate"),
        ("repair_rates_without_factor", "system_repair_rate"),
        ("approximate_as_exact", "availability_exact"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    variant = REGISTRY.variant("lr4", 1)
    assert charged_for(variant, mistake) == {key: mistake}


def test_element_that_is_never_repaired_is_refused():
    with pytest.raises(GraderError, match="above zero"):
        example("lr4", repair_rates=[0] + [0.1] * 7)
