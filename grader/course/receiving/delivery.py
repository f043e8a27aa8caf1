"""Files to take in, what is known of who sent them and when, and what came of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from grader.course.record.arrivals import Arrival
from grader.intake.people.roster import Student
from grader.intake.uploads import Refusal, Upload
from grader.messages import Message
from grader.moodle.worksheet import Worksheet


class Time(NamedTuple):
    """When a file was handed in. `source` is a code of `[time_sources]` in the texts."""

    at: datetime
    source: str


@dataclass(frozen=True, kw_only=True)
class Parcel:
    """A file whose sender is known for certain. With `by_hand`, it is the instructor who says so."""

    upload: Upload | Refusal
    student: Student
    time: Time | None = None
    draft: bool = False
    by_hand: bool = False


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """`assigned` pairs the name of a file or folder with the student whom the instructor gives it to."""

    paths: Sequence[Path] = ()
    parcels: Iterable[Parcel] = ()
    assigned: Sequence[tuple[str, str]] = ()
    worksheet: Worksheet | None = None
    handed_in: datetime | None = None
    file_times: bool = False


@dataclass
class Received:
    """`change` is its number in the history, if it can be undone."""

    change: int | None = None
    files: int = 0
    new_attempts: int = 0
    resends: int = 0
    attachments: int = 0
    problems: list[Arrival] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
