"""Variants by number: the standard ones from the tables, the rest generated from a seed."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from grader.assignments.catalogue import assignment_ids, load_assignment, resolve_id
from grader.assignments.tables import Table, read_table
from grader.errors import GraderError
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.variant import Variant

PUBLIC_SEED = "grader"
_MAX_DRAWS = 2000


class Registry:
    """The shipped tables or, given a `course` folder, that course's own where it has them."""

    def __init__(self, course: Path | None = None, seed: str = PUBLIC_SEED) -> None:
        self._course = course
        self._seed = seed
        self._tables: dict[str, Table] = {}
        self._standard: dict[tuple[str, int], Variant] = {}

    @cached_property
    def ids(self) -> list[str]:
        return assignment_ids(self._course)

    def resolve(self, text: str) -> str:
        return resolve_id(text, self.ids)

    def assignment(self, id: str) -> Assignment:
        return load_assignment(self.resolve(id))

    def table(self, id: str) -> Table:
        id = self.resolve(id)
        if id not in self._tables:
            self._tables[id] = read_table(id, self._course)
        return self._tables[id]

    def standard(self, id: str) -> list[Variant]:
        return [self.variant(id, number) for number in self.table(id).rows]

    def variant(self, id: str, number: int) -> Variant:
        assignment, table = self.assignment(id), self.table(id)
        if number < 1:
            raise GraderError(
                "{id} has no variant {number}: variants are numbered from 1.", id=assignment.id, number=number
            )
        if number not in table.rows:
            return self._generate(assignment, table, number)
        if (assignment.id, number) not in self._standard:
            row = table.rows[number]
            variant = Variant(assignment, number, row.given, row.stand_ins, source=str(table.path))
            self._standard[assignment.id, number] = variant
        return self._standard[assignment.id, number]

    def _generate(self, assignment: Assignment, table: Table, number: int) -> Variant:
        """Draw until every preference is met. A problem that fails one is drawn again by itself."""
        draw = Draw(f"{self._seed}/{assignment.continues or assignment.id}", number)
        drawn: dict[str, Any] = {}
        pending = assignment.generators
        for _ in range(_MAX_DRAWS):
            for part, draw_givens in pending:
                fresh: Mapping[str, Any] = draw_givens(draw)
                drawn.update({part.key(name): value for name, value in fresh.items()})
            stand_ins = [name for name in table.common.stand_ins if name not in drawn]
            stored = {**table.common.given, **drawn}
            variant = Variant(assignment, number, stored, stand_ins, generated=True, source=str(table.path))
            faulty = {part for part, _ in variant.unmet_preferences()}
            if not faulty:
                return variant
            pending = [item for item in assignment.generators if item[0] in faulty] or assignment.generators
        raise GraderError(
            "No variant {number} can be generated. Check the [common] section.",
            number=number,
            place=table.path,
        )
