"""The instructor's worked solution."""

from grader.documents.answer_tables import TableCell, answer_tables
from grader.documents.graphics.charts import charts
from grader.documents.graphics.schemes import draw_reduction, draw_scheme
from grader.documents.graphics.table_drawing import draw_tables
from grader.documents.outline import Header, by_problem, caption
from grader.documents.pages.asked import task_section
from grader.documents.pages.page import Page
from grader.documents.pages.statement import statement
from grader.marking.policy import Policy
from grader.steps.graph import Step
from grader.steps.kinds import Column, Scheme
from grader.texts.wording import Wording
from grader.texts.written import Written


def solution_page(wording: Wording, header: Header, policy: Policy) -> Page:
    variant = wording.variant
    steps = by_problem(variant.graph.steps.values())

    def cells(step: Step) -> list[TableCell]:
        kind = step.kind.cell if isinstance(step.kind, Column) else None
        return [TableCell(wording.value(kind, cell)) for cell in variant.key[step.key]]

    sections = []
    for section in statement(wording):
        own = steps.get(section.problem, [])
        reduced = [figure for figure in section.figures if figure.kind.blocks]
        sections.append(
            task_section(wording, policy, section)
            | {
                "reduction": [
                    stage for f in reduced for stage in draw_reduction(f.structure, wording.phrases, f.kind)
                ],
                "tables": list(draw_tables(answer_tables(wording, own, cells))),
                "charts": charts(wording, section.problem),
                "designs": [
                    (caption(wording, step), draw_scheme(variant.key[step.key], step.kind, wording.phrases))
                    for step in own
                    if isinstance(step.kind, Scheme)
                ],
                "has_designs": any(step.verifier for step in own),
            }
        )
    routes = [wording.named("routes", route.name) for route in variant.graph.routes if route.accepted]
    context = {
        "wording": wording,
        "header": header,
        "sections": sections,
        "routes": routes,
        "written": Written(wording),
    }
    return Page("solution.html", wording.phrases, context)
