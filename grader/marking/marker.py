"""Marks one paper, step by step, as a teacher reads it."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grader.assignments.definition import Verdict
from grader.assignments.evaluation import UnsolvableError
from grader.assignments.graph import Step
from grader.assignments.kinds import Column
from grader.assignments.variant import Variant
from grader.intake.cells import Entries
from grader.marking.comparison import Comparison
from grader.marking.policy import DEFAULT_POLICY, Policy
from grader.marking.reading import read_answers
from grader.marking.results import Answer, Item, Marks, Status
from grader.marking.slips import general_slip
from grader.marking.tolerance import Closeness
from grader.marking.trail import Routes, Trail

MIXED_DATA = "mixed_data"
INCOMPLETE_DESIGN = Verdict(0, "incomplete_design")
FROM_IMPLAUSIBLE = Verdict(0, "from_implausible")
VOID_DESIGN = Verdict(0, "void_design")

# One wrong number written for so many different answers is a filler, not an attempt.
_FILLER_STEPS = 3
_RANK = {Status.WRONG: 0, Status.COARSE: 1, Status.CARRIED: 2, Status.CORRECT: 3}
_FULL = (Status.CORRECT, Status.CARRIED)


def mark(
    variant: Variant, entries: Entries, policy: Policy = DEFAULT_POLICY, follow_through: bool = True
) -> Marks:
    answers, notices = read_answers(variant, entries)
    marker = _Marker(variant, answers, policy, follow_through)
    return Marks(variant, tuple(marker.item(step) for step in variant.graph.steps.values()), tuple(notices))


@dataclass(frozen=True)
class _Fit:
    """How an answer fits one mix of routes: a status a cell, and the value that it fits best."""

    routes: Routes
    cells: list[Status]
    value: Any

    @property
    def merit(self) -> tuple[float, float]:
        earned = sum(1 if cell in _FULL else 0.5 if cell is Status.COARSE else 0 for cell in self.cells)
        return earned / len(self.cells), self.cells.count(Status.CORRECT) / len(self.cells)


class _Marker:
    def __init__(
        self, variant: Variant, answers: dict[str, Answer], policy: Policy, follow_through: bool
    ) -> None:
        self._variant = variant
        self._answers = answers
        self._policy = policy
        self._points = policy.points(variant.graph)
        self._comparisons = {
            key: Comparison(step, policy.number_kind(step), answers[key].value)
            for key, step in variant.graph.steps.items()
            if answers[key].present
        }
        self._fillers = self._filler_keys()
        self._trail = Trail(variant, follow_through)
        self._habits: set[tuple[str, int]] = set()

    def item(self, step: Step) -> Item:
        answer = self._answers[step.key]
        status = Status.UNREADABLE if answer.faults else Status.MISSING
        blank = Item(step, answer, status, 0.0, self._points[step.key], self._trail.expected(step))
        if not answer.present:
            self._trail.skip(step)
            return self._scored(blank, []) if isinstance(step.kind, Column) else blank
        if self._trail.rests_on_void(step):
            return replace(blank, status=Status.WRONG, verdict=VOID_DESIGN)
        return self._verified(blank) if step.verifier else self._compared(blank)

    def _filler_keys(self) -> set[str]:
        constants = {
            key: comparison.cells[comparison.filled[0]]
            for key, comparison in self._comparisons.items()
            if comparison.number
            and len({comparison.cells[row] for row in comparison.filled}) == 1
            and Closeness.WRONG in comparison.closeness(self._variant.key[key])
        }
        # Right answers can repeat a value too, and so can the answers that follow from a wrong one.
        keys_for: Counter[Any] = Counter()
        for value in set(constants.values()) - {None}:
            rights = {repr(self._variant.key[key]) for key in constants if constants[key] == value}
            keys_for[value] = len(rights)
        return {key for key, value in constants.items() if keys_for[value] >= _FILLER_STEPS}

    def _compared(self, item: Item) -> Item:
        step, comparison = item.step, self._comparisons[item.key]
        fits = self._best_fits(step, comparison)
        fit = fits[0] if fits else _Fit((), [Status.WRONG] * len(comparison.cells), item.expected)
        if item.key in self._fillers and set(fit.cells) != {Status.CORRECT}:
            self._trail.skip(step)
            return self._scored(item, [Status.WRONG] * len(fit.cells))
        lost = [row for row in comparison.filled if fit.cells[row] is Status.WRONG]
        if any(comparison.is_explained_by(value, lost) for value in self._trail.from_refused(step)):
            self._trail.refuse(step, item.answer.value)
            return self._scored(replace(item, verdict=FROM_IMPLAUSIBLE), fit.cells)
        cells, mistake, meant = (
            self._diagnose(step, comparison, fit, lost) if lost else (fit.cells, None, None)
        )
        # A stray cell or two says nothing about the route.
        if mistake is None and fit.merit[0] > 0.5:
            routes = self._trail.take(step, [fit.routes for fit in fits])
            item = replace(
                item, routes=tuple(route.name for route in routes), expected=self._trail.expected(step)
            )
        self._carry(item, comparison, fit, mistake is not None, meant)
        return self._scored(replace(item, mistake=mistake), cells)

    def _best_fits(self, step: Step, comparison: Comparison) -> list[_Fit]:
        """The mixes of accepted routes that earn the most, the best and plainest first."""
        fits = []
        for routes in self._trail.route_sets(step):
            if fit := self._fit(step, comparison, routes):
                fits.append(fit)
                if fit.merit[0] == 1 and not self._trail.has_open_choice(step):
                    break
        fits.sort(key=lambda fit: fit.merit, reverse=True)
        return [fit for fit in fits if fit.merit[0] == fits[0].merit[0]]

    def _fit(self, step: Step, comparison: Comparison, routes: Routes) -> _Fit | None:
        best: _Fit | None = None
        for value, carried in self._trail.values(step, routes):
            right = Status.CARRIED if carried else Status.CORRECT
            statuses = {
                Closeness.RIGHT: right,
                Closeness.COARSE: Status.COARSE,
                Closeness.WRONG: Status.WRONG,
            }
            fit = _Fit(routes, [statuses[close] for close in comparison.closeness(value)], value)
            for row in comparison.continues_total(value):
                fit.cells[row] = max(fit.cells[row], Status.CARRIED, key=_RANK.__getitem__)
            better = fit if best is None or fit.merit > best.merit else best
            if best and len(best.cells) == len(fit.cells):
                pairs = zip(best.cells, fit.cells, strict=True)
                better = replace(better, cells=[max(pair, key=_RANK.__getitem__) for pair in pairs])
            best = better
            if best.merit == (1, 1):
                break
        return best

    def _diagnose(
        self, step: Step, comparison: Comparison, fit: _Fit, lost: list[int]
    ) -> tuple[list[Status], str | None, Any]:
        """The cells' statuses, the mistake's name, and the unrounded value that the student meant."""
        # Rows that only continue a wrong total are part of the evidence.
        shown = sorted({*lost, *(row for row in comparison.filled if fit.cells[row] is Status.CARRIED)})
        for mistake in self._trail.mistakes(step):
            for routes in self._trail.route_sets(step):
                for value, _ in self._trail.values(step, (mistake, *routes)):
                    if comparison.is_explained_by(value, shown):
                        self._trail.charge(mistake)
                        return fit.cells, mistake.name, value
        for routes in self._trail.route_sets(step, consistent=False):
            for value, _ in self._trail.values(step, routes):
                if comparison.is_explained_by(value, lost):
                    return fit.cells, MIXED_DATA, value
        for routes in self._trail.route_sets(step):
            for value, _ in self._trail.values(step, routes):
                if slip := general_slip(comparison, value, lost):
                    cells = fit.cells
                    if slip.habit in self._habits:
                        cells = [Status.CARRIED if row in lost else cell for row, cell in enumerate(cells)]
                    elif slip.habit:
                        self._habits.add(slip.habit)
                    return cells, slip.name, None
        return fit.cells, None, None

    def _carry(self, item: Item, comparison: Comparison, fit: _Fit, named: bool, meant: Any) -> None:
        """Hand the answer on, as far as it is right, a named mistake or a plausible attempt."""
        step, number, reference = item.step, comparison.number, comparison.cells_of(fit.value)
        right = {row for row in comparison.filled if fit.cells[row] in _FULL}
        usable = set(right)
        if len(right) < len(comparison.filled):
            usable |= {row for row in comparison.filled if named or fit.cells[row] is Status.COARSE}
            usable |= comparison.plausible_rows(fit.value) | comparison.plausible_rows(item.expected)
            usable = right | {
                row
                for row in usable
                if number is None or comparison.cells[row] is None or number.holds(comparison.cells[row])
            }
        if not usable:
            self._trail.refuse(step, item.answer.value)
            return
        own_length = comparison.column is not None and comparison.column.room is not None
        if own_length and len(usable | set(range(len(reference)))) >= len(comparison.cells) == len(
            comparison.filled
        ):
            reference = (reference + comparison.cells[len(reference) :])[: len(comparison.cells)]
        written = [comparison.cells[row] if row in usable else cell for row, cell in enumerate(reference)]
        exact = comparison.closeness(fit.value)
        unrounded = [
            reference[row] if exact[row] is not Closeness.WRONG else cell for row, cell in enumerate(written)
        ]
        self._trail.carry(
            step,
            self._settled(step, written, fit.value),
            meant
            if meant is not None and len(usable) == len(comparison.filled)
            else self._settled(step, unrounded, fit.value),
            slipped=any(fit.cells[row] is not Status.CORRECT for row in usable),
        )

    @staticmethod
    def _settled(step: Step, cells: list[Any], reference: Any) -> Any:
        """The cells as a value; the `reference` itself if they equal it, so that its results are reused."""
        value = cells if isinstance(step.kind, Column) else cells[0]
        if np.array_equal(value, reference) if isinstance(step.kind, Column) else value == reference:
            return reference
        return None if value is None else step.kind.settle(value)

    def _verified(self, item: Item) -> Item:
        step, design = item.step, item.answer.value
        if isinstance(step.kind, Column) and np.isnan(design).any():
            self._trail.skip(step)
            status = Status.UNREADABLE if item.answer.faults else Status.WRONG
            return replace(item, status=status, verdict=INCOMPLETE_DESIGN)
        verdict, carried = self._best_verdict(step, design)
        if item.key in self._fillers:
            verdict = verdict if verdict.credit == 0 else INCOMPLETE_DESIGN
            verdict = replace(verdict, carries=False)
        mistake = verdict.mistake or (self._mistaken_design(step) if verdict.credit < 1 else None)
        if verdict.carries:
            self._trail.adopt_design(step, design, flawed=verdict.credit < 1)
        else:
            self._trail.void(step)
        full = Status.CARRIED if carried else Status.CORRECT
        status = full if verdict.credit == 1 else Status.PARTIAL if verdict.credit else Status.WRONG
        credit = verdict.credit * (self._policy.carried_credit if carried else 1)
        return replace(item, status=status, points=item.max_points * credit, verdict=verdict, mistake=mistake)

    def _best_verdict(self, step: Step, design: Any) -> tuple[Verdict, bool]:
        best: tuple[Verdict, bool] | None = None
        for routes in self._trail.route_sets(step):
            for reading in self._trail.readings(step, routes):
                try:
                    verdict: Verdict = reading.evaluation.run(step.verifier, design)  # type: ignore[arg-type]
                except UnsolvableError:
                    continue
                if best is None or (verdict.credit, not reading.carried) > (best[0].credit, not best[1]):
                    best = verdict, reading.carried
                if verdict.credit == 1 and not reading.carried:
                    return best
        return best or (replace(INCOMPLETE_DESIGN, carries=False), False)

    def _mistaken_design(self, step: Step) -> str | None:
        comparison = self._comparisons[step.key]
        for mistake in self._trail.mistakes(step):
            for value, _ in self._trail.values(step, (mistake,)):
                if comparison.is_explained_by(value, comparison.filled):
                    self._trail.charge(mistake)
                    return mistake.name
        return None

    def _scored(self, item: Item, cells: list[Status]) -> Item:
        if isinstance(item.step.kind, Column):
            cells = self._with_blanks(item, cells)
        credits = {Status.CORRECT: 1.0, Status.CARRIED: self._policy.carried_credit, Status.COARSE: 0.5}
        credit = sum(credits.get(cell, 0.0) for cell in cells) / len(cells)
        column = tuple(cells) if isinstance(item.step.kind, Column) else ()
        return replace(item, status=_overall(set(cells)), points=item.max_points * credit, cells=column)

    @staticmethod
    def _with_blanks(item: Item, cells: list[Status]) -> list[Status]:
        written = [] if item.answer.value is None else item.answer.value
        unreadable = {fault.row for fault in item.answer.faults}
        return [
            Status.UNREADABLE
            if row in unreadable
            else Status.MISSING
            if row >= len(written) or np.isnan(written[row])
            else cells[row]
            for row in range(len(cells) or max(len(written), len(item.expected)))
        ]


def _overall(cells: set[Status]) -> Status:
    if cells <= set(_FULL):
        return Status.CARRIED if Status.CARRIED in cells else Status.CORRECT
    if cells == {Status.COARSE}:
        return Status.COARSE
    if cells & {*_FULL, Status.COARSE}:
        return Status.PARTIAL
    return next(status for status in (Status.WRONG, Status.UNREADABLE, Status.MISSING) if status in cells)
