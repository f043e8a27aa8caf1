"""Whole papers, worked apart from the assignments' own functions or typed from the manual."""

import math
from pathlib import Path

import pytest

import grader
from benchmarks.calculators import WORKINGS
from benchmarks.calculators.hand import Hand
from grader.steps.draw import significant
from tests.papers import REGISTRY, example, lost, marked

EXAMPLE_25 = {
    "mean": "9,54",
    "variance": "1,9",
    "standard_error": "1,141",
    "quantile": "1,643",
    "half_width": "0,231",
    "lower": "9,31",
    "upper": "9,77",
}
EXAMPLE_26 = {
    "structure": "series(1, 2, 3, 4, 5)",
    "rates": [0.7, 0.34, 0.13, 0.24, 0.008],
    "repair_times": [12, 18, 2, 4, 5],
}
EXAMPLE_28 = {
    "branch_rates": ["0.837", "0.837"],
    "branch_repairs": ["8.75", "8.75"],
    "group_rate": "1.4·10^-3",
    "group_repair": "4.379",
    "rate": "0.0254",
    "repair": "5.7531",
    "mtbf_years": "39,37",
    "p": "0,9749",
    "q": "2,51·10^-2",
}
# The example works with 0.002 for the last element, though its table has 0.02.
RATES_BEHIND_EXAMPLE_28 = [0.02, 0.002, 0.005, 0.005, 0.8, 0.8, 0.03, 0.03, 0.002, 0.002, 0.002]


def shares_lost(variant, printed):
    marks = marked(variant, printed)
    return {key: 1 - marks[key].points / marks[key].max_points for key in lost(marks) if key in printed}


@pytest.mark.parametrize("id", ["problems", "networks"])
def test_four_digits_in_every_operation_earn_everything(id):
    for number in (1, 1000, 1003, 1006):
        variant = REGISTRY.variant(id, number)
        answers = WORKINGS[id](variant.stored, Hand(lambda value: significant(value, 4)))
        assert shares_lost(variant, answers) == {}, number


def test_exponentials_that_cancel_cost_nothing():
    assert (
        grader.check_file(Path(__file__).parent / "data" / "networks-four-digit-exponentials.csv").score == 5
    )


def as_printed(id, problem, given, printed):
    variant = example(id, **{f"t{problem}_{name}": value for name, value in given.items()})
    found = shares_lost(variant, {f"t{problem}_{name}": text for name, text in printed.items()})
    return {key.partition("_")[2]: share for key, share in found.items()}


@pytest.mark.parametrize(
    ("problem", "given", "printed", "shares"),
    [
        (1, {"breakers": 10, "rcds": 6, "drawn": 2}, {"p": "0,5"}, {}),
        (2, {"p_good": [0.95, 0.9], "parts": [3, 2]}, {"p": "0,69"}, {}),
        (3, {"p_books": [0.6, 0.7, 0.6]}, {"p": "0,252"}, {}),
        # 0.4957, cut to two digits.
        (4, {"known": 20, "total": 25}, {"p": "0,49"}, {"p": 0.5}),
        (5, {"p_strains": [0.3, 0.4, 0.6, 0.8]}, {"p": "0,9664"}, {}),
        (6, {"hours": [2, 4]}, {"p": "0,25"}, {}),
        (7, {"p_work": 0.97}, {"q": "0,03"}, {}),
        (8, {"units": 3, "failed": 2, "p_work": 0.98}, {"q": "0,0012"}, {}),
        # The power of ten is misprinted.
        (9, {"q_generator": 0.004, "q_transformer": 0.0003}, {"q": "0,43·10^-3"}, {"q": 1}),
        (10, {"p_normal": 0.92}, {"p_repair": "0,08"}, {}),
        (11, {"q_unit": 0.001, "p_peak": 0.8}, {"q": "0,0008"}, {}),
        (12, {"q_transformer": 0.001}, {"q": "0,000001"}, {}),
        (13, {"q_reserve": 0.004}, {"q": "0,00005"}, {}),
        (14, {"good": [8, 5], "faulty": [2, 5]}, {"posterior": "5/19"}, {}),
        (15, {"lessons": 2}, {"probabilities": ["0,25", "0,5", "0,25"]}, {}),
        (18, {"units": 1000, "failed": 80, "interval": 1000}, {"p": "0,92", "rate": "5,59·10^-5"}, {}),
        (19, {"failures": 15, "start": 258, "end": 1233}, {"mtbf": "65"}, {}),
        (20, {"failures": [5, 10, 6], "hours": [111, 319, 145]}, {"mtbf": "27,4"}, {}),
        # Only one digit of 1 − K is left.
        (21, {"mtbf": 25}, {"availability": "0,95"}, {"availability": 0.5}),
        (22, {"rate": 0.01, "repair": 12}, {"mtbf": "100", "availability": "0,89"}, {}),
        (24, {"shape": 1.5, "time": 100}, {"p": "0,905", "rate": "1,5·10^-3", "mttf": "419"}, {}),
        (25, EXAMPLE_26, {"rate": "1,418", "repair": "11,13", "mtbf_years": "0,71"}, {}),
        (25, EXAMPLE_26, {"mtbf_hours": "6178", "p": "0,242", "q": "0,758"}, {}),
    ],
)
def test_an_example_for_the_problems_typed_as_printed(problem, given, printed, shares):
    assert as_printed("problems", problem, given, printed) == shares


@pytest.mark.parametrize(
    ("problem", "given", "printed", "shares"),
    [
        # 1.98 is cut, and 0.141 misprinted.
        (1, {}, EXAMPLE_25, {"variance": 0.5, "standard_error": 1}),
        (2, {}, {"rate": "1.37·10^-4", "repair": "3.69", "q": "0,000137"}, {}),
        (3, {"rates": RATES_BEHIND_EXAMPLE_28}, EXAMPLE_28, {}),
        (4, {}, {"star_q": ["0,01", "0,01", "0,01"], "p_star": "0,978", "p": "0,978"}, {}),
        # The sum is 0.99504.
        (5, {}, {"p": "0,9999", "mttf": "1633,4"}, {"p": 1}),
        (6, {}, {"cuts": "123, 2346, 1345, 1257, 356, 147, 67"}, {}),
    ],
)
def test_an_example_for_the_networks_typed_as_printed(problem, given, printed, shares):
    assert as_printed("networks", problem, given, printed) == shares


@pytest.mark.parametrize(
    ("id", "key", "written", "mistake"),
    [
        ("problems", "t14_likelihoods", [0.75**2, 0.6**2], "with_replacement"),
        ("problems", "t15_probabilities", [0.125] * 4, "no_binomial_coefficient"),
        ("problems", "t18_rate", 50 / (2000 * 1980), "survivors_at_start"),
        ("problems", "t18_rate", 50 / (2000 * 1930), "survivors_at_end"),
        ("problems", "t24_rate", 1.3e-4 * 200**0.3 * math.exp(-1e-4 * 200**1.3), "weibull_density"),
        ("networks", "t3_branch_repairs", [46.5 / 4] * 2, "unweighted_repair"),
        ("networks", "t4_p", 1 - 0.19**2 * 0.271**2, "paths_as_independent"),
        (
            "networks",
            "t5_p",
            1 - (1 - math.exp(-0.1)) ** 2 * (1 - math.exp(-0.15)) ** 2,
            "paths_as_independent",
        ),
        ("networks", "t5_mttf", 0.75 / 5e-4, "no_diagonal"),
    ],
)
def test_a_usual_mistake_is_named(id, key, written, mistake):
    assert marked(REGISTRY.variant(id, 1), {key: written})[key].mistake == mistake


def test_mistakes_that_show_only_in_small_samples_are_named():
    questions = example("problems", t4_known=20, t4_total=25)
    assert marked(questions, {"t4_p": 0.512})["t4_p"].mistake == "with_replacement"
    devices = example("problems", t20_failures=[2, 10], t20_hours=[300, 200])
    assert marked(devices, {"t20_mtbf": 85})["t20_mtbf"].mistake == "mean_of_means"
    lives = example("networks", t1_sample=[8, 9, 13])
    assert marked(lives, {"t1_variance": 4.667})["t1_variance"].mistake == "biased_variance"
