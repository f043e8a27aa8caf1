"""Minimal cut sets and minimal paths of a network, as sets of its edges' numbers."""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from grader.reliability.structures import SINK, SOURCE, Link

Edges: TypeAlias = Mapping[int, Link]
EdgeSets: TypeAlias = frozenset[frozenset[int]]


def tree_cuts(edges: Edges) -> EdgeSets:
    """The edges that leave each connected set of nodes that holds `in` but not `out`."""
    cuts = set()
    trees = {frozenset([SOURCE])}
    while trees:
        leaving = {tree: _leaving(edges, tree) for tree in trees}
        cuts |= set(leaving.values())
        grown = {tree.union(edges[number]) for tree, cut in leaving.items() for number in cut}
        trees = {tree for tree in grown if SINK not in tree}
    return frozenset(cuts)


def minimal_cuts(edges: Edges) -> EdgeSets:
    cuts = tree_cuts(edges)
    return frozenset(cut for cut in cuts if not any(other < cut for other in cuts))


def minimal_paths(edges: Edges) -> EdgeSets:
    def onward(node: str, visited: frozenset[str]) -> Iterator[frozenset[int]]:
        if node == SINK:
            yield frozenset()
            return
        for number, link in edges.items():
            if node in link:
                for step in set(link) - visited:
                    yield from (path | {number} for path in onward(step, visited | {step}))

    return frozenset(onward(SOURCE, frozenset([SOURCE])))


def _leaving(edges: Edges, nodes: frozenset[str]) -> frozenset[int]:
    return frozenset(number for number, (a, b) in edges.items() if (a in nodes) != (b in nodes))
