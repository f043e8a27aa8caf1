"""How much of a variant can be earned without doing its work."""

from contextlib import suppress
from typing import Any

import numpy as np

from grader.marking.policy import DEFAULT_POLICY, Policy
from grader.marking.tolerance import allowances
from grader.reliability.arrays import Vector
from grader.steps.evaluation import UnsolvableError
from grader.steps.graph import Step
from grader.steps.kinds import Number
from grader.steps.variant import Variant


def effortless_points(variant: Variant, policy: Policy = DEFAULT_POLICY) -> float:
    """The points of the cells that are just 0, 1 or their row's label, and of all that these give rightly.

    Counts are left out: a class with no values in it has still to be counted.
    """
    points, total = policy.points(variant.graph), 0.0
    guessed: dict[str, Any] = {}
    worked: set[str] = set()
    solution = variant.solution.detached()
    for key, step in variant.graph.steps.items():
        kind, right = policy.number_kind(step), variant.key[key]
        if (
            kind is None
            or right is None
            or step.verifier
            or not kind.tolerance.relative + kind.tolerance.absolute
        ):
            continue
        free = np.zeros(np.shape(right), dtype=bool)
        if step.is_column:
            fits = [(_fitting(kind, guess, right), guess) for guess in _guesses(variant, step)]
            free = np.any([fit for fit, _ in fits], axis=0)
            best, guess = max(fits, key=lambda pair: pair[0].sum())
            if best.mean() > 0.5:
                guessed[key] = guess
        if key not in guessed and step.ancestors & guessed.keys() and not step.ancestors & worked:
            with suppress(UnsolvableError, TypeError):
                value = solution.varied(guessed)[key]
                # Where the value is the key itself, the formula has gone behind the guesses.
                if not np.allclose(value, right, rtol=1e-9, atol=0):
                    free = free | _fitting(kind, value, right)
        elif key not in guessed and step.is_column:
            worked.add(key)
        total += points[key] * float(np.mean(free))
    return total


def _guesses(variant: Variant, step: Step) -> list[Vector]:
    length = len(variant.key[step.key])
    labels = variant.solution[step.rows] if step.rows in variant.graph.nodes else None
    constants = [np.zeros(length), np.ones(length)]
    return [*constants, labels] if isinstance(labels, np.ndarray) and len(labels) == length else constants


def _fitting(kind: Number, value: Any, right: Any) -> Any:
    return np.abs(np.subtract(value, right)) <= allowances(kind, np.asarray(right))
