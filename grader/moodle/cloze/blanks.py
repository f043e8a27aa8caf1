"""A variant's answers as Cloze gaps, with a note of all that a gap cannot do."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from markupsafe import escape

from grader.marking.policy import Policy
from grader.marking.trail import Routes, mixes
from grader.messages import Message
from grader.moodle.cloze.gaps import FINEST, NO_VALUE, Gap, Option, number_gap, protected, too_fine
from grader.steps.evaluation import UnsolvableError
from grader.steps.graph import Step
from grader.steps.hand import HANDS
from grader.steps.kinds import Choice, Column, Number
from grader.texts.wording import Wording

# Each note is given its `names` once all the variants have been seen.
DESIGN = Message("Designs are left out, since Moodle cannot verify them: {names}.")
FROM_DESIGN = Message("Answers that follow from a student's own design are left out: {names}.")
SPECIAL_KIND = Message("Answers that are neither numbers nor choices are left out: {names}.")
NO_POINTS = Message("Answers with no points are left out: {names}.")
TOO_FINE = Message("Values within {finest} of 0 or 1 are too fine for Moodle, and are left out: {names}.")
LENGTH_SHOWN = Message("The table shows the number of rows, which the answer form keeps back: {names}.")
ROUTE_LOST = Message(
    "Another verdict or number of rows, though an accepted route gives it, is not accepted: {names}."
)
ROUTE_UNBOUND = Message(
    "A reading of the data that must be kept throughout is accepted answer by answer: {names}."
)

# Moodle keeps a question's mark in five digits.
_LARGEST_FACTOR = 1000


class Blanks:
    """`gaps` has a gap, or None, for each cell of each step asked. `notes` pair a note with a name."""

    def __init__(self, wording: Wording, policy: Policy) -> None:
        variant = wording.variant
        self._wording = wording
        self._policy = policy
        self._solution = variant.solution.detached()
        self._graph = variant.graph
        self._points = policy.points(variant.graph)
        self.notes: list[tuple[Message, str]] = []
        self.gaps: dict[str, list[Gap | None]] = {}
        for step in variant.graph.steps.values():
            if reason := self._reason_to_leave_out(step):
                self.notes.append((reason, step.label.name))
            elif any(gaps := self._gaps(step)):
                self.gaps[step.key] = gaps

    def weights(self) -> dict[str, int]:
        """Each cell's share of its step's points, times the least number that makes them all whole."""
        shares = {key: self._points[key] / len(gaps) for key, gaps in self.gaps.items()}
        whole = (
            factor
            for factor in range(1, _LARGEST_FACTOR)
            if all(math.isclose(share * factor, round(share * factor)) for share in shares.values())
        )
        factor = next(whole, _LARGEST_FACTOR)
        return {key: max(1, round(share * factor)) for key, share in shares.items()}

    def _reason_to_leave_out(self, step: Step) -> Message | None:
        steps, kind = self._wording.variant.graph.steps, step.kind
        if step.verifier:
            return DESIGN
        if any(steps[key].verifier for key in step.ancestors & steps.keys()):
            return FROM_DESIGN
        if not isinstance(kind.cell if isinstance(kind, Column) else kind, Number | Choice):
            return SPECIAL_KIND
        # The mark for "no such value" must not be a value itself.
        if isinstance(kind, Number) and kind.optional and kind.holds(NO_VALUE):
            return SPECIAL_KIND
        return None if self._points[step.key] else NO_POINTS

    def _gaps(self, step: Step) -> list[Gap | None]:
        kind = self._policy.number_kind(step)
        rights, mistakes = list(self._right_values(step)), list(self._mistakes(step))
        if kind is None:
            return [
                self._choice_gap(step, [cells[0] for cells in rights], {c[0]: text for c, text in mistakes})
            ]
        if isinstance(step.kind, Column) and step.kind.room:
            self.notes.append((LENGTH_SHOWN, step.label.name))
        coarse = escape(self._wording.phrases("common.report.coarse"))
        on_paper = list(self._on_paper(step))
        gaps: list[Gap | None] = []
        for row, key in enumerate(rights[0]):
            if too_fine(kind, key):
                self.notes.append((TOO_FINE.with_facts(finest=FINEST), step.label.name))
                gaps.append(None)
            else:
                wrongs = [(cells[row], text) for cells, text in mistakes if row < len(cells)]
                by_hand = [cells[row] for cells in on_paper if row < len(cells) and _is_telling(cells[row])]
                gaps.append(number_gap(kind, [cells[row] for cells in rights], wrongs, coarse, by_hand))
        return gaps

    def _choice_gap(self, step: Step, rights: list[str], mistakes: dict[str, str]) -> Gap:
        """The options keep their usual order, which says nothing of the right one."""
        options = [
            Option(
                protected(escape(self._wording.word(option))),
                100 if option in rights else 0,
                "" if option in rights else mistakes.get(option, ""),
            )
            for option in (step.kind.options if isinstance(step.kind, Choice) else ())
        ]
        return Gap("MULTICHOICE", options)

    def _right_values(self, step: Step) -> Iterator[list[Any]]:
        """The key's cells, then those of each mix of accepted routes that gives others."""
        seen = [_cells(self._wording.variant.key[step.key])]
        yield seen[0]
        for routes in mixes(
            self._graph, [route for route in self._graph.routes_into(step) if route.accepted]
        ):
            cells = self._along(step, routes)
            if cells is None or cells in seen:
                continue
            seen.append(cells)
            # With both verdicts accepted, a guess would always earn the points.
            other_verdict = isinstance(step.kind, Choice) and not set(routes) <= step.routes.keys()
            if other_verdict or len(cells) != len(seen[0]):
                self.notes.append((ROUTE_LOST, step.label.name))
                continue
            self.notes += [
                (ROUTE_UNBOUND, route.name) for route in routes if route in self._graph.binding_routes
            ]
            yield cells

    def _on_paper(self, step: Step) -> Iterator[list[Any]]:
        """The cells of one who rounds each intermediate result, as the task allows."""
        for call in step.hand_calls:
            for hand in HANDS:
                if not hand.cuts:
                    with suppress(UnsolvableError):
                        yield _cells(self._solution.by(call, step, hand))

    def _mistakes(self, step: Step) -> Iterator[tuple[list[Any], str]]:
        """A wrong choice may come of anything, so only a mistake in the choice itself is named."""
        mistakes = [route for route in self._graph.routes_into(step) if not route.accepted]
        for route in sorted(mistakes, key=lambda route: route not in step.routes):
            if (route in step.routes or not isinstance(step.kind, Choice)) and (
                cells := self._along(step, (route,))
            ):
                yield cells, escape(self._wording.named("mistakes", route.name))

    def _along(self, step: Step, routes: Routes) -> list[Any] | None:
        try:
            return _cells(self._solution.varied(routes=routes)[step.key])
        except UnsolvableError:
            return None


def _is_telling(value: float | None) -> bool:
    """Rounding may lead to a value that anybody would guess."""
    return value not in (None, 0, 0.5, 1)


def _cells(value: Any) -> list[Any]:
    return value.tolist() if isinstance(value, np.ndarray) else [value]
