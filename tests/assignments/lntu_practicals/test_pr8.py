import math
from fractions import Fraction

import numpy as np
import pytest

from grader.errors import GraderError
from grader.reliability.notation import parse_structure
from grader.reliability.structures import KofN, Unit, blocks
from tests.assignments.lntu_practicals.practicals import distinct_stand_ins, standard_and_generated
from tests.papers import REGISTRY, charged_for, example, lost, marked
from tests.reliability.enumeration import enumerated

# The coefficients of p⁰, p¹, … in the reliability of m of n. Formulas (8.1) and (8.7) are its 2 of 5.
TABLE_8_3 = {
    (2, 2): [0, 0, 1],
    (2, 3): [0, 0, 3, -2],
    (2, 4): [0, 0, 6, -8, 3],
    (2, 5): [0, 0, 10, -20, 15, -4],
    (3, 3): [0, 0, 0, 1],
    (3, 4): [0, 0, 0, 4, -3],
    (3, 5): [0, 0, 0, 10, -15, 6],
    (4, 4): [0, 0, 0, 0, 1],
    (4, 5): [0, 0, 0, 0, 5, -4],
    (5, 5): [0, 0, 0, 0, 0, 1],
}
FIRST_ROW = {2: [0, 2, -1], 3: [0, 3, -3, 1], 4: [0, 4, -6, 4, -1], 5: [0, 5, -10, 10, -5, 1]}


@pytest.mark.parametrize(("m", "n"), TABLE_8_3)
def test_table_8_3(m, n):
    for p in (0.3, 0.9):
        key = example("pr8", rates=[-math.log(p)], time=1, structure=f"{m}of({', '.join('1' * n)})").key
        assert key["system_p"] == pytest.approx(np.polyval(TABLE_8_3[m, n][::-1], p))
        assert key["parallel_p"] == pytest.approx(np.polyval(FIRST_ROW[n][::-1], p))


def test_tiny_q_agrees_with_exact_enumeration():
    variant = REGISTRY.variant("pr8", 2)
    element_q = [Fraction(-math.expm1(-rate * 100)) for rate in variant.given["rates"]]
    in_parallel = parse_structure("series(1, parallel(3, 3, 3, 3, 3), parallel(2, 2, 2))")
    for key, structure in (("system_q", variant.given["structure"]), ("parallel_q", in_parallel)):
        assert variant.key[key] == pytest.approx(float(enumerated(structure, element_q)[1]), rel=1e-12, abs=0)


def test_structures_keep_to_their_constraints():
    assert distinct_stand_ins("pr8") == 20
    for variant in standard_and_generated("pr8"):
        chain, key = blocks(variant.given["structure"]), variant.key
        groups = [block for block in chain if not isinstance(block, Unit)]
        assert 2 <= len(chain) <= min(3, len(groups) + 1)
        assert all(isinstance(group, KofN) and len(set(group.parts)) == 1 for group in groups)
        assert all(2 <= group.needed < len(group.parts) <= 5 for group in groups)
        assert min(*key["block_q"], *key["parallel_block_q"]) >= 1e-12
        assert 1e-10 <= key["parallel_q"] <= key["system_q"] / 2


@pytest.mark.parametrize("mistake", ["no_binomial_coefficients", "exactly_m_working", "summed_to_m"])
def test_named_mistake_is_charged_once(mistake):
    assert charged_for(REGISTRY.variant("pr8", 2), mistake) == {"block_q": mistake}


def test_reliability_rounded_to_one_is_wrong():
    variant = REGISTRY.variant("pr8", 1)
    assert lost(marked(variant, variant.answers | {"parallel_p": 1})) == ["parallel_p"]


def test_choice_may_be_written_in_ukrainian():
    variant = REGISTRY.variant("pr8", 1)
    assert marked(variant, variant.answers | {"more_reliable": "Паралельне"}).score == 60


def test_structure_without_m_of_n_is_refused():
    with pytest.raises(GraderError, match="needs an m-of-n group"):
        example("pr8", structure="series(1, parallel(2, 2))")
