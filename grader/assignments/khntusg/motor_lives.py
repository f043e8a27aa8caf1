"""The sample of motors' lives that both `problems` and `networks` study, and its histogram."""

import math

from grader.reliability.arrays import Vector
from grader.reliability.grouping import equal_edges
from grader.steps.draw import Draw
from grader.steps.kinds import Column, Number

YEARS = Number("years")
SAMPLE = Column(YEARS)

# No drawn life lies so near an edge that a rounded width could move it to the next class.
_EDGE_MARGIN = 0.0101


def sturges(size: int) -> float:
    """The manual's number of classes, unrounded."""
    return 1 + 3.3 * math.log10(size)


def class_width(span: float, classes: float) -> float:
    """The least and the greatest value stand in the middles of the end classes."""
    return span / (classes - 1)


def class_edges(least: float, width: float, classes: float) -> Vector:
    return equal_edges(least - width / 2, width, math.ceil(classes))


def draw_lives(draw: Draw) -> list[float]:
    size = draw.choice((50, 60, 100, 120))
    least, greatest = draw.decimal(4, 8, 2), draw.decimal(11, 15, 2)
    edges = [
        edge
        for classes in (sturges(size), math.ceil(sturges(size)))
        for edge in class_edges(least, class_width(greatest - least, classes), classes).tolist()
    ]
    lives = [least, greatest]
    while len(lives) < size:
        life = draw.decimal(least, greatest, 2)
        if all(abs(life - edge) > _EDGE_MARGIN for edge in edges):
            lives.append(life)
    return draw.shuffled(lives)
