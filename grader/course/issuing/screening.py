"""Keeping out variants that would give marks for nothing."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import cached_property

from grader.assignments.catalogue import MAX_SCORE
from grader.intake.cells import entries_of
from grader.marking.common_answers import CommonAnswers
from grader.marking.effortless import effortless_points
from grader.marking.marker import mark
from grader.marking.policy import Policy
from grader.steps.kinds import Scheme
from grader.steps.variant import Variant

# With the easy steps that every variant has, this much for nothing brings a paper to half marks.
MOST_EFFORTLESS = MAX_SCORE / 4
MOST_SHARED = MAX_SCORE / 2
_WORTH_MARKING = MAX_SCORE / 3
_FAR_LESS_WORK = MAX_SCORE / 6


class Flaw(Enum):
    EASY = auto()
    ALIKE = auto()
    ALIKE_IN_KIN = auto()


class Screening:
    """Judges variants against those that are out, and against the `standard` ones for the work they need."""

    def __init__(self, policy: Policy, standard: Sequence[Variant], issued: Iterable[Variant]) -> None:
        self._standard = standard
        self._policy = policy
        self._answers = CommonAnswers(policy)
        self._fingerprints: set[str] = set()
        self._printed: list[Variant] = []
        for variant in issued:
            self.add(variant)

    def add(self, variant: Variant) -> None:
        if variant.fingerprint not in self._fingerprints:
            self._fingerprints.add(variant.fingerprint)
            self._answers.add(variant)
            if not variant.generated:
                self._printed.append(variant)

    def flaw(self, variant: Variant) -> Flaw | None:
        """The very same data are no flaw here: whoever hands them out twice is warned of that."""
        effortless = effortless_points(variant, self._policy)
        if effortless > MOST_EFFORTLESS and effortless > self._least_effortless + _FAR_LESS_WORK:
            return Flaw.EASY
        if variant.fingerprint not in self._fingerprints and self._is_alike(variant):
            return Flaw.ALIKE
        return None

    def _is_alike(self, variant: Variant) -> bool:
        sharing = self._answers.sharing(variant, _WORTH_MARKING)
        if any(points > MOST_SHARED + 1e-6 for _, points in sharing):
            return True
        if variant.generated:
            return False
        # Printed variants repeat data, so one's key may be right for another by an accepted method too.
        near = {other.fingerprint for other, _ in sharing}
        return any(
            self._pays(variant, other) or self._pays(other, variant)
            for other in self._printed
            if other.fingerprint in near or _may_share_a_design(variant, other)
        )

    def _pays(self, own: Variant, other: Variant) -> bool:
        marks = mark(own, entries_of(other.answers), self._policy, follow_through=False)
        return marks.score > MOST_SHARED + 1e-6

    @cached_property
    def _least_effortless(self) -> float:
        """In an assignment whose every variant has such points, they are part of the task."""
        return min((effortless_points(variant, self._policy) for variant in self._standard), default=0.0)


def _may_share_a_design(first: Variant, second: Variant) -> bool:
    """Where only the scheme differs, one design may do for both, and so will all that is worked from it."""
    has_design = any(step.verifier and isinstance(step.kind, Scheme) for step in first.graph.steps.values())
    return has_design and sum(value != second.stored[key] for key, value in first.stored.items()) == 1
