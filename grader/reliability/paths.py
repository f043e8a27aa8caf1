"""The minimal paths of a group, and the bound that comes of taking them as independent."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from grader.reliability.diagrams import Chance, all_of, any_of, combine
from grader.reliability.structures import SINK, SOURCE, Bridge, Group, KofN, Link, Network

_Path = tuple[int, ...]

# Nobody lists more paths than a group of this many branches has.
_MOST_BRANCHES = 10


def independent_paths(group: Group, parts: Sequence[Chance]) -> Chance:
    """The group's minimal paths put in parallel. They share parts, so this overstates its reliability."""
    paths: Sequence[_Path]
    if isinstance(group, KofN) and len(parts) <= _MOST_BRANCHES:
        paths = list(combinations(range(len(parts)), group.needed))
    elif isinstance(group, Bridge | Network):
        paths = minimal_paths(group.links)
    else:
        return combine(group, parts)
    return any_of([all_of([parts[index] for index in path]) for path in paths])


@lru_cache(maxsize=64)
def minimal_paths(links: tuple[Link, ...]) -> tuple[_Path, ...]:
    """Each way from the source to the sink that meets no node twice, as indices of its links."""

    def onward(node: str, met: frozenset[str]) -> Iterator[_Path]:
        if node == SINK:
            yield ()
            return
        for index, link in enumerate(links):
            if node in link and (other := link[1] if link[0] == node else link[0]) not in met:
                yield from ((index, *rest) for rest in onward(other, met | {other}))

    return tuple(onward(SOURCE, frozenset([SOURCE])))
