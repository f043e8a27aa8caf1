"""Keeping out variants that would give marks for nothing."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import cached_property

from grader.assignments.catalogue import MAX_SCORE
from grader.marking.common_answers import CommonAnswers
from grader.marking.effortless import effortless_points
from grader.marking.policy import Policy
from grader.steps.variant import Variant

# With the easy steps that every variant has, this much for nothing brings a paper to half marks.
MOST_EFFORTLESS = MAX_SCORE / 4
MOST_SHARED = MAX_SCORE / 2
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
        for variant in issued:
            self.add(variant)

    def add(self, variant: Variant) -> None:
        if variant.fingerprint not in self._fingerprints:
            self._fingerprints.add(variant.fingerprint)
            self._answers.add(variant)

    def flaw(self, variant: Variant) -> Flaw | None:
        """The very same data are no flaw here: whoever hands them out twice is warned of that."""
        effortless = effortless_points(variant, self._policy)
        if effortless > MOST_EFFORTLESS and effortless > self._least_effortless + _FAR_LESS_WORK:
            return Flaw.EASY
        if (
            variant.fingerprint not in self._fingerprints
            and self._answers.most_shared(variant) > MOST_SHARED + 1e-6
        ):
            return Flaw.ALIKE
        return None

    @cached_property
    def _least_effortless(self) -> float:
        """In an assignment whose every variant has such points, they are part of the task."""
        return min((effortless_points(variant, self._policy) for variant in self._standard), default=0.0)
