"""One student's grade in brief: all that the gradebook and the class overview need."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from grader.course.grading.flag import Flag
from grader.marking.shared_values import WrongValue


class StepSummary(NamedTuple):
    key: str
    status: str
    points: float
    max_points: float
    mistake: str | None
    overridden: bool


@dataclass(frozen=True, kw_only=True)
class Summary:
    """`attempt` is the one that counts, if any.

    `pending` means that some checklist items are not marked yet.
    """

    score: float
    max_score: float
    attempt: int | None = None
    pending: bool = False
    steps: Sequence[StepSummary] = ()
    flags: Sequence[Flag] = ()
    wrong_values: Sequence[WrongValue] = ()

    @property
    def flag_names(self) -> list[str]:
        return list(dict.fromkeys(flag.name for flag in self.flags))

    def to_json(self) -> str:
        return json.dumps({field.name: getattr(self, field.name) for field in fields(self)})

    @classmethod
    def from_json(cls, text: str) -> "Summary":
        stored = json.loads(text)
        for name, row in (("steps", StepSummary), ("flags", Flag), ("wrong_values", WrongValue)):
            stored[name] = list(map(row._make, stored[name]))
        return cls(**stored)
