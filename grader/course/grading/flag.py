"""Evidence for the instructor. It is stored as facts, and worded from the course's texts when it is shown."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from grader.course.stamps import digest
from grader.intake.cells import Notice
from grader.marking.marks import Fault
from grader.messages import Message, Remedy
from grader.texts.feedback import explain_fault, explain_notice
from grader.texts.number_format import format_number
from grader.texts.wording import Wording

_VALUES_QUOTED = 4
_REMEDIES = {"which_attempt": Remedy.CHOOSE_ATTEMPT}


class Flag(NamedTuple):
    """`name` is a code of `[flags]` in `instructor.toml`. The fact `case` picks one of several sentences."""

    name: str
    facts: Mapping[str, Any]

    @property
    def subject(self) -> str:
        """What names it among the things that the instructor has dealt with.

        New evidence is a new subject.
        """
        # The points lost for lateness move with every changed mark.
        evidence = sorted(fact for fact in self.facts.items() if fact[0] != "points")
        return f"{self.name}/{digest(evidence)}"

    @property
    def remedy(self) -> Remedy | None:
        return _REMEDIES.get(self.name)

    def evidence(self, wording: Wording) -> str:
        """`wording` may be that of any variant of the assignment."""
        facts = self.facts
        if "fault" in facts:
            return f"{facts['key']}: {explain_fault(wording, Fault(**facts['fault']))}"
        if "notice" in facts:
            return str(explain_notice(wording, Notice(facts["notice"], facts["facts"])))
        shown = {name: _shown(fact, wording.language) for name, fact in facts.items()}
        return str(wording.phrases(f"instructor.evidence.{facts.get('case', self.name)}", **shown))

    def message(self, wording: Wording, student: str, name: str) -> Message:
        facts = {
            "text": self.evidence(wording),
            "assignment": wording.variant.assignment.id,
            "student": student,
        }
        return Message("{text}", place=name, remedy=self.remedy, **facts)


def _shown(fact: Any, language: str) -> str:
    if isinstance(fact, float):
        return format_number(fact, language, 6)
    if isinstance(fact, dict):
        quoted = list(fact.items())[:_VALUES_QUOTED]
        return "; ".join(f"{name} = {_shown(value, language)}" for name, value in quoted)
    return ", ".join(map(str, fact)) if isinstance(fact, list) else str(fact)
