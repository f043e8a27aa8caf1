"""A first range for a given, around the value that the workbook has."""

import math
from typing import Any

_SPREAD = 0.3


def suggested_range(numbers: list[float], kind: str | None, has_unit: bool) -> dict[str, Any]:
    """About a third either way, in round steps. A probability near one varies by its distance from one."""
    near_one = kind == "probability" and min(numbers) > 0.5
    sizes = [1 - number if near_one else number for number in numbers]
    low, high = min(sizes), max(sizes)
    if low == high:
        low, high = sorted((low * (1 - _SPREAD), high * (1 + _SPREAD)))
    if not 1e-100 < high - low < 1e100:
        return {}
    step = 10.0 ** math.floor(math.log10((high - low) / 8))
    # A whole number with no unit may be a count, which a fraction would make meaningless.
    if kind == "count" or (not has_unit and all(number.is_integer() for number in numbers)):
        step = max(step, 1.0)
    low, high = (round(bound / step, 6) for bound in (low, high))
    bounds = [math.ceil(low) * step, math.floor(high) * step]
    if near_one:
        bounds = [1 - bounds[1], 1 - bounds[0]]
    if bounds[0] >= bounds[1]:
        return {}
    return {"range": [tidy_number(bound) for bound in bounds], "step": tidy_number(step)}


def tidy_number(number: float) -> float:
    """So that a description says 6 and 0.3, not 6.0 and 0.30000000000000004."""
    return int(number) if number.is_integer() and abs(number) < 1e15 else float(f"{number:.12g}")
