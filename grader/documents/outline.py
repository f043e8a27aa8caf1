"""How a variant's answers are grouped into sections and tables. Every document follows it."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from grader.steps.definition import Route
from grader.steps.graph import Node, Step
from grader.steps.kinds import Column
from grader.texts.markup import Text
from grader.texts.number_format import EXACT_DIGITS
from grader.texts.wording import Wording

# A value longer than this, such as a structure, gets a line of its own.
LONG_VALUE = 22

N = TypeVar("N", bound=Node)


@dataclass(frozen=True)
class Caption:
    """How a quantity is named at the head of a row or a column."""

    key: str
    label: Text
    symbol: Text
    unit: str

    @property
    def short(self) -> Text:
        return self.symbol or self.label

    def with_unit(self, name: Text) -> str:
        """In the markup that drawings take."""
        return f"{name.filled}, {self.unit}" if self.unit else name.filled


@dataclass(frozen=True)
class Header:
    """Who a document is for. A line that is empty is left out."""

    institution: str = ""
    course: str = ""
    student: str = ""
    student_id: str = ""
    group: str = ""
    deadline: str = ""
    hand_in: str = ""


def caption(wording: Wording, node: Node) -> Caption:
    return Caption(node.key, wording.label(node.label), wording.symbol(node.label), wording.unit(node.kind))


def by_problem(nodes: Iterable[N]) -> dict[int | None, list[N]]:
    """An assignment without numbered problems is one section, under None."""
    sections: dict[int | None, list[N]] = {}
    for node in nodes:
        sections.setdefault(node.label.problem, []).append(node)
    return dict(sorted(sections.items(), key=lambda section: section[0] or 0))


def by_table(nodes: Iterable[N]) -> list[list[N]]:
    """The columns among `nodes`, those with the same rows together."""
    tables: dict[tuple[str, int | None], list[N]] = {}
    for node in nodes:
        if isinstance(node.kind, Column):
            tables.setdefault((node.rows or node.key, node.label.problem), []).append(node)
    return list(tables.values())


def form_length(wording: Wording, step: Step) -> int:
    """The cells that a blank form gives a column; never its true length, where that is an answer."""
    room = step.kind.room if isinstance(step.kind, Column) else None
    return max(room or 0, len(wording.variant.key[step.key]))


def row_heads(
    wording: Wording, table: Sequence[Node], length: int, routes: Collection[Route] = ()
) -> tuple[Caption, list[str]]:
    """The caption and the labels of a table's first column."""
    numbers = [str(row) for row in range(1, length + 1)]
    if table[0].rows is None:
        return Caption("", wording.phrases("common.table.number"), Text(""), ""), numbers
    label, node = wording.axis(table[0].rows)
    head = Caption("", wording.label(label), wording.symbol(label), wording.unit(node.kind if node else None))
    if node is None:
        return head, numbers
    kind = node.kind.cell if isinstance(node.kind, Column) else None
    digits = EXACT_DIGITS if node.key in wording.variant.given else 6
    labels = [
        wording.value(kind, cell, digits) if kind else wording.word(cell)
        for cell in wording.variant.solution.varied(routes=routes)[node.key]
    ]
    return head, (labels + [""] * length)[:length]
