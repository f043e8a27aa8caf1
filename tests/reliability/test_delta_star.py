import pytest

from grader.reliability.delta_star import marked_triangles, star_chance, star_rays
from grader.reliability.diagrams import Chance
from grader.reliability.notation import parse_structure
from tests.reliability.enumeration import enumerated

TWO_TRIANGLES = "network(in-a: 1, in-b: 2, a-b: 3, a-c: 4, b-c: 5, c-out: 6, b-out: 7)"


@pytest.mark.parametrize(
    ("text", "triangles"),
    [
        ("bridge(1, 2, 3, 4, 5)", [(0, 1, 2)]),
        (TWO_TRIANGLES, [(0, 1, 2), (4, 5, 6)]),
        ("network(a-out: 1, in-a: 2, b-a: 3, in-b: 4, out-b: 5)", [(0, 2, 4)]),
        ("network(in-a: 1, a-out: 2, in-b: 3, b-out: 4)", []),
        ("network(in-a: 1, a-in: 2, a-out: 3)", []),
    ],
)
def test_marked_triangles(text, triangles):
    assert marked_triangles(parse_structure(text)) == triangles


def by_stars(group, element_q):
    edges = [Chance.of_failing(q) for q in element_q]
    return star_chance(group, edges, star_rays(group, edges))


def test_bridge_agrees_with_its_series_parallel_star():
    q1, q2, q3, q4, q5 = element_q = (0.1, 0.2, 0.3, 0.4, 0.5)
    upper, lower = (1 - q1 * q3) * (1 - q4), (1 - q2 * q3) * (1 - q5)
    expected = (1 - q1 * q2) * (1 - (1 - upper) * (1 - lower))
    assert by_stars(parse_structure("bridge(1, 2, 3, 4, 5)"), element_q).p == pytest.approx(expected)


def test_stars_approach_the_exact_value_as_failures_grow_rare():
    network, element_q = parse_structure(TWO_TRIANGLES), [n * 1e-5 for n in range(1, 8)]
    assert by_stars(network, element_q).q == pytest.approx(enumerated(network, element_q)[1], rel=1e-3)
