"""The gaps of a Cloze question, such as `{2:NUMERICAL:=0.95:0.0005~%50%0.9:0}`, and how they are written."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from markupsafe import Markup

from grader.marking.tolerance import Closeness, closeness
from grader.steps.kinds import Count, Number, Probability

# What a student enters for "there is no such value", so that the gap looks like any other.
NO_VALUE = -1
# Some releases widen every tolerance by 1e-14, and keep 14 digits of an answer.
FINEST = 1e-12

_SHOWN_DIGITS = 6
_NOISE_AT_ZERO = Decimal("1e-12")
# As in marking, a mistake is named only if it gives the student's value almost exactly.
_FAITHFUL = Decimal("0.001")
_CREDIT = {Closeness.RIGHT: 100, Closeness.COARSE: 50}
# Moodle decodes entities once, after it has cut the gap up at the other characters.
_SPECIAL = re.compile(r"[&{}#~\\=%]")
_LIKE_A_GAP = re.compile(r"\{(?=[0-9]*:[A-Z]|#[0-9])")
# Unicode keeps this code for a program's own use, so no text has it.
_OUR_BRACE = "\ufdd0"


@dataclass(frozen=True)
class Option:
    """One answer of a gap, with its `percent` of the gap's weight. `feedback` is HTML."""

    answer: str
    percent: int
    feedback: str = ""

    def __str__(self) -> str:
        credit = "=" if self.percent == 100 else f"%{self.percent}%"
        return credit + self.answer + (f"#{protected(self.feedback)}" if self.feedback else "")


# Moodle makes a field as wide as its longest answer, which would give away a 0, a 1 or "no such value".
_WIDENER = Option("-98765432109:0", 0)


@dataclass(frozen=True)
class Gap:
    """Of the `options` that fit a student's answer, the first counts."""

    form: str
    options: Sequence[Option]

    def written(self, weight: int) -> Markup:
        """For a page that then goes through `with_only_our_gaps`."""
        return Markup(f"{_OUR_BRACE}{weight}:{self.form}:{'~'.join(map(str, self.options))}}}")


def with_only_our_gaps(html: str) -> str:
    """An author's text may look like a gap, or like Moodle's own placeholder for one."""
    return _LIKE_A_GAP.sub("&#123;", html).replace(_OUR_BRACE, "{")


def protected(html: str) -> str:
    return _SPECIAL.sub(lambda found: f"&#{ord(found[0])};", html)


def too_fine(kind: Number, value: float | None) -> bool:
    """Whether Moodle's arithmetic could not tell this value from 0 or 1."""
    return value is not None and 0 < abs(_Side.of(kind, value).size) < FINEST


def number_gap(
    kind: Number,
    rights: Sequence[float | None],
    mistakes: Iterable[tuple[float | None, str]],
    coarse: str,
    on_paper: Iterable[float] = (),
) -> Gap:
    """`rights` start with the key. `mistakes` come with their feedback; `coarse` is that of half credit.

    Values `on_paper` come of short intermediate results. They are right only to their digits.
    """
    options = [option for value in rights for option in _credited(kind, value)]
    options = [replace(option, feedback=coarse) if option.percent < 100 else option for option in options]

    def stands_apart(value: float | None) -> bool:
        return not too_fine(kind, value) and not any(_passes(kind, value, right) for right in rights)

    options += [Option(_faithfully(kind, value), 100) for value in on_paper if stands_apart(value)]
    options += [Option(_faithfully(kind, value), 0, text) for value, text in mistakes if stands_apart(value)]
    distinct: dict[str, Option] = {}
    for option in sorted(options, key=lambda option: -option.percent):
        distinct.setdefault(option.answer, option)
    return Gap("NUMERICAL", [*distinct.values(), _WIDENER])


@dataclass(frozen=True)
class _Side:
    """A number as it is judged: by its own `size` or, for a probability `near_one`, by that of 1 − p."""

    size: Decimal
    near_one: bool

    @classmethod
    def of(cls, kind: Number, value: float) -> "_Side":
        near_one = isinstance(kind, Probability) and value > 0.5
        exact = Decimal(repr(float(value)))
        return cls(1 - exact if near_one else exact, near_one)

    def rounded(self, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
        size = Context(digits, rounding).plus(self.size)
        return 1 - size if self.near_one else size

    def within(self, tolerance: Decimal) -> str:
        """The value as a review shows it, with the tolerance widened by what its rounding took."""
        shift = abs(Context(_SHOWN_DIGITS).plus(self.size) - self.size)
        widened = Context(_SHOWN_DIGITS, ROUND_CEILING).plus(tolerance + shift)
        return f"{_plain(self.rounded(_SHOWN_DIGITS))}:{_plain(widened)}"


def _credited(kind: Number, value: float | None) -> Iterator[Option]:
    """The tolerance around a right value, then those of its roundings that lie outside it."""
    if value is None or isinstance(kind, Count):
        yield Option(_exactly(value), 100)
        return
    side, rule = _Side.of(kind, value), kind.tolerance
    tolerance = Decimal(repr(rule.absolute)) + Decimal(repr(rule.relative)) * abs(side.size)
    yield Option(side.within(tolerance or (Decimal(0) if side.size else _NOISE_AT_ZERO)), 100)
    for digits in range(_SHOWN_DIGITS, 0, -1):
        for rounding in (ROUND_FLOOR, ROUND_CEILING):
            rounded = side.rounded(digits, rounding)
            outside = abs(rounded - Decimal(repr(float(value)))) > tolerance
            if outside and (percent := _CREDIT.get(closeness(kind, float(rounded), value))):
                yield Option(f"{_plain(rounded)}:0", percent)


def _faithfully(kind: Number, value: float | None) -> str:
    if value is None or isinstance(kind, Count):
        return _exactly(value)
    side = _Side.of(kind, value)
    return side.within(_FAITHFUL * abs(side.size))


def _passes(kind: Number, value: float | None, right: float | None) -> bool:
    if value is None or right is None:
        return value is right
    return closeness(kind, value, right) is Closeness.RIGHT


def _exactly(value: float | None) -> str:
    return f"{NO_VALUE if value is None else value:.14g}:0"


def _plain(number: Decimal) -> str:
    return f"{float(number):.15g}"
