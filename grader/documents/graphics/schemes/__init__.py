"""Reliability block diagrams, drawn to fit the page."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.documents.graphics.drawing import PAGE_WIDTH, Box, Dot, Drawing, Line, Shape, Words
from grader.documents.graphics.schemes.figure import Piece, Role
from grader.documents.graphics.schemes.layout import LABEL_SIZE, NUMBER_SIZE, TERMINAL_RADIUS, Layout
from grader.reliability.reduction import reduction
from grader.reliability.structures import Structure, unit_numbers
from grader.steps.kinds import SCHEME, Scheme
from grader.texts.phrases import Phrases

# 178 mm by 210 mm, which leaves a page room for a heading and the notation.
MAX_WIDTH, MAX_HEIGHT = PAGE_WIDTH, 595.0
MAX_UNITS = 200

# A scheme shrinks a little before a series wraps, and further only if it still does not fit.
_SCALES = (0.85, 0.7, 0.58)
_MARGIN = 2.0
_DIGIT_HEIGHT = 0.73
_WHITE, _SHADE, _GREY = "#ffffff", "#dcdcdc", "#777777"


@dataclass(frozen=True)
class Stage:
    """The `legend` says which group each new letter of the drawing stands for."""

    legend: list[str]
    drawing: Drawing


def draw_scheme(structure: Structure, kind: Scheme, phrases: Phrases) -> Drawing | None:
    """None if the structure is too large to be legible on a page."""
    if len(unit_numbers(structure)) > MAX_UNITS:
        return None
    for least in _SCALES:
        figure = Layout(kind, phrases, room=MAX_WIDTH / least - 2 * _MARGIN).scheme(structure)
        width, height = figure.width + 2 * _MARGIN, figure.height + 2 * _MARGIN
        scale = min(1, MAX_WIDTH / width, MAX_HEIGHT / height)
        if scale >= least:
            pieces = sorted(figure.pieces, key=lambda piece: piece.role.value)
            shapes = [shape for piece in pieces for shape in _shapes(piece, scale)]
            return Drawing(width * scale, height * scale, shapes, title=str(structure))
    return None


def draw_reduction(structure: Structure, phrases: Phrases, kind: Scheme = SCHEME) -> list[Stage]:
    """The structure after each round of its reduction. A round too large to draw joins the next."""
    stages: list[Stage] = []
    legend: list[str] = []
    for done in reduction(structure):
        legend = [*legend, *(f"{letter} = {group}" for letter, group in done.replaced.items())]
        if drawing := draw_scheme(done.structure, kind, phrases):
            stages.append(Stage(legend, drawing))
            legend = []
    return stages


def _shapes(piece: Piece, scale: float) -> Iterator[Shape]:
    x1, y1, x2, y2 = ((value + _MARGIN) * scale for value in (piece.x1, piece.y1, piece.x2, piece.y2))

    def centred(size: float) -> Words:
        return Words((x1 + x2) / 2, (y1 + y2 + _DIGIT_HEIGHT * size * scale) / 2, piece.text, size * scale)

    match piece.role:
        case Role.WIRE:
            yield Line([(x1, y1), (x2, y2)])
        case Role.LEVER:
            yield Line([(x1, y1), (x2, y2)], width=1.1)
        case Role.JUNCTION:
            yield Dot(x1, y1, 1.4 * scale)
        case Role.CONTACT:
            yield Dot(x1, y1, 1.3 * scale, fill=_WHITE)
        case Role.TERMINAL:
            yield Dot(x1, y1, TERMINAL_RADIUS * scale, fill=_WHITE)
        case Role.ELEMENT | Role.SHADED_ELEMENT:
            yield Box(x1, y1, x2 - x1, y2 - y1, _WHITE if piece.role is Role.ELEMENT else _SHADE, stroke=1.0)
            yield centred(NUMBER_SIZE)
        case Role.OUTLINE:
            yield Box(x1, y1, x2 - x1, y2 - y1, fill=None, stroke=0.6, dash=(3, 2))
        case Role.BRACE:
            yield Line([(x1, y1), (x1, y2), (x2, y2), (x2, y1)], width=0.5, colour=_GREY)
        case Role.LABEL:
            yield centred(LABEL_SIZE)
