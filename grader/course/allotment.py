"""Who gets which variant."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from grader.assignments.registry import Registry
from grader.course.rows import Work
from grader.intake.people.roster import Student
from grader.steps.variant import Variant

# After so many repeats in a row the generator has nothing new, and sharing is all that is left.
_MOST_REPEATS = 200


class Allotment:
    """Hands out the variants that nobody holds yet. `mode` is the `variants` setting."""

    def __init__(self, registry: Registry, id: str, mode: str, issued: Sequence[Work]) -> None:
        self._registry, self._id, self._mode = registry, id, mode
        self._holders = Counter(work.fingerprint for work in issued)
        self._numbers = {work.number for work in issued}
        rows = registry.table(id).rows
        self._standard = [v for v in registry.standard(id) if not rows[v.number].answers_in_print]
        self._fresh = self._unheld(len(rows))

    def serve(self, students: Sequence[Student]) -> Iterator[tuple[Student, Variant]]:
        """Pinned numbers go first, so that they are not given to someone else."""
        for student in sorted(students, key=lambda student: student.variant is None):
            variant = (
                self._registry.variant(self._id, student.variant) if student.variant else next(self._fresh)
            )
            self._holders[variant.fingerprint] += 1
            self._numbers.add(variant.number)
            yield student, variant

    def _unheld(self, standard_count: int) -> Iterator[Variant]:
        if self._mode != "generated":
            yield from (variant for variant in self._standard if not self._holders[variant.fingerprint])
        while self._mode == "standard" and self._standard:
            yield min(self._standard, key=lambda v: (self._holders[v.fingerprint], v.number in self._numbers))
        repeats = 0
        for number in count(standard_count + 1):
            if number not in self._numbers:
                variant = self._registry.variant(self._id, number)
                repeats = repeats + 1 if self._holders[variant.fingerprint] else 0
                if not 0 < repeats < _MOST_REPEATS:
                    yield variant


def warnings_about(works: Sequence[Work], registry: Registry) -> Iterator[str]:
    holders: dict[str, list[Work]] = {}
    for work in works:
        holders.setdefault(work.fingerprint, []).append(work)
        pinned = work.student.variant
        if pinned and pinned != work.number:
            yield (
                f"{work.student.name} keeps variant {work.number}, issued before the roster asked for "
                f"{pinned}."
            )
        row = registry.table(work.assignment).rows.get(work.number)
        if row and row.answers_in_print:
            yield f"{work.student.name} has variant {work.number}, whose answers are printed in the manual."
    for group in holders.values():
        if len(group) > 1:
            names = ", ".join(f"{work.student.name} (variant {work.number})" for work in group)
            yield f"The same data went to {names}; equal answers from them prove nothing."
