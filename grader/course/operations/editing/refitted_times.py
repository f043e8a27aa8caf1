"""The course work's times are chosen to suit its scheme, so a new scheme needs new ones."""

from collections.abc import Mapping
from typing import Any

from grader.assignments.catalogue import load_assignment
from grader.errors import GraderError
from grader.steps.variant import Variant


def refitted_times(id: str, data: Mapping[str, Any], shipped: Mapping[str, Any]) -> dict[str, Any]:
    """Times that suit the `data`, by their key, if its own do not. The `shipped` ones are tried first."""
    if id != "coursework":
        return {}
    from grader.assignments.lntu_coursework.constraints import CONSTRAINTS, fitting_grid
    from grader.assignments.lntu_coursework.generator import suitable_times

    def with_times(times: object) -> Variant:
        return Variant(load_assignment(id), 1, {**data, "times": times})

    def suit(times: object) -> bool:
        return all(
            message != CONSTRAINTS[fitting_grid] for _, message in with_times(times).unmet_preferences()
        )

    try:
        if suit(data["times"]):
            return {}
        given = with_times(data["times"]).given
        fresh = suitable_times(given["structure"], given["rates"], given["gamma"]).tolist()
        return next(({"times": times} for times in (shipped.get("times", fresh), fresh) if suit(times)), {})
    except (GraderError, ArithmeticError, ValueError):
        # Data that cannot be solved are refused, with the cause, when they are tried.
        return {}
