"""Who gets which variant."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from grader.course.course import Course
from grader.course.record.work import Work
from grader.intake.people.roster import Student
from grader.messages import Message, Remedy
from grader.steps.draw import Draw
from grader.steps.variant import Variant

# After so many repeats in a row the generator has nothing new, and sharing is all that is left.
_MOST_REPEATS = 200


class Allotment:
    """Hands out the variants that nobody holds yet."""

    def __init__(self, course: Course, id: str) -> None:
        self._course, self._registry, self._id = course, course.registry, id
        rules, issued = course.terms(id).rules, course.issued_variants(id)
        self._mode = rules.variants
        self._holders = Counter(variant.fingerprint for variant in issued)
        self._numbers = {variant.number for variant in issued}
        self._rows = self._registry.table(id).rows
        standard = self._registry.standard(id)
        if rules.shuffle:
            standard = Draw(f"{course.settings.seed}/shuffle/{self._family(id)}").shuffled(standard)
        self._standard = [variant for variant in standard if not self._rows[variant.number].answers_in_print]
        self._fresh = self._unheld()

    def serve(self, students: Sequence[Student]) -> Iterator[tuple[Student, Variant]]:
        """Those whose number is settled go first, so that it is not given to someone else."""
        continued = self._continued_numbers()
        for student in sorted(students, key=lambda one: (one.variant is None, one.id not in continued)):
            number = student.variant
            if number is None and continued.get(student.id) not in self._numbers:
                number = continued.get(student.id)
            yield student, self.take(number)

    def take(self, number: int | None = None) -> Variant:
        """That variant, or else the next one."""
        variant = self._registry.variant(self._id, number) if number else next(self._fresh)
        variant.require_solvable()
        self._holders[variant.fingerprint] += 1
        self._numbers.add(variant.number)
        return variant

    def _family(self, id: str) -> str:
        return self._registry.assignment(id).continues or id

    def _continued_numbers(self) -> Mapping[str, int]:
        """Each student's number in the assignments that this one continues or is continued by."""
        kin = [
            id
            for id in self._course.issued_ids()
            if id != self._id and self._family(id) == self._family(self._id)
        ]
        numbers = {work.student.id: work.number for id in reversed(kin) for work in self._course.works(id)}
        allowed = {variant.number for variant in self._standard} if self._mode != "generated" else set()
        return {
            student: number
            for student, number in numbers.items()
            if number in allowed or (number not in self._rows and self._mode != "standard")
        }

    def _unheld(self) -> Iterator[Variant]:
        if self._mode != "generated":
            yield from (variant for variant in self._standard if not self._holders[variant.fingerprint])
        while self._mode == "standard" and self._standard:
            yield min(self._standard, key=lambda v: (self._holders[v.fingerprint], v.number in self._numbers))
        repeats = 0
        for number in count(len(self._rows) + 1):
            if number not in self._numbers:
                variant = self._registry.variant(self._id, number)
                repeats = repeats + 1 if self._holders[variant.fingerprint] else 0
                if not 0 < repeats < _MOST_REPEATS:
                    yield variant


def warnings_about(course: Course, works: Sequence[Work]) -> Iterator[Message]:
    holders: dict[str, list[Work]] = {}
    for work in works:
        holders.setdefault(work.variant.fingerprint, []).append(work)
        facts = {"name": work.student.name, "number": work.number, "assignment": work.assignment}
        if work.student.variant not in (None, work.number):
            yield Message(
                "{name} keeps variant {number}, issued before the roster asked for {wanted}.",
                remedy=Remedy.REISSUE,
            ).with_facts(**facts, wanted=work.student.variant, student=work.student.id)
        row = course.registry.table(work.assignment).rows.get(work.number)
        if row and row.answers_in_print:
            yield Message("{name} has variant {number}, whose answers are printed in the manual.").with_facts(
                **facts
            )
    for group in (group for group in holders.values() if len(group) > 1):
        names = [Message("{name} (variant {number})", name=w.student.name, number=w.number) for w in group]
        yield Message("The same data went to {names}; equal answers from them prove nothing.", names=names)
