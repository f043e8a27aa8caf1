"""Laboratory work 1: probabilities of events, and the moments of a discrete random variable."""

from typing import Any

import numpy as np

from grader.assignments.vlsu.shared import scaled
from grader.messages import Message
from grader.reliability.arrays import Vector
from grader.reliability.probability import union
from grader.steps.definition import Assignment
from grader.steps.draw import Draw
from grader.steps.hand import Hand
from grader.steps.kinds import COUNT, NUMBER, PROBABILITY, Column

tech1 = Assignment("tech1")

t1 = tech1.problem(1, points=20)
t1.given("white", Column(COUNT, rows="boxes"))
t1.given("black", Column(COUNT, rows="boxes"))


@t1.step(PROBABILITY)
def t1_p_white(white: Vector, black: Vector) -> float:
    return (white / (white + black)).prod()


@t1.step(PROBABILITY)
def t1_p_black(white: Vector, black: Vector) -> float:
    return (black / (white + black)).prod()


@t1.step(PROBABILITY)
def t1_p_same(p_white: float, p_black: float) -> float:
    return p_white + p_black


@t1_p_same.mistake
def one_colour(p_white: float) -> float:
    return p_white


@t1.require(Message("Every box of problem 1 must hold a ball."))
def no_empty_box(white: Vector, black: Vector) -> bool:
    return (white + black).min() > 0


@t1.generator
def t1_givens(draw: Draw) -> dict[str, Any]:
    return {colour: [draw.integer(1, 7) for _ in range(4)] for colour in ("white", "black")}


t2 = tech1.problem(2, points=20)
t2.given("q_blocks", Column(PROBABILITY, rows="blocks"))
t2.given("detect_first", Column(PROBABILITY, rows="blocks"))
t2.given("detect_second", Column(PROBABILITY, rows="blocks"))


@t2.derived()
def t2_missed(detect_first: Vector, detect_second: Vector) -> Vector:
    return (1 - detect_first) * (1 - detect_second)


@t2_missed.mistake
def first_test_only(detect_first: Vector) -> Vector:
    return 1 - detect_first


@t2.derived()
def t2_p_passed(q_blocks: Vector, missed: Vector) -> float:
    return (1 - q_blocks + q_blocks * missed).prod()


@t2.step(PROBABILITY)
def t2_q_released(p_passed: float, q_blocks: Vector) -> float:
    return p_passed - (1 - q_blocks).prod()


@t2_q_released.by_hand
def passed_less_sound(hand: Hand, q_blocks: Vector, missed: Vector) -> float:
    passing = (1 - q + hand.product(q, miss) for q, miss in zip(q_blocks, missed, strict=True))
    return hand.product(*passing) - hand.product(*(1 - q_blocks))


@t2_q_released.by_hand
def all_but_flawless(hand: Hand, q_blocks: Vector, missed: Vector) -> float:
    return 1 - hand.product(*(1 - q_blocks * missed))


@t2_q_released.accept
def found_defects_repaired(q_blocks: Vector, missed: Vector) -> float:
    return union(q_blocks * missed)


@t2_q_released.accept
def share_of_released(q_released: float, p_passed: float) -> float:
    return q_released / p_passed


@t2_q_released.accept
def share_of_faulty(q_released: float, q_blocks: Vector) -> float:
    return q_released / union(q_blocks)


@t2.step(PROBABILITY)
def t2_q_device(q_blocks: Vector) -> float:
    return union(q_blocks)


@t2_q_device.by_hand
def all_but_sound(hand: Hand, q_blocks: Vector) -> float:
    return 1 - hand.product(*(1 - q_blocks))


@t2_q_device.mistake
def all_blocks_faulty(q_blocks: Vector) -> float:
    return q_blocks.prod()


@t2.generator
def t2_givens(draw: Draw) -> dict[str, Any]:
    return {
        "q_blocks": [scaled(draw, q) for q in (0.01, 0.001, 0.002)],
        "detect_first": [draw.integer(40, 80, step=5) / 100 for _ in range(3)],
        "detect_second": [draw.integer(20, 90, step=5) / 100 for _ in range(3)],
    }


t3 = tech1.problem(3, points=20)
t3.given("values", Column(NUMBER, rows="outcomes"))
t3.given("weights", Column(NUMBER, rows="outcomes"))


@t3.step(NUMBER)
def t3_weight_sum(weights: Vector) -> float:
    return weights.sum()


@t3_weight_sum.mistake
def sum_taken_as_one() -> float:
    return 1


@t3.step(NUMBER)
def t3_mean(values: Vector, weights: Vector, weight_sum: float) -> float:
    return float(values @ weights) / weight_sum


@t3.step(NUMBER)
def t3_variance(values: Vector, weights: Vector, mean: float, weight_sum: float) -> float:
    return float(np.square(values - mean) @ weights) / weight_sum


@t3_variance.by_hand
def moment_less_square(hand: Hand, values: Vector, weights: Vector, mean: float, weight_sum: float) -> float:
    terms = (hand.product(hand.power(x, 2), weight) for x, weight in zip(values, weights, strict=True))
    return hand.quotient(hand.sum(terms), weight_sum) - hand.power(mean, 2)


@t3_variance.mistake
def second_moment(values: Vector, weights: Vector, weight_sum: float) -> float:
    return float(np.square(values) @ weights) / weight_sum


@t3.generator
def t3_givens(draw: Draw) -> dict[str, Any]:
    typical = (0.02, 0.05, 0.15, 0.2, 0.45, 0.3, 0.2, 0.1, 0.35, 0.08, 0.05, 0.3)
    return {"weights": [round(scaled(draw, weight), 3) for weight in typical]}
