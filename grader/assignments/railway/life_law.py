"""A law of life as a given."""

from grader.assignments.kinds import Kind
from grader.intake.cells import UnreadableError
from grader.reliability.laws import Law, parse_law


class LifeLaw(Kind):
    def read(self, written: str | float) -> Law:
        try:
            return parse_law(str(written))
        except ValueError as error:
            raise UnreadableError("not_a_value") from error


LAW = LifeLaw()
