"""Vector drawings, in points with y downwards. Charts and schemes are made of these few shapes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, TypeAlias

from markupsafe import escape
from PIL import ImageFont

from grader.documents.fonts import BOLD, REGULAR, font_path

Point: TypeAlias = tuple[float, float]

INK = "#1a1a1a"
PAGE_WIDTH = 504
_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|(.))|([^_^]+)")
_SCRIPT_SIZE = 0.72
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


@dataclass(frozen=True)
class Run:
    """A stretch of text at one size; `x` is its left end and `y` its baseline."""

    x: float
    y: float
    text: str
    size: float


@dataclass(frozen=True)
class Words:
    """`y` is the baseline. With `symbols`, `_` and `^` start subscripts and superscripts."""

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
        return sum(text_width(text, size, self.bold) for text, size, _ in self._pieces())

    def runs(self) -> Iterator[Run]:
        x = self.x - self.width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        for text, size, drop in self._pieces():
            yield Run(x, self.y + drop, text, size)
            x += text_width(text, size, self.bold)

    def _pieces(self) -> list[tuple[str, float, float]]:
        if not self.symbols:
            return [(self.text, self.size, 0)]
        return [
            (plain, self.size, 0)
            if plain
            else (braced or single, self.size * _SCRIPT_SIZE, self.size * (0.22 if mark == "_" else -0.35))
            for mark, braced, single, plain in _SCRIPT.findall(self.text)
        ]


Shape: TypeAlias = Line | Box | Dot | Words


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
        case Words():
            return "".join(
                f'<text x="{run.x:.2f}" y="{run.y:.2f}" font-size="{run.size:g}" fill="{shape.colour}" '
                f'font-weight="{700 if shape.bold else 400}" xml:space="preserve">{escape(run.text)}</text>'
                for run in shape.runs()
            )
