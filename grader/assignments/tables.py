"""The variant tables of `variants/`, as far as they can be read without the assignment's code."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.intake.toml_files import read_toml
from grader.resources import locate

_SECTIONS = ("common", "variant", "checklist", "bands")


@dataclass(frozen=True)
class StandardVariant:
    """One standard variant. `stand_ins` are the givens that are ours and not the manual's."""

    given: Mapping[str, Any]
    stand_ins: tuple[str, ...]
    answers_in_print: bool


@dataclass(frozen=True)
class Table:
    """`checklist` holds the points that the instructor gives, and `bands` the bands' lower bounds."""

    path: Path
    common: StandardVariant
    rows: Mapping[int, StandardVariant]
    checklist: Mapping[str, float]
    bands: Mapping[str, float]


def read_table(id: str, course: Path | None = None) -> Table:
    shipped = _parse(locate(f"variants/{id}.toml"), None)
    path = locate(f"variants/{id}.toml", course)
    return shipped if path == shipped.path else _parse(path, shipped)


def numbered_variants(path: Path, variants: Mapping[str, Any]) -> dict[int, dict[str, Any]]:
    numbers = [str(number) for number in range(1, len(variants) + 1)]
    if not variants or not all(isinstance(variants.get(number), dict) for number in numbers):
        raise GraderError(
            "The variants must be [variant.1], [variant.2] and so on, with no gaps.", place=path
        )
    return {int(number): variants[number] for number in numbers}


def _parse(path: Path, shipped: Table | None) -> Table:
    document = read_toml(path)
    for name, section in document.items():
        if name not in _SECTIONS or not isinstance(section, dict):
            raise GraderError(
                "“{name}” is not a section. Put it under [common] or a [variant.N].", name=name, place=path
            )
    common = document.get("common", {})
    rows = {
        number: _row(path, common, own, shipped.rows.get(number) if shipped else None)
        for number, own in numbered_variants(path, document.get("variant", {})).items()
    }
    return Table(
        path=path,
        common=_row(path, common, {}, shipped.common if shipped else None),
        rows=rows,
        checklist=_points(path, "checklist", document, shipped.checklist if shipped else None),
        bands=_points(path, "bands", document, shipped.bands if shipped else None),
    )


def _row(
    path: Path, common: Mapping[str, Any], own: Mapping[str, Any], shipped: StandardVariant | None
) -> StandardVariant:
    given = {**common, **own}
    stand_ins = given.pop("stand_ins", [])
    if not isinstance(stand_ins, list) or not all(isinstance(name, str) for name in stand_ins):
        raise GraderError('stand_ins must be a list of names, such as ["structure"].', place=path)
    in_print = bool(given.pop("answers_in_print", False))
    if shipped:
        # What the instructor has replaced is no longer ours, nor are its answers in print.
        stand_ins = [name for name in stand_ins if given.get(name) == shipped.given.get(name)]
        in_print = in_print and given == shipped.given
    return StandardVariant(given, tuple(stand_ins), in_print)


def _points(
    path: Path, name: str, document: Mapping[str, Any], shipped: Mapping[str, float] | None
) -> Mapping[str, float]:
    section: Mapping[str, Any] = document.get(name, shipped or {})
    for key, value in section.items():
        if shipped is not None and key not in shipped:
            raise GraderError(
                "[{section}] has no item “{key}”. Its items are: {items}.",
                section=name,
                key=key,
                items=list(shipped),
                place=path,
            )
        if type(value) not in (int, float) or not 0 <= value <= 1000:
            raise GraderError(
                "[{section}] {key} must be a number of points, not “{text}”.",
                section=name,
                key=key,
                text=str(value),
                place=path,
            )
    return section
