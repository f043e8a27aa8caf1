"""Tables of a solution that hold no answers, from `[tables]` of an assignment's formulas file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from grader.documents.answer_tables import AnswerTable, TableCell
from grader.documents.graphics.drawing import Drawing
from grader.documents.graphics.table_drawing import draw_tables
from grader.documents.outline import Caption, caption
from grader.steps.graph import Step
from grader.texts.markup import Text
from grader.texts.wording import Wording
from grader.texts.working.scope import NO_RESULT, Scope
from grader.texts.working.working import Working


@dataclass(frozen=True)
class IntermediateTable:
    title: Text
    pieces: list[Drawing]


def intermediate_tables(wording: Wording, step: Step, side: str) -> Iterator[IntermediateTable]:
    """Those that stand `before` or `after` the step, as `side` says."""
    for name, layout in wording.section("tables").items():
        if layout.get(side) != step.label.name:
            continue
        scope = Working(wording, wording.variant.solution.detached()).scope(step)
        try:
            if "when" in layout and not scope.holds(layout["when"]):
                continue
            heads, columns = zip(*_columns(wording, step, scope, layout["columns"]), strict=True)
        except NO_RESULT:
            continue
        rows = [(label, list(map(TableCell, cells))) for label, *cells in zip(*columns, strict=False)]
        table = AnswerTable(heads[0], heads[1:], rows)
        yield IntermediateTable(wording.named("table_titles", name), list(draw_tables([table])))


def _columns(
    wording: Wording, step: Step, scope: Scope, expressions: Mapping[str, str]
) -> Iterator[tuple[Caption, list[str]]]:
    for name, expression in expressions.items():
        value = scope.evaluate(expression)
        # A function may give many columns at once, by their symbols.
        named: Mapping[str, Any] = value if isinstance(value, dict) else {"": value}
        for symbol, cells in named.items():
            head = _plain_head(Text(f"${symbol}$")) if symbol else _head(wording, step, name)
            yield head, [wording.term(cell) for cell in cells]


def _head(wording: Wording, step: Step, name: str) -> Caption:
    """A column that is named after a quantity takes its caption."""
    for node in wording.variant.graph.nodes.values():
        if node.label.name == name and node.label.member in ({}, step.label.member):
            return caption(wording, node)
    return _plain_head(wording.text("table_heads", replace(step.label, key=name, name=name)))


def _plain_head(label: Text) -> Caption:
    return Caption(key="", label=label, symbol=Text(""), unit="")
