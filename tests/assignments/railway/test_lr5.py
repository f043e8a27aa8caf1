import numpy as np
import pytest

from grader.assignments.railway.lr5 import STAND_INS
from grader.errors import GraderError
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

TABLE_5_2 = example(
    "lr5",
    structure="parallel(series(1, 2), series(3, 4))",
    law="exp(0.002)",
    work_starts=[0, 2, 5, 0],
    work_ends=[5, 3, 8, 7],
    time_step=25,
)
COLUMNS = ("p_idle_1", "p_idle_2", "p_idle_3", "p_idle_4", "p_system_idle", "p_system")


@pytest.mark.parametrize(
    ("rate", "printed"),
    [
        (0.1, [1.00, 1.16, 1.49, 2.22, 4.61]),
        (0.01, [1.00, 1.24, 1.65, 2.47, 4.96]),
        (0.001, [1.00, 1.25, 1.66, 2.50, 5.00]),
        (0.0001, [1.00, 1.25, 1.67, 2.50, 5.00]),
    ],
)
def test_table_5_1(rate, printed):
    variant = example("lr5", law=f"exp({rate})", work_starts=[0] * 5, work_ends=[10, 8, 6, 4, 2])
    assert variant.solution["element_mttf_idle"] * rate == pytest.approx(printed, abs=0.005)


def test_mean_lives_of_the_worked_example():
    key = TABLE_5_2.key
    assert key["element_mttf_idle"] == pytest.approx([997.5, 4997.5, 1668.2, 712.8], abs=0.05)
    assert key["system_mttf"] == pytest.approx(375, abs=0.05)
    # The manual prints 1030, which no reading of its table gives.
    assert key["system_mttf_idle"] == pytest.approx(1019.0, abs=0.05)


@pytest.mark.parametrize(
    ("routes", "row"),
    [
        ((), [0.60653, 0.90484, 0.74082, 0.49659, 0.714795, 0.252355]),
        (("manual_spreadsheet",), [0.60653, 0.90303, 0.73639, 0.49659, 0.713106, 0.252355]),
    ],
    ids=["corrected", "as printed"],
)
def test_last_row_of_table_5_3(routes, row):
    answers = worked(TABLE_5_2, *routes)
    assert [answers[key][-1] for key in COLUMNS] == pytest.approx(row, abs=1e-5)


@pytest.mark.parametrize(
    ("number", "draw_lives", "system_life"),
    [
        (7, lambda r, n: r.gamma(3, 150, n), lambda x: np.minimum(x[0], np.maximum(x[1:3].min(0), x[3]))),
        (13, lambda r, n: r.uniform(300, 500, n), lambda x: np.minimum(x[:2].max(0), x[2:].max(0))),
        (18, lambda r, n: 240 * r.weibull(2.3, n), lambda x: np.minimum(x[:3].max(0), x[3])),
    ],
)
def test_key_agrees_with_simulated_lives(number, draw_lives, system_life):
    variant = REGISTRY.variant("lr5", number)
    key, starts = variant.key, variant.given["work_starts"][:, None]
    lives = draw_lives(np.random.default_rng(5), (4, 100_000))
    periods, rest = np.divmod(lives, variant.given["work_ends"][:, None] - starts)
    moments = 10 * periods + starts + rest
    assert moments.mean(axis=1) == pytest.approx(key["element_mttf_idle"], rel=0.005)
    for suffix, failures in (("", system_life(lives)), ("_idle", system_life(moments))):
        assert failures.mean() == pytest.approx(key[f"system_mttf{suffix}"], rel=0.005)
        survivors = (failures > variant.solution["times"][:, None]).mean(axis=1)
        assert survivors == pytest.approx(key[f"p_system{suffix}"], abs=0.005)


def test_standard_variants_follow_the_stated_rules():
    for variant in REGISTRY.standard("lr5"):
        assert variant.stored["structure"] == STAND_INS[variant.given["scheme"]]
        assert variant.stand_ins == ("structure", "time_step")
        assert variant.given["time_step"] == 10 * int(variant.key["element_mttf"] / 40 + 1e-9) + 5


@pytest.mark.parametrize(
    "routes",
    [
        ("life_by_duty_share", "trapezoids_of_10_hours"),
        ("manual_spreadsheet", "trapezoids_of_5_hours"),
        ("manual_spreadsheet", "trapezoids_of_10_hours"),
    ],
)
@pytest.mark.parametrize("number", [1, 3, 19, 27])
def test_accepted_routes_earn_everything(number, routes):
    variant = REGISTRY.variant("lr5", number)
    assert lost(marked(variant, worked(variant, *routes))) == []


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("work_and_idle_swapped", "element_mttf_idle"),
        ("end_as_length", "element_mttf_idle"),
        ("all_in_series", "p_system"),
        ("stopped_at_500_hours", "system_mttf_idle"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    variant = REGISTRY.variant("lr5", 9)
    assert charged_for(variant, mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"work_ends": [9, 11, 3, 4, 7]}, "within the period"),
        ({"work_ends": [3, 10, 3, 4, 7]}, "end after it starts"),
        ({"structure": "series(1, 2, 3, 4, 6)"}, "every element"),
        ({"structure": "series(1, 2, 3, standby(4, 5))"}, "no standby"),
        ({"law": "exp(1e-9)"}, "too long"),
        ({"law": "weibull(1,8; 220)"}, r"law: .*weibull\(shape, scale\), with decimal points"),
    ],
)
def test_faulty_table_is_refused(given, message):
    with pytest.raises(GraderError, match=message):
        example("lr5", **given)


def test_paths_of_the_bridge_taken_as_independent_are_charged_once():
    variant = REGISTRY.variant("lr5", 1)
    p = np.exp(-0.005 * variant.solution["times"])
    answers = worked(variant, "paths_as_independent")
    assert answers["p_system"] == pytest.approx(1 - (1 - p**2) ** 2 * (1 - p**3) ** 2)
    assert charged_for(variant, "paths_as_independent") == {"p_system": "paths_as_independent"}


@pytest.mark.parametrize("mistake", ["work_spread_evenly", "whole_periods_only"])
def test_a_wrong_count_of_the_hours_worked_is_charged_in_one_column(mistake):
    assert list(charged_for(REGISTRY.variant("lr5", 4), mistake).values()) == [mistake]
