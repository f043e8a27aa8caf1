"""Whether one structure extends another: keeps all of it, and adds nothing but hot spares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from grader.reliability.arrays import Vector
from grader.reliability.structures import (
    Bridge,
    Group,
    KofN,
    Network,
    Parallel,
    Series,
    Standby,
    Structure,
    Unit,
)

_BRIDGE_MIRRORS = ((0, 1, 2, 3, 4), (1, 0, 2, 4, 3), (3, 4, 2, 0, 1), (4, 3, 2, 1, 0))
_REMEMBERED_PAIRS = 2**14


@dataclass(frozen=True, order=True)
class Shape:
    """A structure in normal form: two ways of writing one scheme have the same `text`.

    Each element is replaced by the first one of the same rate.
    """

    text: str
    structure: Structure = field(compare=False)
    parts: tuple[Shape, ...] = field(default=(), compare=False)

    @cached_property
    def skeleton(self) -> Counter[str]:
        """What stands in series once every repeated branch is dropped. No spare can change it."""
        if not isinstance(self.structure, Group):
            return Counter([self.text])
        if isinstance(self.structure, Series):
            return _skeleton(self.parts)
        branches = {"*".join(sorted(part.skeleton.elements())) for part in set(self.parts)}
        if isinstance(self.structure, Parallel) and len(branches) == 1:
            return self.parts[0].skeleton
        return Counter([f"{self.structure.form}({','.join(sorted(branches))})"])

    def without(self, path: Sequence[int]) -> Shape:
        """The shape less the branch to which these indices lead."""
        if not isinstance(self.structure, Group):
            raise ValueError("a unit has no branches")
        index, *deeper = path
        kept = [self.parts[index].without(deeper)] if deeper else []
        return _joined(self.structure, [*self.parts[:index], *kept, *self.parts[index + 1 :]])


def shape_of(structure: Structure, rates: Vector) -> Shape:
    listed = rates.tolist()
    first_alike = [Unit(listed.index(rate) + 1) for rate in listed]
    units = [Shape(str(unit), unit) for unit in first_alike]

    def shape(node: Structure) -> Shape:
        return units[node.number - 1] if isinstance(node, Unit) else _joined(node, map(shape, node.parts))

    return shape(structure)


@lru_cache(maxsize=_REMEMBERED_PAIRS)
def extends(new: Shape, old: Shape) -> bool:
    """A spare may double a unit, a group, several members of a series or the whole, or join a group.

    Comparing skeletons first leaves only members of `old` that differ in their spares to choose
    between, so the work grows about linearly with the size of `new`.
    """
    if new == old:
        return True
    if new.skeleton != old.skeleton:
        return False
    match new.structure, old.structure:
        case Parallel(), Parallel():
            return _keeps_branches(new.parts, old.parts)
        case Parallel(), _:
            return all(extends(branch, old) for branch in set(new.parts))
        case KofN(needed=needed), KofN(needed=original) if needed == original:
            return _keeps_branches(new.parts, old.parts)
        case Series(), Series():
            return len(new.parts) <= len(old.parts) and _shares_out(new.parts, old.parts)
        case Bridge(), Bridge():
            return any(all(map(extends, arms, old.parts)) for arms in _mirror_images(new.parts))
        case Network(links=links), Network(links=original_links) if links == original_links:
            return all(map(extends, new.parts, old.parts))
    return False


def _joined(group: Group, members: Iterable[Shape]) -> Shape:
    """The normal form of `group` with these members in place of its own."""
    parts = list(members)
    if isinstance(group, KofN) and group.needed == 1:
        group = Parallel(())
    if isinstance(group, Series | Parallel):
        parts = [
            inner
            for part in parts
            for inner in (part.parts if type(part.structure) is type(group) else [part])
        ]
    if len(parts) == 1:
        return parts[0]
    edges = ""
    if isinstance(group, Network):
        links = [(min(link), max(link)) for link in group.links]
        parts = [parts[index] for index in sorted(range(len(links)), key=links.__getitem__)]
        group = Network((), tuple(sorted(links)))
        edges = " ".join(map("-".join, group.links))
    elif isinstance(group, Bridge):
        parts = min(_mirror_images(parts))
    elif not isinstance(group, Standby):
        parts.sort(key=lambda part: part.text)
    text = f"{group.form}({','.join(part.text for part in parts)}){edges}"
    return Shape(text, group.with_parts(part.structure for part in parts), tuple(parts))


def _mirror_images(arms: Sequence[Shape]) -> list[list[Shape]]:
    return [[arms[index] for index in order] for order in _BRIDGE_MIRRORS]


def _skeleton(members: Iterable[Shape]) -> Counter[str]:
    return Counter(factor for member in members for factor in member.skeleton.elements())


def _keeps_branches(new: Sequence[Shape], old: Sequence[Shape]) -> bool:
    """Each old branch is extended by a new one of its own, and each further one extends some old one."""
    from scipy.optimize import linear_sum_assignment

    if len(new) < len(old):
        return False
    rows = {branch: [extends(branch, original) for original in old] for branch in set(new)}
    fits = np.array([rows[branch] for branch in new])
    return bool(fits.any(axis=1).all() and fits[linear_sum_assignment(fits, maximize=True)].all())


@lru_cache(maxsize=_REMEMBERED_PAIRS)
def _shares_out(new: tuple[Shape, ...], old: tuple[Shape, ...]) -> bool:
    """Whether the old members of a series can be dealt to the new ones, so that each extends its share."""
    if not new:
        return not old
    return any(
        extends(new[0], _joined(Series(()), share)) and _shares_out(new[1:], rest)
        for share, rest in _shares(old, new[0].skeleton)
    )


def _shares(
    pool: tuple[Shape, ...], wanted: Counter[str]
) -> Iterator[tuple[tuple[Shape, ...], tuple[Shape, ...]]]:
    """Each different choice from a sorted `pool` that has the `wanted` skeleton, with what it leaves."""
    if not wanted:
        yield (), pool
    elif wanted <= _skeleton(pool):
        for index, member in enumerate(pool):
            if member.skeleton <= wanted and member not in pool[index - 1 : index]:
                for share, rest in _shares(pool[index + 1 :], wanted - member.skeleton):
                    yield (member, *share), pool[:index] + rest
