"""Decomposition of a structure about one element."""

from collections.abc import Sequence

from grader.reliability.diagrams import Chance, Combine, combine, evaluate
from grader.reliability.structures import Structure


def given_pivot(
    structure: Structure, elements: Sequence[Chance], pivot: int, works: bool, rule: Combine = combine
) -> Chance:
    """The structure's chance when element number `pivot` is known to work, or known to have failed."""
    known = Chance.of_working(float(works))
    return evaluate(
        structure, [known if n == pivot else chance for n, chance in enumerate(elements, 1)], rule
    )
