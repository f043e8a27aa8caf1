"""Which of Excel's functions can be calculated, and what the engine lacks of them."""

from collections.abc import Callable
from functools import cache
from typing import Any

import formualizer
import numpy as np

from grader.assignments.own.bounds import MAX_READS, MAX_SECONDS
from grader.errors import BadValueError

# The engine takes these for one value only, while Excel applies them to each cell of a range.
ELEMENTWISE = frozenset(
    """ABS SIGN SQRT POWER EXP LN LOG LOG10 INT TRUNC MOD ROUND ROUNDUP ROUNDDOWN CEILING FLOOR
    SIN COS TAN ASIN ACOS ATAN SINH COSH TANH RADIANS DEGREES FACT COMBIN GAMMA GAMMALN ERF NOT
    NORMDIST NORM.DIST NORMSDIST NORM.S.DIST NORMSINV NORM.S.INV NORMINV NORM.INV LOGNORMDIST LOGNORM.DIST
    EXPONDIST EXPON.DIST WEIBULL WEIBULL.DIST GAMMADIST GAMMA.DIST BINOMDIST BINOM.DIST
    POISSON POISSON.DIST""".split()  # noqa: SIM905
)
# A sum this much smaller than its terms is the noise of binary fractions. A student would write 0.
NOISE = 1e-12
MATRIX_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "MMULT": lambda a, b: np.where(abs(a @ b) < NOISE * (abs(a) @ abs(b)), 0.0, a @ b),
    "MINVERSE": np.linalg.inv,
    "MDETERM": np.linalg.det,
}
EACH = "GRADER.EACH"
COMPARED = "GRADER.COMPARED"

_VOLATILE = {"RAND", "RANDBETWEEN", "RANDARRAY", "NOW", "TODAY"}
_HIDING_REFERENCES = {"INDIRECT", "OFFSET", "CELL", "INFO"}
# What these cost cannot be told from the formula.
_UNBOUNDED = {
    "LET",
    "LAMBDA",
    "SEQUENCE",
    "EXPAND",
    "MAKEARRAY",
    "MUNIT",
    "TEXTSPLIT",
    "WRAPROWS",
    "WRAPCOLS",
}
_SHEET = "Scratch"
_NOT_A_NUMBER = {"type": "Error", "kind": "Num"}


def check_function(name: str) -> None:
    if name in _VOLATILE:
        raise BadValueError(
            "{name} gives a new value each time, so there would be no one right answer. "
            "Put a number in its place; to vary that number, make it a given with a range.",
            name=name,
        )
    if name in _HIDING_REFERENCES:
        raise BadValueError(
            "{name} hides which cells the formula uses. Refer to them directly, or through INDEX.", name=name
        )
    if name in _UNBOUNDED or not _is_known(name):
        raise BadValueError(
            "The function {name} is not supported. Use other functions, by their English names.", name=name
        )


def new_engine() -> formualizer.Workbook:
    """An empty workbook that gives up on a calculation that takes too long."""
    config = formualizer.EvaluationConfig()
    config.enable_parallel = False
    config.max_eval_time_ms = MAX_SECONDS * 1000
    engine = formualizer.Workbook(
        config=formualizer.WorkbookConfig(eval_config=config, enable_changelog=False)
    )
    engine.set_temporal_egress("serial")
    engine.register_function(EACH, _each, min_args=2)
    engine.register_function(COMPARED, _compared, min_args=1, max_args=1)
    for name, function in MATRIX_FUNCTIONS.items():
        engine.register_function(name, _on_matrices(function), min_args=1, allow_override_builtin=True)
    return engine


@cache
def _is_known(name: str) -> bool:
    engine = new_engine()
    engine.add_sheet(_SHEET)
    engine.set_formula(_SHEET, 1, 1, f"={name}()")
    result = engine.evaluate_cell(_SHEET, 1, 1)
    return not (isinstance(result, dict) and result["kind"] == "Name")


def _each(name: str, *arguments: Any) -> list[list[Any]]:
    """The engine's own function, on one cell of the ranges after another."""
    spread = np.broadcast(*(np.array(one if isinstance(one, list) else [[one]], object) for one in arguments))
    if spread.size > MAX_READS:
        raise ValueError("too many cells")
    engine = new_engine()
    engine.add_sheet(_SHEET)
    cells = ",".join(f"A{row}" for row in range(1, len(arguments) + 1))
    engine.set_formula(_SHEET, 1, 2, f"={name}({cells})")
    results = np.empty(spread.size, object)
    for index, values in enumerate(spread):
        for row, value in enumerate(values, start=1):
            engine.set_value(_SHEET, row, 1, value)
        results[index] = engine.evaluate_cell(_SHEET, 1, 2)
    return results.reshape(spread.shape).tolist()


def _compared(value: Any) -> Any:
    """Excel compares numbers to 15 digits, and text in any alphabet without regard to case."""
    if isinstance(value, list):
        return [_compared(item) for item in value]
    if isinstance(value, str):
        return value.lower()
    return float(f"{value:.15g}") if isinstance(value, float) else value


def _on_matrices(function: Callable[..., Any]) -> Callable[..., Any]:
    def apply(*matrices: Any) -> Any:
        try:
            result = function(*(np.array(matrix, float, ndmin=2) for matrix in matrices))
        except np.linalg.LinAlgError:
            return _NOT_A_NUMBER
        return result.tolist() if np.isfinite(result).all() else _NOT_A_NUMBER

    return apply
