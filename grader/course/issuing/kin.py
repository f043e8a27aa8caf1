"""The other works on the same data, in which a student will keep their number."""

from collections import defaultdict
from collections.abc import Set
from contextlib import suppress

from grader.assignments.catalogue import manual_by_id
from grader.course.course import Course
from grader.course.issuing.screening import Flaw, Screening
from grader.errors import GraderError

# Each number is drawn and solved in every one of the works, and a larger class exhausts them anyway.
_MOST_SCREENED = 100


class Kin:
    def __init__(self, course: Course, id: str) -> None:
        self._course = course
        self._screenings: dict[str, Screening] = {}
        self._screened: dict[str, set[int]] = defaultdict(set)
        manuals = manual_by_id()
        self.family = self._family(id)
        self.ids = [
            other
            for other, manual in manuals.items()
            if other != id and manual == manuals.get(id) and self._family(other) == self.family
        ]

    def has_alike(self, number: int, out: Set[int]) -> bool:
        """Whether in one of the works this number shares too much with one of those that are `out`."""
        if len(out) >= _MOST_SCREENED:
            return False
        return any(self._is_alike(id, number, out) for id in self.ids)

    def _is_alike(self, id: str, number: int, out: Set[int]) -> bool:
        # A fault in another work's table or settings is reported when that work is issued.
        with suppress(GraderError):
            if id not in self._screenings:
                self._screenings[id] = Screening(self._course.terms(id).policy, [], [])
            for other in out - self._screened[id]:
                self._screenings[id].add(self._course.registry.variant(id, other))
                self._screened[id].add(other)
            return self._screenings[id].flaw(self._course.registry.variant(id, number)) is Flaw.ALIKE
        return False

    def _family(self, id: str) -> str:
        return self._course.registry.assignment(id).continues or id
