import math
from itertools import product

import numpy as np
import pytest

from grader.reliability.diagrams import Chance, evaluate
from grader.reliability.notation import parse_structure
from grader.reliability.outages import HOURS_PER_YEAR, outages

RATES, REPAIRS = np.array([1.2, 0.7, 0.3, 2.0]), np.array([6.0, 2, 9, 4])


@pytest.mark.parametrize(
    "notation", ["series(1, 2, 3, 4)", "parallel(1, 2, 3)", "series(3, parallel(series(1, 2), 4))"]
)
def test_outages_agree_with_the_states_of_independent_elements(notation):
    structure = parse_structure(notation)
    odds = RATES * REPAIRS / HOURS_PER_YEAR

    def works(state):
        return evaluate(structure, [Chance.of_working(up) for up in state]).p == 1

    rate = down = 0
    for state in product((0, 1), repeat=len(RATES)):
        chance = math.prod(np.where(state, 1, odds) / (1 + odds))
        if works(state):
            rate += chance * sum(RATES[i] for i in range(4) if not works((*state[:i], 0, *state[i + 1 :])))
        else:
            down += chance
    expected = rate, down * HOURS_PER_YEAR / rate
    assert outages(structure, RATES, REPAIRS) == pytest.approx(expected, rel=0.005)


def test_other_groups_are_refused():
    with pytest.raises(ValueError, match="2of"):
        outages(parse_structure("2of(1, 2, 3)"), RATES, REPAIRS)
