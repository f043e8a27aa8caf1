"""One student's data, validated, with the answer key that follows from it."""

import difflib
import hashlib
import inspect
import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from grader.errors import GraderError
from grader.steps.definition import Assignment, Part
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
        source: str = "",
    ) -> None:
        self.assignment = assignment
        self.number = number
        self.stand_ins = tuple(stand_ins)
        self.generated = generated
        self._place = f"{source or assignment.id}, variant {number}"
        self.given = self._load(stored)
        self.graph = graph_for(assignment, self.given)
        self._check_rows()
        self.solution = Evaluation(self.graph, self.given)
        if broken := self._broken(self.graph.requirements):
            raise GraderError(f"{self._place}: {broken[0][1]}")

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
            raise GraderError(f"{self._place}: the data give no answer for {error}. Check them.") from error

    @property
    def answers(self) -> dict[str, Any]:
        """The key as plain JSON values."""
        return {key: self.graph.steps[key].kind.dump(value) for key, value in self.key.items()}

    def require_solvable(self) -> None:
        """Raise the error that asking for the key would."""
        _ = self.key

    def unmet_preferences(self) -> list[tuple[Part, str]]:
        """What makes this variant a poor task, though it can be solved and marked."""
        return self._broken(self.graph.preferences)

    def _broken(self, rules: list[tuple[Part, Call]]) -> list[tuple[Part, str]]:
        def holds(rule: Call) -> bool:
            try:
                return bool(self.solution.run(rule))
            except UnsolvableError:
                return False

        return [
            (part, " ".join((inspect.getdoc(rule.formula) or rule.formula.__name__).split()))
            for part, rule in rules
            if not holds(rule)
        ]

    def _check_rows(self) -> None:
        first_in: dict[str, str] = {}
        for key, value in self.given.items():
            if rows := self.graph.nodes[key].rows:
                first = first_in.setdefault(rows, key)
                if len(value) != len(self.given[first]):
                    raise GraderError(
                        f"{self._place}: {key} has {len(value)} values but {first} has "
                        f"{len(self.given[first])}. Give one of each for every row."
                    )

    def _load(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        kinds = self.assignment.givens
        for key in stored.keys() - kinds.keys():
            close = difflib.get_close_matches(key, list(kinds), n=1)
            hint = f"Did you mean {close[0]}?" if close else f"The givens are: {', '.join(kinds)}."
            raise GraderError(f"{self._place}: {key!r} is not a given. {hint}")
        given = {}
        for key, kind in kinds.items():
            if key not in stored:
                raise GraderError(f"{self._place}: {key} is missing. Add it to the variant or to [common].")
            try:
                given[key] = kind.load(stored[key])
            except (ValueError, OverflowError) as error:
                raise GraderError(f"{self._place}, {key}: {error}.") from None
        return given
