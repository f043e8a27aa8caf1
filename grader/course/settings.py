"""`course.toml`, validated."""

import difflib
import re
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias
from zoneinfo import ZoneInfo

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from grader.assignments.catalogue import manual_by_id, resolve_id
from grader.course.times import parse_time
from grader.errors import BadValueError, GraderError
from grader.intake.cells import UnreadableError
from grader.intake.numbers import read_number
from grader.intake.toml_files import read_toml
from grader.marking.policy import Policy
from grader.messages import Message

SETTINGS_FORMAT = 1

# By pydantic's names for what is wrong with a value.
_EXPECTED = {
    "float_type": Message("A number is expected, such as 10 or 2.5."),
    "int_type": Message("A whole number is expected."),
    "string_type": Message('Text is expected, in "straight quotes".'),
    "bool_type": Message("Write true or false."),
    "bool_parsing": Message("Write true or false."),
    "dict_type": Message("A section is expected, or names with values such as { mttf = 4 }."),
    "model_type": Message("A section is expected, or names with values such as { mttf = 4 }."),
    "greater_than": Message("It must be above {gt}."),
    "greater_than_equal": Message("It must be at least {ge}."),
    "less_than_equal": Message("It must be at most {le}."),
    "finite_number": Message("A number is expected, such as 10 or 2.5."),
    "string_pattern_mismatch": Message("A name may hold only small letters, digits and underscores."),
}


def _typed_number(written: object) -> object:
    """Settings that are percentages say so in their names, so a % sign adds nothing."""
    if isinstance(written, bool):
        raise BadValueError(_EXPECTED["float_type"])
    try:
        return read_number(written.replace("%", "")) if isinstance(written, str) else written
    except UnreadableError:
        raise BadValueError(_EXPECTED["float_type"]) from None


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
    shuffle: bool = False
    formulas_on_sheet: bool | None = None


class ChecklistItem(_Section):
    """Written as its points alone, or as `{ points = 5, label = "…" }`."""

    points: Annotated[Amount, Field(le=1000)]
    label: str = ""

    @model_validator(mode="before")
    @classmethod
    def _points_alone(cls, written: object) -> object:
        return written if isinstance(written, dict) else {"points": written}


class AssignmentRules(Rules):
    deadline: Annotated[datetime, BeforeValidator(parse_time)] | None = None
    weight: Amount = 1
    points: Mapping[str, Amount] = {}
    tolerances_percent: Mapping[str, Percent] = {}
    checklist: Mapping[Annotated[str, Field(pattern=r"^[\p{Ll}\d_]{1,40}$")], ChecklistItem] | None = None

    @property
    def policy(self) -> Policy:
        return Policy(
            tolerance=None if self.tolerance_percent is None else self.tolerance_percent / 100,
            tolerances={key: percent / 100 for key, percent in self.tolerances_percent.items()},
            weights=self.points,
            carried_credit=self.carried_percent / 100,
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
            raise BadValueError(
                '“{name}” is not a time zone. Write one such as "Europe/Kyiv".', name=name
            ) from None
        return name

    @field_validator("language", mode="before")
    @classmethod
    def _any_case(cls, language: object) -> object:
        return language.strip().lower() if isinstance(language, str) else language

    @field_validator("assignments")
    @classmethod
    def _known_ids(cls, sections: Mapping[str, AssignmentRules]) -> Mapping[str, AssignmentRules]:
        resolved = {_resolved(id): rules for id, rules in sections.items()}
        if len(resolved) < len(sections):
            raise BadValueError("One assignment has two sections. Join them.")
        return resolved


def _resolved(id: str) -> str:
    """The section of an instructor's own assignment may outlive its files, or come before them."""
    try:
        return id.casefold() if id.casefold().startswith("my-") else resolve_id(id)
    except GraderError as error:
        raise BadValueError(error.message) from None


def read_settings(path: Path) -> Settings:
    document = read_toml(path)
    if isinstance(document.get("format"), int) and document["format"] > SETTINGS_FORMAT:
        raise GraderError("It was made by a newer release of grader. Upgrade grader to open it.", place=path)
    try:
        return Settings.model_validate(document)
    except ValidationError as error:
        faults = [fault.at(f"{path}: {name}") for name, fault in faults_in(error).items()]
        raise GraderError(Message.lines(faults)) from None


def faults_in(error: ValidationError) -> dict[str, Message]:
    """What is wrong with each setting, by its dotted name."""
    return {
        ".".join(map(str, fault["loc"])).removesuffix(".[key]"): _cause(fault) for fault in error.errors()
    }


def _cause(fault: Mapping[str, Any]) -> Message:
    context = fault.get("ctx", {})
    if isinstance(error := context.get("error"), GraderError):
        return error.message
    match fault["type"]:
        case "extra_forbidden":
            return _unknown_setting(fault["loc"])
        case "missing" if fault["loc"] == ("seed",):
            return Message('It is missing. Add a line such as seed = "any private text".')
        case "missing":
            return Message("It is missing. Add it.")
        case "literal_error":
            return Message(
                "Write one of these: {options}.", options=re.findall("'(.*?)'", context["expected"])
            )
    return _EXPECTED.get(fault["type"], Message("This value cannot be used here.")).with_facts(**context)


def _unknown_setting(place: tuple[str, ...]) -> Message:
    name = place[-1]
    by_depth: dict[int, type[_Section]] = {1: Settings, 3: AssignmentRules}
    section = by_depth.get(len(place), ChecklistItem)
    if section is AssignmentRules and name in Settings.model_fields:
        return Message("It is in the wrong place. Move it above the first [section].")
    if section is Settings and name in AssignmentRules.model_fields:
        return Message("It is in the wrong place. Move it under [assignments.ID].")
    if name.casefold() in manual_by_id():
        return Message("It is not a setting. Write [assignments.{name}].", name=name)
    if close := difflib.get_close_matches(name, list(section.model_fields), n=1, cutoff=0.5):
        return Message("It is not a setting. Did you mean {name}?", name=close[0])
    return Message("It is not a setting. The settings are: {names}.", names=section.model_fields)
