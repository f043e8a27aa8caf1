"""Reliability block diagrams as immutable trees; `str()` gives their notation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

SOURCE, SINK = "in", "out"
Link: TypeAlias = tuple[str, str]

# A bridge as a network, in the order of its arms.
BRIDGE_LINKS: tuple[Link, ...] = ((SOURCE, "a"), (SOURCE, "b"), ("a", "b"), ("a", SINK), ("b", SINK))


@dataclass(frozen=True)
class Unit:
    """One independent copy of the element in row `number` (from 1) of the element table."""

    number: int

    def __str__(self) -> str:
        return str(self.number)


@dataclass(frozen=True)
class Group:
    parts: tuple[Structure, ...]

    @property
    def form(self) -> str:
        return type(self).__name__.lower()

    def with_parts(self, parts: Iterable[Structure]) -> Self:
        return replace(self, parts=tuple(parts))

    def __str__(self) -> str:
        return f"{self.form}({', '.join(map(str, self.parts))})"


class Series(Group):
    """Works while all its parts work."""


class Parallel(Group):
    """Works while any part works; the spares are hot."""


class Standby(Group):
    """Cold spares, switched in one after another by an ideal switch."""


@dataclass(frozen=True)
class KofN(Group):
    needed: int

    @property
    def form(self) -> str:
        return f"{self.needed}of"


class Bridge(Group):
    """Arms in the order upper left, lower left, diagonal, upper right, lower right."""

    links = BRIDGE_LINKS


@dataclass(frozen=True)
class Network(Group):
    """Part i joins the two nodes of `links[i]`, in both directions."""

    links: tuple[Link, ...]

    def __str__(self) -> str:
        edges = (f"{a}-{b}: {part}" for (a, b), part in zip(self.links, self.parts, strict=True))
        return f"network({', '.join(edges)})"


Structure: TypeAlias = Unit | Group


def walk(structure: Structure) -> Iterator[Structure]:
    """The structure and everything inside it, in written order."""
    yield structure
    if isinstance(structure, Group):
        for part in structure.parts:
            yield from walk(part)


def unit_numbers(structure: Structure) -> list[int]:
    return [node.number for node in walk(structure) if isinstance(node, Unit)]


def blocks(structure: Structure) -> tuple[Structure, ...]:
    """The members of the outer series; any other structure is one block."""
    return structure.parts if isinstance(structure, Series) else (structure,)


def is_regular(structure: Structure, *levels: type[Group]) -> bool:
    """Whether it nests groups of these forms, outermost first, all of a level alike, and then units."""
    if not levels:
        return isinstance(structure, Unit)
    if not isinstance(structure, levels[0]):
        return False
    sizes = {len(unit_numbers(part)) for part in structure.parts}
    return len(sizes) == 1 and all(is_regular(part, *levels[1:]) for part in structure.parts)


def reachable(links: Iterable[Link], start: str = SOURCE) -> set[str]:
    """The nodes that `links` join to `start`."""
    edges = list(links)
    reached = {start}
    while fresh := {node for link in edges if reached.intersection(link) for node in link} - reached:
        reached |= fresh
    return reached
