"""Words that students put around a value: a label before it, or the question's own word for yes or no."""

import re

from grader.intake.spelling import tidy

_MAX_LENGTH = 10_000
_SIGN = re.compile(r"[=≈≃≅]|\\approx|(?<=[\w)]): ")
_ARGUMENTS = re.compile(r"\([^()]*\)")
# A number and then another label, as in "0,5; P2", or a sign that makes a bound or a multiple of the value.
_SECOND_LABEL = re.compile(r".*(?:;|, ).*|\s*[-+]?\d\S*\s[^-−–+*·×/]*?(?<!\w)[^\W\d]\w*\s*")
_ALTERING = re.compile(r"[<>!≤≥]\s*$|^(?:err|помилка|ошибка)$", re.IGNORECASE)
_SCALED = re.compile(r"10\s?(?:\^|\*\*|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])|%|,\s*(?:тис|тыс|млн)")

# For a word in the key, the words that say yes to its question.
_AFFIRMING = {
    "acceptable": "допустим|припустим|прийнятн|приемлем|acceptable|admissible|permissible|tolerable",
    "meets": "задовольня|відповіда[єю]|викон(?:ує|ую|ан)|удовлетворя|соответству|выполн(?:я|ен)|"
    "meet|met$|satisf",
    "fits": "узгоджу|підход|прийма[єю]|прийнят|підтвердж|согласу|подход|принима|принят|fit|accepted",
    "pays": "вигідн|доцільн|окупа|окупо|выгодн|целесообразн|pay|worthwhile|profitable",
}
_NEGATING = ("не", "not", "isn't", "doesn't")
_DOUBTING = re.compile(
    r"[?/]|\b(?:чи|або|якщо|але|мабуть|можливо|майже|ли|или|если|но|or|if|but|maybe|знаю|know)\b"
)
_YES_OR_NO = re.compile(r"(?:(так|да|yes)|ні|нет|no)\s*[,.:;(–—-]")
_MAX_WORDS = 8


def without_label(written: str | float) -> str | float:
    """The last value of `P = 0,67`, `Відповідь: 5` or `T = 1/λ ≈ 4219`; anything else as it is."""
    if not isinstance(written, str) or len(written) > _MAX_LENGTH:
        return written
    text = tidy(written)
    # A sign between brackets, as in P(t = 100), belongs to the label.
    masked = _ARGUMENTS.sub(lambda found: "_" * len(found[0]), text)
    *labels, value = _SIGN.split(masked)
    if not labels or not labels[0].strip("' ") or any(_ALTERING.search(label) for label in labels):
        return written
    if any(_SECOND_LABEL.fullmatch(label[-200:]) for label in labels[1:]):
        return written
    if _SCALED.search(text[: len(labels[0])]) and not labels[0][0].isdigit():
        return written
    return text[len(text) - len(value) :].strip() or written


def yes_or_no(written: str, key: str) -> str | None:
    """«Недопустимий» is no to `risk_acceptable`, and «так, бо…» is yes to any question."""
    text = tidy(written).casefold()
    if _DOUBTING.search(text):
        return None
    said = set()
    if plain := _YES_OR_NO.match(text):
        said.add("yes" if plain[1] else "no")
        text = text[plain.end() :]
    words = [word for word in re.findall(r"[\w']+", text) if word not in ("є", "is")]
    if {"так", "да", "yes", "ні", "нет", "no"} & set(words):
        return None
    stems = "|".join(stems for topic, stems in _AFFIRMING.items() if topic in key.split("_"))
    if stems and len(words) <= _MAX_WORDS:
        for before, word in zip(["", *words], words, strict=False):
            if found := re.match(f"(не|un|in|im)?(?:{stems})", word):
                is_negated = bool(found[1]) != (before in _NEGATING)
                said.add("no" if is_negated else "yes")
    is_unexplained = not plain and said == {"yes"} and set(words) & set(_NEGATING)
    return said.pop() if len(said) == 1 and not is_unexplained else None
