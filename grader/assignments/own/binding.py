"""Between a quantity's value and the cells that hold it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from grader.assignments.own.description import AnswerEntry, Entry, GivenEntry, QuantityEntry
from grader.assignments.own.formulas.area import Area
from grader.assignments.own.formulas.cell_graph import CellGraph
from grader.assignments.own.formulas.expression import Array, Expression, Operation
from grader.assignments.own.formulas.workbook import ErrorValue, Value
from grader.errors import BadValueError
from grader.steps.kinds import NONE_WORDS, YES_NO, Choice, Column, Count, Kind, Number, Probability, as_word

_NUMBER_KINDS = {"probability": Probability(), "count": Count(low=-math.inf)}
_NO_VALUE = NONE_WORDS | {"-", "–", "—"}
_YES_NO = {as_word(word): option for option, words in YES_NO.options.items() for word in (option, *words)}
_WHOLE = 1e-9
_MAX_DEPTH = 20


@dataclass(frozen=True)
class Binding:
    """`words` says what the workbook writes for each option of a choice, or for None."""

    area: Area
    kind: Kind
    words: Mapping[str | None, Value]

    def to_cells(self, value: Any) -> list[Value]:
        if isinstance(self.kind, Column):
            return [float(cell) for cell in value]
        return [self.words[value] if value is None or isinstance(value, str) else float(value)]

    def from_cells(self, values: Sequence[Value]) -> Any:
        read = [self._read(cell, value) for cell, value in zip(self.area.cells, values, strict=True)]
        return read if isinstance(self.kind, Column) else read[0]

    def _read(self, cell: Area, value: Value) -> Any:
        kind = self.kind.number if isinstance(self.kind, Column) else self.kind
        for meaning, word in self.words.items():
            if type(word) is type(value) and as_word(str(word)) == as_word(str(value)):
                return meaning
        if isinstance(kind, Choice):
            raise BadValueError(
                "The cell {cell} gives “{text}”, which is not among its options.", cell=cell, text=str(value)
            )
        if not isinstance(value, float):
            raise BadValueError("The cell {cell} gives “{text}”, not a number.", cell=cell, text=str(value))
        is_whole = isinstance(kind, Count) and abs(value - round(value)) < _WHOLE
        return float(round(value)) if is_whole else value


def bind(entry: Entry, area: Area, values: Sequence[Value], possible: Sequence[Value]) -> Binding:
    """`values` are the workbook's own. `possible` is what else its one cell may hold."""
    for cell, value in zip(area.cells, values, strict=True):
        if value is None or isinstance(value, ErrorValue):
            raise BadValueError(
                "The cell {cell} is empty or shows an error. Check the address, or mend the workbook.",
                cell=cell,
            )
        if area.size > 1 and not isinstance(value, float):
            raise BadValueError(
                "The cell {cell} holds “{text}”, but a row or a column must be all numbers. "
                "Check the address, or describe each cell by itself.",
                cell=cell,
                text=str(value),
            )
    if area.size > 1:
        return Binding(area, Column(_number(entry)), {})
    options = entry.options if isinstance(entry, QuantityEntry) else []
    possible = list(dict.fromkeys([*options, *possible, *values]))
    named = entry.kind if isinstance(entry, QuantityEntry) else None
    none = _word_for_none(entry, possible)
    is_word = not isinstance(values[0], float) and values[0] != none
    if named == "choice" or (is_word and named is None):
        return _choice(entry, area, [*options, *values] if options else possible)
    if is_word:
        raise BadValueError(
            "The cell {cell} holds “{text}”, not a number. Check the address.", cell=area, text=str(values[0])
        )
    number = _number(entry)
    return Binding(area, number, {}) if none is None else Binding(area, number.or_none(), {None: none})


def outcomes(graph: CellGraph, cell: Area) -> list[Value]:
    """The constants that a cell's formula chooses between. NaN stands for anything calculated."""
    seen: set[Area] = set()

    def of(expression: Expression, depth: int) -> Iterator[Value]:
        branches: Sequence[Expression] = ()
        match expression:
            case Area(size=1) if expression in graph.workbook.formulas:
                if expression not in seen and depth < _MAX_DEPTH:
                    seen.add(expression)
                    yield from of(graph.expression(expression), depth + 1)
            case Area(size=1):
                yield graph.workbook.values.get(expression)
            case Area():
                branches = expression.cells
            case Array(rows):
                branches = [item for row in rows for item in row]
            case Operation("IF" | "CHOOSE", (_, *rest)):
                branches = rest
            case Operation("IFERROR" | "IFNA", operands):
                branches = operands
            case Operation("IFS", operands):
                branches = operands[1::2]
            case Operation("INDEX", (table, *_)) | Operation("LOOKUP", (*_, table)):
                branches = [table]
            case Operation("XLOOKUP", (_, _, table, *_)):
                branches = [table]
            case Operation("VLOOKUP", (_, Area() as table, float(column), *_)):
                branches = [table.cell(down, int(column) - 1) for down in range(table.height)]
            case Operation("HLOOKUP", (_, Area() as table, float(row), *_)):
                branches = [table.cell(int(row) - 1, across) for across in range(table.width)]
            case Operation():
                yield math.nan
            case _:
                yield expression
        for branch in branches:
            yield from of(branch, depth)

    return [value for value in dict.fromkeys(of(cell, 0)) if value not in (None, "")]


def _word_for_none(entry: Entry, possible: Sequence[Value]) -> str | None:
    if not isinstance(entry, AnswerEntry):
        return None
    if entry.none or not any(isinstance(value, float) for value in possible):
        return entry.none or None
    return next((word for word in possible if isinstance(word, str) and as_word(word) in _NO_VALUE), None)


def _choice(entry: Entry, area: Area, possible: Sequence[Value]) -> Binding:
    if any(isinstance(value, bool) for value in possible):
        return Binding(area, YES_NO, {"yes": True, "no": False})
    texts = {as_word(word): word for word in reversed(possible) if isinstance(word, str)}
    words = list(reversed(texts.values()))
    if sorted(_YES_NO.get(word, "") for word in texts) == ["no", "yes"]:
        return Binding(area, YES_NO, {_YES_NO[as_word(word)]: word for word in words})
    numbers = [value for value in possible if isinstance(value, float) and not math.isnan(value)]
    meanings: dict[str, Value] = {word.strip(): word for word in words} | {f"{n:g}": n for n in numbers}
    if len(meanings) < 2 and isinstance(entry, AnswerEntry):
        raise BadValueError(
            "The cell {cell} holds the text “{text}”, and its other possible values are not known. "
            'Check the address, or list them: options = ["A", "B"].',
            cell=area,
            text=next(iter(meanings)),
        )
    if isinstance(entry, GivenEntry) and entry.range:
        raise BadValueError(
            "The cell {cell} holds “{text}”, not a number. Check the address.", cell=area, text=words[0]
        )
    return Binding(area, Choice(dict.fromkeys(meanings, ())), dict(meanings.items()))


def _number(entry: Entry) -> Number:
    named = entry.kind if isinstance(entry, QuantityEntry) else None
    number = replace(_NUMBER_KINDS.get(named or "", Number(low=-math.inf)), unit=entry.unit)
    if not isinstance(entry, AnswerEntry):
        return number
    relative = number.tolerance.relative if entry.tolerance_percent is None else entry.tolerance_percent / 100
    tolerance = replace(number.tolerance, relative=relative, absolute=entry.tolerance_absolute or 0.0)
    return replace(number, tolerance=tolerance)
