"""Laboratory work 3: reliability indices of repairable systems."""

from itertools import accumulate
from typing import Any

import numpy as np

from grader.assignments.vlsu.shared import plot_grid, scaled
from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, HOURS, PROBABILITY, RATE, Column

tech3 = Assignment("tech3")

t1 = tech3.problem(1, points=12)
t1.given("grid", Column(HOURS))
t1.given("counts", Column(Column(COUNT, rows="t1_grid"), rows="systems"))
t1.given("times", Column(HOURS))


@t1.derived()
def t1_mean_counts(counts: list[Vector]) -> Vector:
    return np.mean(counts, axis=0)


@t1.derived()
def t1_flow_before(mean_counts: Vector, grid: Vector) -> Vector:
    """The flow over the step that ends at each time of the grid."""
    return np.diff(mean_counts, prepend=0) / np.diff(grid, prepend=0)


@t1.step(Column(RATE, rows="times"))
def t1_flow(flow_before: Vector, grid: Vector, times: Vector) -> Vector:
    return flow_before[np.minimum(grid.searchsorted(times) + 1, len(grid) - 1)]


@t1_flow.accept
def preceding_steps(flow: Vector, flow_before: Vector, grid: Vector, times: Vector) -> Vector:
    return flow_before[grid.searchsorted(times)] if grid[-1] in times else flow


@t1_flow.mistake
def cumulative_flow(mean_counts: Vector, grid: Vector, times: Vector) -> Vector:
    return mean_counts[grid.searchsorted(times)] / times


@t1.require(Message("t1_grid must rise from above zero, and every one of t1_times must be in it."))
def times_on_grid(grid: Vector, times: Vector) -> bool:
    return np.diff(grid, prepend=0).min() > 0 and set(times) <= set(grid)


@t1.require(Message("Each list of t1_counts needs a count for every time of t1_grid, and may not fall."))
def cumulative_counts(counts: list[Vector], grid: Vector) -> bool:
    return all(len(row) == len(grid) and np.diff(row, prepend=0).min() >= 0 for row in counts)


@t1.prefer(Message("No system fails in a step that problem 1 asks about."))
def flow_is_seen(flow: Vector) -> bool:
    return flow.min() > 0


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    step = draw.integer(25, 100, step=5)
    grid = [step * number for number in range(1, 7)]
    return {
        "grid": grid,
        "counts": [list(accumulate(draw.choice((0, 0, 1, 1, 2)) for _ in grid)) for _ in range(5)],
        "times": [draw.choice(grid[:3]), draw.choice(grid[3:])],
    }


t2 = tech3.problem(2, points=12)
t2.given("time", HOURS)
t2.given("failures", Column(COUNT, rows="systems"))


@t2.step(HOURS)
def t2_mtbf(time: float, failures: Vector) -> float:
    return len(failures) * time / failures.sum()


@t2_mtbf.mistake
def one_system_time(time: float, failures: Vector) -> float:
    return time / failures.sum()


@t2.require(Message("t2_failures must hold at least one failure."))
def some_failure(failures: Vector) -> bool:
    return failures.sum() > 0


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    failures = [draw.integer(1, 6), *(draw.integer(0, 6) for _ in range(3))]
    return {"time": draw.integer(500, 2000, step=50), "failures": draw.shuffled(failures)}


t3 = tech3.problem(3, points=12)
t3.given("repair_times", Column(HOURS, rows="repairs"))
t3.given("limit", HOURS)


@t3.step(PROBABILITY)
def t3_p_repaired(repair_times: Vector, limit: float) -> float:
    return (repair_times <= limit).mean()


@t3_p_repaired.accept
def strictly_below(repair_times: Vector, limit: float) -> float:
    return (repair_times < limit).mean()


@t3.step(HOURS)
def t3_mean_repair(repair_times: Vector) -> float:
    return repair_times.mean()


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    limit = draw.integer(15, 40, step=5)
    # One repair on each side of the limit keeps the share from being 0 or 1.
    tenths = [
        draw.integer(5, limit - 1),
        draw.integer(limit + 1, 80),
        *(draw.integer(5, 80) for _ in range(5)),
    ]
    return {"repair_times": [time / 10 for time in draw.shuffled(tenths)], "limit": limit / 10}


t4 = tech3.problem(4, points=12)
t4.given("time", HOURS)
t4.given("failure_times", Column(Column(HOURS), rows="systems"))
t4.given("repair_times", Column(Column(HOURS), rows="systems"))


@t4.derived()
def t4_repairs(repair_times: list[Vector]) -> Vector:
    return np.concatenate(repair_times)


@t4.step(HOURS)
def t4_mtbf(repair_times: list[Vector], time: float, repairs: Vector) -> float:
    return (len(repair_times) * time - repairs.sum()) / len(repairs)


@t4_mtbf.accept
def time_as_up_time(repair_times: list[Vector], time: float, repairs: Vector) -> float:
    return len(repair_times) * time / len(repairs)


@t4_mtbf.also(one_system_time)
def one_calendar(time: float, repairs: Vector) -> float:
    return (time - repairs.sum()) / len(repairs)


@t4.step(HOURS)
def t4_mean_repair(repairs: Vector) -> float:
    return repairs.mean()


@t4_mean_repair.mistake
def repair_per_system(repairs: Vector, repair_times: list[Vector]) -> float:
    return repairs.sum() / len(repair_times)


@t4.step(PROBABILITY)
def t4_availability(mtbf: float, mean_repair: float) -> float:
    return mtbf / (mtbf + mean_repair)


@t4.require(
    Message(
        "Each of t4_failure_times needs one of t4_repair_times, which ends by the next failure and t4_time."
    )
)
def repairs_fit(failure_times: list[Vector], repair_times: list[Vector], time: float) -> bool:
    return all(
        len(failures) == len(repairs) and (repairs <= np.diff(failures, append=time)).all()
        for failures, repairs in zip(failure_times, repair_times, strict=True)
    )


@t4.generator
def t4_givens(draw: Draw) -> dict[str, Any]:
    time = draw.integer(300, 1000, step=50)
    slots = range(25, time - 24, 25)
    failures = [sorted(draw.shuffled(slots)[: draw.integer(3, 5)]) for _ in range(3)]
    return {
        "time": time,
        "failure_times": failures,
        "repair_times": [[draw.integer(2, 15) for _ in system] for system in failures],
    }


t5 = tech3.problem(5, points=12)
t5.given("rate", RATE)
t5.given("mtbf", HOURS)
t5.given("mean_repair", HOURS)
t5.given("horizon", HOURS)


@t5.derived(Column(HOURS))
def t5_grid(horizon: float) -> Vector:
    return plot_grid(0, horizon)


@t5.derived()
def t5_survival(rate: float, grid: Vector) -> Vector:
    return np.exp(-rate * grid)


@t5_survival.accept
def rate_from_mtbf(mtbf: float, grid: Vector) -> Vector:
    return np.exp(-grid / mtbf)


@t5.step(PROBABILITY)
def t5_availability(mtbf: float, mean_repair: float) -> float:
    return mtbf / (mtbf + mean_repair)


@t5.step(Column(PROBABILITY, rows="grid"))
def t5_operational_curve(availability: float, survival: Vector) -> Vector:
    return availability * survival


@t5_operational_curve.mistake
def no_availability(survival: Vector) -> Vector:
    return survival


t5.chart(Chart("operational", x="grid", lines=["operational_curve"], smooth=True))


@t5.generator
def t5_givens(draw: Draw) -> dict[str, Any]:
    return {
        "rate": scaled(draw, 1e-4),
        "mtbf": scaled(draw, 300),
        "mean_repair": draw.integer(11, 42) / 2,
        "horizon": draw.integer(100, 400, step=50),
    }
