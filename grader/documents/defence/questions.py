"""A student's three questions, with their answers."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from grader.documents.defence.what_if import WhatIf, dependencies, what_if
from grader.documents.outline import caption
from grader.documents.worked_rows import WorkedRow, report_row, row_name, typical_row
from grader.marking.grade import Grade
from grader.marking.marks import Item, Status
from grader.steps.graph import Node, Step
from grader.steps.kinds import NUMBER
from grader.texts.feedback import explain, printed_values, read_digits
from grader.texts.markup import Text, composed
from grader.texts.number_format import EXACT_DIGITS
from grader.texts.wording import Wording
from grader.texts.working.working import Working
from grader.texts.written import Written

_QUESTIONS = 3
_WEIGHTY_STEPS = 5
# Two cards must fit on a page.
_MOST_LINES, _LONGEST_LINE, _LONGEST_VALUE = 2, 240, 160

T = TypeVar("T")


@dataclass(frozen=True)
class DefenceQuestion:
    """The `answer` is in short paragraphs. `formula` is the LaTeX of a step that has one."""

    kind: Literal["step", "control", "what_if"]
    ask: Text
    answer: Sequence[Text]
    formula: str = ""


def defence_questions(
    wording: Wording, grade: Grade | None, seed: int | str, place: int
) -> list[DefenceQuestion]:
    """On a step that lost points or else a weighty one; a control question; and a what-if.

    `place` is the student's on the list: the class goes through each stock of questions in turn, in an
    order set by the course's `seed`. Further steps make up for a stock that is empty.
    """
    stream = f"{seed}/{wording.variant.assignment.id}"

    def in_turn(stock: Sequence[T], taken: int = 1) -> list[T]:
        order = random.Random(stream).sample(stock, len(stock))
        return [order[(place * taken + offset) % len(order)] for offset in range(len(order))]

    control = [
        DefenceQuestion("control", question.ask, [question.answer])
        for question in in_turn(Written(wording).questions)[:1]
    ]
    chance = random.Random(f"{stream}/{place}")
    changes = (what_if(wording, given, step, chance) for given, step in in_turn(dependencies(wording)))
    change = next(filter(None, changes), None)
    others = [*control, _on_change(wording, change)] if change else control
    slips = {item.key: item for item in in_turn(_slips(grade))}
    steps = wording.variant.graph.steps
    wanted = _QUESTIONS - len(others)
    keys = list(dict.fromkeys([*slips, *in_turn(_weighty(wording), wanted)]))[:wanted]
    on_steps = [
        _on_slip(wording, grade, slips[key]) if grade and key in slips else _on_step(wording, steps[key])
        for key in keys
    ]
    return on_steps + others


def _slips(grade: Grade | None) -> list[Item]:
    """The answers that were given and lost points."""
    if grade is None:
        return []
    wrong = (item for item in grade.marks.items if item.status in (Status.WRONG, Status.PARTIAL))
    return [item for item in wrong if grade.points(item) < item.max_points]


def _weighty(wording: Wording) -> list[str]:
    """Of steps that are repeated, the first stands for all."""
    distinct = {step.label.name: step for step in reversed(wording.variant.graph.steps.values())}
    return [step.key for step in sorted(distinct.values(), key=lambda step: -step.points)[:_WEIGHTY_STEPS]]


def _on_step(wording: Wording, step: Step) -> DefenceQuestion:
    variant = wording.variant
    row = typical_row(wording, [step]) if step.is_column else None
    lines = Working(wording, variant.solution.detached()).lines(step, row)
    answer = _brief(WorkedRow(row_name(wording, step, row), lines))
    if not answer or not step.is_column:
        value = _shortened(wording.value(step.kind, variant.key[step.key]))
        answer.append(wording.phrases("pages.defence.right", value=_with_unit(wording, step, value)))
    return DefenceQuestion("step", _asking(wording, "explain", step), answer, wording.formula(step.label))


def _on_slip(wording: Wording, grade: Grade, item: Item) -> DefenceQuestion:
    step = item.step
    answer = explain(wording, item, hints=False)[:1]
    if worked := report_row(wording, grade.marks, item, read_digits(item)):
        answer += _brief(worked)
    if step.is_column:
        ask = _asking(wording, "mend_table", step)
        right = wording.value(step.kind, item.expected) if not worked else ""
    else:
        read, right = printed_values(wording, item, hints=False)
        ask = _asking(wording, "mend", step, written=_shortened(read))
    if right:
        answer.append(
            wording.phrases("pages.defence.right", value=_with_unit(wording, step, _shortened(right)))
        )
    return DefenceQuestion("step", ask, answer, wording.formula(step.label))


def _on_change(wording: Wording, change: WhatIf) -> DefenceQuestion:
    old, new = (wording.value(NUMBER, value, EXACT_DIGITS) for value in (change.old, change.new))
    before, after = (wording.value(change.step.number, value) for value in (change.before, change.after))
    given_row = row_name(wording, change.given, change.given_row)
    step_row = row_name(wording, change.step, change.step_row)
    axis = wording.axis(change.step.rows or "")[1]
    if change.step_row is not None and axis and change.given.key in axis.ancestors:
        # The change moves the row's own label too.
        step_row = wording.phrases("pages.defence.row", number=change.step_row + 1)
    facts = {"old": old, "new": _with_unit(wording, change.given, new)}
    given = _quantity(wording, change.given, given_row)
    ask = _asking(wording, "what_if", change.step, step_row, given=given, **facts)
    way = "rises" if change.after > change.before else "falls"
    answer = wording.phrases(
        f"pages.defence.{way}", before=before, after=_with_unit(wording, change.step, after)
    )
    return DefenceQuestion("what_if", ask, [answer])


def _asking(wording: Wording, phrase: str, step: Step, row: Text | None = None, **facts: Text | str) -> Text:
    ask = composed(
        wording.phrases(f"pages.defence.{phrase}"), quantity=_quantity(wording, step, row), **facts
    )
    if step.label.problem is None:
        return ask
    problem = wording.phrases("common.header.problem", number=step.label.problem)
    return composed(Text("<problem>. <ask>"), problem=problem, ask=ask)


def _quantity(wording: Wording, node: Node, row: Text | None) -> Text:
    named = caption(wording, node)
    name = composed(wording.phrases("pages.defence.quoted"), label=named.label)
    if named.symbol:
        name = composed(Text("<name> <symbol>"), name=name, symbol=named.symbol)
    return composed(Text("<name> (<row>)"), name=name, row=row) if row else name


def _with_unit(wording: Wording, node: Node, value: str) -> str:
    return f"{value} {wording.unit_after(value, node.kind)}".strip()


def _brief(worked: WorkedRow) -> list[Text]:
    texts = [line.text for line in worked.lines[-_MOST_LINES:] if len(line.numbers) <= _LONGEST_LINE]
    if texts and worked.place:
        texts[0] = composed(Text("<place>: <line>"), place=worked.place, line=texts[0])
    return texts


def _shortened(value: str) -> str:
    return value if len(value) <= _LONGEST_VALUE else f"{value[:_LONGEST_VALUE]}…"
