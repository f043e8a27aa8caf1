"""The concrete steps of one variant, with every parameter tied to a key."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

from grader.steps.definition import Assignment, Chart, Formula, Member, Part, Quantity, Role, Route, Rule
from grader.steps.kinds import Column, Kind, Number


@dataclass(frozen=True)
class _Constant:
    value: Member


@dataclass(frozen=True, eq=False)
class Call:
    """A function with the source of each argument: a key, a list of keys, or the part's member."""

    formula: Formula
    sources: tuple[str | tuple[str, ...] | _Constant, ...]

    @cached_property
    def keys(self) -> tuple[str, ...]:
        named = (source for source in self.sources if not isinstance(source, _Constant))
        return tuple(key for source in named for key in ((source,) if isinstance(source, str) else source))

    def arguments(self, value_of: Callable[[str], Any]) -> Iterator[Any]:
        for source in self.sources:
            if isinstance(source, _Constant):
                yield source.value
            else:
                yield value_of(source) if isinstance(source, str) else [value_of(key) for key in source]


@dataclass(frozen=True)
class Label:
    """What the texts need to word a node or a chart: its key, the name shared by its kin, its place."""

    key: str
    name: str
    problem: int | None = None
    member: Mapping[str, Member] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Node:
    """A given, a derived value or a step. `ancestors` holds every key that it may depend on."""

    label: Label
    role: Role
    kind: Kind | None
    call: Call | None
    routes: Mapping[Route, Call]
    ancestors: frozenset[str]
    rows: str | None

    @cached_property
    def key(self) -> str:
        return self.label.key


@dataclass(frozen=True, eq=False)
class Step(Node):
    kind: Kind
    points: float
    verifier: Call | None
    starts_from: str | None
    sequels: tuple[Call, ...]
    bounds: Call | None
    recurrence: Call | None
    hand_calls: tuple[Call, ...]

    @cached_property
    def is_column(self) -> bool:
        return isinstance(self.kind, Column)

    @cached_property
    def number(self) -> Number | None:
        """The kind of the step's number, or of its column's cells; None for other answers."""
        kind = self.kind.number if isinstance(self.kind, Column) else self.kind
        return kind if isinstance(kind, Number) else None


def _parameters(formula: Formula) -> tuple[str, ...]:
    """A workbook's formula lists its parameters, since their names need not be Python's."""
    if hasattr(formula, "parameters"):
        return tuple(formula.parameters)
    return _signature(formula)


@lru_cache(maxsize=1024)
def _signature(formula: Formula) -> tuple[str, ...]:
    return tuple(inspect.signature(formula).parameters)


class Graph:
    def __init__(self, assignment: Assignment, members: Mapping[Part, tuple[Member, ...]]) -> None:
        self.nodes: dict[str, Node] = {}
        self._members = members
        self._kin: dict[str, list[str]] = {}
        self._assignment = assignment
        ordered = sorted(assignment.quantities, key=lambda quantity: quantity.role is not Role.GIVEN)
        for part, run in groupby(ordered, key=lambda quantity: quantity.part):
            quantities = list(run)
            for member in self._members_of(part):
                for quantity in quantities:
                    self._add(quantity, member)
        self.steps = {key: node for key, node in self.nodes.items() if isinstance(node, Step)}
        self.requirements = self._rules(assignment.requirements)
        self.preferences = self._rules(assignment.preferences)
        self.charts = [
            (self._label(part, chart.name, member), self._chart(part, member, chart))
            for part, chart in assignment.charts
            for member in self._members_of(part)
        ]
        self._route_keys: dict[Route, set[str]] = {}
        for node in self.nodes.values():
            for route in node.routes:
                self._route_keys.setdefault(route, set()).add(node.key)
        self._routes_into = {
            key: [route for route, keys in self._route_keys.items() if key in keys or keys & node.ancestors]
            for key, node in self.nodes.items()
        }

    @property
    def routes(self) -> list[Route]:
        return list(self._route_keys)

    @cached_property
    def binding_routes(self) -> list[Route]:
        """Accepted readings of the givens, which a paper must keep to throughout or not at all."""
        givens = [node for node in self.nodes.values() if node.role is Role.GIVEN]
        return [
            route for route in self.routes if route.accepted and any(route in node.routes for node in givens)
        ]

    def replaced_by(self, route: Route) -> set[str]:
        return self._route_keys[route]

    def routes_into(self, node: Node) -> list[Route]:
        """The routes that can change this node's value."""
        return self._routes_into[node.key]

    def _members_of(self, part: Part) -> tuple[Member | None, ...]:
        return self._members.get(part, (None,))

    def _add(self, quantity: Quantity, member: Member | None) -> None:
        part = quantity.part
        label = self._label(part, quantity.name, member)
        if label.key in self.nodes:
            raise ValueError(f"{self._assignment.id}: {label.key} is defined twice")
        call = quantity.formula and self._bind(quantity.formula, part, member)
        verifier = quantity.verifier and self._bind(quantity.verifier, part, member, skip=1)
        routes = {r: self._bind(formula, part, member, label.key) for r, formula in quantity.routes.items()}
        sequels = tuple(self._bind(formula, part, member, label.key) for formula in quantity.sequels)
        bounds = quantity.bounds and self._bind(quantity.bounds, part, member)
        hand_calls = tuple(self._bind(formula, part, member, skip=1) for formula in quantity.hand_formulas)
        calls = filter(None, (call, verifier, bounds, *routes.values(), *sequels, *hand_calls))
        parents = {key for each in calls for key in each.keys} - {label.key}
        ancestors = frozenset(parents).union(*(self.nodes[key].ancestors for key in parents))
        rows = quantity.kind.rows if isinstance(quantity.kind, Column) else None
        if rows and (
            part.key(rows, member) in self.nodes or (part.problem_number and rows not in self.nodes)
        ):
            rows = part.key(rows, member)
        node = Node(
            label=label,
            role=quantity.role,
            kind=quantity.kind,
            call=call,
            routes=routes,
            ancestors=ancestors,
            rows=rows,
        )
        if quantity.role is Role.STEP:
            node = Step(
                **vars(node),
                points=self._share(part) if quantity.points is None else quantity.points,
                verifier=verifier,
                starts_from=quantity.starts_from,
                sequels=sequels,
                bounds=bounds,
                recurrence=quantity.recurrence and self._bind(quantity.recurrence, part, member, skip=1),
                hand_calls=hand_calls,
            )
        self.nodes[label.key] = node
        if member is not None:
            self._kin.setdefault(label.name, []).append(label.key)

    def _share(self, part: Part) -> float:
        if part.points is None:
            raise ValueError(f"{self._assignment.id}: a step of {part.pattern} has no points")
        steps = [q for q in self._assignment.quantities if q.part is part and q.role is Role.STEP]
        return part.points / len(steps) / len(self._members_of(part))

    @staticmethod
    def _label(part: Part, name: str, member: Member | None) -> Label:
        variable = {part.variable: member} if part.variable and member is not None else {}
        return Label(part.key(name, member), part.key(name), part.problem_number, variable)

    def _find(self, name: str, part: Part, member: Member | None, own: str = "") -> str | tuple[str, ...]:
        for key in (part.key(name, member), name):
            if key in self.nodes or key == own:
                return key
        if name in self._kin:
            return tuple(self._kin[name])
        raise ValueError(f"{self._assignment.id}: {name!r} names no given or earlier step")

    def _bind(
        self, formula: Formula, part: Part, member: Member | None, own: str = "", skip: int = 0
    ) -> Call:
        return Call(
            formula,
            tuple(
                _Constant(member)
                if name == part.variable and member is not None
                else self._find(name, part, member, own)
                for name in _parameters(formula)[skip:]
            ),
        )

    def _rules(self, rules: list[Rule]) -> list[tuple[Rule, Call]]:
        return [
            (rule, self._bind(rule.holds, rule.part, member))
            for rule in rules
            for member in self._members_of(rule.part)
        ]

    def _chart(self, part: Part, member: Member | None, chart: Chart) -> Chart:
        def keys(*names: str) -> list[str]:
            found = (self._find(name, part, member) for name in names)
            return [key for item in found for key in ((item,) if isinstance(item, str) else item)]

        return replace(
            chart,
            x=keys(chart.x)[0],
            lines=keys(*chart.lines),
            bars=chart.bars and keys(chart.bars)[0],
            bar_edges=chart.bar_edges and keys(chart.bar_edges)[0],
            marks=keys(*chart.marks),
            levels=keys(*chart.levels),
        )


def graph_for(assignment: Assignment, given: Mapping[str, Any]) -> Graph:
    """Variants whose parts have the same members share one graph."""
    members = []
    for part in dict.fromkeys(quantity.part for quantity in assignment.quantities if quantity.part.variable):
        source = part.members
        listed = source(*(given[name] for name in _parameters(source))) if callable(source) else source
        members.append((part, tuple(listed)))
    return _graph(assignment, tuple(members))


@lru_cache(maxsize=128)
def _graph(assignment: Assignment, members: tuple[tuple[Part, tuple[Member, ...]], ...]) -> Graph:
    return Graph(assignment, dict(members))
