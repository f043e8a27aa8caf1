"""Practical work 4: the histogram and the polygon of a sample."""

from grader.assignments.lntu_practicals.sample import ROOM, add_grouped_sample, histogram
from grader.reliability import grouping
from grader.reliability.arrays import Vector
from grader.steps.definition import Assignment
from grader.steps.kinds import NUMBER, Column

pr4 = Assignment("pr4")
add_grouped_sample(pr4, weight=2)


# The usual 1 % would span a whole class.
# The relative part lets a midpoint above 1000 be written with four digits.
@pr4.step(Column(NUMBER.within(5e-4, absolute=0.06, rounding=False), rows="classes", room=ROOM), points=10)
def bin_midpoints(bin_edges: Vector) -> Vector:
    return grouping.centres(bin_edges)


pr4.chart(histogram())
