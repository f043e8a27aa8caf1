"""Figures joined into larger ones: in a row, in wrapped rows, or side by side."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from grader.documents.graphics.schemes.figure import GAP, LEAD, Figure, Role, middle_axis

_LINK = 12.0
_WRAPPING_WIDTH = 5 * LEAD
_LEVER, _LEVER_RISE = 11.0, 6.0


def in_row(parts: Sequence[Figure]) -> Figure:
    axis = max(part.axis for part in parts)
    row = Figure(_row_width(parts), axis + max(part.depth for part in parts), axis)
    x = 0.0
    for part in parts:
        row.wire(max(0, x - _LINK), axis, x, axis)
        row.place(part, x, axis)
        x += part.width + _LINK
    return row


def _row_width(parts: Sequence[Figure]) -> float:
    return sum(part.width + _LINK for part in parts) - _LINK


def row_slices(parts: Sequence[Figure], room: float) -> list[slice]:
    """The fewest rows that fit the `room`, as even as they can be."""

    def filled_to(limit: float) -> list[slice]:
        starts = [0]
        for index in range(1, len(parts)):
            if _row_width(parts[starts[-1] : index + 1]) > limit:
                starts.append(index)
        return [slice(start, stop) for start, stop in pairwise([*starts, len(parts)])]

    if _row_width(parts) <= room:
        return [slice(None)]
    limit = room - _WRAPPING_WIDTH
    rows = filled_to(limit)
    while (limit := limit - _LINK) > 0 and len(narrower := filled_to(limit)) == len(rows):
        rows = narrower
    return rows


def wrapped(rows: Sequence[Figure], ends_below: bool = False) -> Figure:
    """Rows that read like lines of text. The last climbs back to the axis, unless it `ends_below`."""
    if len(rows) == 1:
        return rows[0]
    right = LEAD + max(row.width for row in rows) + LEAD
    tops = list(accumulate((row.height + 3 * GAP for row in rows), initial=0.0))
    axes = [top + row.axis for top, row in zip(tops, rows, strict=False)]
    whole = Figure(right + LEAD, tops[-1] - 3 * GAP, axes[0])
    whole.wire(LEAD * ends_below, axes[0], LEAD, axes[0])
    for row, y in zip(rows, axes, strict=True):
        whole.place(row, LEAD, y)
    for row, y, next_top, next_y in zip(rows, axes, tops[1:], axes[1:], strict=False):
        back = next_top - 1.5 * GAP
        whole.path((LEAD + row.width, y), (right, y), (right, back), (0, back), (0, next_y), (LEAD, next_y))
    if ends_below:
        return whole
    whole.path((LEAD + rows[-1].width, axes[-1]), (whole.width, axes[-1]), (whole.width, axes[0]))
    return with_leads(whole)


def with_leads(part: Figure, lead: float = LEAD) -> Figure:
    whole = Figure(part.width + 2 * lead, part.height, part.axis)
    whole.connect(part, 0, whole.width, part.axis)
    return whole


def side_by_side(branches: Sequence[Figure]) -> Figure:
    tops = list(accumulate((branch.height + GAP for branch in branches), initial=0.0))
    heights = [top + branch.axis for top, branch in zip(tops, branches, strict=False)]
    whole = Figure(max(branch.width for branch in branches) + 2 * LEAD, tops[-1] - GAP, middle_axis(heights))
    for branch, y in zip(branches, heights, strict=True):
        whole.connect(branch, 0, whole.width, y)
    for x in (0, whole.width):
        whole.bus(x, [*heights, whole.axis])
    return whole


def switch(closed: bool) -> Figure:
    key = Figure(_LEVER, _LEVER_RISE, _LEVER_RISE)
    key.add(Role.LEVER, 0, key.axis, _LEVER, key.axis if closed else 0)
    for x in (0, _LEVER):
        key.point(Role.CONTACT, x, key.axis)
    return key
