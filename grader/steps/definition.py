"""How an assignment is written: givens, steps and routes as small pure functions.

A function's parameters name the givens and earlier steps that it uses. `graph.py` turns the
definitions into the concrete steps of one variant.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, TypeAlias, TypeVar

from grader.messages import Message
from grader.steps.draw import Draw
from grader.steps.kinds import Kind

Formula: TypeAlias = Callable[..., Any]
Member: TypeAlias = int | str
F = TypeVar("F", bound=Formula)


class Role(Enum):
    GIVEN = "given"
    DERIVED = "derived"
    STEP = "step"


class Route(NamedTuple):
    """Another way through the graph: an accepted method, or a named mistake."""

    name: str
    accepted: bool


class Rule(NamedTuple):
    """A condition on a variant's data, and what to say where it does not hold."""

    part: Part
    holds: Formula
    message: Message


@dataclass(frozen=True)
class Verdict:
    """A verifier's judgement of an open answer.

    `reason` is a code of `[verdicts]` in the texts, whose sentences may quote `facts`. Later
    steps are worked from the answer if it `carries`, and earn nothing if it does not.
    """

    credit: float
    reason: str
    facts: Mapping[str, float | str] = field(default_factory=dict)
    carries: bool = True
    mistake: str | None = None


@dataclass(eq=False)
class Quantity:
    """A given, a derived value or a step. Its methods are decorators that attach routes to it.

    A route's function may name the quantity itself, to get the value that it replaces.
    """

    part: Part
    name: str
    role: Role
    kind: Kind | None
    formula: Formula | None = None
    points: float | None = None
    starts_from: str | None = None
    routes: dict[Route, Formula] = field(default_factory=dict)
    verifier: Formula | None = None
    sequels: list[Formula] = field(default_factory=list)
    bounds: Formula | None = None
    # Of a column in which a row is worked from the rows above: `recurrence(column, ...)` gives each row
    # from those of `column`.
    recurrence: Formula | None = None
    hand_formulas: list[Formula] = field(default_factory=list)

    def accept(self, formula: F) -> F:
        """Another right way. On a given, the student must keep to it throughout or not at all."""
        self.routes[Route(formula.__name__, accepted=True)] = formula
        return formula

    def mistake(self, formula: F) -> F:
        self.routes[Route(formula.__name__, accepted=False)] = formula
        return formula

    def also(self, first: Formula) -> Callable[[F], F]:
        """The route that `first` began changes this quantity too; a mistake is still charged once."""
        (route,) = {r for q in self.part.assignment.quantities for r in q.routes if r.name == first.__name__}

        def attach(formula: F) -> F:
            self.routes[route] = formula
            return formula

        return attach

    def follow(self, formula: F) -> F:
        """How the step comes from earlier answers that its own formula goes behind.

        It is tried only after one of them has slipped, so that the slip is not charged again.
        """
        self.sequels.append(formula)
        return formula

    def bound(self, formula: F) -> F:
        """`formula` gives the least and the greatest value that an earlier slip can lead to.

        It is for a student's own formula, which is known only by its earlier results.
        """
        self.bounds = formula
        return formula

    def by_hand(self, formula: F) -> F:
        """`formula(hand, ...)` is the manual's formula in the arithmetic of a `Hand`.

        Where its terms cancel, four digits in each leave the result outside the tolerance; it is still right.
        """
        self.hand_formulas.append(formula)
        return formula

    def verify(self, verifier: F) -> F:
        """Judge the answer by `verifier(answer, ...) -> Verdict` in place of comparing it."""
        self.verifier = verifier
        return verifier


@dataclass(frozen=True)
class Chart:
    """`lines` name columns over `x`; `bars` names a column that stands between the `bar_edges`.

    With `smooth`, the right curves are worked out again on a fine grid in place of `x`.
    `marks` name values to mark on the x axis, and `levels` values to mark on the y axis.
    """

    name: str
    x: str
    lines: Sequence[str] = ()
    bars: str | None = None
    bar_edges: str | None = None
    marks: Sequence[str] = ()
    levels: Sequence[str] = ()
    smooth: bool = False
    log: bool = False


class Part:
    """Quantities whose keys follow one pattern, in which `*` is the quantity's own name.

    A pattern with a `{variable}` is repeated for each of its `members`, and functions may take the
    variable as a parameter. A parameter is looked up through the pattern first, then as it stands;
    from outside, a repeated name without its variable (`block_p`) gives the list of all members.
    """

    def __init__(
        self,
        assignment: Assignment,
        pattern: str,
        members: Sequence[Member] | Callable[..., Iterable[Member]] = (),
        points: float | None = None,
        problem: int | None = None,
    ) -> None:
        self.assignment = assignment
        self.pattern = pattern
        self.members = members
        self.points = points
        self.problem_number = problem
        found = re.search(r"\{(\w+)\}", pattern)
        self.variable = found[1] if found else None

    def key(self, name: str, member: Member | None = None) -> str:
        """The key of one member's quantity or, with no member, the name that all members share."""
        filled = self.pattern.replace(f"{{{self.variable}}}", "" if member is None else str(member))
        return filled.replace("*", name).strip("_")

    def given(self, name: str, kind: Kind) -> Quantity:
        return self._add(Quantity(self, name, Role.GIVEN, kind))

    def derived(self, kind: Kind | None = None) -> Callable[[Formula], Quantity]:
        """A value that is worked out but not asked. It needs a kind only to be printed or plotted."""
        return lambda formula: self._add(Quantity(self, formula.__name__, Role.DERIVED, kind, formula))

    def step(
        self, kind: Kind, points: float | None = None, starts_from: str | None = None
    ) -> Callable[[Formula], Quantity]:
        """An answer. With no `points`, it takes an equal share of its part's.

        `starts_from` names a given that the form shows in the answer's place, to be edited.
        """
        return lambda formula: self._add(
            Quantity(self, formula.__name__, Role.STEP, kind, formula, points, starts_from)
        )

    def chart(self, chart: Chart) -> None:
        self.assignment.charts.append((self, chart))

    def require(self, message: Message) -> Callable[[F], F]:
        """A rule on the givens. A table that breaks it is refused with the `message`."""
        return self._rule_adder(self.assignment.requirements, message)

    def prefer(self, message: Message) -> Callable[[F], F]:
        """A rule on givens or steps. Generated variants obey it, and a table that does not is warned of."""
        return self._rule_adder(self.assignment.preferences, message)

    def generator(self, draw_givens: F) -> F:
        """`draw_givens(draw)` returns this part's givens for a fresh variant, as a table would hold them.

        Those that no generator returns come from the table's `[common]` section.
        """
        self.assignment.generators.append((self, draw_givens))
        return draw_givens

    def _rule_adder(self, rules: list[Rule], message: Message) -> Callable[[F], F]:
        def add(holds: F) -> F:
            rules.append(Rule(self, holds, message))
            return holds

        return add

    def _add(self, quantity: Quantity) -> Quantity:
        # Functions of different problems share a module, so each is named by its whole key.
        if self.problem_number is not None:
            quantity.name = quantity.name.removeprefix(self.pattern.removesuffix("*"))
        self.assignment.quantities.append(quantity)
        return quantity


class Assignment(Part):
    """An assignment that `continues` another gets the same generated data under the same number."""

    # Set by whoever loads the assignment.
    load_again: Callable[[], Assignment]
    # An instructor's own assignment carries its texts, laid out as the files of `templates/` are.
    texts: Mapping[str, Any] | None = None

    def __init__(self, id: str, continues: str | None = None) -> None:
        super().__init__(self, "*")
        self.id = id
        self.continues = continues
        self.quantities: list[Quantity] = []
        self.charts: list[tuple[Part, Chart]] = []
        self.requirements: list[Rule] = []
        self.preferences: list[Rule] = []
        self.generators: list[tuple[Part, Callable[[Draw], Mapping[str, Any]]]] = []

    def __reduce__(self) -> tuple[Any, ...]:
        """Formulas cannot be sent to a worker process, so it loads the assignment for itself."""
        return self.load_again, ()

    def include(self, *sections: Assignment) -> None:
        """Take in what these define, in this order, so that a long assignment can span several files."""
        for section in sections:
            self.quantities += section.quantities
            self.charts += section.charts
            self.requirements += section.requirements
            self.preferences += section.preferences
            self.generators += section.generators

    def problem(self, number: int, points: float) -> Part:
        """A numbered problem: its keys start with `tN_`, and documents give it a section."""
        return Part(self, f"t{number}_*", points=points, problem=number)

    def each(
        self,
        pattern: str,
        members: Sequence[Member] | Callable[..., Iterable[Member]],
        points: float | None = None,
    ) -> Part:
        """Steps repeated for each member; `members` may be a function of the givens."""
        return Part(self, pattern, members, points)

    @property
    def givens(self) -> dict[str, Kind]:
        return {
            quantity.part.key(quantity.name): quantity.kind
            for quantity in self.quantities
            if quantity.role is Role.GIVEN and quantity.kind is not None
        }
