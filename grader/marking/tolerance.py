"""Whether one number is right, coarse, a faithful copy of another, or a plausible attempt."""

import math
from enum import IntEnum

from grader.steps.kinds import Count, Number, Probability

# Limits are inclusive, whatever the floats did on the way.
_SLACK = 1 + 1e-9
# What arithmetic leaves of an exact 0, and what a spreadsheet's 15 digits leave of 1 − p.
_NOISE_AT_ZERO = 1e-12
_NOISE_AT_ONE = 2e-15
_FAITHFUL = 3e-4
_PLAUSIBLE_FACTOR = 10


class Closeness(IntEnum):
    WRONG = 0
    COARSE = 1
    RIGHT = 2


def closeness(kind: Number, answer: float, key: float) -> Closeness:
    if answer == key:
        return Closeness.RIGHT
    answer, key, noise = _judged(kind, answer, key)
    tolerance = kind.tolerance
    if abs(answer - key) <= (tolerance.absolute + tolerance.relative * abs(key)) * _SLACK + noise:
        return Closeness.RIGHT
    if not tolerance.rounding:
        return Closeness.WRONG
    digits = _digits_kept(answer, key, noise)
    return Closeness.WRONG if digits == 0 else Closeness.COARSE if digits == 1 else Closeness.RIGHT


def reproduces(kind: Number, answer: float, value: float) -> bool:
    """Far stricter than `closeness`, so that an arbitrary slip is not taken for a known one."""
    if closeness(kind, answer, value) is not Closeness.RIGHT:
        return False
    answer, value, noise = _judged(kind, answer, value)
    return abs(answer - value) <= _FAITHFUL * abs(value) + noise or _digits_kept(answer, value, noise) >= 2


def plausible(kind: Number, answer: float, key: float) -> bool:
    """Whether a wrong value looks like an attempt: in its domain, and of the right order of size."""
    if not kind.holds(answer):
        return False
    if isinstance(kind, Count) and abs(answer - key) < _PLAUSIBLE_FACTOR:
        return True
    return key != 0 and 1 / _PLAUSIBLE_FACTOR < answer / key < _PLAUSIBLE_FACTOR


def _judged(kind: Number, answer: float, key: float) -> tuple[float, float, float]:
    """The two values on the side that is judged, and the float noise that they may carry."""
    noise = 0.0
    if isinstance(kind, Probability) and key > 0.5:
        answer, key, noise = 1 - answer, 1 - key, _NOISE_AT_ONE
    return answer, key, _NOISE_AT_ZERO if key == 0 else noise + abs(key) * 1e-13


def _digits_kept(answer: float, key: float, noise: float) -> int:
    """The most significant digits to which `answer` is `key` rounded, either way at a tie; else 0."""
    if answer == 0 or not 1e-300 < abs(key) < 1e300 or abs(answer - key) > abs(key):
        return 0
    for digits in range(6, 0, -1):
        last_place = 10.0 ** (math.floor(math.log10(abs(key))) - digits + 1)
        on_grid = abs(answer - round(answer / last_place) * last_place) <= noise + last_place * 1e-9
        if on_grid and abs(answer - key) <= last_place / 2 * _SLACK + noise:
            return digits
    return 0
