"""Problems 14-17 of `problems`: total probability, Bayes' formula, distributions and histograms."""

import math
from typing import Any

import numpy as np

from grader.assignments.khntusg import motor_lives
from grader.assignments.khntusg.motor_lives import SAMPLE, YEARS
from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.grouping import class_counts, open_ended
from grader.reliability.probability import all_drawn_from, binomial
from grader.steps.definition import Assignment, Chart
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, PROBABILITY, Column, Count, Number

REGULATOR_STATES = ["both", "first_only", "second_only", "neither"]
CLASSES_ON_FORM = 10

distributions = Assignment("problems")

t14 = distributions.problem(14, points=5)
t14.given("p_regulators", Column(PROBABILITY, rows="regulators"))
t14.given("q_generator", Column(PROBABILITY, rows="states"))
t14.given("good", Column(COUNT, rows="boxes"))
t14.given("faulty", Column(COUNT, rows="boxes"))
t14.given("drawn", Count(low=1))


@t14.derived()
def t14_states() -> list[str]:
    return REGULATOR_STATES


@t14.step(Column(PROBABILITY, rows="states"))
def t14_hypotheses(p_regulators: Vector) -> Vector:
    first, second = ([p, 1 - p] for p in p_regulators)
    return np.outer(first, second).ravel()


@t14.step(PROBABILITY)
def t14_p_generator(hypotheses: Vector, q_generator: Vector) -> float:
    return float(hypotheses @ (1 - q_generator))


@t14_p_generator.accept
def through_failure(hypotheses: Vector, q_generator: Vector) -> float:
    return 1 - float(hypotheses @ q_generator)


@t14.step(Column(PROBABILITY, rows="boxes"))
def t14_likelihoods(good: Vector, faulty: Vector, drawn: int) -> list[float]:
    return [all_drawn_from(int(g), int(g + f), drawn) for g, f in zip(good, faulty, strict=True)]


@t14_likelihoods.mistake
def with_replacement(good: Vector, faulty: Vector, drawn: int) -> Vector:
    return (good / (good + faulty)) ** drawn


@t14.step(PROBABILITY)
def t14_posterior(likelihoods: Vector) -> float:
    return likelihoods[1] / likelihoods.sum()


@t14_posterior.mistake
def joint_for_posterior(likelihoods: Vector) -> float:
    return likelihoods[1] / 2


@t14.require(Message("t14_p_regulators must have two values, and t14_q_generator four."))
def two_regulators(p_regulators: Vector, q_generator: Vector) -> bool:
    return len(p_regulators) == 2 and len(q_generator) == len(REGULATOR_STATES)


@t14.require(Message("t14_good must have two values, neither less than t14_drawn."))
def two_boxes(good: Vector, drawn: int) -> bool:
    return len(good) == 2 and good.min() >= drawn


@t14.prefer(Message("The boxes of problem 14 are so alike that 0.5 would pass for the answer."))
def boxes_differ(posterior: float) -> bool:
    return abs(posterior - 0.5) > 0.05


@t14.generator
def t14_givens(draw: Draw) -> dict[str, Any]:
    return {
        "p_regulators": [draw.decimal(0.7, 0.95, 2) for _ in range(2)],
        "q_generator": [
            draw.decimal(0.005, 0.02, 3),
            draw.decimal(0.03, 0.1, 2),
            draw.decimal(0.03, 0.1, 2),
            draw.decimal(0.2, 0.6, 2),
        ],
        "good": [draw.integer(4, 12) for _ in range(2)],
        "faulty": [draw.integer(1, 6) for _ in range(2)],
        "drawn": draw.integer(2, 3),
    }


t15 = distributions.problem(15, points=3)
t15.given("lessons", Count(low=1, high=20))
t15.given("p_attend", PROBABILITY)


@t15.derived(Column(COUNT))
def t15_attendances(lessons: int) -> range:
    return range(lessons, -1, -1)


@t15_attendances.accept
def rising_order(attendances: Vector) -> Vector:
    return attendances[::-1]


@t15.derived(Column(Number(low=-1)))
def t15_bar_edges(attendances: Vector) -> Vector:
    half_step = (attendances[1] - attendances[0]) / 2
    return np.append(attendances - half_step, attendances[-1] + half_step)


@t15.step(Column(PROBABILITY, rows="attendances"))
def t15_probabilities(lessons: int, p_attend: float, attendances: Vector) -> Vector:
    return binomial(lessons, p_attend)[attendances.astype(int)]


@t15_probabilities.mistake
def no_binomial_coefficient(lessons: int, p_attend: float, attendances: Vector) -> Vector:
    return p_attend**attendances * (1 - p_attend) ** (lessons - attendances)


t15.chart(Chart("distribution", x="attendances", bars="probabilities", bar_edges="bar_edges"))


@t15.generator
def t15_givens(draw: Draw) -> dict[str, Any]:
    return {"lessons": draw.integer(3, 6), "p_attend": draw.decimal(0.3, 0.9, 2)}


t16 = distributions.problem(16, points=2)
t16.given("sample", SAMPLE)


@t16.step(YEARS)
def t16_mean(sample: Vector) -> float:
    return sample.mean()


@t16.require(Message("t16_sample must hold at least two different values."))
def lives_differ(sample: Vector) -> bool:
    return sample.min() < sample.max()


@t16.generator
def t16_givens(draw: Draw) -> dict[str, Any]:
    return {"sample": motor_lives.draw_lives(draw)}


t17 = distributions.problem(17, points=9)


@t17.step(Number(low=2))
def t17_classes(t16_sample: Vector) -> float:
    return math.ceil(motor_lives.sturges(len(t16_sample)))


@t17_classes.accept
def unrounded_classes(t16_sample: Vector) -> float:
    return motor_lives.sturges(len(t16_sample))


@t17.step(YEARS)
def t17_width(t16_sample: Vector, classes: float) -> float:
    return motor_lives.class_width(np.ptp(t16_sample), classes)


@t17_width.accept
def unrounded_width(t16_sample: Vector) -> float:
    return motor_lives.class_width(np.ptp(t16_sample), motor_lives.sturges(len(t16_sample)))


@t17_width.mistake
def range_over_classes(t16_sample: Vector, classes: float) -> float:
    return np.ptp(t16_sample) / classes


@t17.step(Column(YEARS, rows="edge_numbers", room=CLASSES_ON_FORM + 1))
def t17_edges(t16_sample: Vector, width: float, classes: float) -> Vector:
    return motor_lives.class_edges(t16_sample.min(), width, classes)


@t17.step(Column(COUNT, rows="class_numbers", room=CLASSES_ON_FORM))
def t17_counts(t16_sample: Vector, edges: Vector) -> Vector:
    return class_counts(t16_sample, open_ended(edges), upper_closed=True)


@t17.step(Column(PROBABILITY, rows="class_numbers", room=CLASSES_ON_FORM))
def t17_frequencies(counts: Vector, t16_sample: Vector) -> Vector:
    return counts / len(t16_sample)


@t17.step(Column(Number("per_year"), rows="class_numbers", room=CLASSES_ON_FORM))
def t17_heights(frequencies: Vector, width: float) -> Vector:
    return frequencies / width


@t17_heights.mistake
def height_is_frequency(frequencies: Vector) -> Vector:
    return frequencies


t17.chart(Chart("histogram", x="edges", bars="heights", bar_edges="edges"))
