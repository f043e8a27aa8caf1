"""The instructor's worked solution."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from grader.documents.answer_tables import TableCell, answer_tables
from grader.documents.graphics.charts import charts
from grader.documents.graphics.schemes import Stage, draw_reduction, draw_scheme
from grader.documents.graphics.table_drawing import draw_tables
from grader.documents.intermediate_tables import intermediate_tables
from grader.documents.outline import Header, by_problem, caption
from grader.documents.pages.asked import task_section
from grader.documents.pages.page import Page
from grader.documents.pages.statement import Figure, Section, statement
from grader.documents.worked_rows import WorkedRow, notation, solution_rows
from grader.marking.policy import Policy
from grader.steps.graph import Step
from grader.steps.kinds import Column, Scheme
from grader.texts.wording import Wording
from grader.texts.working.stars import ray_corners, with_stars
from grader.texts.written import Written


def solution_page(wording: Wording, header: Header, policy: Policy) -> Page:
    graph = wording.variant.graph
    steps = by_problem(graph.steps.values())
    worked = solution_rows(wording)
    sections = [
        task_section(wording, policy, section)
        | _solved(wording, section, steps.get(section.problem, []), worked)
        for section in statement(wording)
    ]
    return Page(
        "solution.html",
        wording.phrases,
        {
            "wording": wording,
            "header": header,
            "sections": sections,
            "notation": list(notation(wording, (row for rows in worked.values() for row in rows))),
            "routes": [wording.named("routes", route.name) for route in graph.routes if route.accepted],
            "written": Written(wording),
        },
    )


def _solved(
    wording: Wording, section: Section, steps: Sequence[Step], worked: Mapping[str, list[WorkedRow]]
) -> dict[str, Any]:
    key = wording.variant.key
    numerical = wording.section("solution").get("numerical", [])

    def cells(step: Step) -> list[TableCell]:
        kind = step.kind.cell if isinstance(step.kind, Column) else None
        return [TableCell(wording.value(kind, cell)) for cell in key[step.key]]

    return {
        "reduction": [stage for figure in section.figures for stage in _stages(wording, figure)],
        "working": {
            step.key: {
                "before": list(intermediate_tables(wording, step, "before")),
                "rows": worked[step.key],
                "is_numerical": step.label.name in numerical,
                "after": list(intermediate_tables(wording, step, "after")),
            }
            for step in steps
        },
        "tables": list(draw_tables(answer_tables(wording, steps, cells))),
        "charts": charts(wording, section.problem),
        "designs": [
            (caption(wording, step), draw_scheme(key[step.key], step.kind, wording.phrases))
            for step in steps
            if isinstance(step.kind, Scheme)
        ],
        "has_designs": any(step.verifier for step in steps),
    }


def _stages(wording: Wording, figure: Figure) -> Iterator[Stage]:
    """The scheme with stars for its triangles, and then after each round of its reduction."""
    structure, kind = figure.structure, Scheme(blocks=figure.kind.blocks)
    corners = ray_corners(structure) if figure.kind.triangles else {}
    if corners:
        structure = with_stars(structure)
        legend = [
            str(wording.phrases("pages.solution.ray", ray=ray, first=first, second=second))
            for ray, (first, second) in corners.items()
        ]
        if drawing := draw_scheme(structure, kind, wording.phrases):
            yield Stage(legend, drawing)
    if kind.blocks:
        yield from draw_reduction(structure, wording.phrases, kind)
