import numpy as np
import pytest

from grader.errors import GraderError
from grader.reliability.diagrams import survival
from grader.reliability.notation import parse_structure
from tests.papers import REGISTRY, charged_for, example, worked

FIRST = REGISTRY.variant("tech5", 1)


def test_cold_spares():
    key = example("tech5", t4_spares=2, t4_rate=1e-3, t4_time=1000).key
    assert key["t4_q"] == pytest.approx(0.0803014)


@pytest.mark.parametrize(
    ("key", "notation", "exposures", "side"),
    [
        ("t1_q", "4of(1, 1, 1, 1, 1, 1, 1)", [-np.log(0.92)], "q"),
        ("t2_q_majority", "2of(1, 1, 1)", [-np.log(0.95)], "q"),
        ("t2_q", "series(2of(1, 1, 1), 2)", -np.log([0.95, 0.98]), "q"),
        ("t4_q", "standby(1, 1, 1, 1, 1)", [0.4], "q"),
        ("t5_p", "series(standby(1, 1), parallel(2, 2, 2))", [0.4, 0.6], "p"),
    ],
)
def test_formulas_agree_with_block_diagrams(key, notation, exposures, side):
    chance = survival(parse_structure(notation), np.array(exposures), 1)
    assert FIRST.key[key] == pytest.approx(getattr(chance, side))


def test_structures_agree_with_formulas_5_4_and_5_5():
    q = 1 - np.exp(-0.6)
    assert FIRST.key["t3_p_general"] == pytest.approx(1 - (1 - (1 - q) ** 3) ** 2)
    assert FIRST.key["t3_p_separate"] == pytest.approx((1 - q**2) ** 3)


@pytest.mark.parametrize(
    ("mistake", "key", "value"),
    [
        ("exactly_r", "t1_q", 0.98716),
        ("ideal_voter", "t2_q", 0.00725),
        ("hot_for_cold", "t4_q", 0.003895),
        ("majority_for_parallel", "t5_p_parallel", 0.57298),
    ],
)
def test_named_mistake_is_charged_once(mistake, key, value):
    variant = REGISTRY.variant("tech5", 1)
    assert np.ravel(worked(variant, mistake)[key])[0] == pytest.approx(value, rel=1e-3)
    assert charged_for(variant, mistake) == {key: mistake}


@pytest.mark.parametrize(("key", "value"), [("t1_needed", 8), ("t3_general_structure", "standby(1, 1)")])
def test_impossible_data_is_refused(key, value):
    with pytest.raises(GraderError, match=key):
        example("tech5", **{key: value})
