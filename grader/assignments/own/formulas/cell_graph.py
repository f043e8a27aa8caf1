"""Which cells each formula of a workbook rests on. A formula that nothing asks for is never looked at."""

from collections.abc import Container, Iterable, Iterator

from grader.assignments.own.bounds import MAX_FORMULAS, MAX_READS
from grader.assignments.own.formulas.area import Area
from grader.assignments.own.formulas.expression import Expression, Operation, areas, in_line_with, parse
from grader.assignments.own.formulas.workbook import Workbook
from grader.errors import BadValueError, GraderError
from grader.messages import Message

_TOO_MUCH_WORK = Message(
    "The calculation is too large: it may have {formulas} formulas, which read {reads} cells in all. "
    "Narrow the ranges that the formulas use, or ask for less.",
    formulas=MAX_FORMULAS,
    reads=MAX_READS,
)


class CellGraph:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._expressions: dict[Area, Expression] = {}
        self._precedents: dict[Area, list[Area]] = {}
        self._reads = 0

    def expression(self, cell: Area) -> Expression:
        """The formula of a cell that has one."""
        if cell not in self._expressions:
            try:
                self._expressions[cell] = self._parsed(cell)
            except BadValueError as error:
                raise GraderError(error.message.at(self.workbook.place(cell))) from None
        return self._expressions[cell]

    def precedents(self, cell: Area) -> list[Area]:
        if cell not in self.workbook.formulas:
            return []
        if cell not in self._precedents:
            self._precedents[cell] = cells_read(self.expression(cell))
        return self._precedents[cell]

    def behind(self, cells: Iterable[Area], stops: Container[Area] = ()) -> list[Area]:
        """The cells and all that they rest on, each after its precedents. The search ends at `stops`."""
        done: dict[Area, None] = {}
        path: dict[Area | None, Iterator[Area]] = {None: iter(cells)}
        while path:
            last = next(reversed(path))
            cell = next(path[last], None)
            if cell is None:
                del path[last]
                if last:
                    done[last] = None
            elif cell in path:
                raise self._cycle([one for one in path if one], cell)
            elif cell not in done:
                path[cell] = iter([] if cell in stops else self.precedents(cell))
        return list(done)

    def counted(self, expression: Expression) -> Expression:
        """The expression, once its work is seen to fit within the bounds."""
        ranges = areas(expression)
        # A column times a row is as large as the rectangle that they span.
        span = max((one.height for one in ranges), default=0) * max((one.width for one in ranges), default=0)
        reads = max(span, sum(one.size for one in ranges))
        if self._reads + reads > MAX_READS or len(self._expressions) >= MAX_FORMULAS:
            raise BadValueError(_TOO_MUCH_WORK)
        self._reads += reads
        return expression

    def _parsed(self, cell: Area) -> Expression:
        whole = self.workbook.arrays.get(cell)
        expression = parse(self.workbook.formulas[cell], self.workbook, cell)
        if whole is None:
            return self.counted(in_line_with(expression, cell))
        row, column = float(cell.top - whole.top + 1), float(cell.left - whole.left + 1)
        return self.counted(Operation("INDEX", (expression, row, column)))

    def _cycle(self, path: list[Area], cell: Area) -> GraderError:
        return GraderError(
            "The formula depends on its own result, through {cells}. Remove the circular reference.",
            cells=path[path.index(cell) :][:10],
            place=self.workbook.place(cell),
        )


def cells_read(expression: Expression) -> list[Area]:
    return list(dict.fromkeys(cell for area in areas(expression) for cell in area.cells))
