"""Numbers as documents print them: 0,9512 and 8,24·10⁻⁵ in Ukrainian."""

import math

from grader.steps.kinds import Number, Probability

EXACT_DIGITS = 12
_MAX_DECIMALS = 16
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_THIN_SPACE = "\u202f"
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−,", "-0123456789-.", _THIN_SPACE)


def format_number(value: float, language: str, digits: int = 4, kind: Number | None = None) -> str:
    """At least `digits` significant digits, counted for a probability on the smaller of p and 1 − p."""
    most_decimals = _MAX_DECIMALS
    if kind and kind.tolerance.absolute and digits < EXACT_DIGITS:
        # Digits far below the allowance are noise, and 3·10⁻¹⁴⁷ would only widen a table.
        most_decimals = 2 - math.floor(math.log10(kind.tolerance.absolute))
        # Rounding twice could spoil the last digit, so it is done here only if it is the coarser one.
        if abs(value) < 10.0 ** (digits - most_decimals):
            value = round(value, most_decimals)
    if value == 0:
        return "0"
    if not 1e-3 <= abs(float(f"{value:.{digits - 1}e}")) < 1e7:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{_trimmed(mantissa)}·10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    else:
        near_one = isinstance(kind, Probability) and 0.5 < value < 1 and digits < EXACT_DIGITS
        size = 1 - value if near_one else abs(value)
        decimals = min(max(0, digits - 1 - math.floor(math.log10(size))), max(0, most_decimals))
        text = _trimmed(f"{value:{',' if round(abs(value), decimals) >= 1e4 else ''}.{decimals}f}").replace(
            ",", _THIN_SPACE
        )
    return text.replace("-", "−").replace(".", "," if language == "uk" else ".")


def printed_value(text: str) -> float:
    """The number that a text of `format_number` stands for."""
    return float(text.replace("·10", "e").translate(_PLAIN))


def plural_form(printed: str, language: str) -> str:
    """The form of a noun after a printed number: `one`, `few`, `many` or, after a fraction, `other`."""
    digits = printed.replace(_THIN_SPACE, "")
    if language != "uk" or not digits.isdecimal():
        return "one" if digits == "1" else "other"
    last, is_teen = int(digits[-1]), digits[-2:-1] == "1"
    if is_teen or not 1 <= last <= 4:
        return "many"
    return "one" if last == 1 else "few"


def format_points(points: float, language: str) -> str:
    return format_number(round(points, 2), language, 6)


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
