"""Drawings and formulas as PDF operators.

WeasyPrint parses and walks an SVG every time it places one, which takes longer than all the rest
of a report. Here a formula is converted once in a process, and a drawing needs no parsing at all.
This rests on private parts of WeasyPrint, so whatever `can_paint` declines goes to it as SVG.
"""

import re
import zlib
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import weasyprint
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from fontTools.ttLib import TTFont

from grader.documents.graphics.drawing import Box, Dot, Drawing, Inset, Line, Run, Shape, Words, text_width
from grader.documents.graphics.fonts import BOLD, REGULAR, font_path
from grader.documents.graphics.formulas import Formula
from grader.documents.pages.page import Picture

TESTED_WEASYPRINT = "70.0"

_PIXELS_A_POINT = 96 / 72
_UNITS_AN_EM = 2048
# DejaVu's oblique face is its upright one, leant by 11°.
_SLANT = 0.194


def can_paint(picture: Picture) -> bool:
    if weasyprint.__version__ != TESTED_WEASYPRINT:
        return False
    if isinstance(picture, Formula):
        return _is_plain(picture)
    return all(
        _is_plain(shape.formula) if isinstance(shape, Inset) else isinstance(shape, Box | Dot | Line | Words)
        for shape in picture.shapes
    )


@lru_cache(maxsize=1024)
def _is_plain(formula: Formula) -> bool:
    """Whether it holds only black fills, with no stroke, colour or transform."""
    return all(
        element.tag in ("path", "rect")
        and element.attrib.keys() <= {"d", "x", "y", "width", "height", "fill"}
        and element.get("fill", "black") == "black"
        for element in formula.tree
    )


class Painter:
    """Stands in WeasyPrint's image cache, and answers the two calls that it makes of an image."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, float]:
        width, height = self._picture.width, self._picture.height
        return width * _PIXELS_A_POINT, height * _PIXELS_A_POINT, width / height

    def draw(self, stream: Any, width: float, height: float, style: object) -> None:
        picture = self._picture
        stream.transform(a=width / picture.width, d=height / picture.height)
        if isinstance(picture, Formula):
            _place(stream, picture, _formula(picture))
            return
        _place(stream, picture, _drawing(picture, _Typesetter(stream)))
        for inset in (shape for shape in picture.shapes if isinstance(shape, Inset)):
            with stream.stacked():
                stream.transform(a=inset.scale, d=inset.scale, e=inset.x, f=inset.y)
                _place(stream, inset.formula, _formula(inset.formula))


def _place(stream: Any, picture: Picture, deflated: bytes) -> None:
    form = stream.add_group(-2, -2, picture.width + 4, picture.height + 4)
    form.stream, form.compress = [deflated], False
    form.extra["Filter"] = "/FlateDecode"
    del form.extra["Group"]
    stream.draw_x_object(form.id)


class _Typesetter:
    """Sets text in the fonts that the page embeds already, so that it can be selected and searched."""

    def __init__(self, stream: Any) -> None:
        self._embedded = {len(font.file_content): font for font in stream._fonts.values()}

    def set(self, run: Run, bold: bool) -> str:
        font, slant = self._embedded.get(_file_size(bold)), _SLANT * run.italic
        if font is None:
            # A course's own style sheet has chosen another font for the page.
            scale = run.size / _UNITS_AN_EM
            outlines = " ".join(_outline(character, bold) for character in run.text)
            return f"q {scale:.6f} 0 {scale * slant:.6f} {-scale:.6f} {run.x:.2f} {run.y:.2f} cm {outlines} Q"
        glyphs = [_glyph(character, bold) for character in run.text]
        for glyph, character in zip(glyphs, run.text, strict=True):
            if glyph not in font.widths:
                font.widths[glyph] = round(text_width(character, 1000, bold))
                font.to_unicode[glyph] = character
        shown = "".join(f"{glyph:04x}" for glyph in glyphs)
        return f"BT /{font.hash} {run.size:g} Tf 1 0 {slant:g} -1 {run.x:.2f} {run.y:.2f} Tm <{shown}> Tj ET"


class _Pen(BasePen):  # type: ignore[misc]
    """Collects an outline. Its base turns quadratic curves into the cubic ones that PDF has."""

    def __init__(self, places: int, glyphs: Any = None) -> None:
        super().__init__(glyphs)
        self._places = places
        self.operators: list[str] = []

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.operators += [*(f"{value:.{self._places}f}" for point in points for value in point), operator]

    def _moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def _lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)


@lru_cache(maxsize=1024)
def _formula(formula: Formula) -> bytes:
    left, top = map(float, formula.tree.attrib["viewBox"].split()[:2])
    operators = [f"1 0 0 1 {-left:g} {-top:g} cm 0 g"]
    for element in formula.tree.iter():
        if "d" in element.attrib:
            parse_path(element.attrib["d"], pen := _Pen(places=2))
            operators += [*pen.operators, "f"]
        elif element.tag.endswith("rect") and float(element.attrib["height"]):
            operators += [*(element.attrib[name] for name in ("x", "y", "width", "height")), "re f"]
    return zlib.compress(" ".join(operators).encode("ascii"))


def _drawing(drawing: Drawing, setter: _Typesetter) -> bytes:
    operators = ["1 j", *(operator for shape in drawing.shapes for operator in _shape(shape, setter))]
    return zlib.compress(" ".join(operators).encode("ascii"), level=2)


def _shape(shape: Shape, setter: _Typesetter) -> Iterator[str]:
    match shape:
        case Box():
            yield from _shape(shape.outline, setter)
        case Line():
            yield f"{_colour(shape.colour)} RG {shape.width:g} w 0 J [{' '.join(map(str, shape.dash))}] 0 d"
            if shape.fill:
                yield f"{_colour(shape.fill)} rg"
            yield from (
                f"{x:.2f} {y:.2f} {'l' if index else 'm'}" for index, (x, y) in enumerate(shape.points)
            )
            yield ("b" if shape.width else "f") if shape.fill else "S" if shape.width else "n"
        case Dot():
            # A round-capped line of no length is a disc.
            spot = f"{shape.x:.2f} {shape.y:.2f} m {shape.x:.2f} {shape.y:.2f} l S"
            yield f"1 J [] 0 d {_colour(shape.colour)} RG {2 * shape.radius + 0.7:g} w {spot}"
            yield f"{_colour(shape.fill)} RG {2 * shape.radius - 0.7:g} w {spot}"
        case Words():
            yield f"{_colour(shape.colour)} rg"
            yield from (setter.set(run, shape.bold) for run in shape.runs() if run.text)


@cache
def _colour(code: str) -> str:
    return " ".join(f"{int(pair, 16) / 255:.3f}" for pair in re.findall("[0-9a-fA-F]{2}", code))


@lru_cache(maxsize=4096)
def _glyph(character: str, bold: bool) -> int:
    font = _font_file(bold)
    return int(font.getGlyphID(font.getBestCmap().get(ord(character), ".notdef")))


@lru_cache(maxsize=1024)
def _outline(character: str, bold: bool) -> str:
    """The filled glyph, and the step to the next one."""
    font = _font_file(bold)
    glyphs = font.getGlyphSet()
    glyphs[font.getGlyphName(_glyph(character, bold))].draw(pen := _Pen(0, glyphs))
    filled = " ".join([*pen.operators, "f"]) if pen.operators else ""
    return f"{filled} 1 0 0 1 {text_width(character, _UNITS_AN_EM, bold):.0f} 0 cm"


@cache
def _font_file(bold: bool) -> Any:
    return TTFont(font_path(BOLD if bold else REGULAR), lazy=True)


@cache
def _file_size(bold: bool) -> int:
    return font_path(BOLD if bold else REGULAR).stat().st_size
