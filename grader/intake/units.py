"""What may follow a number. A unit is dropped only where dropping it cannot change the value."""

import re

from grader.intake.cells import UnreadableError
from grader.intake.spelling import Vocabulary

_UNSCALED = "unscaled"
_TIMES = ("hour", "year", "minute", "second", "day", "month")
# A scale is named as the codes of units spell it: "hour" is in `hours`, `per_hour` and `risk_per_hour`.
# "год" is the Ukrainian hour, never the Russian year; "г" may be either, so it is no unit at all.
_SCALES = Vocabulary(
    {
        "hour": "h|hr|hrs|hour|hours|год|годин|година|години|годину|ч|час|часа|часов",
        "year": "y|yr|yrs|year|years|р|рік|року|роки|років|года|лет",
        "minute": "min|minute|minutes|хв|хвилин|хвилина|хвилини|мин|минут|минуты",
        "second": "s|sec|seconds|с|сек|секунд",
        "day": "day|days|доба|доби|добу|діб|день|дні|днів|сут|суток|дня|дней",
        "month": "month|months|міс|місяць|місяці|місяців|мес|месяца|месяцев",
        "km": "km|км",
        "cycle": "cycle|cycles|цикл|цикли|циклів|цикла|циклов",
        _UNSCALED: "per|за|на|в|шт|штук|штуки|pcs|item|items|unit|units|conv|conventional|cu|"
        "умов|ум|умовних|од|одиниць|у|о|уо|усл|условных|ед|единиц|уе|грн|uah|раз|рази|разів|раза|times|"
        "відмов|відмова|відмови|отказ|отказа|отказов|failure|failures",
    }
)
_WORD = re.compile(r"[^\W\d_]+")
_POWER = r"(?:\^?-?[12]|\^[({]-?[12][)}])"
_TERM = rf"[^\W\d_]++\.?{_POWER}?"
_UNIT = re.compile(rf"(?:(?:1 ?)?/ ?)?{_TERM}(?: ?[/*]? ?{_TERM})*+")
_PUNCTUATION = re.compile(r"[\s.*^()\[\]{}]")
_DOTTED = re.compile(r"\b(?:c\. ?u|у\. ?е)\b")


def check_unit(rest: str, asked: str) -> None:
    """Raises unless `rest`, the normalised text after a number, leaves it in the unit `asked`."""
    written = rest.removesuffix(".").strip()
    if written[:1] + written[-1:] in ("()", "[]"):
        written = written[1:-1]
    elif not written:
        return
    if asked and _PUNCTUATION.sub("", written) == _PUNCTUATION.sub("", asked):
        return
    if not _UNIT.fullmatch(written):
        raise UnreadableError("not_a_number")
    # An own assignment gives its unit as text, whose words name scales too.
    asked = " ".join([asked, *filter(None, map(_SCALES.meaning, _WORD.findall(asked)))])
    for word in _WORD.findall(_DOTTED.sub("cu", written)):
        scale = _SCALES.meaning(word)
        if scale is None:
            raise UnreadableError("unknown_word", {"word": word})
        # Hours are the base unit, so they stand wherever no other unit of time is asked for.
        usual = scale == "hour" and not any(time in asked for time in _TIMES)
        if not (scale == _UNSCALED or scale in asked or usual):
            raise UnreadableError("other_unit", {"word": word})
