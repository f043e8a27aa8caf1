import numpy as np
import pytest

from grader.errors import GraderError
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

PRINTED = REGISTRY.variant("problems", 1)
POINTS = [1] * 13 + [5, 3, 2, 9] + [3] * 7 + [7]


@pytest.mark.parametrize(
    ("problem", "given", "printed"),
    [
        (1, {"breakers": 10, "rcds": 6, "drawn": 2}, {"p": "0.5000"}),
        (2, {"p_good": [0.95, 0.9], "parts": [3, 2]}, {"p": "0.69"}),
        (3, {"p_books": [0.6, 0.7, 0.6]}, {"p": "0.252"}),
        (4, {"known": 20, "total": 25, "asked": 3}, {"p": "0.4957"}),
        (5, {"p_strains": [0.3, 0.4, 0.6, 0.8]}, {"p": "0.9664"}),
        (6, {"hours": [2, 4]}, {"p": "0.25"}),
        (7, {"p_work": 0.97}, {"q": "0.03"}),
        (8, {"units": 3, "failed": 2, "p_work": 0.98}, {"q": "0.0012"}),
        (9, {"q_generator": 0.004, "q_transformer": 0.0003}, {"q": "0.004299"}),
        (10, {"p_normal": 0.92}, {"p_repair": "0.08"}),
        (11, {"q_unit": 0.001, "p_peak": 0.8}, {"q": "0.0008"}),
        (12, {"q_transformer": 0.001}, {"q": "0.000001"}),
        (13, {"q_reserve": 0.004}, {"q": "0.00004996"}),
        (14, {"good": [8, 5], "faulty": [2, 5]}, {"posterior": f"{5 / 19:.9f}"}),
        (16, {}, {"mean": "9.54"}),
        (
            18,
            {"units": 1000, "failed": 80, "interval": 1000},
            {"p": "0.92", "q": "0.08", "rate": "0.0000559"},
        ),
        (19, {"failures": 15, "start": 258, "end": 1233}, {"mtbf": "65"}),
        (20, {"failures": [5, 10, 6], "hours": [111, 319, 145]}, {"mtbf": "27.4"}),
        (21, {"mtbf": 25}, {"availability": "0.95"}),
        (22, {"rate": 0.01, "repair": 12}, {"mtbf": "100", "availability": "0.89"}),
        (23, {}, {"p": "0.3679"}),
        (24, {"shape": 1.5, "time": 100}, {"p": "0.905", "rate": "0.0015", "mttf": "419"}),
        (
            25,
            {
                "structure": "series(1, 2, 3, 4, 5)",
                "rates": [0.7, 0.34, 0.13, 0.24, 0.008],
                "repair_times": [12, 18, 2, 4, 5],
            },
            {
                "rate": "1.418",
                "repair": "11.13",
                "mtbf_years": "0.71",
                "mtbf_hours": "6178",
                "p": "0.242",
                "q": "0.758",
            },
        ),
    ],
)
def test_worked_example(problem, given, printed):
    key = example("problems", **{f"t{problem}_{name}": value for name, value in given.items()}).key
    for name, text in printed.items():
        assert f"{key[f't{problem}_{name}']:.{len(text.partition('.')[2])}f}" == text


@pytest.mark.parametrize(("p", "expected"), [(0.5, [0.25, 0.5, 0.25]), (0.9, [0.81, 0.18, 0.01])])
def test_distribution_runs_from_all_lessons_down(p, expected):
    key = example("problems", t15_lessons=2, t15_p_attend=p).key
    assert key["t15_probabilities"] == pytest.approx(expected)


def test_generator_agrees_with_simulated_regulators():
    first, second, generator = np.random.default_rng(1).random((3, 400_000))
    q = np.select([(first < 0.9) & (second < 0.85), first < 0.9, second < 0.85], [0.01, 0.05, 0.08], 0.4)
    assert np.mean(generator < q) == pytest.approx(1 - PRINTED.key["t14_p_generator"], rel=0.03)


def test_histogram_agrees_with_numpy():
    sample, key = PRINTED.given["t16_sample"], PRINTED.key
    half = (11.97 - 7.01) / 14
    heights, edges = np.histogram(sample, bins=8, range=(7.01 - half, 11.97 + half), density=True)
    assert key["t17_edges"] == pytest.approx(edges)
    assert key["t17_heights"] == pytest.approx(heights)


def test_value_on_an_edge_goes_to_the_lower_class():
    key = example("problems", t16_sample=[0.1, 0.2, 0.4, 0.5]).key
    assert key["t17_counts"].tolist() == [2, 1, 1]


@pytest.mark.parametrize("routes", [(), ("unrounded_width",)])
def test_generated_lives_keep_clear_of_the_edges(routes):
    for number in range(2, 12):
        variant = REGISTRY.variant("problems", number)
        inner = worked(variant, *routes)["t17_edges"][1:-1]
        assert np.abs(np.subtract.outer(variant.given["t16_sample"], inner)).min() > 0.01


def test_points_follow_the_manuals_table():
    steps = PRINTED.graph.steps.values()
    totals = [sum(step.points for step in steps if step.label.problem == n) for n in range(1, 26)]
    assert totals == pytest.approx(POINTS)


@pytest.mark.parametrize(
    ("mistake", "key", "value"),
    [
        ("with_replacement", "t1_p", 0.28),
        ("sum_for_union", "t5_p", 0.8),
        ("no_binomial_coefficient", "t8_q", 9.9e-7),
        ("ideal_switch", "t13_q", 5e-5),
        ("joint_for_posterior", "t14_posterior", 1 / 6),
        ("range_over_classes", "t17_width", 0.62),
        ("height_is_frequency", "t17_heights", [0.06, 0.13, 0.13, 0.2, 0.13, 0.15, 0.1, 0.1]),
        ("density_for_rate", "t18_rate", 1.25e-5),
        ("start_ignored", "t19_mtbf", 212.3),
        ("lambda_inside_power", "t24_p", np.exp(-(0.02**1.3))),
        ("gamma_not_shifted", "t24_mttf", 1433.3076),
        ("unweighted_repair", "t25_repair", 3.45),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, value):
    assert worked(PRINTED, mistake)[key] == pytest.approx(value)
    assert charged_for(PRINTED, mistake) == {key: mistake}


@pytest.mark.parametrize(
    "routes",
    [
        ("unit_failures_added", "reserve_failures_added", "through_failure"),
        ("rising_order",),
        ("unrounded_classes",),
        ("unrounded_width",),
    ],
)
def test_accepted_routes_earn_everything(routes):
    variant = example("problems", t15_p_attend=0.7)
    assert lost(marked(variant, worked(variant, *routes))) == []


def test_unrounded_class_count_may_go_with_the_rounded_width():
    assert lost(marked(PRINTED, PRINTED.answers | {"t17_classes": 7.6})) == []


def test_one_class_too_few_is_charged_once():
    assert lost(marked(PRINTED, worked(PRINTED, t17_classes=7))) == ["t17_classes"]


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"t4_known": 101}, "t4_total"),
        ({"t6_hours": [20, 5]}, "t6_hours"),
        ({"t8_failed": 5}, "t8_units"),
        ({"t14_p_regulators": [0.9]}, "t14_p_regulators"),
        ({"t14_drawn": 7}, "t14_drawn"),
        ({"t16_sample": [5, 5]}, "t16_sample"),
        ({"t18_failed": 1990}, "t18_units"),
        ({"t19_end": 100}, "t19_start"),
        ({"t25_structure": "series(1, 2, 4)"}, "needs a rate"),
        ({"t25_structure": "2of(1, 2, 3)"}, "series and parallel"),
    ],
)
def test_impossible_data_is_refused(given, named):
    with pytest.raises(GraderError, match=named):
        example("problems", **given)
