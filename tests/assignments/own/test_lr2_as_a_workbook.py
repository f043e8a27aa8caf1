"""The shipped `lr2` is a second method for everything that a workbook does."""

import pytest

from grader.assignments.own.own_assignment import load_own
from grader.assignments.own.own_files import read_own_files
from grader.steps.variant import Variant
from tests.assignments.own.books import HERE
from tests.papers import REGISTRY, marked, worked

REBUILT = load_own(read_own_files(HERE, "my-lr2"))


def both(number):
    shipped = REGISTRY.variant("lr2", number)
    return shipped, Variant(REBUILT, number, shipped.stored)


def outcome(variant, paper):
    return {
        item.key: (item.status, round(item.points, 9), item.mistake) for item in marked(variant, paper).items
    }


def rounded(value):
    if isinstance(value, list):
        return [rounded(cell) for cell in value]
    return float(f"{value:.4g}") if isinstance(value, float) else value


def test_the_keys_are_the_same():
    for number in range(1, 41):
        shipped, rebuilt = both(number)
        assert list(rebuilt.answers) == list(shipped.answers)
        for key, value in shipped.answers.items():
            wanted = value if isinstance(value, str | None) else pytest.approx(value, rel=1e-9)
            assert rebuilt.answers[key] == wanted, (number, key)


@pytest.mark.parametrize("factor", [1.3, 10, -1])
def test_a_slip_in_any_number_is_marked_alike(factor):
    shipped, rebuilt = both(3)
    slips = {key: value * factor for key, value in shipped.answers.items() if isinstance(value, float)}
    assert len(slips) == 12
    for key, value in slips.items():
        is_possible = shipped.graph.steps[key].kind.holds(value)
        paper = worked(shipped, **{key: value}) if is_possible else shipped.answers | {key: value}
        paper = {key: rounded(value) for key, value in paper.items()}
        assert outcome(rebuilt, paper) == outcome(shipped, paper), key


@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize(
    "mistake", ["rates_in_ten_thousandths", "approximate_as_exact", "risk_from_survival", "linear_risk"]
)
def test_a_named_mistake_is_marked_alike(number, mistake):
    shipped, rebuilt = both(number)
    paper = worked(shipped, mistake)
    assert outcome(rebuilt, paper) == outcome(shipped, paper)
    assert mistake in [name for _, _, name in outcome(rebuilt, paper).values()]


def test_a_miscopied_given_is_marked_alike():
    shipped, rebuilt = both(2)
    paper = Variant(shipped.assignment, 2, shipped.stored | {"time": 2100}).answers
    assert outcome(rebuilt, paper) == outcome(shipped, paper)
    assert marked(rebuilt, paper).score < 60
