"""Drawings as PNG, which every Moodle site and its mobile app will show."""

import io
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from PIL import Image, ImageDraw, ImageFont

from grader.documents.graphics.drawing import Box, Dot, Drawing, Line, Point, Shape, Words
from grader.documents.graphics.fonts import font_path

PIXELS_PER_POINT = 3
# Pillow does not smooth lines, so they are drawn larger and the picture is reduced.
_OVERSAMPLING = 2
_SCALE = PIXELS_PER_POINT * _OVERSAMPLING


def png(drawing: Drawing) -> bytes:
    """In shades of grey, on white, so that it stays legible in a dark theme."""
    image = Image.new("L", (math.ceil(drawing.width * _SCALE), math.ceil(drawing.height * _SCALE)), "white")
    canvas = ImageDraw.Draw(image)
    for shape in drawing.shapes:
        _paint(canvas, shape)
    stream = io.BytesIO()
    image.reduce(_OVERSAMPLING).save(stream, "PNG")
    return stream.getvalue()


def _paint(canvas: ImageDraw.ImageDraw, shape: Shape) -> None:
    match shape:
        case Box():
            _paint(canvas, shape.outline)
        case Line():
            points = [(x * _SCALE, y * _SCALE) for x, y in shape.points]
            if shape.fill:
                canvas.polygon(points, fill=shape.fill)
            for start, end in _strokes(points, [length * _SCALE for length in shape.dash]):
                canvas.line([start, end], shape.colour, round(shape.width * _SCALE))
        case Dot():
            centre, radius = (shape.x * _SCALE, shape.y * _SCALE), (shape.radius + 0.35) * _SCALE
            canvas.circle(centre, radius, shape.fill, shape.colour, round(0.7 * _SCALE))
        case Words():
            for run in shape.runs():
                place = (run.x * _SCALE, run.y * _SCALE)
                canvas.text(place, run.text, shape.colour, _font(round(run.size * _SCALE)), anchor="ls")


def _strokes(points: Sequence[Point], dash: Sequence[float]) -> Iterator[tuple[Point, Point]]:
    for start, end in pairwise(points):
        if not dash:
            yield start, end
            continue
        length = math.dist(start, end)
        for index in range(math.ceil(length / sum(dash))):
            near = index * sum(dash)
            yield _between(start, end, near / length), _between(start, end, min(1, (near + dash[0]) / length))


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_path(), size)
