"""Simulated students, built on the step graph. Each returns the answers that it would hand in."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from grader.steps.definition import Route
from grader.steps.draw import Draw, significant
from grader.steps.evaluation import UnsolvableError
from grader.steps.graph import Step
from grader.steps.kinds import Column, Count, Number, Probability
from grader.steps.variant import Variant

Answers = dict[str, Any]


def honest(variant: Variant, draw: Draw) -> Answers:
    """Rounds each written value, carries the rounded value on, and takes any mix of accepted routes."""
    routes: list[Route] = []
    for route in draw.shuffled([route for route in variant.graph.routes if route.accepted]):
        clash = any(variant.graph.replaced_by(route) & variant.graph.replaced_by(other) for other in routes)
        if not clash and draw.chance(0.5):
            routes.append(route)
    return work(variant, routes)


def slipping(variant: Variant, draw: Draw) -> tuple[str, Answers]:
    """One error of 10 to 50 % in one step (one cell of a column, or all of it), carried on properly."""
    step = draw.choice(_numeric_steps(variant))
    kind = step.number
    error = draw.uniform(0.1, 0.5) * draw.choice((-1, 1))
    one_cell = draw.uniform(0, 1) if draw.chance(0.5) else None

    def off(value: float) -> float:
        if isinstance(kind, Count):
            change = math.copysign(max(1, round(abs(value * error))), error)
            return value + change if kind.holds(value + change) else value - change
        return value * (1 + error) if kind.holds(value * (1 + error)) else value * (1 - abs(error))

    def slip(value: Any) -> Any:
        if not isinstance(step.kind, Column):
            return off(value)
        row = None if one_cell is None else int(one_cell * len(value))
        return [off(cell) if row in (None, index) else cell for index, cell in enumerate(value)]

    return step.key, work(variant, changes={step.key: slip})


def filling(variant: Variant, constant: float) -> Answers:
    return {
        key: [constant] * len(value) if isinstance(value, list) else constant
        for key, value in variant.answers.items()
    }


def absurd(variant: Variant, draw: Draw) -> Answers:
    """An absurd first value, and proper work from it."""
    step = _numeric_steps(variant)[0]
    factor = draw.choice((37, 610, 4700))
    scale = 1 / factor if isinstance(step.number, Probability) else factor
    return work(variant, changes={step.key: lambda value: value * scale})


def work(
    variant: Variant, routes: Sequence[Route] = (), changes: dict[str, Callable[[Any], Any]] | None = None
) -> Answers:
    """Each step from the values written before it. A step that cannot be worked is left blank."""
    solution = variant.solution.detached()
    written: Answers = {}
    for key, step in variant.graph.steps.items():
        try:
            value = solution.varied(written, routes)[key]
        except UnsolvableError:
            continue
        written[key] = _as_written(step, changes[key](value) if changes and key in changes else value)
    return {key: variant.graph.steps[key].kind.dump(value) for key, value in written.items()}


def _numeric_steps(variant: Variant) -> list[Step]:
    return [
        step
        for key, step in variant.graph.steps.items()
        if step.number and not step.verifier and np.any(variant.key[key])
    ]


def _as_written(step: Step, value: Any) -> Any:
    kind = step.number
    if value is None or kind is None:
        return value
    cells = [_rounded(kind, float(cell)) for cell in np.ravel(value)]
    return step.kind.settle(cells if isinstance(step.kind, Column) else cells[0])


def _rounded(kind: Number, value: float) -> float:
    """Four significant digits; for a probability, at least three of the smaller of p and 1 − p."""
    if isinstance(kind, Count):
        return value
    if isinstance(kind, Probability) and 0.99 < value < 1:
        return 1 - significant(1 - value, 3)
    return significant(value, 4)
