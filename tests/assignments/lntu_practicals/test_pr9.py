from collections import Counter
from itertools import combinations

import pytest

from grader.errors import GraderError
from grader.reliability.delta_star import marked_triangles
from grader.reliability.structures import Network, blocks, unit_numbers
from tests.assignments.lntu_practicals.practicals import distinct_stand_ins, standard_and_generated
from tests.papers import REGISTRY, charged_for, example, lost, marked, worked
from tests.reliability.enumeration import enumerated

EXAMPLE = example(
    "pr9",
    structure="series(1, network(in-a: 2, in-b: 3, a-b: 4, a-c: 5, b-c: 6, c-out: 7, b-out: 8))",
    time=10,
)


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("star_q", [0.12, 0.08, 0.06, 0.008, 0.006, 0.0048]),
        ("system_p", 0.4314422),
        ("system_rate", 0.08406),
        ("mttf", 11.896),
    ],
)
def test_worked_example(key, printed):
    assert EXAMPLE.key[key] == pytest.approx(printed, rel=3e-5)


def test_rays_are_named_by_the_sides_at_their_corner():
    assert EXAMPLE.solution["rays"] == ["2 & 3", "2 & 4", "3 & 4", "6 & 7", "6 & 8", "7 & 8"]


def test_exact_route_agrees_with_enumeration_and_earns_everything():
    assert worked(EXAMPLE, "exact_network")["system_p"] == pytest.approx(0.4346051)
    for variant in REGISTRY.standard("pr9"):
        answers = worked(variant, "exact_network")
        p, _ = enumerated(variant.given["structure"], (1 - variant.given["element_p"]).tolist())
        assert answers["system_p"] == pytest.approx(p)
        assert marked(variant, answers).score == 60


def test_rays_are_due_on_the_exact_route_too():
    answers = worked(EXAMPLE, "exact_network")
    del answers["star_q"]
    assert lost(marked(EXAMPLE, answers)) == ["star_q"]


def is_series_parallel_with_stars(network):
    edges = {frozenset(link) for link in network.links}
    for triangle in marked_triangles(network):
        sides = {frozenset(network.links[edge]) for edge in triangle}
        edges = edges - sides | {frozenset((corner, triangle)) for side in sides for corner in side}
    # Joining two edges in series at an inner node; the set merges parallel ones by itself.
    while True:
        degrees = Counter(node for edge in edges for node in edge - {"in", "out"})
        joints = [(a, b) for a, b in combinations(edges, 2) if any(degrees[node] == 2 for node in a & b)]
        if not joints:
            return edges == {frozenset(("in", "out"))}
        first, second = joints[0]
        edges = edges - {first, second} | {first ^ second}


def test_structures_keep_to_their_constraints():
    assert distinct_stand_ins("pr9") == 20
    for variant in standard_and_generated("pr9"):
        chain, units = blocks(variant.given["structure"]), unit_numbers(variant.given["structure"])
        (network,) = (block for block in chain if isinstance(block, Network))
        assert 2 <= len(chain) <= 3
        assert 6 <= len(units) == len(set(units)) <= 10
        assert len(marked_triangles(network)) in (1, 2)
        assert is_series_parallel_with_stars(network)


@pytest.mark.parametrize(
    ("mistake", "key"),
    [
        ("sides_in_series", "star_q"),
        ("time_of_the_example", "system_rate"),
        ("decimal_logarithm", "system_rate"),
    ],
)
def test_named_mistake_is_charged_once(mistake, key):
    assert charged_for(REGISTRY.variant("pr9", 2), mistake) == {key: mistake}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"structure": "series(1, parallel(2, 3))"}, "with a triangle"),
        ({"structure": "bridge(1, 2, 3, 4, series(5, 6))"}, "one element on each"),
        ({"structure": "bridge(1, 2, 3, 4, 11)"}, "has no element_p"),
        ({"element_p": [1] * 10}, "below 1"),
    ],
)
def test_unfit_data_is_refused(given, message):
    with pytest.raises(GraderError, match=message):
        example("pr9", **given)
