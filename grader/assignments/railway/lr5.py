"""Laboratory work 5: a system whose elements stand idle for a part of every period."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

import numpy as np

from grader.assignments.railway.idle_systems import STAND_INS, draw_idle_system
from grader.assignments.railway.life_law import LAW, mean_without_shift
from grader.assignments.railway.misreadings import misreadings
from grader.messages import Message
from grader.reliability import diagrams, intermittent
from grader.reliability.arrays import Values, Vector
from grader.reliability.diagrams import Combine
from grader.reliability.intermittent import Survival, Window
from grader.reliability.laws import Law
from grader.reliability.paths import independent_paths
from grader.reliability.probability_paper import curve_through
from grader.reliability.structures import Series, Standby, Structure, Unit, unit_numbers, walk
from grader.steps.definition import Assignment, Chart
from grader.steps.kinds import HOURS, PROBABILITY, SCHEME, Choice, Column

Clock: TypeAlias = Callable[[Window, Vector], Vector]
Integral: TypeAlias = Callable[[Survival], float]

# With a narrow law, many cells are all but 0 or 1.
TABLE = Column(PROBABILITY.within(0.01, absolute=1e-4), rows="times")
MAX_WINDOWS = 100_000
# Two columns of probabilities that differ by less are one column, rounded in two ways.
SAME_COLUMN = 5e-4

lr5 = Assignment("lr5")
lr5.given("scheme", Choice({code: (letter,) for code, letter in zip(STAND_INS, "абвгде", strict=True)}))
structure_given = lr5.given("structure", SCHEME)
lr5.given("law", LAW)
lr5.given("period", HOURS)
lr5.given("work_starts", Column(HOURS, rows="elements"))
lr5.given("work_ends", Column(HOURS, rows="elements"))
lr5.given("time_step", HOURS)
lr5.generator(draw_idle_system)


def _reliability(structure: Structure, rule: Combine, elements: Sequence[Values]) -> Vector:
    return diagrams.evaluate(structure, [diagrams.Chance.of_working(p) for p in elements], rule).p


def _area(curve: Survival, period: float) -> float:
    """As coarse as the sheet allows, since a student's own curve is integrated for many readings."""
    return intermittent.mean_life(curve, step=period / 2, floor=0.001)


@lr5.derived(Column(HOURS))
def times(time_step: float) -> Vector:
    return time_step * np.arange(1.0, 21)


@lr5.derived()
def law_form(law: Law) -> str:
    """The sheet describes this law alone."""
    return law.form


@lr5.derived()
def windows(work_starts: Vector, work_ends: Vector, period: float) -> list[Window]:
    return [Window(start, end, period) for start, end in zip(work_starts, work_ends, strict=True)]


@lr5.derived()
def clock() -> Clock:
    return intermittent.time_worked


@lr5.derived()
def rule() -> Combine:
    return diagrams.combine


@lr5.derived()
def integral(period: float) -> Integral:
    return partial(intermittent.mean_life, step=period / 10)


@lr5.derived()
def idle_times(law: Law, windows: list[Window]) -> Vector:
    return np.array([intermittent.mean_idle_time(law.survival, window) for window in windows])


@lr5.step(HOURS, points=4)
def element_mttf(law: Law) -> float:
    return law.mean


@lr5.step(TABLE, points=4)
def p_element(law: Law, times: Vector) -> Values:
    return law.survival(times)


@lr5.derived()
def own_survival(p_element: Vector, law: Law, times: Vector) -> Survival:
    """An element's P(t) at any time, as the student's column has it."""
    if np.allclose(p_element, law.survival(times), rtol=0, atol=SAME_COLUMN):
        return law.survival
    return curve_through(times, p_element)


@lr5.derived()
def own_idle_times(own_survival: Survival, windows: list[Window]) -> Vector:
    return np.array([intermittent.mean_idle_time(own_survival, window) for window in windows])


@lr5.step(Column(HOURS, rows="elements"), points=12)
def element_mttf_idle(element_mttf: float, idle_times: Vector) -> Vector:
    return element_mttf + idle_times


elements = lr5.each("*_{i}", lambda work_starts: range(1, len(work_starts) + 1), points=12)


@elements.step(TABLE)
def p_idle(i: int, law: Law, windows: list[Window], clock: Clock, times: Vector) -> Values:
    return law.survival(clock(windows[i - 1], times))


@lr5.step(TABLE, points=5)
def p_system(structure: Structure, rule: Combine, p_element: Vector, work_starts: Vector) -> Vector:
    return _reliability(structure, rule, [p_element] * len(work_starts))


@lr5.derived()
def own_schemes(
    p_system: Vector, structure: Structure, rule: Combine, p_element: Vector, work_starts: Vector
) -> list[Structure]:
    """Those that give the student's column. With equal elements, two symmetric ones cannot be told apart."""
    equal = [p_element] * len(work_starts)
    return [
        scheme
        for scheme in (structure, *misreadings(structure))
        if np.allclose(_reliability(scheme, rule, equal), p_system, rtol=0, atol=SAME_COLUMN)
    ]


@lr5.step(TABLE, points=7)
def p_system_idle(structure: Structure, rule: Combine, p_idle: list[Vector]) -> Vector:
    return _reliability(structure, rule, p_idle)


@lr5.step(HOURS, points=7)
def system_mttf(
    structure: Structure, rule: Combine, law: Law, work_starts: Vector, integral: Integral
) -> float:
    return integral(lambda t: _reliability(structure, rule, [law.survival(t)] * len(work_starts)))


@lr5.step(HOURS, points=9)
def system_mttf_idle(
    structure: Structure, rule: Combine, law: Law, windows: list[Window], clock: Clock, integral: Integral
) -> float:
    return integral(lambda t: _reliability(structure, rule, [law.survival(clock(w, t)) for w in windows]))


@element_mttf_idle.follow
def lives_on_own_curve(element_mttf: float, own_idle_times: Vector) -> Vector:
    return element_mttf + own_idle_times


@p_idle.follow
def idle_on_own_curve(
    i: int, own_survival: Survival, windows: list[Window], clock: Clock, times: Vector
) -> Values:
    return own_survival(clock(windows[i - 1], times))


@p_system_idle.follow
def first_own_scheme(own_schemes: list[Structure], rule: Combine, p_idle: list[Vector]) -> Vector:
    return _reliability(own_schemes[0], rule, p_idle)


@p_system_idle.follow
def last_own_scheme(own_schemes: list[Structure], rule: Combine, p_idle: list[Vector]) -> Vector:
    return _reliability(own_schemes[-1], rule, p_idle)


@system_mttf.follow
def life_on_own_model(
    own_schemes: list[Structure], rule: Combine, own_survival: Survival, work_starts: Vector, period: float
) -> float:
    return _area(lambda t: _reliability(own_schemes[0], rule, [own_survival(t)] * len(work_starts)), period)


@system_mttf.follow
def life_on_own_table(
    system_mttf: float,
    p_system: Vector,
    structure: Structure,
    rule: Combine,
    law: Law,
    work_starts: Vector,
    times: Vector,
) -> float:
    exact = _reliability(structure, rule, [law.survival(times)] * len(work_starts))
    return system_mttf + times[0] * (p_system - exact).sum()


@system_mttf_idle.follow
def idle_life_on_own_model(
    p_system_idle: Vector,
    p_idle: list[Vector],
    structure: Structure,
    rule: Combine,
    own_survival: Survival,
    windows: list[Window],
    clock: Clock,
    times: Vector,
    period: float,
) -> float:
    """By the scheme nearest to the student's column, and with the area between that column and its curve."""
    scheme = min(
        (structure, *misreadings(structure)),
        key=lambda scheme: np.abs(_reliability(scheme, rule, p_idle) - p_system_idle).max(),
    )

    def curve(time: Vector) -> Vector:
        return _reliability(scheme, rule, [own_survival(clock(window, time)) for window in windows])

    return _area(curve, period) + times[0] * (p_system_idle - curve(times)).sum()


@element_mttf_idle.accept
def life_by_duty_share(element_mttf: float, windows: list[Window]) -> list[float]:
    return [element_mttf * window.period / window.length for window in windows]


@clock.accept
def manual_spreadsheet() -> Clock:
    """From the second period on, the manual's cell formulas count a window before it opens."""

    def time_worked(window: Window, time: Vector) -> Vector:
        early = (window.start > 0) & (time > window.start) & (time % window.period <= window.start)
        return intermittent.time_worked(window, time) + early * window.length

    return time_worked


@integral.accept
def trapezoids_of_5_hours() -> Integral:
    return partial(intermittent.mean_life, step=5, floor=0.001)


@integral.accept
def trapezoids_of_10_hours() -> Integral:
    return partial(intermittent.mean_life, step=10, floor=0.001)


@element_mttf.mistake
def gamma_not_shifted(law: Law, element_mttf: float) -> float:
    return mean_without_shift(law, element_mttf)


@windows.mistake
def work_and_idle_swapped(windows: list[Window]) -> list[Window]:
    return [Window(0, window.period - window.length, window.period) for window in windows]


@windows.mistake
def end_as_length(windows: list[Window]) -> list[Window]:
    return [Window(0, window.end, window.period) for window in windows]


@clock.mistake
def work_spread_evenly() -> Clock:
    return lambda window, time: time * window.length / window.period


@clock.mistake
def whole_periods_only() -> Clock:
    return lambda window, time: time // window.period * window.length


@rule.mistake
def paths_as_independent() -> Combine:
    return independent_paths


@structure_given.mistake
def all_in_series(structure: Structure) -> Structure:
    return Series(tuple(map(Unit, unit_numbers(structure))))


@integral.mistake
def stopped_at_500_hours() -> Integral:
    return partial(intermittent.mean_life, step=5, until=500)


lr5.chart(Chart("elements", x="times", lines=["p_element", "p_idle"], smooth=True))
lr5.chart(Chart("system", x="times", lines=["p_system", "p_system_idle"], smooth=True))


@lr5.require(
    Message(
        "Each element's work must end after it starts and within the period, and time_step be above zero."
    )
)
def windows_in_period(windows: list[Window], time_step: float) -> bool:
    return time_step > 0 and all(window.start < window.end <= window.period for window in windows)


@lr5.require(
    Message("The structure must use every element that has a work interval, no other, and no standby.")
)
def structure_fits(structure: Structure, work_starts: Vector) -> bool:
    cold = any(isinstance(part, Standby) for part in walk(structure))
    return not cold and set(unit_numbers(structure)) == set(range(1, len(work_starts) + 1))


@lr5.require(Message("The life is too long: every element must all but surely fail within 100 000 periods."))
def life_can_be_tabulated(law: Law, windows: list[Window]) -> bool:
    shortest = min(window.length for window in windows)
    return bool(law.survival(MAX_WINDOWS * shortest) < intermittent.NEGLIGIBLE)
