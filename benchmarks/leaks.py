"""Finds right values in a report that should hold none."""

import re
from collections.abc import Iterator

import numpy as np

from grader.documents.graphics.drawing import Drawing, Line, Words
from grader.documents.outline import Header, by_table, row_heads
from grader.documents.pages.page import Page, Picture
from grader.documents.pages.report import Receipt, report_page
from grader.documents.pages.task_sheet import sheet_page
from grader.marking.grade import Grade
from grader.marking.marks import Marks
from grader.marking.policy import DEFAULT_POLICY
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording

_NUMBER = re.compile(r"\d+(?:\u202f\d{3})*(?:\.\d+)?(?:·10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_ENGLISH = Phrases("en")
_CURVE_WIDTH = 1


def leaks(marks: Marks, hints: bool = True) -> list[str]:
    """The right values that the report prints and neither student nor sheet did, and its curves."""
    variant = marks.variant
    wording = Wording(variant, _ENGLISH)
    printed, drawings = _contents(report_page(wording, Grade(marks), Header(), Receipt(), hints))
    known, _ = _contents(sheet_page(wording, Header(), DEFAULT_POLICY, "form", {}))
    for table in by_table(variant.graph.steps.values()):
        known |= set(row_heads(wording, table, len(variant.key[table[0].key]))[1])
    right: set[str] = set()
    for item in marks.items:
        right |= {
            *_printings(wording, item.step, item.expected),
            *_printings(wording, item.step, variant.key[item.key]),
        }
        known |= set(_printings(wording, item.step, item.answer.value))
    # Short numbers turn up by chance, as points and row labels.
    found = [text for text in (printed & right) - known if len(re.sub(r"·.*|\D", "", text).strip("0")) > 3]
    shapes = [shape for drawing in drawings if drawing.title for shape in drawing.shapes]
    return found + [
        "a curve"
        for shape in shapes
        if isinstance(shape, Line) and shape.width > _CURVE_WIDTH and len(shape.points) > 5
    ]


def _contents(page: Page) -> tuple[set[str], list[Drawing]]:
    drawings: list[Drawing] = []

    def keep(picture: Picture) -> str:
        if isinstance(picture, Drawing):
            drawings.append(picture)
        return ""

    text = re.sub(r"<[^>]*>", " ", page.html(keep))
    words = [shape.text for drawing in drawings for shape in drawing.shapes if isinstance(shape, Words)]
    return set(_NUMBER.findall(" ".join([text, *words]))), drawings


def _printings(wording: Wording, step, value) -> Iterator[str]:
    kind = step.number
    if kind and value is not None:
        for cell in np.ravel(value):
            if np.isfinite(cell):
                yield from (wording.value(kind, float(cell), digits) for digits in (4, 5, 6))
