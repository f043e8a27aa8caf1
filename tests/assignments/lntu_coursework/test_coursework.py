import numpy as np
import pytest

from grader.assignments.lntu_coursework import constraints
from grader.assignments.registry import Registry
from grader.errors import GraderError
from grader.reliability.extension import shape_of
from grader.reliability.structures import Bridge, KofN, walk
from grader.steps.draw import significant
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked

BRIDGE = "bridge(parallel(2, 3), parallel(4, 5), series(6, 7), parallel(8, 9), parallel(10, 11))"
F = "2of(12, 13, 14, 15)"
RATES = [0.001e-6] + [0.1e-6] * 4 + [0.01e-6] * 2 + [0.2e-6] * 4 + [0.5e-6] * 4


def system(last=F, first="1"):
    return f"series({first}, {BRIDGE}, {last})"


def two_of(count):
    return f"2of({', '.join(['12'] * count)})"


def with_rate(rate, others=1):
    return [other * others for other in RATES[:11]] + [rate] * 4


FIGURE_1 = example(
    "coursework",
    gamma=0.5,
    rates=RATES,
    structure=system(),
    times=[time * 1e6 for time in (0.5, 1, 1.5, 2, 2.5, 3, 1.9, 2.85)],
)
PRINTED = worked(FIGURE_1, t_gamma=1.9e6, rates_a=with_rate(0.322e-6), structure_b=system(two_of(7)))


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("block1_p", [0.9995, 0.9990, 0.9985, 0.9980, 0.9975, 0.9970, 0.9981, 0.9972]),
        ("block2_p", [0.9999, 0.9988, 0.9950, 0.9869, 0.9731, 0.9531, 0.9889, 0.9597]),
        ("block3_p", [0.9639, 0.8282, 0.6450, 0.4687, 0.3245, 0.2172, 0.5017, 0.2458]),
        ("p_system", [0.9633, 0.8264, 0.6408, 0.4616, 0.3151, 0.2065, 0.4953, 0.2352]),
        ("p_system_a", [0.9877, 0.9317, 0.8343, 0.7134, 0.5865, 0.4666, 0.7385, 0.5013]),
        ("p_system_b", [0.9987, 0.9807, 0.9114, 0.7834, 0.6225, 0.4617, 0.8127, 0.5083]),
        ("t_target", 2.85e6),
        ("weakest_block", 3),
        ("p_required", 0.52246),
    ],
)
def test_worked_example_as_corrected(key, expected):
    assert PRINTED[key] == pytest.approx(expected, abs=1.5e-4)


def test_worked_example_at_the_exact_life():
    key = FIGURE_1.key
    assert (key["t_gamma"], key["t_target"]) == pytest.approx((1.886265e6, 2.829398e6), rel=1e-6)
    assert key["p_required"] == pytest.approx(0.52198, abs=1e-5)
    assert key["rates_a"] == pytest.approx(with_rate(0.32529e-6), rel=1e-4)
    assert str(key["structure_b"]) == system("2of(12, 13, 14, 15, 15, 15, 15)")


def test_printed_answers_earn_everything():
    assert marked(FIGURE_1, PRINTED | {"p_required": 0.5226}).score == 60


@pytest.mark.parametrize(
    ("rates", "points", "reason"),
    [
        (with_rate(0.26e-6), 9, "rates_suffice"),
        (with_rate(0.322e-6), 9, "rates_suffice"),
        (with_rate(0.33e-6), 9, "rates_suffice"),
        (with_rate(0.322e-6, others=1.001), 9, "rates_suffice"),
        (with_rate(0.25e-6), 4.5, "rates_too_low"),
        (with_rate(0), 4.5, "unreal_rate"),
        ([rate / 1.5 for rate in RATES], 4.5, "too_many_blocks"),
        ([*RATES[:14], 0.03e-6], 4.5, "unreal_rate"),
        (with_rate(0.335e-6), 0, "rates_fall_short"),
    ],
)
def test_admissible_rates_carry_into_their_curve(rates, points, reason):
    marks = marked(FIGURE_1, worked(FIGURE_1, t_gamma=1.9e6, rates_a=rates))
    assert (marks["rates_a"].points, marks["rates_a"].verdict.reason) == (points, reason)
    assert marks.score == 51 + points


@pytest.mark.parametrize(
    ("structure", "points", "reason"),
    [
        (system(two_of(7)), 9, "spares_suffice"),
        (system(two_of(8)), 9, "spares_suffice"),
        (system(f"parallel({F}, {F}, {F})"), 9, "spares_suffice"),
        (system(f"2of({', '.join(['parallel(12, 12)'] * 4)})"), 9, "spares_suffice"),
        (system(two_of(9)), 4.5, "needless_branch"),
        (system(two_of(7), first="parallel(1, 1, 1)"), 4.5, "needless_branch"),
        (system(f"parallel({F}, {F}, {F}, {F})"), 4.5, "too_many_spares"),
        (f"parallel({system()}, {system()}, {system()})", 4.5, "too_many_spares"),
        (system(two_of(6)), 0, "spares_fall_short"),
    ],
)
def test_admissible_structure_carries_into_its_curve(structure, points, reason):
    marks = marked(FIGURE_1, worked(FIGURE_1, t_gamma=1.9e6, structure_b=structure))
    assert (marks["structure_b"].points, marks["structure_b"].verdict.reason) == (points, reason)
    assert marks.score == 51 + points


@pytest.mark.parametrize(
    ("key", "design", "reason"),
    [
        ("rates_a", RATES, "rates_unchanged"),
        ("rates_a", with_rate(0.322e-6)[1:], "rate_count"),
        ("rates_a", with_rate(0.322), "rate_out_of_range"),
        ("rates_a", with_rate(-0.322e-6), "rate_out_of_range"),
        ("structure_b", system(), "structure_unchanged"),
        ("structure_b", f"series({two_of(4)}, series({BRIDGE}, parallel(1)))", "structure_unchanged"),
        ("structure_b", system("parallel(12, 13, 14, 15)"), "changed_k"),
        ("structure_b", system("2of(12, 13, 14, 15, 16, 17, 18)"), "unknown_element"),
        ("structure_b", system(f"standby({F}, {F})"), "cold_spares"),
        ("structure_b", two_of(7), "dropped_unit"),
        ("structure_b", system("2of(12, 13, 14, 15, 1)"), "not_a_spare"),
    ],
)
def test_inadmissible_design_earns_nothing_nor_does_its_curve(key, design, reason):
    marks = marked(FIGURE_1, PRINTED | {key: design})
    assert marks[key].verdict.reason == reason
    assert marks.score == 60 - 9 - 1 - 3


def test_untouched_form_earns_nothing():
    assert marked(FIGURE_1, {"rates_a": RATES, "structure_b": system()}).score == 0


@pytest.mark.parametrize(("t_target", "rate", "points"), [(2.3e6, 0.405e-6, 9), (2.2e6, 0.425e-6, 0)])
def test_own_target_counts_only_if_it_is_a_real_gain(t_target, rate, points):
    marks = marked(FIGURE_1, worked(FIGURE_1, t_target=t_target, rates_a=with_rate(rate)))
    assert marks["p_a_at_target"].answer.value == pytest.approx(0.5, abs=0.005)
    assert marks["rates_a"].points == points


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("bridge_formula_8", "block2_p"),
        ("bridge_without_diagonal", "block2_p"),
        ("k_of_n_as_parallel", "block3_p"),
        ("gamma_as_failure_share", "t_gamma"),
        ("required_ignores_rest", "p_required"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    variant = REGISTRY.variant("coursework", 3)
    assert charged_for(variant, mistake) == {key: mistake}


def test_two_wrong_formulas_are_each_charged_once():
    variant = REGISTRY.variant("coursework", 30)
    marks = marked(variant, worked(variant, "bridge_formula_8", "k_of_n_as_parallel"))
    assert lost(marks) == ["block2_p", "block3_p"]


@pytest.mark.parametrize("number", [2, 3, 17])
def test_life_read_from_straight_lines_earns_everything(number):
    variant = REGISTRY.variant("coursework", number)
    answers = worked(variant, "straight_lines")
    curve, times = [1, *answers["p_system"]], [0, *variant.given["times"]]
    assert np.interp(answers["t_gamma"], times, curve) == pytest.approx(variant.given["gamma"])
    assert marked(variant, answers).score == 60


def test_life_and_designs_agree_with_simulated_failures():
    variant = REGISTRY.variant("coursework", 30)
    random = np.random.default_rng(1)

    def life(node, rates):
        if not hasattr(node, "parts"):
            return random.exponential(1 / rates[node.number - 1], 100_000)
        lives = [life(part, rates) for part in node.parts]
        if isinstance(node, Bridge):
            paths = ((0, 3), (1, 4), (0, 2, 4), (1, 2, 3))
            return np.max([np.min([lives[arm] for arm in path], axis=0) for path in paths], axis=0)
        needed = {"series": len(lives), "parallel": 1}.get(node.form) or node.needed
        return np.sort(lives, axis=0)[-needed]

    given, key = variant.given, variant.key
    original = life(given["structure"], given["rates"])
    better = life(given["structure"], key["rates_a"])
    spared = life(key["structure_b"], given["rates"])
    assert np.mean(original > key["t_gamma"]) == pytest.approx(0.8, abs=0.005)
    assert np.mean(better > key["t_target"]) == pytest.approx(0.8, abs=0.005)
    assert np.mean(spared > key["t_target"]) == pytest.approx(key["p_b_at_target"], abs=0.005)


def test_stand_ins_meet_the_constraints():
    variants = REGISTRY.standard("coursework")
    structures = [variant.given["structure"] for variant in variants]
    assert {v.number: v.unmet_preferences() for v in variants} == {number: [] for number in range(1, 41)}
    assert all("structure" in variant.stand_ins for variant in variants)
    assert sum({Bridge, KofN} <= set(map(type, walk(structure))) for structure in structures) >= 30
    assert len({shape_of(structure, np.ones(15)) for structure in structures}) == 40


@pytest.mark.parametrize(
    ("constraint", "given"),
    [
        (constraints.numbered_in_order, {"structure": system("standby(12, 13, 14, 15)")}),
        (constraints.numbered_in_order, {"structure": system(two_of(4))}),
        (constraints.series_of_blocks, {"structure": BRIDGE}),
        (constraints.series_of_blocks, {"structure": system("series(12, 13, 14, 15)")}),
        (constraints.even_groups, {"structure": system("2of(12, 13, series(14, 15))")}),
        (constraints.even_groups, {"structure": system("parallel(1, 12)")}),
        (constraints.beyond_series_and_parallel, {"structure": "series(1, parallel(2, 3), 12)"}),
        (constraints.clear_weakest_block, {"structure": system(first="12")}),
        (constraints.one_block_suffices, {"structure": system(first=F)}),
        (constraints.modest_designs, {"structure": system("network(in-a: 12, a-out: 13)"), "gamma": 0.001}),
        (constraints.fitting_grid, {"times": [1, 2, 3, 4, 5, 6, 7, 8]}),
    ],
)
def test_structure_that_breaks_a_constraint_is_warned_of_and_still_marked(constraint, given):
    variant = example("coursework", **FIGURE_1.stored | given)
    assert constraints.CONSTRAINTS[constraint] in [message for _, message in variant.unmet_preferences()]
    assert marked(variant, variant.answers).score == 60


def test_several_blocks_may_be_changed_where_one_is_not_enough():
    variant = example("coursework", **FIGURE_1.stored | {"structure": "series(12, 13, 14, 15)"})
    assert variant.key["p_required"] > np.max(variant.key["blocks_at_target"])
    assert marked(variant, worked(variant, rates_a=with_rate(0.333e-6))).score == 60


def test_instructor_replaces_a_structure_in_one_line(tmp_path):
    shipped = REGISTRY.table("coursework")
    text = shipped.path.read_text(encoding="utf-8").replace(shipped.rows[20].given["structure"], system())
    (tmp_path / "variants").mkdir()
    (tmp_path / "variants/coursework.toml").write_text(text, encoding="utf-8")
    variant = Registry(tmp_path).variant("coursework", 20)
    assert variant.stand_ins == ("times",)
    assert any("times do not suit" in str(message) for _, message in variant.unmet_preferences())
    assert marked(variant, variant.answers).score == 60


@pytest.mark.parametrize(
    ("given", "message"),
    [({"structure": "series(1, 16)"}, "has no rate"), ({"gamma": 1}, "gamma must be a fraction")],
)
def test_unusable_data_are_refused(given, message):
    with pytest.raises(GraderError, match=message):
        example("coursework", **given)


def test_instructor_gives_forty_points():
    assert sum(REGISTRY.table("coursework").checklist.values()) == 40


def by_hand(variant):
    """Four decimal places, a life of two digits as read off a graph, and rates of three digits."""
    known = {}
    for key in variant.graph.steps:
        value = worked(variant, **known)[key]
        if key == "t_gamma":
            value = significant(value, 2)
        elif key == "rates_a":
            value = [significant(rate, 3) for rate in value]
        elif key != "structure_b":
            value = np.round(value, 4).tolist()
        known[key] = value
    return known


@pytest.mark.parametrize("number", [1, 17, 29])
def test_work_by_hand_earns_everything(number):
    variant = REGISTRY.variant("coursework", number)
    assert lost(marked(variant, by_hand(variant))) == []
