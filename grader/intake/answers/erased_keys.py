"""Putting back the keys that a student erased from an issued form, by where its headings and rows stand.

The words of a heading are not compared, since a course may reword them after its forms are out.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from grader.intake.answers.collector import Collector
from grader.intake.answers.columns import is_numeric
from grader.intake.answers.form_table import FormTable
from grader.intake.answers.grid import Grid, Heading, KeyedRows
from grader.intake.cells import Cell, Row, cell_at

# An issued form is far shorter.
_MAX_ROWS = 2000


class _Erased(NamedTuple):
    """Where a key belongs. With `above`, that is in a new row above this one."""

    key: str
    row: int
    column: int
    above: bool = False


class _Block(NamedTuple):
    """Labelled rows with no keys over them. `columns` are those that have a heading."""

    top: int
    labels: Row
    columns: list[int]


def with_keys_restored(grid: Grid, keyed: KeyedRows, collector: Collector) -> Grid | None:
    """The form with its keys back, or None if none could be put back. The student is told of it."""
    if (
        not (grid.heading and grid.names_assignment and _absent(keyed, collector))
        or len(grid.rows) > _MAX_ROWS
    ):
        return None
    # A row of keys that has lost its first one seems to stand in the margin.
    keyed = grid.keyed_rows(collector, margins=True)
    absent = _absent(keyed, collector)
    singles = [key for key, is_column in collector.is_column.items() if not is_column]
    erased = list(_beside_values(grid, grid.heading, keyed, singles, absent))
    blocks = list(_blocks(grid, keyed))
    for table in collector.tables:
        in_headers = list(_in_headers(grid, keyed, table, absent))
        lacking = [key for key in table.keys if key in absent - {found.key for found in in_headers}]
        erased += [*in_headers, *_over_blocks(blocks, table, lacking)]
    if not erased:
        return None
    collector.notice("erased_keys", {"keys": ", ".join(found.key for found in erased)})
    return Grid(replace(grid.sheet, rows=list(_rows_with(grid.rows, erased))))


def _absent(keyed: KeyedRows, collector: Collector) -> set[str]:
    return collector.is_column.keys() - {key.name for keys in keyed.values() for key in keys.values()}


def _beside_values(
    grid: Grid, heading: Heading, keyed: KeyedRows, singles: list[str], absent: set[str]
) -> Iterator[_Erased]:
    """Between two keys that are there, as many described values as the form has keys between them."""

    def between(start: int, end: int, rows: list[int]) -> Iterator[_Erased]:
        keys = singles[start:end]
        if len(keys) == len(rows) and absent.issuperset(keys):
            yield from (_Erased(key, row, heading.key) for key, row in zip(keys, rows, strict=True))

    start = 0
    keyless: list[int] = []
    for index, row in enumerate(grid.rows):
        key = keyed.get(index, {}).get(heading.key)
        if key and key.name in singles:
            yield from between(start, singles.index(key.name), keyless)
            start, keyless = singles.index(key.name) + 1, []
        elif index not in keyed and not grid.states_fact(index) and _is_described_value(row, heading):
            keyless.append(index)
    yield from between(start, len(singles), keyless)


def _is_described_value(row: Row, heading: Heading) -> bool:
    value = cell_at(row, heading.value)
    others = [cell for at, cell in enumerate(row[: heading.width]) if cell and at != heading.value]
    is_described = any(cell is not cell_at(row, heading.key) for cell in others)
    return bool(value and is_numeric(value)) and is_described and not is_numeric(others[0])


def _in_headers(grid: Grid, keyed: KeyedRows, table: FormTable, absent: set[str]) -> Iterator[_Erased]:
    """A gap in a row of keys, under a heading that is still there."""
    for index, keys in keyed.items():
        starts = {at - table.keys.index(key.name) for at, key in keys.items() if key.name in table.keys}
        if len(starts) == 1 and index > 0:
            for at, key in enumerate(table.keys, starts.pop()):
                if key in absent and at > 0 and at not in keys and cell_at(grid.rows[index - 1], at):
                    yield _Erased(key, index, at)


def _blocks(grid: Grid, keyed: KeyedRows) -> Iterator[_Block]:
    def label_column(index: int) -> int | None:
        at, cell = next(((at, cell) for at, cell in enumerate(grid.rows[index]) if cell), (None, None))
        return at if cell and index not in keyed and is_numeric(cell) else None

    for at, run in groupby(range(len(grid.rows)), label_column):
        indices = list(run)
        above = next((index for index in range(indices[0] - 1, -1, -1) if any(grid.rows[index])), None)
        if at is not None and above is not None and above not in keyed:
            columns = [column for column, cell in enumerate(grid.rows[above]) if cell and column > at]
            yield _Block(indices[0], [grid.rows[index][at] for index in indices], columns)


def _over_blocks(blocks: list[_Block], table: FormTable, lacking: list[str]) -> Iterator[_Erased]:
    """The first blocks with this table's labels, if they have a heading for each key. They are used up."""
    taken: list[_Block] = []
    for block in blocks:
        if sum(len(each.columns) for each in taken) < len(lacking) and table.is_labelled_by(block.labels):
            taken.append(block)
    places = [(block.top, column) for block in taken for column in block.columns]
    if len(places) == len(lacking):
        for block in taken:
            blocks.remove(block)
        yield from (_Erased(key, *place, above=True) for key, place in zip(lacking, places, strict=True))


def _rows_with(rows: list[Row], erased: list[_Erased]) -> Iterator[Row]:
    for index, row in enumerate(rows):
        here = [found for found in erased if found.row == index]
        if above := [found for found in here if found.above]:
            yield _written([], above)
        yield _written(row, [found for found in here if not found.above])


def _written(row: Row, erased: list[_Erased]) -> Row:
    keys = {found.column: Cell(found.key) for found in erased}
    width = max([len(row), *(column + 1 for column in keys)])
    return [keys.get(at) or cell_at(row, at) for at in range(width)]
