"""Laboratory work 6: how preventive maintenance changes the availability of a repairable system."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from grader.assignments.railway.life_law import LAW, mean_without_shift
from grader.assignments.railway.maintained_systems import draw_maintained_system
from grader.messages import Message
from grader.reliability import laws, renewal
from grader.reliability.arrays import Values, Vector
from grader.reliability.laws import Exponential, Law
from grader.reliability.renewal import Renewal
from grader.steps.definition import Assignment, Chart, Verdict
from grader.steps.kinds import HOURS, NUMBER, PROBABILITY, YES_NO, Column

Curve: TypeAlias = Callable[[Values], Values]

DURATIONS = (1, 3, 5)
# These tolerances leave room for a student's coarser step of integration.
AVAILABILITY = PROBABILITY.within(0.02, absolute=0.002)
FAILURES = NUMBER.within(0.01, absolute=0.005)
MAINTAINED = PROBABILITY.within(0.02, absolute=0.0002)
# The working time rounded to two digits is often just t.
UPTIME = HOURS.within(0.01, rounding=False)
# The maximum is flat, so a period is judged by its unavailability, to this share.
FLATNESS = 0.02
MAX_STEPS = 200_000

lr6 = Assignment("lr6")
lr6.given("life_law", LAW)
lr6.given("repair_law", LAW)
lr6.given("maintenance_period", HOURS)
lr6.generator(draw_maintained_system)


@lr6.derived(Column(HOURS))
def times(maintenance_period: float) -> Vector:
    return maintenance_period * np.arange(1.0, 21) / 20


@lr6.derived()
def law_form(life_law: Law) -> str:
    """The sheet describes this law alone."""
    return life_law.form


@lr6.derived(HOURS)
def horizon(life_law: Law, repair_law: Law, maintenance_period: float) -> float:
    return max(maintenance_period, 3 * (life_law.mean + repair_law.mean))


@lr6.derived()
def process(life_law: Law, repair_law: Exponential, horizon: float) -> Renewal:
    return renewal.solve_renewal(life_law, repair_law.rate, horizon)


@lr6.step(HOURS, points=2)
def mttf(life_law: Law) -> float:
    return life_law.mean


@lr6.step(HOURS, points=2)
def life_sd(life_law: Law, mttf: float) -> float:
    """The sheet finds it through the mean for these laws, and from the parameters for the rest."""
    match life_law:
        case Exponential():
            return mttf
        case laws.Rayleigh() | laws.Weibull():
            return math.sqrt(life_law.sd**2 + life_law.mean**2 - mttf**2)
        case laws.TruncatedNormal(centre, spread):
            return math.sqrt(spread**2 - mttf * (mttf - centre))
    return life_law.sd


@lr6.step(HOURS, points=1)
def mean_repair(repair_law: Law) -> float:
    return repair_law.mean


@lr6.step(HOURS, points=1)
def repair_sd(mean_repair: float) -> float:
    return mean_repair


@lr6.step(PROBABILITY, points=2)
def availability(mttf: float, mean_repair: float) -> float:
    return mttf / (mttf + mean_repair)


@lr6.step(Column(AVAILABILITY, rows="times"), points=10)
def availability_table(process: Renewal, times: Vector) -> Values:
    return process.availability(times)


@lr6.derived()
def excess(availability_table: Vector, process: Renewal, times: Vector) -> Values:
    """How far a student's K(t) is above the exact one. Twenty rows are too few to integrate K itself."""
    return availability_table - process.availability(times)


@lr6.step(Column(UPTIME, rows="times"), points=5)
def uptime_table(excess: Vector, process: Renewal, times: Vector) -> Values:
    return process.uptime(times) + times[0] * (excess.cumsum() - excess / 2)


@lr6.step(Column(FAILURES, rows="times"), points=5)
def failures_table(excess: Vector, uptime_table: Vector, process: Renewal, times: Vector) -> Values:
    """M = 1 - K + μ(t - m), as a correction to the exact M: the formula itself loses digits."""
    return process.failures(times) - excess - process.repair_rate * (uptime_table - process.uptime(times))


@lr6.derived()
def uptime_at(process: Renewal) -> Curve:
    return process.uptime


@lr6.derived()
def failures_at(process: Renewal, uptime_at: Curve) -> Curve:
    return lambda time: (
        process.failures(time) - process.repair_rate * (uptime_at(time) - process.uptime(time))
    )


@lr6.derived()
def stops(availability_table: Vector, failures_table: Vector) -> float:
    """The mean number of stops in a period: its failures, and the maintenance if the system works."""
    return failures_table[-1] + availability_table[-1]


@lr6.step(HOURS, points=3.5)
def maintained_mtbf(uptime_table: Vector, stops: float) -> float:
    return uptime_table[-1] / stops


maintenance = lr6.each("*_{hours}h", DURATIONS)


@maintenance.step(HOURS, points=1.5)
def maintained_repair(
    hours: int, availability_table: Vector, failures_table: Vector, mean_repair: float, stops: float
) -> float:
    return (mean_repair * failures_table[-1] + hours * availability_table[-1]) / stops


@maintenance.derived()
def curve(
    hours: int, availability_table: Vector, failures_table: Vector, uptime_table: Vector, mean_repair: float
) -> Values:
    return renewal.maintained_availability(
        availability_table, failures_table, uptime_table, mean_repair, hours
    )


@maintenance.step(MAINTAINED, points=1.5)
def maintained_availability(curve: Vector) -> float:
    return curve[-1]


@maintenance.step(YES_NO, points=0.5)
def maintenance_pays(maintained_availability: float, availability: float) -> str:
    return "yes" if maintained_availability > availability else "no"


@maintenance.step(Column(MAINTAINED, rows="times"), points=3)
def maintained_table(curve: Vector) -> Vector:
    return curve


@maintenance.derived()
def own_curve(
    hours: int,
    maintained_table: Vector,
    times: Vector,
    mean_repair: float,
    process: Renewal,
    failures_at: Curve,
    uptime_at: Curve,
) -> Curve:
    """The availability at any period: through the student's own table, and as their model has it between."""

    def modelled(period: Values) -> Values:
        state = process.availability(period), failures_at(period), uptime_at(period)
        return renewal.maintained_availability(*state, mean_repair, hours)

    offsets = maintained_table - modelled(times)
    return lambda period: modelled(period) + np.interp(period, times, offsets)


@maintenance.step(HOURS.or_none(), points=2)
def best_period(hours: int, process: Renewal) -> float | None:
    return process.best_period(hours)


@maintenance.step(MAINTAINED, points=1)
def best_availability(best_period: float | None, availability: float, own_curve: Curve) -> Values:
    return availability if best_period is None else own_curve(best_period)


@best_period.verify
def check_period(
    answer: float | None,
    availability: float,
    maintained_table: Vector,
    own_curve: Curve,
    horizon: float,
) -> Verdict:
    """The marker tries it on the exact values, and on the student's own."""
    best_row = maintained_table.max()
    facts = {"best_row": best_row, "plain": availability}
    if answer is None:
        if 1 - best_row >= (1 - FLATNESS) * (1 - availability):
            return Verdict(1, "no_period_pays")
        return Verdict(0, "some_period_pays", facts)
    if not 0 < answer <= horizon:
        return Verdict(0, "period_out_of_range", carries=False)
    achieved = float(own_curve(answer))
    if achieved <= availability:
        return Verdict(0, "period_does_not_pay", facts | {"achieved": achieved})
    if 1 - achieved > (1 + FLATNESS) * (1 - best_row):
        return Verdict(0, "better_period_exists", facts | {"achieved": achieved})
    return Verdict(1, "period_is_best")


@mttf.mistake
def gamma_not_shifted(life_law: Law, mttf: float) -> float:
    return mean_without_shift(life_law, mttf)


@life_sd.mistake
def variance_for_sd(life_sd: float) -> float:
    return life_sd**2


@repair_sd.also(variance_for_sd)
def repair_variance(repair_sd: float) -> float:
    return repair_sd**2


@process.mistake
def exponential_life(life_law: Law, repair_law: Exponential, horizon: float) -> Renewal:
    return renewal.solve_renewal(Exponential(1 / life_law.mean), repair_law.rate, horizon)


@failures_table.mistake
def steady_failure_flow(mttf: float, mean_repair: float, times: Vector) -> Vector:
    return times / (mttf + mean_repair)


@failures_at.also(steady_failure_flow)
def steady_failures_at(mttf: float, mean_repair: float) -> Curve:
    return lambda time: time / (mttf + mean_repair)


@uptime_table.mistake
def uptime_as_time(times: Vector) -> Vector:
    return times


@uptime_at.also(uptime_as_time)
def whole_time_at() -> Curve:
    return lambda time: time


@stops.mistake
def maintenance_not_counted(failures_table: Vector) -> float:
    return failures_table[-1]


lr6.chart(
    Chart("availability", x="times", lines=["availability_table"], levels=["availability"], smooth=True)
)
lr6.chart(Chart("failures", x="times", lines=["failures_table"], smooth=True))
lr6.chart(Chart("uptime", x="times", lines=["uptime_table"], smooth=True))
lr6.chart(Chart("maintained", x="times", lines=["maintained_table_h"], levels=["availability"]))


@lr6.require(Message("The repair law must be exp(rate), and the maintenance period above zero."))
def exponential_repair(repair_law: Law, maintenance_period: float) -> bool:
    return isinstance(repair_law, Exponential) and maintenance_period > 0


@lr6.require(
    Message("The life or the period is too long beside the repair or the life's spread: over 200 000 steps.")
)
def process_can_be_tabulated(life_law: Law, repair_law: Law, horizon: float) -> bool:
    return horizon / renewal.fine_step(life_law, 1 / repair_law.mean) <= MAX_STEPS


@maintenance.prefer(
    Message("Maintenance changes the availability by under 0.0002, so rounding could flip the verdict.")
)
def clear_verdict(maintained_availability: float, availability: float) -> bool:
    return abs(maintained_availability - availability) > 0.0002
