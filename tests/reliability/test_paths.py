import pytest

from grader.reliability.diagrams import Chance, evaluate
from grader.reliability.notation import parse_structure
from grader.reliability.paths import independent_paths, minimal_paths
from grader.reliability.structures import BRIDGE_LINKS


def test_a_bridge_has_four_minimal_paths():
    assert sorted(minimal_paths(BRIDGE_LINKS)) == [(0, 2, 4), (0, 3), (1, 2, 3), (1, 4)]


@pytest.mark.parametrize(
    ("structure", "bound"),
    [
        ("bridge(1, 1, 1, 1, 1)", 1 - (1 - 0.6**2) ** 2 * (1 - 0.6**3) ** 2),
        ("2of(1, 1, 1, 1)", 1 - (1 - 0.6**2) ** 6),
        ("parallel(1, series(1, 1))", 1 - 0.4 * 0.64),
    ],
)
def test_independent_paths(structure, bound):
    found = evaluate(parse_structure(structure), [Chance.of_working(0.6)], independent_paths)
    assert found.p == pytest.approx(bound)
