"""The one grid of the XLSX and CSV forms, laid out as `intake/answers/grid_answers.py` reads it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeAlias

from grader.documents.outline import Header, by_problem, by_table, caption, form_length, row_heads
from grader.intake.numbers import is_number, read_number
from grader.steps.graph import Step
from grader.steps.kinds import Choice, Column, Number
from grader.texts.wording import Wording

WIDTH = 6
_TABLE_WIDTH = WIDTH - 1


class Style(Enum):
    TITLE = auto()
    NOTE = auto()
    SECTION = auto()
    HEADING = auto()
    CAPTION = auto()
    KEY = auto()
    COLUMN_KEY = auto()
    LABEL = auto()
    TEXT = auto()
    FACT = auto()
    BLANK_FACT = auto()
    ANSWER = auto()
    LONG_ANSWER = auto()


@dataclass(frozen=True)
class Box:
    """A cell that is `span` columns wide. `options` are offered in a list."""

    value: str | float | None
    style: Style
    span: int = 1
    options: tuple[str, ...] = ()


Line: TypeAlias = list[Box]


def facts(wording: Wording, header: Header) -> dict[str, str | int]:
    variant = wording.variant
    return {
        "assignment": variant.assignment.id,
        "variant": variant.number,
        "student": header.student_id or header.student,
        "fingerprint": variant.fingerprint,
    }


def starting_answers(wording: Wording) -> dict[str, Any]:
    variant = wording.variant
    return {
        key: step.kind.dump(variant.given[step.starts_from])
        for key, step in variant.graph.steps.items()
        if step.starts_from
    }


def describe(wording: Wording, step: Step, with_unit: bool = False) -> str:
    """What is asked and, unless it is a plain number, how to write it."""
    named = caption(wording, step)
    symbol = str(named.symbol).replace("^2", "²")
    text = ", ".join(filter(None, (str(named.label), symbol, named.unit if with_unit else "")))
    if isinstance(step.kind, Choice):
        hint = wording.phrases("form.hints.options", options=" / ".join(map(wording.word, step.kind.options)))
    elif isinstance(step.kind, Number) and step.kind.optional:
        hint = wording.phrases("form.hints.or_none", none=wording.word("none"))
    elif isinstance(step.kind, Column) and step.kind.room:
        hint = wording.phrases("form.hints.room")
    elif step.starts_from:
        hint = wording.phrases("form.hints.edit")
    else:
        return text
    return f"{text} ({hint})"


def form_grid(wording: Wording, header: Header, filled: Mapping[str, Any]) -> list[Line]:
    grid = list(_head(wording, header))
    for problem, steps in by_problem(wording.variant.graph.steps.values()).items():
        if problem is not None:
            grid.append(
                [Box(str(wording.phrases("common.header.problem", number=problem)), Style.SECTION, WIDTH)]
            )
        # A table stands where its first column comes in the working.
        tables = {table[0].key: table for table in by_table(steps)}
        for step in steps:
            if step.key in tables:
                for part in _fitted(tables[step.key]):
                    if grid[-1] and grid[-1][0].style is not Style.SECTION:
                        grid.append([])
                    grid += [*_table(wording, part, filled), []]
            elif not isinstance(step.kind, Column):
                grid += _single(wording, step, filled)
    return grid if grid[-1] else grid[:-1]


def _fitted(table: list[Step]) -> list[list[Step]]:
    """A table that is wider than the page, in parts of about equal width."""
    width = math.ceil(len(table) / math.ceil(len(table) / _TABLE_WIDTH))
    return [table[start : start + width] for start in range(0, len(table), width)]


def _head(wording: Wording, header: Header) -> Iterator[Line]:
    def say(name: str) -> str:
        return str(wording.phrases(f"form.{name}"))

    yield [Box(f"{wording.heading('kind')}. {wording.heading('title')}", Style.TITLE, WIDTH)]
    yield [Box(say("help.grid"), Style.NOTE, WIDTH)]
    yield [
        *(Box(say(f"headings.{name}"), Style.HEADING) for name in ("key", "value", "unit")),
        Box(say("headings.description"), Style.HEADING, WIDTH - 3),
    ]
    student = ", ".join(filter(None, (header.student, header.group)))
    for fact, value in facts(wording, header).items():
        remark = student if fact == "student" and student else say(f"facts.{fact}")
        yield [
            Box(fact, Style.KEY),
            Box(value, Style.FACT) if value else Box(None, Style.BLANK_FACT),
            Box(None, Style.TEXT),
            Box(remark, Style.TEXT, WIDTH - 3),
        ]
    yield []


def _single(wording: Wording, step: Step, filled: Mapping[str, Any]) -> Iterator[Line]:
    value = filled.get(step.key, "")
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    elif value is None or (isinstance(step.kind, Choice) and value in step.kind.options):
        value = wording.value(step.kind, value)
    key, description = Box(step.key, Style.KEY), describe(wording, step)
    if not isinstance(step.kind, Number | Choice):
        yield [Box(None, Style.TEXT), Box(description, Style.TEXT, WIDTH - 1)]
        yield [key, Box(value, Style.LONG_ANSWER, WIDTH - 1)]
        return
    options = tuple(map(wording.word, step.kind.options)) if isinstance(step.kind, Choice) else ()
    yield [
        key,
        Box(value, Style.ANSWER, options=options),
        Box(wording.unit(step.kind), Style.TEXT),
        Box(description, Style.TEXT, WIDTH - 3),
    ]


def _table(wording: Wording, table: Sequence[Step], filled: Mapping[str, Any]) -> Iterator[Line]:
    columns = [list(filled.get(step.key) or ()) for step in table]
    lengths = [
        max(form_length(wording, step), len(column)) for step, column in zip(table, columns, strict=True)
    ]
    head, labels = row_heads(wording, table, max(lengths))
    captions = [Box(describe(wording, step, with_unit=True), Style.CAPTION) for step in table]
    if len(table) == 1:
        captions = [Box(captions[0].value, Style.NOTE, _TABLE_WIDTH)]
    yield [Box(None, Style.NOTE), *captions]
    axis = ", ".join(filter(None, (str(head.label), str(head.symbol), head.unit)))
    yield [Box(axis, Style.HEADING), *(Box(step.key, Style.COLUMN_KEY) for step in table)]
    for row, label in enumerate(labels):
        cells = [
            Box(column[row] if row < len(column) else None, Style.ANSWER if row < length else Style.NOTE)
            for column, length in zip(columns, lengths, strict=True)
        ]
        yield [Box(_row_label(label, row + 1), Style.LABEL), *cells]


def _row_label(label: str, number: int) -> str | float:
    """A number, which the student's formulas can use; any other label is numbered for the reader's sake."""
    if is_number(label) and not any(sign.isalpha() or sign in "%/" for sign in label):
        return read_number(label)
    return label if label[:1].isdigit() else f"{number}) {label}".strip()
