import random
from itertools import combinations

import pytest

from grader.reliability.cuts import minimal_cuts, minimal_paths
from grader.reliability.structures import SINK, reachable


def minimal_sets(edges, holds):
    subsets = (frozenset(chosen) for size in range(len(edges) + 1) for chosen in combinations(edges, size))
    return {chosen for chosen in subsets if holds(chosen) and not any(holds(chosen - {n}) for n in chosen)}


@pytest.mark.parametrize("seed", range(25))
def test_cuts_and_paths_agree_with_enumeration(seed):
    # Drawn with replacement, so there are doubled edges, dead ends and islands.
    links = random.Random(seed).choices(list(combinations(["in", "a", "b", "c", "d", "out"], 2)), k=8)
    edges = dict(enumerate(links, 1))

    def conducts(numbers):
        return SINK in reachable(edges[number] for number in numbers)

    assert minimal_paths(edges) == minimal_sets(edges, conducts)
    assert minimal_cuts(edges) == minimal_sets(edges, lambda cut: not conducts(edges.keys() - cut))
