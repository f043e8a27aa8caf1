import numpy as np
import pytest

from grader.errors import GraderError
from tests.papers import REGISTRY, example, lost, marked, worked

EXAMPLE = example("lr6", life_law="weibull(3, 100)", repair_law="exp(0.05)", maintenance_period=120)
DURATIONS = (1, 3, 5)
TABLE_6_4 = [
    (0.856672, 0.666404, 0.545294),
    (0.920747, 0.798369, 0.704705),
    (0.941785, 0.852854, 0.779268),
    (0.949779, 0.880618, 0.820846),
    (0.951695, 0.895665, 0.845867),
    (0.949837, 0.903248, 0.861015),
    (0.945539, 0.906094, 0.869808),
    (0.9395, 0.905612, 0.874135),  # In print, the first cell repeats the next row's.
    (0.932039, 0.90274, 0.875228),
    (0.923721, 0.89814, 0.873937),
    (0.914891, 0.892388, 0.870965),
    (0.905861, 0.88592, 0.866837),
    (0.896932, 0.879123, 0.862008),
    (0.88836, 0.87232, 0.85685),
    (0.880408, 0.865826, 0.85172),
    (0.873225, 0.859836, 0.846853),
    (0.866947, 0.854528, 0.842459),
    (0.861658, 0.850019, 0.83869),
    (0.857369, 0.846358, 0.835625),
    (0.854029, 0.843523, 0.833272),
]


def for_each_duration(answers, name):
    return [answers[f"{name}_{hours}h"] for hours in DURATIONS]


def by_best_rows(variant, *routes, **known):
    """A paper that takes each best period from its own table, as the manual does."""
    answers = worked(variant, *routes, **known)
    for hours, column in zip(DURATIONS, for_each_duration(answers, "maintained_table"), strict=True):
        pays = max(column) > answers["availability"]
        answers[f"best_period_{hours}h"] = variant.solution["times"][np.argmax(column)] if pays else None
        answers[f"best_availability_{hours}h"] = max(*column, answers["availability"])
    return answers


def by_recurrence(variant, rows, end_weight):
    """The three tables as a spreadsheet finds them: by trapezoids (1/2) or by rectangles (1)."""
    rate, step = variant.given["repair_law"].rate, variant.given["maintenance_period"] / rows
    times = step * np.arange(rows + 1)
    p, u = variant.given["life_law"].survival(times), np.zeros(rows + 1)
    for j in range(1, rows + 1):
        u[j] = (1 - p[j] - rate * step * p[j:0:-1] @ u[:j]) / (1 + rate * step * end_weight)
    downtime = step * (u.cumsum() - (1 - end_weight) * u)
    tables = {
        "availability_table": 1 - u,
        "failures_table": u + rate * downtime,
        "uptime_table": times - downtime,
    }
    return {key: column[:: rows // 20][1:].round(5).tolist() for key, column in tables.items()}


def test_table_6_2():
    key = EXAMPLE.key
    assert [key["mttf"], key["life_sd"], key["maintained_mtbf"]] == pytest.approx(
        [89.3, 32.5, 64.6], abs=0.05
    )
    assert [key["mean_repair"], key["repair_sd"], key["availability"]] == pytest.approx(
        [20, 20, 0.817], abs=1e-4
    )
    assert for_each_duration(key, "maintained_repair") == pytest.approx([11.05, 11.99, 12.93], abs=0.005)
    assert for_each_duration(key, "maintained_availability") == pytest.approx(
        [0.854, 0.8435, 0.8332], abs=1e-4
    )
    assert for_each_duration(key, "maintenance_pays") == ["yes"] * 3


def test_table_6_4():
    table = np.transpose(for_each_duration(EXAMPLE.key, "maintained_table"))
    assert table == pytest.approx(np.array(TABLE_6_4), abs=1.1e-4)


def test_table_6_5_holds_the_best_rows_and_is_accepted():
    answers = by_best_rows(EXAMPLE)
    assert for_each_duration(answers, "best_period") == [30, 42, 54]
    assert for_each_duration(answers, "best_availability") == pytest.approx(
        [0.9517, 0.9061, 0.8752], abs=1.1e-4
    )
    assert lost(marked(EXAMPLE, answers)) == []
    assert for_each_duration(EXAMPLE.key, "best_period") == pytest.approx([29.65, 43.91, 53.46], abs=0.02)


def test_uniform_life_is_best_maintained_just_as_it_can_first_fail():
    assert for_each_duration(REGISTRY.variant("lr6", 13).key, "best_period") == [300] * 3


def test_exponential_life_has_the_closed_form_and_needs_no_maintenance():
    variant = example("lr6", life_law="exp(0.02)", repair_law="exp(0.08)")
    closed_form = 0.8 + 0.2 * np.exp(-0.1 * variant.solution["times"])
    assert variant.key["availability_table"] == pytest.approx(closed_form, abs=1e-6)
    assert for_each_duration(variant.key, "best_period") == [None] * 3


@pytest.mark.parametrize(
    ("number", "draw_lives"),
    [
        (1, lambda random, shape: np.sqrt(random.exponential(1 / 0.006, shape))),
        (14, lambda random, shape: random.normal(220, 10, shape)),
        (25, lambda random, shape: random.uniform(150, 200, shape)),
        (29, lambda random, shape: random.gamma(2, 100, shape)),
    ],
)
def test_tables_agree_with_simulation(number, draw_lives):
    variant = REGISTRY.variant("lr6", number)
    random, shape, key = np.random.default_rng(6), (40_000, 8), variant.key
    repairs = random.exponential(key["mean_repair"], shape)
    failed = (draw_lives(random, shape) + repairs).cumsum(axis=1) - repairs
    for row in (4, 13, 19):
        time = variant.solution["times"][row]
        down = ((failed < time) & (time < failed + repairs)).any(axis=1).mean()
        downtime = np.clip(time - failed, 0, repairs).sum(axis=1).mean()
        assert 1 - down == pytest.approx(key["availability_table"][row], abs=0.007)
        assert (failed < time).sum(axis=1).mean() == pytest.approx(key["failures_table"][row], abs=0.015)
        assert time - downtime == pytest.approx(key["uptime_table"][row], rel=0.01)


@pytest.mark.parametrize(("rows", "end_weight"), [(100, 0.5), (200, 0.5), (400, 1)])
def test_coarser_methods_earn_everything(rows, end_weight):
    for variant in REGISTRY.standard("lr6"):
        answers = by_best_rows(variant, **by_recurrence(variant, rows, end_weight))
        assert lost(marked(variant, answers)) == [], variant.number


@pytest.mark.parametrize(
    ("number", "misread"), [(1, "rayleigh(0.004)"), (14, "normal(190, 10)"), (25, "uniform(120, 170)")]
)
def test_a_wrong_availability_column_is_charged_once(number, misread):
    variant = REGISTRY.variant("lr6", number)
    tables = by_recurrence(example("lr6", **variant.stored | {"life_law": misread}), 200, 0.5)
    marks = marked(variant, by_best_rows(variant, **tables))
    assert lost(marks) == ["availability_table"]
    assert marks["failures_table"].status == "carried"


@pytest.mark.parametrize(
    ("number", "period", "credit", "reason"),
    [
        (2, 200, 1, "period_is_best"),
        (2, 260, 1, "period_is_best"),
        (2, 150, 0, "better_period_exists"),
        (2, 20, 0, "period_does_not_pay"),
        (2, None, 0, "some_period_pays"),
        (2, 1000, 0, "period_out_of_range"),
        (4, None, 1, "no_period_pays"),
        (4, 180, 0, "period_does_not_pay"),
    ],
)
def test_period_is_judged_by_what_it_achieves(number, period, credit, reason):
    variant = REGISTRY.variant("lr6", number)
    verdict = marked(variant, variant.answers | {"best_period_3h": period})["best_period_3h"].verdict
    assert (verdict.credit, verdict.reason) == (credit, reason)


@pytest.mark.parametrize("paper", [worked, by_best_rows])
@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("exponential_life", "availability_table"),
        ("steady_failure_flow", "failures_table"),
        ("uptime_as_time", "uptime_table"),
        ("maintenance_not_counted", "maintained_mtbf"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, paper):
    marks = marked(EXAMPLE, paper(EXAMPLE, mistake))
    assert lost(marks) == [key]
    assert marks[key].mistake == mistake


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"repair_law": "normal(10, 2)"}, "must be exp"),
        ({"maintenance_period": 0}, "above zero"),
        ({"life_law": "weibull(2, 1e9)"}, "too long"),
    ],
)
def test_faulty_table_is_refused(given, message):
    with pytest.raises(GraderError, match=message):
        example("lr6", **given)


@pytest.mark.parametrize("number", [5, 12, 24, 30])
@pytest.mark.parametrize(
    ("mistake", "key"), [("steady_failure_flow", "failures_table"), ("uptime_as_time", "uptime_table")]
)
def test_the_optimum_of_a_wrong_curve_is_not_charged_again(mistake, key, number):
    variant = REGISTRY.variant("lr6", number)
    process, answers = variant.solution["process"], worked(variant, mistake)
    periods = np.arange(1.0, variant.solution["horizon"])
    ready, uptime = process.availability(periods), process.uptime(periods)
    failures = periods / (answers["mttf"] + answers["mean_repair"])
    if mistake == "uptime_as_time":
        uptime, failures = periods, 1 - ready
    for hours in DURATIONS:
        curve = uptime / (uptime + answers["mean_repair"] * failures + hours * ready)
        pays = curve.max() > answers["availability"]
        answers[f"best_period_{hours}h"] = periods[curve.argmax()] if pays else None
        answers[f"best_availability_{hours}h"] = max(curve.max(), answers["availability"])
    assert lost(marked(variant, answers)) == [key]


def test_a_slip_in_the_mean_is_not_charged_again_in_the_deviation():
    sd = (100**2 * 0.902745 - 85**2) ** 0.5
    assert lost(marked(EXAMPLE, worked(EXAMPLE, mttf=85, life_sd=sd))) == ["mttf"]


@pytest.mark.parametrize(
    ("key", "written", "mistake"),
    [("mttf", 267.9, "gamma_not_shifted"), ("life_sd", 1053, "variance_for_sd")],
)
def test_a_mistake_in_the_moments_is_named(key, written, mistake):
    assert marked(EXAMPLE, {key: written})[key].mistake == mistake
