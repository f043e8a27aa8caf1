"""The task sheet, and the instructor's worked solution of the same task."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader.documents.answer_tables import TableCell, answer_tables
from grader.documents.graphics.charts import charts
from grader.documents.graphics.schemes import draw_reduction, draw_scheme
from grader.documents.graphics.table_drawing import draw_tables
from grader.documents.outline import LONG_VALUE, Caption, Header, by_problem, caption
from grader.documents.pages.page import Page
from grader.documents.pages.statement import Section, statement
from grader.marking.policy import Policy
from grader.steps.graph import Step
from grader.steps.kinds import Choice, Column, Number, Probability, Scheme, Tolerance
from grader.texts.markup import Text
from grader.texts.number_format import format_number
from grader.texts.wording import Wording


@dataclass(frozen=True)
class Asked:
    caption: Caption
    formula: str
    points: float
    note: Text | None
    value: str | None

    @property
    def is_long(self) -> bool:
        return len(self.value or "") > LONG_VALUE


def sheet_page(
    wording: Wording, header: Header, policy: Policy, form_name: str, checklist: Mapping[str, float]
) -> Page:
    return Page(
        "sheet.html",
        wording.phrases,
        {
            "wording": wording,
            "header": header,
            "sections": [_section(wording, policy, section) for section in statement(wording)],
            **precision(wording, policy),
            "follow_through": policy.carried_credit == 1,
            "form_name": form_name,
            "checklist": checklist,
        },
    )


def precision(wording: Wording, policy: Policy) -> dict[str, Any]:
    """The usual tolerance, and whether any probability is judged by the digits of 1 − p."""
    kinds = [step.number for step in wording.variant.graph.steps.values()]
    return {
        "tolerance": _percent(
            wording, Tolerance().relative if policy.tolerance is None else policy.tolerance
        ),
        "has_probabilities": any(isinstance(kind, Probability) and kind.tolerance.relative for kind in kinds),
    }


def own_tolerance(wording: Wording, step: Step, policy: Policy) -> Iterator[Text]:
    """A note, if the course has set this answer's tolerance apart from the others'."""
    if (number := policy.number_kind(step)) and policy.tolerances.keys() & {step.key, step.label.name}:
        yield wording.phrases(
            "common.sheet.tolerance", tolerance=_percent(wording, number.tolerance.relative)
        )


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
            _section(wording, policy, section)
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
    context = {"wording": wording, "header": header, "sections": sections, "routes": routes}
    return Page("solution.html", wording.phrases, context)


def _section(wording: Wording, policy: Policy, section: Section) -> dict[str, Any]:
    variant = wording.variant
    points = policy.points(variant.graph)
    asked: Sequence[Asked] = [
        Asked(
            caption(wording, step),
            wording.formula(step.label),
            points[step.key],
            _note(wording, step, policy),
            None if isinstance(step.kind, Column) else wording.value(step.kind, variant.key[step.key]),
        )
        for step in variant.graph.steps.values()
        if step.label.problem == section.problem
    ]
    return {
        "statement": section,
        "schemes": [(f, draw_scheme(f.structure, f.kind, wording.phrases)) for f in section.figures],
        "asked": asked,
        "points": sum(row.points for row in asked),
    }


def _note(wording: Wording, step: Step, policy: Policy) -> Text | None:
    """What form the answer takes, where that is not one number at the usual tolerance."""
    phrases, kind = wording.phrases, step.kind
    notes = []
    if isinstance(kind, Column):
        count = len(wording.variant.key[step.key])
        notes.append(
            phrases("common.sheet.column_open") if kind.room else phrases("common.sheet.column", count=count)
        )
    elif isinstance(kind, Choice):
        notes.append(phrases("common.sheet.options", options=" / ".join(map(wording.word, kind.options))))
    elif isinstance(kind, Number) and kind.optional:
        notes.append(phrases("common.sheet.or_none", none=wording.word("none")))
    notes += own_tolerance(wording, step, policy)
    return Text("<notes>", {"notes": "; ".join(map(str, notes))}) if notes else None


def _percent(wording: Wording, fraction: float) -> str:
    return format_number(fraction * 100, wording.language)
