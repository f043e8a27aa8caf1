"""The public Python API. Every value in it is plain data: numbers, lists, strings and None."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from grader.assignments.catalogue import MAX_SCORE, manual_by_id
from grader.assignments.registry import Registry
from grader.assignments.synopsis import synopsis
from grader.checking import CheckedItem, Checker, CheckResult, result_of
from grader.errors import GraderError
from grader.intake.answers.answer_file import open_answers
from grader.intake.cells import entries_of
from grader.intake.disk import read_file

__all__ = [
    "AssignmentInfo",
    "CheckResult",
    "CheckedItem",
    "VariantData",
    "check",
    "check_file",
    "get_variant",
    "list_assignments",
    "solve",
]


@dataclass(frozen=True)
class AssignmentInfo:
    id: str
    title: str
    variants: int
    max_score: float


@dataclass(frozen=True)
class VariantData:
    assignment: str
    variant: int
    given: Mapping[str, Any]
    stand_ins: tuple[str, ...]
    generated: bool


def list_assignments() -> list[AssignmentInfo]:
    """Every assignment, with its English title and its number of standard variants."""
    return [
        AssignmentInfo(one.id, one.title, one.variants, MAX_SCORE) for one in map(synopsis, manual_by_id())
    ]


def get_variant(assignment: str, variant: int) -> VariantData:
    """A variant's data. Numbers past the standard variants are generated from a fixed seed."""
    found = _registry().variant(assignment, variant)
    return VariantData(found.assignment.id, variant, deepcopy(found.stored), found.stand_ins, found.generated)


def solve(assignment: str, variant: int) -> dict[str, Any]:
    """The answer key, by key."""
    return _registry().variant(assignment, variant).answers


def check(assignment: str, variant: int, answers: Mapping[str, Any]) -> CheckResult:
    """Mark answers given by key. A number may be text as a student types it; None means "none"."""
    found = _registry().variant(assignment, variant)
    if unknown := sorted(answers.keys() - found.graph.steps.keys(), key=repr):
        raise GraderError(
            "{assignment} has no answer {key}. Its keys are: {keys}.",
            assignment=found.assignment.id,
            key=repr(unknown[0]),
            keys=found.graph.steps,
        )
    return result_of(_checker().mark(found, entries_of(answers)))


def check_file(
    path: str | PathLike[str], assignment: str | None = None, variant: int | None = None
) -> CheckResult:
    """Mark an answer file. The arguments supply or overrule what the file says of itself."""
    file = open_answers(read_file(Path(path)), fspath(path))
    return result_of(_checker().check(file, fspath(path), assignment, variant), file.student)


@cache
def _registry() -> Registry:
    return Registry()


@cache
def _checker() -> Checker:
    return Checker(_registry())
