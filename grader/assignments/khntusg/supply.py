"""What the power-supply problems of `problems` and `networks` share: elements with ω and τ."""

from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.outages import is_series_parallel
from grader.reliability.structures import Structure, unit_numbers
from grader.steps.definition import Part
from grader.steps.kinds import HOURS, SCHEME, Column, Number

FREQUENCY = Number("per_year")

_UNSOUND_SCHEME = Message(
    "A structure with repair times may hold only series and parallel groups, and each of its "
    "elements needs a rate and a repair time above zero."
)


def add_scheme_givens(problem: Part) -> None:
    problem.given("structure", SCHEME)
    problem.given("rates", Column(FREQUENCY, rows="elements"))
    problem.given("repair_times", Column(HOURS, rows="elements"))
    problem.given("time", Number("years"))
    problem.require(_UNSOUND_SCHEME)(sound_scheme)


def sound_scheme(structure: Structure, rates: Vector, repair_times: Vector) -> bool:
    listed = max(unit_numbers(structure)) <= len(rates)
    return is_series_parallel(structure) and listed and min(rates.min(), repair_times.min()) > 0
