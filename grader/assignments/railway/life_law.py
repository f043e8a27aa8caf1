"""A law of life as a given."""

from collections.abc import Callable

from grader.intake.cells import UnreadableError
from grader.reliability.laws import Law, parse_law
from grader.steps.kinds import Kind


class LifeLaw(Kind):
    def read(self, written: str | float) -> Law:
        try:
            return parse_law(str(written))
        except ValueError as error:
            raise UnreadableError("not_a_value") from error

    def shown(self, value: Law, number: Callable[[float], str]) -> str:
        return f"{value.form}({'; '.join(map(number, value.parameters))})"


LAW = LifeLaw()
