"""The dates of a grading worksheet, which Moodle writes as prose in the instructor's language."""

import re
from datetime import datetime

# How each month's name begins in English, Ukrainian and Russian, whatever its case ending.
_MONTHS = (
    ("jan", "січ", "янв"),
    ("feb", "лют", "фев"),
    ("mar", "бер", "мар"),
    ("apr", "кві", "апр"),
    ("may", "тра", "май", "мая"),
    ("jun", "чер", "июн"),
    ("jul", "лип", "июл"),
    ("aug", "сер", "авг"),
    ("sep", "вер", "сен"),
    ("oct", "жов", "окт"),
    ("nov", "лис", "ноя"),
    ("dec", "гру", "дек"),
)
_AFTERNOON = {"am": False, "дп": False, "pm": True, "пп": True}
_WORD = r"[^\W\d_]+"
_WEEKDAY = rf"(?:{_WORD}(?:['’ʼ`]{_WORD})? )?"
_YEAR = "(?P<year>[0-9]{4})(?: [рг])?"
_TIME = "(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2}) ?(?P<half>" + "|".join(_AFTERNOON) + ")?"
_DAY, _MONTH = "(?P<day>[0-9]{1,2})", f"(?P<month>{_WORD})"
_FORMS = [
    re.compile(f"{_WEEKDAY}{date} {_YEAR} {_TIME}") for date in (f"{_DAY} {_MONTH}", f"{_MONTH} {_DAY}")
]


def read_date(text: str) -> datetime | None:
    """The time on the instructor's clock; None unless the whole text is one date with its time."""
    plain = " ".join(re.sub("[,.]", " ", text.casefold()).split())
    found = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    if found is None:
        return None
    month = next((n for n, starts in enumerate(_MONTHS, start=1) if found["month"].startswith(starts)), None)
    hour = _hour(int(found["hour"]), _AFTERNOON.get(found["half"]))
    if month is None or hour is None:
        return None
    try:
        return datetime(int(found["year"]), month, int(found["day"]), hour, int(found["minute"]))
    except ValueError:
        return None


def _hour(written: int, afternoon: bool | None) -> int | None:
    if afternoon is None:
        return written
    if 1 <= written <= 12:
        return written % 12 + (12 if afternoon else 0)
    # The Ukrainian language pack adds AM or PM to a 24-hour clock: "14:05 PM".
    return written if afternoon == (written > 12) else None
