"""Numbers such as 4,219, whose one sign may be decimal or may part thousands."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from grader.intake.cells import Entries, Notice

_THREE_DIGITS = re.compile("[.,][0-9]{3}(?![0-9])")
_DOUBTFUL = re.compile(
    r"(?:.*[=≈:])?[^\w.,]*([1-9][0-9]{0,2})([.,])([0-9]{3})(?:\s*[^\W\deEеЕxх][^·×*]*|\s*)"
)
_DECIMAL = re.compile(
    r"(?:.*[=≈:])?[^\w.,]*(?:[0-9]+[ .,'’\u00a0])*[0-9]+([.,])[0-9]+(?![.,]?[0-9])(?:[^;,]*)"
)
_MAX_LENGTH = 100
_DOUBTS_QUOTED = 3
# Halfway between the two readings, as orders of magnitude go.
_HALFWAY = math.sqrt(1000)


def with_thousands(entries: Entries, expected: Callable[[str, int | None], float | None]) -> Entries:
    """4,219 is a fraction where the file's other numbers show its sign to be decimal.

    Elsewhere it is read in the way that is nearer the number `expected` for its key and row, with a
    notice unless the other numbers bear that reading out. A workbook's own numbers have no sign to show.
    """
    doubtful, plain = [], []
    for key, row, cell in entries.cells():
        if isinstance(cell.value, str) and not cell.fault and len(cell.value) <= _MAX_LENGTH:
            if _THREE_DIGITS.search(cell.value) and (found := _DOUBTFUL.fullmatch(cell.value)):
                doubtful.append((key, row, cell, found))
            else:
                plain.append(cell.value)
    if not doubtful:
        return entries
    signs = Counter(found[1] for text in plain if (found := _DECIMAL.fullmatch(text)))
    texts, notices = {}, []
    for key, row, cell, found in doubtful:
        whole, sign, fraction = found.groups()
        same, other = signs[sign], signs.total() - signs[sign]
        # With nothing to go by, a point is decimal: that is how programs print numbers.
        if same > other or (sign == "." and same == other) or (right := expected(key, row)) is None:
            continue
        if abs(right) > float(f"{whole}.{fraction}") * _HALFWAY:
            texts[key, row] = found.string[: found.start(2)] + found.string[found.end(2) :]
            is_borne_out = other > 0 and same == 0
        else:
            is_borne_out = same > 0
        if not is_borne_out:
            notices.append(Notice("thousands_sign", {"written": cell.text, "place": cell.place}))
    return replace(entries.retyped(texts), notices=(*entries.notices, *notices[:_DOUBTS_QUOTED]))
