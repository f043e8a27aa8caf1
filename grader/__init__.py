"""Personal reliability-engineering assignments, marked like a careful teacher.

The names below are the whole public API; every module inside the package is internal.
"""

from typing import TYPE_CHECKING

from grader.errors import GraderError

if TYPE_CHECKING:
    from grader.api import (
        AssignmentInfo,
        CheckedItem,
        CheckResult,
        VariantData,
        check,
        check_file,
        get_variant,
        list_assignments,
        solve,
    )

__all__ = [
    "AssignmentInfo",
    "CheckResult",
    "CheckedItem",
    "GraderError",
    "VariantData",
    "check",
    "check_file",
    "get_variant",
    "list_assignments",
    "solve",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `grader --help` does not wait for NumPy.
    if name not in __all__:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    from grader import api

    return getattr(api, name)
