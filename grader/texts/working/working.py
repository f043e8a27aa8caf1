"""The worked lines of a step, from its expression in `[working]` of `templates/formulas/`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grader.steps.evaluation import Evaluation, UnsolvableError
from grader.steps.graph import Step
from grader.steps.kinds import PROBABILITY, Choice, Column, Kind
from grader.texts.markup import Text
from grader.texts.number_format import EXACT_DIGITS, format_number, printed_value
from grader.texts.wording import Wording
from grader.texts.working.diagram_functions import LazyColumn
from grader.texts.working.general_functions import LONG_SUM
from grader.texts.working.scope import NO_RESULT, Scope
from grader.texts.working.term import Comparison, Figure, Term

_LEAST_DIGITS = 4
_WORKBOOK_DIGITS = 6
# A result that lies just between two roundings may be printed as either.
_TIE = 1e-10


@dataclass(frozen=True)
class WorkedLine:
    """`symbol = spelled = numbers = result`. The first two are in symbol markup, and any may be empty.

    A comparison has words for its result, or none.
    """

    symbol: str
    spelled: str
    numbers: str
    result: str
    is_comparison: bool = False

    @property
    def text(self) -> Text:
        values = {"numbers": self.numbers, "result": self.result}
        symbols = [f"${part}$" for part in (self.symbol, self.spelled) if part]
        if self.is_comparison:
            source = ": ".join([*symbols, "<numbers>"])
            return Text(f"{source} → <result>" if self.result else source, values)
        return Text(" = ".join([*symbols, *(f"<{name}>" for name in values if values[name])]), values)


class Working:
    """Lines on the values of an `evaluation`. Results have `digits` digits, or those of their kinds.

    Operands get the fewest digits with which a calculator gives the printed result. An expression
    that does not give its step's value, as under another accepted method, gives no lines.
    """

    def __init__(self, wording: Wording, evaluation: Evaluation, digits: int | None = None) -> None:
        self._wording = wording
        self._evaluation = evaluation
        self._digits = digits
        self._expressions = wording.section("working")

    def scope(self, step: Step) -> Scope:
        return Scope(self._evaluation, self._expressions, self._wording.formulas_file, step.label)

    def lines(self, step: Step, row: int | None = None) -> list[WorkedLine]:
        """Of a column, those of one `row`, counted from 0."""
        try:
            value = self._evaluation[step.key] if row is None else self._evaluation[step.key][row]
        except (UnsolvableError, IndexError):
            return []
        kind = step.kind.cell if isinstance(step.kind, Column) else step.kind
        symbol = self._wording.symbol(step.label).filled.strip("$")
        if own_line := getattr(self._wording.variant.assignment, "worked_line", None):
            numbers = own_line(step.key, self._evaluation, self._workbook_number, row)
            return [WorkedLine(symbol, "", numbers, self._shown(kind, value))] if numbers else []
        written = self._expressions.get(step.key, self._expressions.get(step.label.name, ""))
        for expression in filter(None, [written] if isinstance(written, str) else written):
            try:
                terms = _at_row(self.scope(step).evaluate(expression), row)
                return _merged([line for term in terms for line in self._lines_of(term, symbol, kind, value)])
            except NO_RESULT:
                continue
        return []

    def _lines_of(self, term: Term, symbol: str, kind: Kind, value: Any) -> list[WorkedLine]:
        """From the innermost named value out. Each line says how many digits it needs of those before."""
        root = term if isinstance(term, Figure) else Figure(term)
        needed: dict[Figure, int] = {}
        lines = []
        for figure in reversed(sorted(dict.fromkeys(_worked_figures(root)), key=_depth)):
            if figure is root and not root.is_check:
                line, digits = self._line(root, self._result_printer(kind), self._shown(kind, value))
                names = [symbol] if root.symbol == LONG_SUM else dict.fromkeys([symbol, root.symbol])
                line = replace(line, symbol=" = ".join(filter(None, names)))
            else:
                show = self._figure_printer(figure, needed.get(figure, self._digits))
                line, digits = self._line(figure, show, show(figure.value))
            lines.append(line)
            for operand in _operands(figure):
                needed[operand] = max(digits, needed.get(operand, 0))
        return lines[::-1]

    def _line(self, figure: Figure, show: Callable[[float], str], result: str) -> tuple[WorkedLine, int]:
        term = figure.source
        if not isinstance(term, Term):
            if show(term) != result:
                raise ValueError("the expression does not give the step's value")
            return WorkedLine(figure.symbol, "", "", result), _LEAST_DIGITS
        for digits in range(_LEAST_DIGITS, EXACT_DIGITS + 1):
            texts = {operand: self._wording.figure(operand, digits) for operand in term.figures()}
            if _gives(term, texts, show, result):
                break
        else:
            raise ValueError("the expression does not give the step's value")
        spelled = term.printed(lambda part: part.symbol or texts[part])[0] if figure.spelled else ""
        numbers = term.printed(texts.__getitem__)[0]
        is_comparison = isinstance(term, Comparison)
        if is_comparison and figure.is_check:
            result = ""
        return WorkedLine(figure.symbol, spelled, numbers, result, is_comparison), digits

    def _result_printer(self, kind: Kind) -> Callable[[float], str]:
        if isinstance(kind, Choice):
            return lambda holds: self._wording.word("yes" if holds > 0.5 else "no")
        return lambda number: self._shown(kind, number)

    def _figure_printer(self, figure: Figure, digits: int | None) -> Callable[[float], str]:
        return lambda number: self._wording.figure(Figure(number, figure.kind), digits)

    def _shown(self, kind: Kind, value: Any) -> str:
        own_digits = getattr(kind, "digits", _LEAST_DIGITS)
        return self._wording.value(kind, value, max(own_digits, self._digits or 0))

    def _workbook_number(self, number: float) -> str:
        return format_number(number, self._wording.language, _WORKBOOK_DIGITS, PROBABILITY)


def _gives(term: Term, texts: dict[Figure, str], show: Callable[[float], str], result: str) -> bool:
    """Whether a calculator gets the printed result from the printed numbers."""
    try:
        value = term.computed(lambda operand: printed_value(texts[operand]))
    except (ArithmeticError, ValueError):
        return False
    slack = _TIE * min(abs(value), abs(1 - value))
    return any(show(value + nudge) == result for nudge in (0, -slack, slack))


def _at_row(value: Any, row: int | None) -> list[Term]:
    terms = []
    for part in value if isinstance(value, tuple) else [value]:
        if isinstance(part, np.ndarray | LazyColumn):
            terms += list(part) if row is None else [part[row]]
        else:
            terms.append(part)
    return terms


def _operands(figure: Figure) -> Iterator[Figure]:
    return figure.source.figures() if isinstance(figure.source, Term) else iter(())


def _worked_figures(figure: Figure) -> Iterator[Figure]:
    for operand in _operands(figure):
        if isinstance(operand.source, Term):
            yield from _worked_figures(operand)
    yield figure


def _depth(figure: Figure) -> int:
    inner = [operand for operand in _operands(figure) if isinstance(operand.source, Term)]
    return 1 + max(map(_depth, inner), default=0)


def _merged(lines: Sequence[WorkedLine]) -> list[WorkedLine]:
    """Values that are worked out alike share a line: p₂ = p₃ = exp(…)."""
    symbols: dict[WorkedLine, dict[str, None]] = {}
    for line in lines:
        symbols.setdefault(replace(line, symbol=""), {})[line.symbol] = None
    return [replace(line, symbol=" = ".join(names)) for line, names in symbols.items()]
