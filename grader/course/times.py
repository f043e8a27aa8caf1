"""Dates and times as instructors write them, in the course's time zone."""

import math
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from grader.errors import BadValueError

_DAY_FIRST = ("%d.%m.%Y %H:%M:%S", "%d.%m.%Y %H:%M")
_END_OF_DAY = time(23, 59, 59)


def parse_time(written: object) -> datetime:
    """A date alone means the end of that day. The result is naive unless an offset was written."""
    if isinstance(written, datetime):
        return written
    if isinstance(written, date):
        return datetime.combine(written, _END_OF_DAY)
    text = " ".join(str(written).split())
    if text.casefold() in ("now", "зараз"):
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
    raise BadValueError(
        '“{text}” is not a date. Write it as "2027-01-15 23:59" or "15.01.2027 23:59".', text=text[:40]
    )


def in_zone(moment: datetime, zone: ZoneInfo) -> datetime:
    """The moment in UTC, where differences are true across a change of the clocks."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


def now() -> datetime:
    return datetime.now(UTC)


def days_late(handed_in: datetime, deadline: datetime, zone: ZoneInfo) -> int:
    """The days begun after the deadline, on the course's clock: one of them may have 23 or 25 hours."""
    # A deadline of 23:59 includes the whole of that minute.
    handed_in = handed_in.replace(second=0, microsecond=0)
    if handed_in <= deadline:
        return 0
    due, sent = (moment.astimezone(zone).replace(tzinfo=None) for moment in (deadline, handed_in))
    return max(1, math.ceil((sent - due) / timedelta(days=1)))
