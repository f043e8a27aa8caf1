import math
from itertools import combinations_with_replacement

import numpy as np
import pytest

from grader.reliability.extension import extends, shape_of
from grader.reliability.improvement import Goal, interpolated_life
from grader.reliability.notation import parse_structure
from grader.reliability.structures import KofN, Parallel, Unit

RATES = np.array([0.05, 0.5])


def goal(structure, gamma, time=2.85):
    return Goal(parse_structure(structure), RATES, gamma, time)


@pytest.mark.parametrize(("gamma", "life"), [(0.9, 5), (0.8, 10), (0.5, 25), (0.3, None)])
def test_interpolated_life(gamma, life):
    assert interpolated_life(np.array([30, 10]), np.array([0.4, 0.8]), gamma) == pytest.approx(life)


def test_sufficient_rates_of_a_series_have_a_closed_form():
    rates = goal("series(1, 2)", gamma=0.5).sufficient_rates
    assert rates == pytest.approx([0.05, math.log(2) / 2.85 - 0.05])


@pytest.mark.parametrize(("branches", "printed"), [(5, 0.3472), (6, 0.4434), (7, 0.5311)])
def test_formulas_14_to_18_of_the_course_work(branches, printed):
    widened = KofN((Unit(2),) * branches, 2)
    assert goal("2", gamma=0.5).reliability(widened, RATES) == pytest.approx(printed, abs=5e-5)


def test_spares_for_two_of_four():
    two_of_four = goal("2of(2, 2, 2, 2)", gamma=0.5226)
    assert (two_of_four.spares_per_unit, two_of_four.spares_per_block) == (1, 2)
    assert two_of_four.added_units(two_of_four.sufficient_structure) == 3


def test_hopeless_goal_has_no_design():
    hopeless = goal("series(2, 2)", gamma=0.5, time=100)
    assert hopeless.spares_per_unit == hopeless.spares_per_block == math.inf
    with pytest.raises(ValueError, match="No design"):
        _ = hopeless.sufficient_structure


def deletions(node):
    for index, part in enumerate(getattr(node, "parts", ())):
        before, after = node.parts[:index], node.parts[index + 1 :]
        if isinstance(node, Parallel | KofN):
            yield node.with_parts(before + after)
        yield from (node.with_parts((*before, smaller, *after)) for smaller in deletions(part))


def test_needless_branch_agrees_with_deleting_each_in_turn():
    groups = ["2of(2, 2, 2)", "2of(2, 2, 2, 2)", "2of(2, 2, parallel(2, 2))"]
    outcomes = []
    for gamma in (0.2, 0.3, 0.4):
        task = goal("series(1, 2of(2, 2, 2))", gamma)
        for first in ("1", "parallel(1, 1)"):
            for copies in (c for size in (1, 2, 3) for c in combinations_with_replacement(groups, size)):
                design = shape_of(parse_structure(f"series({first}, parallel({', '.join(copies)}))"), RATES)
                outcomes.append(task.has_needless_branch(design))
                assert outcomes[-1] == any(
                    task.is_met(smaller, RATES) and extends(shape_of(smaller, RATES), task.shape)
                    for smaller in deletions(design.structure)
                )
    assert 20 < sum(outcomes) < len(outcomes) - 20
