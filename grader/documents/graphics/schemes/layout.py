"""The figure that a textbook draws for each form of structure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from grader.documents.graphics.drawing import text_width
from grader.documents.graphics.schemes.figure import GAP, LEAD, Figure, Role
from grader.documents.graphics.schemes.network_grid import Grid, Run, arrange
from grader.documents.graphics.schemes.network_layout import on_grid
from grader.documents.graphics.schemes.wiring import (
    in_row,
    row_slices,
    side_by_side,
    switch,
    with_leads,
    wrapped,
)
from grader.reliability.delta_star import marked_triangles
from grader.reliability.structures import (
    SINK,
    SOURCE,
    Bridge,
    KofN,
    Network,
    Series,
    Standby,
    Structure,
    Unit,
    blocks,
)
from grader.steps.kinds import Scheme
from grader.texts.phrases import Phrases

NUMBER_SIZE, LABEL_SIZE = 9.0, 8.0
TERMINAL_RADIUS = 2.2

_BOX_LENGTH, _BOX_BREADTH = 24.0, 15.0
_PADDING = 4.0
_TERMINALS_WIDTH = 34.0
_BRIDGE = Grid(
    {SOURCE: 0, "a": 1, "b": 1, SINK: 2},
    [
        Run(SOURCE, "a", 0),
        Run(SOURCE, "b", 1),
        Run("a", "b", 0, downward=True),
        Run("a", SINK, 0),
        Run("b", SINK, 1),
    ],
)


@dataclass(frozen=True)
class Layout:
    """A series wraps where it is wider than the `room`. A part that will be `turned` to run downwards
    keeps its texts upright, so they are measured the other way round."""

    kind: Scheme
    phrases: Phrases
    room: float
    turned: bool = False
    shaded: bool = False
    triangle_numbers: Iterator[int] = field(default_factory=lambda: count(1))

    def scheme(self, structure: Structure) -> Figure:
        """The blocks between the two terminals."""
        inner = replace(self, room=self.room - _TERMINALS_WIDTH)
        parts = [inner._figure(block) for block in blocks(structure)]
        titles = []
        if self.kind.blocks and len(parts) > 1:
            titles = [self._label("block", number=number) for number in range(1, len(parts) + 1)]
            parts = [_widened(part, title.width) for part, title in zip(parts, titles, strict=True)]
        rows = [
            _braced(parts[row], titles[row]) if titles else parts[row]
            for row in row_slices(parts, inner.room)
        ]
        rows[0].insert(0, _terminal())
        rows[-1].append(_terminal())
        return wrapped([in_row(row) for row in rows], ends_below=True)

    def _figure(self, structure: Structure) -> Figure:
        if isinstance(structure, Unit):
            return self._box(str(structure))
        if isinstance(structure, Bridge | Network):
            return self._network(structure)
        inner = replace(self, room=self.room - 4 * LEAD)
        parts = [inner._figure(part) for part in structure.parts]
        match structure:
            case Series():
                return wrapped([in_row(parts[row]) for row in row_slices(parts, self.room)])
            case KofN():
                title = self._label("k_of_n", needed=structure.needed, total=len(parts))
                return _outlined(side_by_side(parts), title)
            case Standby():
                longest = max(part.width for part in parts)
                branches = [in_row([switch(closed=not i), _widened(p, longest)]) for i, p in enumerate(parts)]
                return _outlined(side_by_side(branches), self._label("standby"))
        return side_by_side(parts)

    def _network(self, group: Bridge | Network) -> Figure:
        grid = _BRIDGE if isinstance(group, Bridge) else arrange(group.links)
        triangles = marked_triangles(group) if self.kind.triangles else []
        numbered = zip(triangles, self.triangle_numbers, strict=False)
        triangle_of = {edge: number for edges, number in numbered for edge in edges}
        parts = []
        for edge, (run, part) in enumerate(zip(grid.runs, group.parts, strict=True)):
            inner = replace(
                self,
                room=self.room / grid.columns[SINK] - 2 * LEAD,
                turned=self.turned != run.downward,
                shaded=edge in triangle_of,
            )
            figure = inner._figure(part)
            if edge in triangle_of:
                figure = _titled(figure, inner._label("triangle", number=triangle_of[edge]), gap=2)
            parts.append(figure)
        names = {node: self._words(node) for node in grid.columns if isinstance(group, Network)}
        return on_grid(grid, parts, names)

    def _box(self, text: str) -> Figure:
        along, across = self._extent(text, NUMBER_SIZE)
        length, breadth = max(_BOX_LENGTH, along + _PADDING), max(_BOX_BREADTH, across + _PADDING)
        box = Figure(length, breadth, breadth / 2)
        box.add(Role.SHADED_ELEMENT if self.shaded else Role.ELEMENT, 0, 0, length, breadth, text)
        return box

    def _label(self, name: str, **values: int) -> Figure:
        return self._words(str(self.phrases(f"schemes.labels.{name}", **values)))

    def _words(self, text: str) -> Figure:
        """Words are placed by their lower left corner."""
        along, across = self._extent(text, LABEL_SIZE)
        words = Figure(along, across, across)
        words.add(Role.LABEL, 0, 0, along, across, text)
        return words

    def _extent(self, text: str, size: float) -> tuple[float, float]:
        width = text_width(text, size)
        return (size, width) if self.turned else (width, size)


def _terminal() -> Figure:
    terminal = Figure(2 * TERMINAL_RADIUS, 2 * TERMINAL_RADIUS, TERMINAL_RADIUS)
    terminal.point(Role.TERMINAL, TERMINAL_RADIUS, TERMINAL_RADIUS)
    return terminal


def _widened(part: Figure, width: float) -> Figure:
    return with_leads(part, max(0, width - part.width) / 2)


def _titled(part: Figure, title: Figure, gap: float) -> Figure:
    part = _widened(part, title.width)
    whole = Figure(part.width, title.height + gap + part.height, title.height + gap + part.axis)
    whole.place(title, (whole.width - title.width) / 2, title.height)
    whole.place(part, 0, whole.axis)
    return whole


def _outlined(group: Figure, title: Figure) -> Figure:
    inside = with_leads(_titled(group, title, _PADDING), 1.5 * _PADDING)
    whole = Figure(inside.width, inside.height + 2 * _PADDING, inside.axis + _PADDING)
    whole.add(Role.OUTLINE, 0, 0, whole.width, whole.height)
    whole.place(inside, 0, whole.axis)
    return whole


def _braced(row: Sequence[Figure], titles: Sequence[Figure]) -> list[Figure]:
    """Each block over a brace with its title, all at one height."""
    depth = max(part.depth for part in row) + GAP / 2
    braced = []
    for part, title in zip(row, titles, strict=True):
        top = part.axis + depth
        whole = Figure(part.width, top + 1.5 * _PADDING + title.height, part.axis, list(part.pieces))
        whole.add(Role.BRACE, 0, top, part.width, top + _PADDING)
        whole.place(title, (part.width - title.width) / 2, whole.height)
        braced.append(whole)
    return braced
