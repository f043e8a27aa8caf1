"""A law of life as a given."""

from collections.abc import Callable

from grader.intake.cells import UnreadableError
from grader.reliability.laws import Law, Weibull, parse_law
from grader.steps.kinds import Kind

_GUIDE_NOTATION = {
    "exp": "Exp",
    "uniform": "U",
    "gamma": "Γ",
    "normal": "N",
    "truncnormal": "TN",
    "rayleigh": "R",
    "weibull": "W",
}


class LifeLaw(Kind):
    def read(self, written: str | float) -> Law:
        try:
            return parse_law(str(written))
        except ValueError as error:
            raise UnreadableError("not_a_value") from error

    def shown(self, value: Law, number: Callable[[float], str]) -> str:
        return f"{_GUIDE_NOTATION[value.form]}({'; '.join(map(number, value.parameters))})"


LAW = LifeLaw()


def mean_without_shift(law: Law, mean: float) -> float:
    """What a student gets for Weibull's mean with Γ(1/α) in place of Γ(1 + 1/α)."""
    return mean * law.shape if isinstance(law, Weibull) else mean
