"""One student's result in brief: all that the gradebook and the class overview need."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

from grader.marking.shared_values import WrongValue, shared_wrong_values
from grader.messages import LANGUAGES
from grader.texts.phrases import Phrases

_VALUES_QUOTED = 4


class StepResult(NamedTuple):
    key: str
    status: str
    points: float
    max_points: float
    mistake: str | None
    overridden: bool


class Flag(NamedTuple):
    """Evidence for the instructor, in each language. It is never a penalty."""

    name: str
    evidence: Mapping[str, str]


@dataclass(frozen=True)
class Result:
    """`attempt` is the one that counts; `pending` means that some checklist items are not marked yet."""

    score: float
    max_score: float
    attempt: int
    pending: bool
    steps: Sequence[StepResult]
    flags: Sequence[Flag]
    wrong_values: Sequence[WrongValue]

    @property
    def flag_names(self) -> list[str]:
        return list(dict.fromkeys(flag.name for flag in self.flags))

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Result":
        fields = json.loads(text)
        for name, row in (("steps", StepResult), ("flags", Flag), ("wrong_values", WrongValue)):
            fields[name] = [row(*values) for values in fields[name]]
        return cls(**fields)


def flag(name: str, facts: Mapping[str, object]) -> Flag:
    return Flag(
        name,
        {language: str(Phrases(language)(f"instructor.evidence.{name}", **facts)) for language in LANGUAGES},
    )


def with_shared_values_flagged(results: Mapping[str, Result], names: Mapping[str, str]) -> dict[str, Result]:
    flagged = dict(results)
    for student, sharings in shared_wrong_values({id: r.wrong_values for id, r in results.items()}).items():
        flags = [
            flag(
                "shared_values",
                {
                    "student": names[sharing.other],
                    "count": len(sharing.values),
                    "values": "; ".join(
                        f"{cell} = {value:g}" for cell, value in sharing.values[:_VALUES_QUOTED]
                    ),
                },
            )
            for sharing in sharings
        ]
        flagged[student] = replace(results[student], flags=[*results[student].flags, *flags])
    return flagged
