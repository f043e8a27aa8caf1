"""What a scheme is laid out from: pieces in points, y downwards, with nothing of how they look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

# The least wire on either side of a part, and the least space between parts above one another.
LEAD = 8.0
GAP = 7.0


class Role(Enum):
    """In the order of painting: dots and boxes cover the ends of the wires."""

    WIRE = auto()
    LEVER = auto()
    JUNCTION = auto()
    CONTACT = auto()
    TERMINAL = auto()
    ELEMENT = auto()
    SHADED_ELEMENT = auto()
    OUTLINE = auto()
    BRACE = auto()
    LABEL = auto()


class Piece(NamedTuple):
    """A line from the first point to the second, the rectangle between them, or one point twice."""

    role: Role
    x1: float
    y1: float
    x2: float
    y2: float
    text: str = ""


@dataclass
class Figure:
    """A part of a scheme, entered on its left side and left on its right, both at the height `axis`."""

    width: float
    height: float
    axis: float
    pieces: list[Piece] = field(default_factory=list)

    @property
    def depth(self) -> float:
        return self.height - self.axis

    def add(self, role: Role, x1: float, y1: float, x2: float, y2: float, text: str = "") -> None:
        self.pieces.append(Piece(role, x1, y1, x2, y2, text))

    def point(self, role: Role, x: float, y: float) -> None:
        self.add(role, x, y, x, y)

    def wire(self, x1: float, y1: float, x2: float, y2: float) -> None:
        if (x1, y1) != (x2, y2):
            self.add(Role.WIRE, x1, y1, x2, y2)

    def path(self, *corners: tuple[float, float]) -> None:
        for start, end in pairwise(corners):
            self.wire(*start, *end)

    def place(self, part: Figure, x: float, y: float) -> None:
        """Copy `part` in, with its entry at this point."""
        top = y - part.axis
        for role, x1, y1, x2, y2, text in part.pieces:
            self.add(role, x + x1, top + y1, x + x2, top + y2, text)

    def connect(self, part: Figure, left: float, right: float, y: float, centre: float | None = None) -> None:
        """Put `part` on a wire from `left` to `right`: midway, or with its `centre` there."""
        x = ((left + right) / 2 if centre is None else centre) - part.width / 2
        self.wire(left, y, x, y)
        self.place(part, x, y)
        self.wire(x + part.width, y, right, y)

    def bus(self, x: float, taps: Iterable[float], dotted: bool = False) -> None:
        """An upright wire that joins the wires at these heights, with a dot wherever three meet.

        A `dotted` one has a dot at its top even if three meet nowhere.
        """
        count = Counter(taps)
        top, bottom = min(count), max(count)
        self.wire(x, top, x, bottom)
        junctions = [y for y, wires in count.items() if wires + (y > top) + (y < bottom) >= 3]
        for y in junctions or [top] * dotted:
            self.point(Role.JUNCTION, x, y)

    def turned(self) -> Figure:
        """Mirrored in the diagonal, so that it runs downwards. It is placed by its upper left corner."""
        pieces = [Piece(role, y1, x1, y2, x2, text) for role, x1, y1, x2, y2, text in self.pieces]
        return Figure(self.height, self.width, 0, pieces)


def middle_axis(heights: list[float]) -> float:
    """Midway between the outer wires, or on a wire so near that a step to it would look like a slip."""
    middle = (min(heights) + max(heights)) / 2
    nearest = min(heights, key=lambda y: abs(y - middle))
    return nearest if abs(nearest - middle) < GAP else middle
