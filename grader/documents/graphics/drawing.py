"""Vector drawings, in points with y downwards. Charts and schemes are made of these few shapes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, NamedTuple, TypeAlias

from markupsafe import escape
from PIL import ImageFont

from grader.documents.graphics.fonts import BOLD, REGULAR, font_path
from grader.documents.graphics.formulas import Formula
from grader.texts.markup import styled_pieces, unbroken_words

Point: TypeAlias = tuple[float, float]

INK = "#1a1a1a"
PAGE_WIDTH = 504
_SCRIPT_SIZE = 0.72
_SCRIPT_DROPS = {"": 0.0, "_": 0.22, "^": -0.35}
_MEASURED_SIZE = 1000


@dataclass(frozen=True)
class Line:
    """A polyline; with a `fill` it is closed. A `width` of 0 draws no outline."""

    points: Sequence[Point]
    width: float = 0.8
    colour: str = INK
    dash: tuple[float, ...] = ()
    fill: str | None = None


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str | None = "#ffffff"
    stroke: float = 0.8
    colour: str = INK
    dash: tuple[float, ...] = ()

    @property
    def outline(self) -> Line:
        right, bottom = self.x + self.width, self.y + self.height
        corners = [(self.x, self.y), (right, self.y), (right, bottom), (self.x, bottom), (self.x, self.y)]
        return Line(corners, self.stroke, self.colour, self.dash, self.fill)


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    radius: float = 1.5
    fill: str = INK
    colour: str = INK


class Run(NamedTuple):
    """A stretch of text in one style; `x` is its left end and `y` its baseline."""

    x: float
    y: float
    text: str
    size: float
    italic: bool = False


@dataclass(frozen=True)
class Words:
    """`y` is the baseline. With `symbols`, the text may hold `$λ_c$` as the templates' texts do."""

    x: float
    y: float
    text: str
    size: float = 8.0
    anchor: Literal["start", "middle", "end"] = "middle"
    colour: str = INK
    symbols: bool = False
    bold: bool = False

    @property
    def width(self) -> float:
        return _set(self.text, self.size, self.symbols, self.bold)[1]

    def runs(self) -> Iterator[Run]:
        runs, width = _set(self.text, self.size, self.symbols, self.bold)
        left = self.x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return (Run(left + x, self.y + y, text, size, italic) for x, y, text, size, italic in runs)


@dataclass(frozen=True)
class Inset:
    """A formula, with its top left corner at (x, y)."""

    x: float
    y: float
    formula: Formula
    scale: float = 1.0


Shape: TypeAlias = Line | Box | Dot | Words | Inset


@dataclass(frozen=True)
class Drawing:
    """Later shapes cover earlier ones. `title` stands in for the picture where it cannot be seen."""

    width: float
    height: float
    shapes: Sequence[Shape]
    title: str = ""

    def svg(self) -> str:
        box = f'viewBox="0 0 {self.width:.2f} {self.height:.2f}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {box} '
            f'font-family="Grader Sans, DejaVu Sans, Verdana, sans-serif" stroke-linejoin="round">'
            f"{''.join(map(_svg, self.shapes))}</svg>"
        )


@lru_cache(maxsize=1024)
def wrapped(text: str, room: float, size: float) -> tuple[str, ...]:
    """A text with symbols, in lines that fit in `room` points."""
    lines: list[str] = []
    for word in unbroken_words(text):
        joined = f"{lines[-1]} {word}" if lines else ""
        if lines and _set(joined, size, symbols=True, bold=False)[1] <= room:
            lines[-1] = joined
        else:
            lines.append(word)
    return tuple(lines)


@lru_cache(maxsize=4096)
def _set(text: str, size: float, symbols: bool, bold: bool) -> tuple[tuple[Run, ...], float]:
    """The text's runs from the origin, and their width."""
    runs, x = [], 0.0
    for piece, script, italic in styled_pieces(text) if symbols else [(text, "", False)]:
        own_size = size * _SCRIPT_SIZE if script else size
        runs.append(Run(x, size * _SCRIPT_DROPS[script], piece, own_size, italic))
        x += text_width(piece, own_size, bold)
    return tuple(runs), x


def text_width(text: str, size: float, bold: bool = False) -> float:
    return sum(_advance(character, bold) for character in text) * size / _MEASURED_SIZE


@lru_cache(maxsize=4096)
def _advance(character: str, bold: bool) -> float:
    return _measuring_font(bold).getlength(character)


@cache
def _measuring_font(bold: bool) -> ImageFont.FreeTypeFont:
    path = font_path(BOLD if bold else REGULAR)
    return ImageFont.truetype(path, _MEASURED_SIZE, layout_engine=ImageFont.Layout.BASIC)


def _svg(shape: Shape) -> str:
    match shape:
        case Box():
            return _svg(shape.outline)
        case Line():
            points = " ".join(f"{x:.2f},{y:.2f}" for x, y in shape.points)
            stroke = f' stroke="{shape.colour}" stroke-width="{shape.width:g}"' if shape.width else ""
            dash = f' stroke-dasharray="{" ".join(map(str, shape.dash))}"' if shape.dash else ""
            tag = "polygon" if shape.fill else "polyline"
            return f'<{tag} points="{points}" fill="{shape.fill or "none"}"{stroke}{dash}/>'
        case Dot():
            return (
                f'<circle cx="{shape.x:.2f}" cy="{shape.y:.2f}" r="{shape.radius:g}" fill="{shape.fill}" '
                f'stroke="{shape.colour}" stroke-width="0.7"/>'
            )
        case Inset():
            width, height = shape.formula.width * shape.scale, shape.formula.height * shape.scale
            return shape.formula.svg(
                x=f"{shape.x:.2f}", y=f"{shape.y:.2f}", width=f"{width:.2f}", height=f"{height:.2f}"
            )
        case Words():
            return "".join(
                f'<text x="{run.x:.2f}" y="{run.y:.2f}" font-size="{run.size:g}" fill="{shape.colour}" '
                f'font-weight="{700 if shape.bold else 400}" '
                f'font-style="{"italic" if run.italic else "normal"}" '
                f'xml:space="preserve">{escape(run.text)}</text>'
                for run in shape.runs()
            )
