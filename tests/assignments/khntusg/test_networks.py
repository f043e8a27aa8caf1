import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.assignments.khntusg.cut_sets import CutSets, edges_of
from grader.errors import GraderError
from grader.intake.cells import UnreadableError
from grader.reliability.cuts import minimal_paths
from grader.reliability.diagrams import survival
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

PRINTED = REGISTRY.variant("networks", 1)
CUTS = CutSets()
EXAMPLE_33 = "6 7; 1 2 3; 1 4 7; 3 5 6; 1 2 5 7; 1 3 4 5; 2 3 4 6"


@pytest.mark.parametrize(
    ("key", "corrected"),
    [
        ("t1_mean", 9.54),
        ("t1_variance", 1.980),
        ("t1_standard_error", 0.1407),
        ("t1_quantile", 1.645),
        ("t1_half_width", 0.2314),
        ("t1_lower", 9.31),
        ("t1_upper", 9.77),
        ("t2_rate", 1.37e-4),
        ("t2_repair", 3.692),
        ("t2_q", 1.37e-4),
        ("t3_branch_rates", [0.837, 0.837]),
        ("t3_branch_repairs", [8.758, 8.758]),
        ("t3_group_rate", 1.401e-3),
        ("t3_group_repair", 4.379),
        ("t3_rate", 0.04340),
        ("t3_repair", 6.270),
        ("t3_mtbf_years", 23.04),
        ("t3_p", 0.9575),
        ("t3_q", 0.04247),
        ("t4_star_q", [0.01, 0.01, 0.01]),
        ("t5_mttf", 1633.3),
    ],
)
def test_worked_examples(key, corrected):
    assert PRINTED.key[key] == pytest.approx(corrected, rel=3e-4)


def test_worked_bridges():
    found = [round(PRINTED.key[key], 5) for key in ("t4_p_star", "t4_p", "t5_p")]
    assert found == [0.97824, 0.97848, 0.99504]


def test_example_28_as_printed_has_another_rate_for_element_11():
    key = example("networks", t3_rates=[*PRINTED.stored["t3_rates"][:10], 0.002]).key
    found = [key[f"t3_{name}"] for name in ("rate", "repair", "mtbf_years", "p", "q")]
    assert found == pytest.approx([0.0254, 5.7531, 39.37, 0.9749, 0.0251], rel=1e-3)


def test_unequal_bridge_agrees_with_its_states_and_with_example_29():
    p = p1, p2, p3, p4, p5 = [0.7, 0.8, 0.85, 0.9, 0.95]
    key = example("networks", t4_p_elements=p).key
    paths = [(0, 2), (1, 3), (0, 4, 3), (1, 4, 2)]
    exact = sum(
        math.prod(np.where(state, p, np.subtract(1, p)))
        for state in product((0, 1), repeat=5)
        if any(all(state[i] for i in path) for path in paths)
    )
    a, b, c = (1 - p1) * (1 - p2), (1 - p1) * (1 - p5), (1 - p2) * (1 - p5)
    assert key["t4_p"] == pytest.approx(exact)
    assert key["t4_star_q"] == pytest.approx([a, b, c])
    assert key["t4_p_star"] == pytest.approx((1 - a) * (1 - (1 - (1 - b) * p3) * (1 - (1 - c) * p4)))


def test_mean_life_is_the_area_under_the_bridges_reliability():
    times = np.linspace(0, 40_000, 2001)
    curve = survival(PRINTED.given["t4_structure"], np.full(5, 5e-4), times).p
    assert PRINTED.key["t5_mttf"] == pytest.approx(np.trapezoid(curve, times))


def test_example_33():
    assert PRINTED.answers["t6_cuts"] == EXAMPLE_33
    assert worked(PRINTED, "non_minimal_kept")["t6_cuts"] == f"{EXAMPLE_33}; 2 4 5 6 7"


def test_only_the_first_variant_has_its_answers_in_print():
    assert [row.answers_in_print for row in REGISTRY.table("networks").rows.values()] == [True]


@pytest.mark.parametrize(
    "written",
    [
        "6 7; 1 2 3",
        "3 2 1;7 6;",
        "6,7; 1,2,3",
        "6, 7; 1 2 3.",
        "6 7, 1 2 3",
        "6,7, 1,2,3",
        "67, 123",
        "67,123",
        "67 123",
        "6-7 1-2-3",
        "6–7,1–2–3",
        "6 7 | 1 2 3",
        "6 7\r\n1 2 3",
        "6;7\n1;2;3",
        "6\u00a07;\n1  2 3",
        "{6, 7}, {1, 2, 3}",
        "{{6,7},{1,2,3}}",
        "(6;7)(1;2;3)",
        "[[7, 6], [1, 2, 3]]",
        "6 7; 1 2 3; 7 6",
    ],
)
def test_ways_to_write_the_same_cuts(written):
    assert CUTS.dump(CUTS.read(written)) == "6 7; 1 2 3"


@pytest.mark.parametrize(
    ("written", "read"), [("1; 2", "1; 2"), ("1, 2", "1 2"), (67.0, "6 7"), (6.7, "6 7")]
)
def test_short_answers(written, read):
    assert CUTS.dump(CUTS.read(written)) == read


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("a b; c d e", "not_edge_numbers"),
        ("6 10; 1 2", "not_edge_numbers"),
        ("; ;", "not_edge_numbers"),
        pytest.param("1 2; " * 1000, "not_edge_numbers", id="too long"),
        ("6,7 1,2,3", "unclear_sets"),
        ("6 7 1 2 3 1 4 7", "unclear_sets"),
        ("6 7, 1 2 3; 1 4 7", "unclear_sets"),
        ("{6, 7}, 1, 2, 3", "unclear_sets"),
    ],
)
def test_unclear_cuts_are_refused(written, cause):
    with pytest.raises(UnreadableError) as refusal:
        CUTS.read(written)
    assert refusal.value.cause == cause


@settings(derandomize=True, deadline=None)
@given(st.text("1234 ,;-(){}\n", max_size=20))
def test_any_text_is_refused_or_reads_back(written):
    try:
        sets = CUTS.read(written)
    except UnreadableError:
        return
    assert CUTS.read(CUTS.dump(sets)) == sets


def test_generated_networks_are_sound_and_fresh():
    variants = [REGISTRY.variant("networks", number) for number in range(2, 42)]
    for variant in variants:
        edges = edges_of(variant.given["t6_structure"])
        assert len(set().union(*edges.values())) in (5, 6)
        assert len(edges) in (7, 8, 9)
        assert set().union(*minimal_paths(edges)) == set(range(1, len(edges) + 1))
    assert len({variant.key["t6_cuts"] for variant in variants}) == len(variants)


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("sd_for_standard_error", "t1_standard_error"),
        ("one_sided_quantile", "t1_quantile"),
        ("no_8760", "t2_rate"),
        ("no_diagonal", "t4_p"),
        ("non_minimal_kept", "t6_cuts"),
        ("paths_for_cuts", "t6_cuts"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(PRINTED, mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("route", "confidence", "quantile"),
    [("student_quantile", 0.99, 2.6264), ("printed_quantile", 0.9, 1.643)],
)
def test_accepted_quantiles(route, confidence, quantile):
    variant = example("networks", t1_confidence=confidence)
    answers = worked(variant, route)
    assert answers["t1_quantile"] == pytest.approx(quantile, abs=1e-4)
    assert lost(marked(variant, answers)) == []


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("t1_confidence", 1),
        ("t3_structure", "series(1, 2, 3)"),
        ("t4_structure", "bridge(1, 2, 5, 3, 3)"),
        ("t6_structure", "series(1, 2)"),
        ("t6_structure", "network(in-a: 1, a-out: 1)"),
        ("t6_structure", "network(in-a: 1, a-out: 10)"),
        ("t6_structure", "network(in-a: 1, a-out: series(2, 3))"),
    ],
)
def test_impossible_data_is_refused(key, value):
    with pytest.raises(GraderError, match=key):
        example("networks", **{key: value})
