import statistics

import pytest

from tests.assignments.lntu_practicals.practical_examples import measurements
from tests.papers import REGISTRY, charged_for, example, lost, marked

VARIANT = REGISTRY.variant("pr5", 1)
BIMODAL = [10, 11, 11, 11, 12, 13, 14, 14, 14, 17]
NEIGHBOURS = [0, 1, 1, 2, 2, 2, 3, 3, 3, 4]
EVEN = [5, 5, 16, 16, 39, 39]


@pytest.mark.parametrize(
    ("key", "value"),
    [("mode", 164), ("median", 164.3), ("mean", 165.235), ("range", 31), ("variance", 40.5435)],
)
def test_worked_example(key, value):
    assert measurements("pr5").answers[key] == pytest.approx(value, rel=1e-5)


def test_measures_agree_with_the_standard_library():
    for variant in REGISTRY.standard("pr5"):
        sample, answers = variant.stored["sample"], variant.answers
        width, least = answers["bin_width"], min(sample)
        midpoints = [value - (value - least) % width + width / 2 for value in sample]
        assert answers["mode"] == statistics.mode(sample)
        assert answers["median"] == pytest.approx(statistics.median_grouped(midpoints, width))
        assert answers["std_dev"] == pytest.approx(statistics.stdev(sample))


@pytest.mark.parametrize(("sample", "mode"), [(BIMODAL, [11, 14]), (NEIGHBOURS, 2.5), (EVEN, None)])
def test_key_of_a_tie_earns_everything(sample, mode):
    variant = example("pr5", sample=sample)
    assert variant.answers["mode"] == mode
    assert lost(marked(variant, variant.answers)) == []


@pytest.mark.parametrize(
    ("sample", "written", "status"),
    [
        (BIMODAL, "14; 11", "correct"),
        (BIMODAL, "11, 14", "correct"),
        (BIMODAL, "11 і 14", "correct"),
        (BIMODAL, 11, "wrong"),
        (BIMODAL, 12.5, "wrong"),
        (BIMODAL, "11; або ні", "unreadable"),
        (NEIGHBOURS, "2,5", "correct"),
        (NEIGHBOURS, "2; 3", "wrong"),
        (EVEN, "немає", "correct"),
        (EVEN, 16, "wrong"),
    ],
)
def test_tied_modes_as_students_write_them(sample, written, status):
    assert marked(example("pr5", sample=sample), {"mode": written})["mode"].status == status


@pytest.mark.parametrize("key", ["mean", "median"])
@pytest.mark.parametrize(("error", "status"), [(0.06, "correct"), (-0.07, "wrong")])
def test_centre_has_an_absolute_tolerance(key, error, status):
    assert marked(VARIANT, {key: VARIANT.key[key] + error})[key].status == status


@pytest.mark.parametrize(
    ("mistake", "key"),
    [("frequency_for_mode", "mode"), ("median_class_counted", "median"), ("divided_by_n", "variance")],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(VARIANT, mistake) == {key: mistake}
