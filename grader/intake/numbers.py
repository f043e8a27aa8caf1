"""Numbers as people type them."""

import math

from grader.intake.cells import UnreadableError


def read_number(value: str | float) -> float:
    """The whole cell as one finite number."""
    try:
        number = float(value.replace(",", ".")) if isinstance(value, str) else value
    except ValueError:
        raise UnreadableError("not_a_number") from None
    if not math.isfinite(number):
        raise UnreadableError("not_finite")
    return number
