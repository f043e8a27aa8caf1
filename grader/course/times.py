"""Dates and times as instructors write them, in the course's time zone."""

from contextlib import suppress
from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

_DAY_FIRST = ("%d.%m.%Y %H:%M:%S", "%d.%m.%Y %H:%M")
_END_OF_DAY = time(23, 59, 59)


def parse_time(written: object) -> datetime:
    """A date alone means the end of that day. The result is naive unless an offset was written."""
    if isinstance(written, datetime):
        return written
    if isinstance(written, date):
        return datetime.combine(written, _END_OF_DAY)
    text = " ".join(str(written).split())
    if text.casefold() == "now":
        return now()
    with suppress(ValueError):
        return parse_time(date.fromisoformat(text))
    with suppress(ValueError):
        return parse_time(datetime.strptime(text, "%d.%m.%Y").date())
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    for layout in _DAY_FIRST:
        with suppress(ValueError):
            return datetime.strptime(text, layout)
    raise ValueError(f'{text!r} is not a date. Write it as "2027-01-15 23:59" or "15.01.2027 23:59"')


def in_zone(moment: datetime, zone: ZoneInfo) -> datetime:
    """The moment in UTC, where differences are true across a change of the clocks."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


def now() -> datetime:
    return datetime.now(UTC)


def format_time(moment: datetime | None, zone: ZoneInfo, language: str) -> str:
    if moment is None:
        return ""
    return moment.astimezone(zone).strftime("%d.%m.%Y %H:%M" if language == "uk" else "%Y-%m-%d %H:%M")
