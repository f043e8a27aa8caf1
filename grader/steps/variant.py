"""One student's data, validated, with the answer key that follows from it."""

import difflib
import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from grader.errors import BadValueError, GraderError
from grader.messages import Message
from grader.steps.definition import Assignment, Part, Rule
from grader.steps.evaluation import Evaluation, UnsolvableError
from grader.steps.graph import Call, graph_for


class Variant:
    """`stored` holds the givens as plain JSON values; `source` says where they came from, for errors."""

    def __init__(
        self,
        assignment: Assignment,
        number: int,
        stored: Mapping[str, Any],
        stand_ins: Iterable[str] = (),
        generated: bool = False,
        source: str | Message = "",
    ) -> None:
        self.assignment = assignment
        self.number = number
        self.stand_ins = tuple(stand_ins)
        self.generated = generated
        self._place = Message(
            "{source}, variant {number}", source=source or assignment.id, number=str(number)
        )
        self.given = self._load(stored)
        self.graph = graph_for(assignment, self.given)
        self._check_rows()
        self.solution = Evaluation(self.graph, self.given)
        if broken := self._broken(self.graph.requirements):
            raise GraderError(broken[0].message.at(self._place))

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process gets the data and builds its own graph."""
        return Variant, (self.assignment, self.number, self.stored, self.stand_ins, self.generated)

    @cached_property
    def stored(self) -> dict[str, Any]:
        return {key: kind.dump(self.given[key]) for key, kind in self.assignment.givens.items()}

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal data. Its first letter keeps a spreadsheet from taking it for a number."""
        canonical = json.dumps([self.assignment.id, self.stored], sort_keys=True)
        return "v" + hashlib.sha256(canonical.encode("utf-8")).hexdigest()[:10]

    @cached_property
    def key(self) -> dict[str, Any]:
        try:
            return {key: self.solution[key] for key in self.graph.steps}
        except UnsolvableError as error:
            if isinstance(error.__cause__, GraderError):
                raise GraderError(
                    "The data give no answer for {key}. {cause}",
                    place=self._place,
                    key=error.key,
                    cause=error.__cause__.message,
                ) from error
            raise GraderError(
                "The data give no answer for {key}. Check them.", place=self._place, key=error.key
            ) from error

    @property
    def answers(self) -> dict[str, Any]:
        """The key as plain JSON values."""
        return {key: self.graph.steps[key].kind.dump(value) for key, value in self.key.items()}

    def require_solvable(self) -> None:
        """Raise the error that asking for the key would."""
        _ = self.key

    def unmet_preferences(self) -> list[tuple[Part, Message]]:
        """What makes this variant a poor task, though it can be solved and marked."""
        return [(rule.part, rule.message) for rule in self._broken(self.graph.preferences)]

    def _broken(self, rules: list[tuple[Rule, Call]]) -> list[Rule]:
        def holds(call: Call) -> bool:
            try:
                return bool(self.solution.run(call))
            except UnsolvableError:
                return False

        return [rule for rule, call in rules if not holds(call)]

    def _check_rows(self) -> None:
        first_in: dict[str, str] = {}
        for key, value in self.given.items():
            if rows := self.graph.nodes[key].rows:
                first = first_in.setdefault(rows, key)
                if len(value) != len(self.given[first]):
                    raise GraderError(
                        "The lists differ in length: {key} has {count} but {other} has {other_count}. "
                        "Give one of each for every row.",
                        place=self._place,
                        key=key,
                        count=len(value),
                        other=first,
                        other_count=len(self.given[first]),
                    )

    def _load(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        kinds = self.assignment.givens
        if unknown := [key for key in stored if key not in kinds]:
            raise GraderError(_not_a_given(unknown[0], list(kinds)).at(self._place))
        given = {}
        for key, kind in kinds.items():
            if key not in stored:
                raise GraderError(
                    "{key} is missing. Add it to the variant or to [common].", place=self._place, key=key
                )
            try:
                given[key] = kind.load(stored[key])
            except BadValueError as error:
                raise GraderError(
                    error.message.at([self._place, key, *(error.message.place or [])])
                ) from None
        return given


def _not_a_given(key: str, givens: list[str]) -> Message:
    if close := difflib.get_close_matches(key, givens, n=1):
        return Message("“{key}” is not a given. Did you mean {given}?", key=key, given=close[0])
    return Message("“{key}” is not a given. The givens are: {givens}.", key=key, givens=givens)
