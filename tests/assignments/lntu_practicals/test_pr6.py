import numpy as np
import pytest

from grader.errors import GraderError
from grader.reliability.structures import Parallel, Series, blocks, unit_numbers, walk
from tests.assignments.lntu_practicals.practicals import distinct_stand_ins, standard_and_generated
from tests.papers import REGISTRY, charged_for, example
from tests.reliability.enumeration import enumerated

THREE_RATES = [2e-7, 2.3e-5, 5e-6]
NINE_RATES = (-np.log([0.9, 0.95, 0.8, 0.85, 0.7, 0.75, 0.8, 0.8, 0.8]) / 1e5).tolist()
MIXED = "series(parallel(series(1, 2), series(3, 4)), 5, 6, parallel(7, 8, 9))"


@pytest.mark.parametrize(
    ("rates", "structure", "key", "printed"),
    [
        (THREE_RATES, "series(1, 2, 3)", "element_p", [0.9802, 0.1003, 0.6065]),
        (THREE_RATES, "series(1, 2, 3)", "system_p", 0.0596),
        (THREE_RATES, "series(1, 2, 3)", "system_rate", 2.82e-5),
        (THREE_RATES, "parallel(1, 2, 3)", "system_q", 0.00701),
        (THREE_RATES, "parallel(1, 2, 3)", "system_rate", 7.035e-8),
        (NINE_RATES, MIXED, "block_p", [0.9536, 0.7, 0.75, 0.992]),
        (NINE_RATES, MIXED, "system_p", 0.4966),
        (NINE_RATES, MIXED, "system_rate", 7.00e-6),
    ],
)
def test_worked_examples(rates, structure, key, printed):
    variant = example("pr6", rates=rates, structure=structure, time=1e5)
    assert variant.key[key] == pytest.approx(printed, rel=5e-4)


def test_system_agrees_with_enumeration():
    for variant in REGISTRY.standard("pr6"):
        p, _ = enumerated(variant.given["structure"], (1 - np.exp(-variant.given["rates"] * 1e6)).tolist())
        assert variant.key["system_p"] == pytest.approx(p)


def test_structures_keep_to_their_constraints():
    assert distinct_stand_ins("pr6") == 20
    for variant in standard_and_generated("pr6"):
        structure = variant.given["structure"]
        parallels = [node for node in walk(structure) if isinstance(node, Parallel)]
        assert 2 <= len(blocks(structure)) <= 4
        assert 7 <= len(unit_numbers(structure)) <= 10
        assert set(unit_numbers(structure)) == set(range(1, 8))
        assert len(parallels) >= 2
        assert any(isinstance(part, Series) for group in parallels for part in group.parts)
        assert 0.01 <= variant.key["system_p"] <= 0.95


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("time_of_the_example", "element_p"),
        ("parallel_as_series", "block_p"),
        ("rates_summed", "system_rate"),
        ("decimal_logarithm", "system_rate"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(REGISTRY.variant("pr6", 2), mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"structure": "series(1, 8)"}, "has no rate"),
        ({"structure": "series(1, standby(2, 2))"}, "no cold spares"),
        ({"time": 0}, "above zero"),
    ],
)
def test_unfit_data_is_refused(given, message):
    with pytest.raises(GraderError, match=message):
        example("pr6", **given)
