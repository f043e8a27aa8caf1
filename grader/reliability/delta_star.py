"""The approximate replacement of a triangle of elements by a star."""

from collections.abc import Sequence
from itertools import combinations
from typing import TypeAlias

from grader.reliability.diagrams import Chance, combine
from grader.reliability.structures import Bridge, Link, Network, Unit

Triangle: TypeAlias = tuple[int, int, int]


def marked_triangles(group: Bridge | Network) -> list[Triangle]:
    """Indices i < j < k of each triangle, in written order, that shares no edge with an earlier one."""
    marked: list[Triangle] = []
    for triple in combinations(range(len(group.links)), 3):
        sides = {frozenset(group.links[edge]) for edge in triple}
        closed = len(sides) == len(frozenset[str]().union(*sides)) == 3
        if closed and all(set(triple).isdisjoint(earlier) for earlier in marked):
            marked.append(triple)
    return marked


def ray_sides(group: Bridge | Network) -> list[tuple[int, int]]:
    """For each ray, the two edges that meet at its corner: ij, ik and jk of every triangle in turn."""
    return [sides for triangle in marked_triangles(group) for sides in combinations(triangle, 2)]


def star_rays(group: Bridge | Network, edges: Sequence[Chance]) -> list[Chance]:
    """A ray fails when both edges at its corner do."""
    return [Chance.of_failing(edges[i].q * edges[j].q) for i, j in ray_sides(group)]


def star_chance(group: Bridge | Network, edges: Sequence[Chance], rays: Sequence[Chance]) -> Chance:
    """The group's chance once its marked triangles are stars of these `rays`; the rest is exact."""
    triangles = marked_triangles(group)
    kept = [edge for edge in range(len(edges)) if not any(edge in triangle for triangle in triangles)]
    links: list[Link] = [group.links[edge] for edge in kept]
    for ray, (i, j) in enumerate(ray_sides(group)):
        (corner,) = set(group.links[i]) & set(group.links[j])
        # The notation allows no "*" in a node's name, so a centre never meets a node of the group.
        links.append((corner, f"*{ray // 3}"))
    stars = Network(tuple(Unit(number) for number in range(1, len(links) + 1)), tuple(links))
    return combine(stars, [*(edges[edge] for edge in kept), *rays])
