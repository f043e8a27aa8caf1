"""`course.toml`, validated."""

import difflib
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias
from zoneinfo import ZoneInfo

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from grader.assignments.catalogue import manual_by_id, resolve_id
from grader.course.times import parse_time
from grader.errors import GraderError
from grader.intake.numbers import read_number
from grader.intake.toml_files import read_toml
from grader.marking.policy import Policy

SETTINGS_FORMAT = 1


def _typed_number(written: object) -> object:
    """Settings that are percentages say so in their names, so a % sign adds nothing."""
    if isinstance(written, bool):
        raise ValueError("expected a number")
    return read_number(written.replace("%", "")) if isinstance(written, str) else written


Amount: TypeAlias = Annotated[float, BeforeValidator(_typed_number), Field(ge=0, allow_inf_nan=False)]
Percent: TypeAlias = Annotated[Amount, Field(le=100)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class Rules(_Section):
    """What is set for the whole course, and may be set again for one assignment."""

    variants: Literal["standard_first", "standard", "generated"] = "standard_first"
    attempts: Literal["last", "best"] = "last"
    hints: bool = False
    tolerance_percent: Percent | None = None
    carried_percent: Percent = 100
    late_percent_a_day: Percent = 0
    late_percent_at_most: Percent = 100
    hand_in: str = ""


class AssignmentRules(Rules):
    deadline: Annotated[datetime, BeforeValidator(parse_time)] | None = None
    weight: Amount = 1
    points: Mapping[str, Amount] = {}
    tolerances_percent: Mapping[str, Percent] = {}

    @property
    def policy(self) -> Policy:
        return Policy(
            None if self.tolerance_percent is None else self.tolerance_percent / 100,
            {key: percent / 100 for key, percent in self.tolerances_percent.items()},
            self.points,
            self.carried_percent / 100,
        )


class Settings(Rules):
    format: int = SETTINGS_FORMAT
    name: str = ""
    institution: str = ""
    language: Literal["uk", "en"] = "uk"
    timezone: str = "Europe/Kyiv"
    roster: str = "roster.csv"
    seed: str
    total: Annotated[Amount, Field(gt=0)] = 60
    assignments: Mapping[str, AssignmentRules] = {}

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def rules(self, id: str) -> AssignmentRules:
        own = self.assignments.get(id, AssignmentRules())
        inherited = {
            name: getattr(self, name) for name in Rules.model_fields if name not in own.model_fields_set
        }
        return own.model_copy(update=inherited)

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, OSError, ValueError):
            raise ValueError(f'{name!r} is not a time zone. Write one such as "Europe/Kyiv"') from None
        return name

    @field_validator("language", mode="before")
    @classmethod
    def _any_case(cls, language: object) -> object:
        return language.strip().lower() if isinstance(language, str) else language

    @field_validator("assignments")
    @classmethod
    def _known_ids(cls, sections: Mapping[str, AssignmentRules]) -> Mapping[str, AssignmentRules]:
        try:
            resolved = {resolve_id(id): rules for id, rules in sections.items()}
        except GraderError as error:
            raise ValueError(str(error)) from None
        if len(resolved) < len(sections):
            raise ValueError("one assignment has two sections. Join them")
        return resolved


def read_settings(path: Path) -> Settings:
    document = read_toml(path)
    if isinstance(document.get("format"), int) and document["format"] > SETTINGS_FORMAT:
        raise GraderError(
            f"{path} was made by a newer release of grader. Upgrade grader to open this course."
        )
    try:
        return Settings.model_validate(document)
    except ValidationError as error:
        raise GraderError("\n".join(f"{path}: {_described(fault)}" for fault in error.errors())) from None


def _described(fault: Mapping[str, Any]) -> str:
    place, name = ".".join(map(str, fault["loc"])), str(fault["loc"][-1])
    if fault["type"] == "extra_forbidden":
        here, elsewhere = (
            (AssignmentRules, Settings) if len(fault["loc"]) > 1 else (Settings, AssignmentRules)
        )
        if name in elsewhere.model_fields:
            where = "above the first [section]" if elsewhere is Settings else "under [assignments.ID]"
            return f"{place} is in the wrong place. Move it {where}."
        if name.casefold() in manual_by_id():
            return f"{place} is not a setting. Write [assignments.{name}]."
        close = difflib.get_close_matches(name, list(here.model_fields), n=1, cutoff=0.5)
        hint = f"Did you mean {close[0]}?" if close else f"The settings are: {', '.join(here.model_fields)}."
        return f"{place} is not a setting. {hint}"
    if fault["type"] == "missing":
        return f'{place} is missing. Add a line such as {place} = "any private text".'
    return f"{place}: {fault['msg'].removeprefix('Value error, ').rstrip('.')}."
