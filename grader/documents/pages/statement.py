"""A variant's task and data, as the sheet, the worked solution and a question bank show them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.documents.outline import Caption, by_problem, by_table, caption, row_heads
from grader.reliability.structures import Structure
from grader.steps.definition import Role
from grader.steps.graph import Node
from grader.steps.kinds import Column, Scheme
from grader.texts.markup import Text
from grader.texts.number_format import EXACT_DIGITS
from grader.texts.wording import Wording


@dataclass(frozen=True)
class Block:
    """A paragraph, a list or a display formula: exactly one field is set."""

    text: Text | None = None
    items: Sequence[Text] = ()
    latex: str = ""


@dataclass(frozen=True)
class Datum:
    caption: Caption
    value: str
    stand_in: bool


@dataclass(frozen=True)
class Series:
    """One row of a data table, or a list of values that stands by itself."""

    caption: Caption
    cells: Sequence[str]
    stand_in: bool = False


@dataclass(frozen=True)
class DataTable:
    """`head` labels the cells of the `rows`. A plain list has no head; a list of lists is `ragged`."""

    head: Series | None
    rows: Sequence[Series]
    ragged: Sequence[tuple[str, Sequence[str]]] = ()


@dataclass(frozen=True)
class Figure:
    caption: Caption
    structure: Structure
    kind: Scheme
    stand_in: bool


@dataclass(frozen=True)
class Section:
    """A numbered problem, or the part that belongs to no problem. Stand-ins are marked with †."""

    problem: int | None
    blocks: Sequence[Block]
    data: Sequence[Datum]
    tables: Sequence[DataTable]
    figures: Sequence[Figure]


def statement(wording: Wording) -> list[Section]:
    nodes = by_problem(wording.variant.graph.nodes.values())
    return [_section(wording, problem, nodes.get(problem, [])) for problem in dict.fromkeys([None, *nodes])]


def _section(wording: Wording, problem: int | None, nodes: list[Node]) -> Section:
    variant = wording.variant
    text = wording.heading("task") if problem is None else wording.problem(problem)
    quoted = wording.quoted_givens(text, problem)
    givens = [node for node in nodes if node.role is Role.GIVEN]
    listed = [node for node in givens if node.key not in quoted]
    return Section(
        problem,
        blocks=blocks_of(wording, wording.with_stand_ins_marked(text, problem)),
        data=[_datum(wording, node) for node in listed if not isinstance(node.kind, Column | Scheme)],
        tables=[_table(wording, table) for table in by_table(listed)],
        figures=[
            Figure(caption(wording, node), variant.given[node.key], node.kind, node.key in variant.stand_ins)
            for node in givens
            if isinstance(node.kind, Scheme)
        ],
    )


def _datum(wording: Wording, node: Node) -> Datum:
    value = wording.given(node.key)
    named = replace(caption(wording, node), unit=wording.unit_after(value, node.kind))
    return Datum(named, value, node.key in wording.variant.stand_ins)


def blocks_of(wording: Wording, text: Text) -> list[Block]:
    blocks: list[Block] = []
    for paragraph in filter(None, map(str.strip, text.source.split("\n\n"))):
        lead, *items = f"\n{paragraph}".split("\n- ")
        if paragraph.startswith("$$"):
            blocks.append(Block(latex=wording.latex(paragraph.strip("$"))))
        elif lead.strip():
            blocks.append(Block(text=Text(lead.strip(), text.values)))
        if items:
            blocks.append(Block(items=[Text(item, text.values) for item in items]))
    return blocks


def _table(wording: Wording, nodes: list[Node]) -> DataTable:
    variant = wording.variant

    def cells(kind: Column, values: Sequence[float]) -> list[str]:
        return [wording.value(kind.cell, value, EXACT_DIGITS) for value in values]

    head = Series(*row_heads(wording, nodes, len(variant.given[nodes[0].key])))
    rows, ragged = [], []
    for node in nodes:
        kind, value = node.kind, variant.given[node.key]
        if isinstance(kind, Column):
            rows.append(Series(caption(wording, node), cells(kind, value), node.key in variant.stand_ins))
            if isinstance(kind.cell, Column) and len(nodes) == 1:
                ragged = [
                    (label, cells(kind.cell, row)) for label, row in zip(head.cells, value, strict=True)
                ]
                if kind.cell.rows:
                    return _grid(wording, kind.cell.rows, head.caption, rows[0], ragged)
    return DataTable(head if nodes[0].rows or ragged else None, rows, ragged)


def _grid(
    wording: Wording, across: str, down: Caption, whole: Series, rows: Sequence[tuple[str, Sequence[str]]]
) -> DataTable:
    """A list of lists whose inner cells are labelled too, by the given `across`."""
    head = Series(caption(wording, wording.variant.graph.nodes[across]), wording.given(across).split("; "))
    lines = [
        replace(whole, caption=Caption("", Text(f"{down.label.source} {label}"), Text(""), ""), cells=cells)
        for label, cells in rows
    ]
    return DataTable(head, lines)
