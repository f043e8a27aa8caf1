"""Fresh test data for laboratory work 1, in whole hours."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from grader.reliability.samples import gaps
from grader.steps.draw import Draw

CLASSES = 10
STATED_PERIOD = 500

_UNITS, _POSITIONS, _FEWEST_GAPS = 100, 10, 50


def draw_logs(draw: Draw) -> dict[str, Any]:
    first, second = draw.shuffled(["normal", "exp"])
    return {
        "set1_times": _times(_life(draw, first, draw.uniform(100, 300))),
        "set2_moments": _moments(_life(draw, second, draw.uniform(50, 80))),
        "set1_law": first,
        "set2_law": second,
        "period": STATED_PERIOD,
    }


def _life(draw: Draw, law: str, mean: float) -> Callable[[], int]:
    sd = mean * draw.uniform(0.08, 0.25)
    return lambda: max(1, round(draw.normal(mean, sd) if law == "normal" else draw.exponential(mean)))


def _times(life: Callable[[], int]) -> list[int]:
    while True:
        times = [life() for _ in range(_UNITS)]
        if _off_the_edges(max(times) - min(times)):
            return times


def _moments(life: Callable[[], int]) -> list[list[int]]:
    while True:
        positions = [_position(life) for _ in range(_POSITIONS)]
        sample = gaps(map(np.array, positions))
        if all(positions) and len(sample) >= _FEWEST_GAPS and _off_the_edges(int(np.ptp(sample))):
            return positions


def _position(life: Callable[[], int]) -> list[int]:
    moments, clock = [], 0
    while (clock := clock + life()) <= STATED_PERIOD:
        moments.append(clock)
    return moments


def _off_the_edges(span: int) -> bool:
    """With such a range no inner edge of a class is a whole number, so no value lies on one."""
    return math.gcd(span, CLASSES) == 1
