"""Answers that fit another variant's data and not the student's own."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from grader.intake.cells import Entries
from grader.marking.marker import mark, on_the_sheet
from grader.marking.marks import Item, Marks, Status
from grader.marking.policy import DEFAULT_POLICY, Policy
from grader.marking.tolerance import reproduces
from grader.marking.trail import mixes
from grader.steps.evaluation import UnsolvableError
from grader.steps.graph import Step
from grader.steps.kinds import Count, Probability
from grader.steps.variant import Variant

_WINDOW = 0.015
_CELLS_A_COLUMN = 4
_CANDIDATES = 3
_LEAST_SHARE_OF_VOTES = 0.25
_CONVINCING_CELLS = 3

_Feature = tuple[str, int]


class VariantIndex:
    """The variants' keys, sorted, so that a paper is looked up and not compared with each of them.

    Nothing is solved until some paper needs it.
    """

    def __init__(self, variants: Callable[[], Sequence[Variant]]) -> None:
        self._load = variants

    @cached_property
    def _variants(self) -> list[Variant]:
        distinct: dict[str, Variant] = {}
        for variant in self._load():
            distinct.setdefault(variant.fingerprint, variant)
        return list(distinct.values())

    @cached_property
    def _sorted(self) -> dict[_Feature, Any]:
        found: dict[_Feature, list[tuple[float, int]]] = {}
        for position, variant in enumerate(self._variants):
            for feature, number in set(_key_features(variant)):
                found.setdefault(feature, []).append((number, position))
        return {feature: np.array(sorted(pairs)).T for feature, pairs in found.items()}

    def likeliest(self, marks: Marks) -> list[Variant]:
        """The few other variants whose keys are nearest to the answers that are not the student's own."""
        odd = [item for item in marks.items if item.answer.present and not _fits(item)]
        features = [feature for item in odd for feature in _features(item.step, item.answer.value)]
        if not features:
            return []
        votes = np.zeros(len(self._variants))
        for feature, number in features:
            if feature in self._sorted:
                numbers, positions = self._sorted[feature]
                low = np.searchsorted(numbers, number - abs(number) * _WINDOW, side="left")
                high = np.searchsorted(numbers, number + abs(number) * _WINDOW, side="right")
                # Among equal votes, the nearer value wins.
                nearness = 1 - np.abs(numbers[low:high] - number) / (abs(number) or 1)
                votes[positions[low:high].astype(int)] += nearness
        backed = np.flatnonzero(votes >= _LEAST_SHARE_OF_VOTES * len(features))
        best = (
            self._variants[i] for i in backed[np.argsort(-votes[backed], kind="stable")[: _CANDIDATES + 1]]
        )
        return [variant for variant in best if variant.fingerprint != marks.variant.fingerprint]


def mark_among(
    variant: Variant, entries: Entries, index: VariantIndex, policy: Policy = DEFAULT_POLICY
) -> Marks:
    """Mark a paper; one that fits another variant is flagged, and gets no follow-through.

    Two variants may differ in a single datum, so a miscopy is sought only after the others are ruled out.
    """
    own = on_the_sheet(variant, entries, policy)
    found = [
        (_evidence(own.marks, on_the_sheet(other, entries, policy).marks, policy), other)
        for other in index.likeliest(own.marks)
    ]
    keys, other = max(found, key=lambda pair: len(pair[0]), default=((), None))
    if not keys or other is None:
        return own.allowing_miscopies()
    return replace(
        mark(variant, entries, policy, follow_through=False), other_variant=other.number, fitting_other=keys
    )


def _evidence(own: Marks, other: Marks, policy: Policy) -> tuple[str, ...]:
    """The answers that fit only the other variant, if they outweigh the rest; else nothing."""
    there = {item.key: item for item in other.items}
    answered = [(item, there[item.key]) for item in own.items if item.answer.present and item.key in there]
    theirs = [b for a, b in answered if _fits(b) and not _fits(a)]
    mine = [a for a, b in answered if _fits(a) and not _fits(b)]
    neither = [a for a, b in answered if not _fits(a) and not _fits(b) and b.status is not Status.CARRIED]
    # What follows from one slip is no further evidence, wherever it happens to land.
    fresh = [item for item in theirs if own[item.key].status is not Status.CARRIED]
    if sum(len(item.cells) or 1 for item in fresh) >= _CONVINCING_CELLS:
        convincing = len(fresh) > len(mine) and len(theirs) > max(2 * len(mine), len(neither))
    else:
        # Two variants may differ in one answer only. It counts if all else agrees and it is no known slip.
        unexplained = [item for item in fresh if not own[item.key].mistake]
        stray_cells = sum(
            (own[item.key].cells or [own[item.key].status]).count(Status.WRONG) for item in unexplained
        )
        whole = not mine and not neither and all(item.answer.present for item in other.items)
        convincing = whole and (stray_cells > 1 or any(_is_exact(item, policy) for item in unexplained))
    return tuple(item.key for item in theirs) if convincing else ()


def _fits(item: Item) -> bool:
    written = set(item.cells) - {Status.MISSING, Status.UNREADABLE}
    return written == {Status.CORRECT} or item.status is Status.CORRECT


def _is_exact(item: Item, policy: Policy) -> bool:
    kind = policy.number_kind(item.step)
    if kind is None or item.step.verifier or item.answer.value is None or item.expected is None:
        return False
    pairs = list(zip(np.ravel(item.answer.value), np.ravel(item.expected), strict=False))
    if isinstance(kind, Count):
        return len(pairs) >= _CONVINCING_CELLS
    return all(reproduces(kind, answer, key) for answer, key in pairs)


def _key_features(variant: Variant) -> Iterator[tuple[_Feature, float]]:
    """Another reading of the givens moves nearly every answer, so each reading has a key of its own."""
    graph, solution = variant.graph, variant.solution.detached()
    for routes in mixes(graph, graph.binding_routes):
        evaluation = solution.varied(routes=routes)
        for key, step in graph.steps.items():
            with suppress(UnsolvableError):
                yield from _features(step, evaluation[key])


def _features(step: Step, value: Any) -> Iterator[tuple[_Feature, float]]:
    kind = step.number
    if kind is None or value is None or step.verifier:
        return
    cells = np.ravel(value).tolist()
    for row in range(len(cells) - 1, -1, -max(1, len(cells) // _CELLS_A_COLUMN)):
        number = cells[row]
        if number == number and number != 0 and not (isinstance(kind, Probability) and number == 1):
            # A probability near 1 is told apart by its distance from 1.
            yield (step.key, row), number - 1 if isinstance(kind, Probability) and number > 0.5 else number
