"""A network's grid, stretched to hold its parts and the names of its nodes."""

from collections.abc import Mapping, Sequence

from grader.documents.graphics.schemes.figure import GAP, LEAD, Figure, middle_axis
from grader.documents.graphics.schemes.network_grid import Grid, Run
from grader.reliability.structures import SINK, SOURCE

_NAME_OFFSET = 3.0


def on_grid(grid: Grid, parts: Sequence[Figure], names: Mapping[str, Figure]) -> Figure:
    """The parts on the grid's edges, with the nodes' `names`, if any, at the tops of their buses."""
    edges = list(zip(grid.runs, parts, strict=True))
    entered_from_above = {run.end for run in grid.runs if run.downward}
    # A name stands over its bus, or beside the wire that comes down to it.
    name_left = {
        node: _NAME_OFFSET if node in entered_from_above else -name.width / 2 for node, name in names.items()
    }
    before, after = [0.0] * (grid.columns[SINK] + 1), [0.0] * (grid.columns[SINK] + 1)
    reaches = [(node, -name_left[node], name_left[node] + name.width) for node, name in names.items()]
    reaches += [(run.start, part.axis, part.depth) for run, part in edges if run.downward]
    for node, left, right in reaches:
        column = grid.columns[node]
        before[column], after[column] = max(before[column], left), max(after[column], right)
    xs = _column_places(grid, edges, before, after)
    ys, height = _row_places(
        grid, edges, max((name.height + _NAME_OFFSET for name in names.values()), default=0)
    )
    axis = middle_axis([ys[row] for row in grid.lead_rows])
    whole = Figure(xs[-1] + after[-1], height, axis)
    for run, part in edges:
        first, last, y = grid.columns[run.start], grid.columns[run.end], ys[run.row]
        if run.downward:
            upright = Figure(ys[run.row + 1] - y, part.height, part.axis)
            upright.connect(part, 0, upright.width, part.axis)
            whole.place(upright.turned(), xs[first] - part.axis, y)
        else:
            home = _last_column_of_part(grid, run)
            left, right = xs[first] + after[first], xs[home] - before[home]
            whole.connect(part, xs[first], xs[last], y, centre=(left + right) / 2)
    whole.wire(0, axis, xs[0], axis)
    whole.wire(xs[-1], axis, whole.width, axis)
    for node, column in grid.columns.items():
        taps = [ys[row] for row in grid.taps(node)] + [axis] * (node in (SOURCE, SINK))
        whole.bus(xs[column], taps, dotted=node in names)
        if node in names:
            whole.place(names[node], xs[column] + name_left[node], min(taps) - _NAME_OFFSET)
    return whole


def _last_column_of_part(grid: Grid, run: Run) -> int:
    """An edge that crosses buses keeps its part before the first of them."""
    return grid.columns[run.start] + 1 if run.crossings else grid.columns[run.end]


def _column_places(
    grid: Grid, edges: list[tuple[Run, Figure]], before: list[float], after: list[float]
) -> list[float]:
    xs = [before[0]]
    for column in range(1, len(before)):
        widths = [
            (grid.columns[run.start], part.width)
            for run, part in edges
            if not run.downward and _last_column_of_part(grid, run) == column
        ]
        ends = (
            xs[first] + max(after[first] + LEAD / 2, LEAD) + width
            for first, width in [(column - 1, 0), *widths]
        )
        xs.append(max(ends) + max(before[column] + LEAD / 2, LEAD))
    return xs


def _row_places(grid: Grid, edges: list[tuple[Run, Figure]], name_height: float) -> tuple[list[float], float]:
    """The height of each row's wires, and of the whole."""
    ys: list[float] = []
    bottom = -GAP
    for row in range(grid.rows):
        along = [part for run, part in edges if run.row == row and not run.downward]
        down = [part for run, part in edges if run.row == row - 1 and run.downward]
        clear = bottom + GAP + max([name_height, *(part.axis for part in along)])
        ys.append(max([clear, *(ys[-1] + part.width + 2 * max(LEAD, name_height + 1) for part in down)]))
        bottom = ys[-1] + max((part.depth for part in along), default=0)
    return ys, bottom
