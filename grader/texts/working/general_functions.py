"""The general functions that an expression may call. Each takes single terms and columns alike."""

import math
import operator
from collections.abc import Callable, Iterable
from functools import reduce
from statistics import NormalDist
from typing import Any

import numpy as np

from grader.reliability.grouping import chi_square_critical, class_counts
from grader.steps.kinds import PROBABILITY, Number
from grader.texts.working.term import Applied, Constant, Figure, LongSum, Term, as_term

LONG_SUM = "Σ"
_LONGEST_SUM = 30
_NORMAL = NormalDist()


def as_cell(value: Any) -> Any:
    return Figure(float(value)) if isinstance(value, int | float) else value


def column(cells: Iterable[Any]) -> Any:
    listed = list(cells)
    array = np.empty(len(listed), dtype=object)
    for row, cell in enumerate(listed):
        array[row] = cell
    return array


def cells_of(*values: Any) -> list[Any]:
    """Every cell of these values and columns, in order."""
    return [
        cell for value in values for cell in (cells_of(*value) if isinstance(value, np.ndarray) else [value])
    ]


def each(function: Callable[..., Any], *arguments: Any) -> Any:
    """The function of single values, applied to each row of any columns among the arguments."""
    return np.frompyfunc(function, len(arguments), 1)(*arguments)


def applied(form: str, function: Callable[..., float]) -> Callable[..., Any]:
    def apply(*arguments: Any) -> Any:
        return each(lambda *terms: Applied(form, function, list(map(as_term, terms))), *arguments)

    return apply


def named(symbol: str, value: Any, kind: Number | None = None) -> Any:
    """The value gets a line of its own. In a column, `#` in the symbol stands for the row's number."""
    if isinstance(value, np.ndarray):
        return column(named(symbol.replace("#", str(row)), cell, kind) for row, cell in enumerate(value, 1))
    if isinstance(value, Figure):
        return Figure(value.source, value.kind, value.exact, symbol)
    return Figure(value, kind, symbol=symbol)


def total(*values: Any) -> Term:
    terms = cells_of(*values)
    if len(terms) > _LONGEST_SUM:
        return Figure(LongSum(terms[:2], terms[-1], math.fsum(term.value for term in terms)), symbol=LONG_SUM)
    return reduce(operator.add, terms, as_term(0))


def product(*values: Any) -> Term:
    return reduce(operator.mul, cells_of(*values), as_term(1))


def count(number: float) -> Figure:
    return Figure(float(number), exact=True)


def _check(symbol: str, term: Term, kind: Number | None) -> Figure:
    if isinstance(term, Figure) and not term.symbol:
        return Figure(term.source, kind, symbol=symbol, spelled=term.spelled, is_check=True)
    return Figure(term, kind, symbol=symbol, is_check=True)


def _picked(choose: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *values: choose(cells_of(*values), key=lambda term: term.value)


def _row_of(choose: Callable[..., Any]) -> Callable[..., Figure]:
    return lambda terms: count(choose(range(len(terms)), key=lambda row: terms[row].value) + 1)


def _values(terms: Any) -> Any:
    return np.array([term.value for term in terms])


def _ways(total: float, chosen: float) -> float:
    return math.comb(round(total), round(chosen))


def _factorial(number: Term) -> Term:
    if number.value <= 1:
        return Constant(1)
    return Applied("{}!", lambda n: math.factorial(round(n)), [count(number.value)])


def _group_sums(terms: Any, starts: Any) -> Any:
    """`starts` holds the first row of each group, counted from 0."""
    return column(total(group) for group in np.split(terms, [round(start.value) for start in starts[1:]]))


exp = applied("exp({})", math.exp)
sqrt = applied("√({})", math.sqrt)
gamma = applied("Γ({})", math.gamma)
normal_cdf = applied("Φ({})", lambda z: math.erfc(-z / math.sqrt(2)) / 2)
normal_density = applied("φ({})", _NORMAL.pdf)

GENERAL: dict[str, Any] = {
    "exp": exp,
    "sqrt": sqrt,
    "gamma": gamma,
    "normal_cdf": normal_cdf,
    "normal_density": normal_density,
    "normal_quantile": applied("Φ⁻¹({})", _NORMAL.inv_cdf),
    "chi2_quantile": applied("χ²({})", lambda p, degrees: chi_square_critical(round(degrees), 1 - p)),
    "ln": applied("ln({})", math.log),
    "lg": applied("lg({})", math.log10),
    "abs": applied("|{}|", abs),
    "ceil": applied("⌈{}⌉", lambda value: math.ceil(round(value, 9))),
    "floor": applied("⌊{}⌋", lambda value: math.floor(round(value, 9))),
    "round": lambda terms, places=None: each(
        lambda term: Figure(round(term.value, round(places.value) if places else 0), exact=True), terms
    ),
    "ways": applied("C({})", _ways),
    "factorial": lambda numbers: each(_factorial, numbers),
    "sum": total,
    "prod": product,
    "mean": lambda terms: total(terms) / count(len(cells_of(terms))),
    "running_sum": lambda terms: column(total(terms[: row + 1]) for row in range(len(terms))),
    "len": lambda terms: count(len(terms)),
    "count": lambda conditions: count(sum(term.value for term in cells_of(conditions))),
    # `min` and `max` give the value alone; `least` and `greatest` show what it was chosen from.
    "min": _picked(min),
    "max": _picked(max),
    "least": applied("min({})", min),
    "greatest": applied("max({})", max),
    "row_of_min": _row_of(min),
    "row_of_max": _row_of(max),
    "first_row": lambda conditions: count([bool(term.value) for term in conditions].index(True) + 1),
    "numbers": lambda first, last: column(map(Constant, range(round(first.value), round(last.value) + 1))),
    "join": lambda *values: column(cells_of(*values)),
    "head": lambda terms, length: terms[: round(length.value)],
    "tail": lambda terms, length: terms[len(terms) - round(length.value) :],
    "previous": lambda terms, first: column([first, *terms[:-1]]),
    "choose": lambda *arguments: each(lambda test, yes, no: yes if test.value else no, *arguments),
    "result": lambda terms: each(lambda term: Figure(term.value), terms),
    "named": named,
    "check": lambda symbol, value: each(lambda term: _check(symbol, term, None), value),
    "check_chance": lambda symbol, value: each(lambda term: _check(symbol, term, PROBABILITY), value),
    "group_sums": _group_sums,
    "row_sums": lambda columns: column(total(*row) for row in zip(*columns, strict=True)),
    "row_products": lambda columns: column(product(*row) for row in zip(*columns, strict=True)),
    "rows_of": lambda sought, terms: column(
        count([term.value for term in terms].index(one.value) + 1) for one in sought
    ),
    "without": lambda terms, row: np.delete(terms, round(row.value) - 1),
    "counted": lambda terms, edges: column(map(count, class_counts(_values(terms), _values(edges), True))),
    "item": lambda records, place: column(as_cell(record[round(place.value) - 1]) for record in records),
    "chance": lambda symbol, value: named(symbol, value, PROBABILITY),
}
