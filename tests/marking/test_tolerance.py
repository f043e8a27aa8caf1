from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.intake.numbers import read_number
from grader.marking.tolerance import Closeness, closeness, is_cut
from grader.steps.draw import Draw
from grader.steps.kinds import COUNT, NUMBER, PROBABILITY
from grader.texts.number_format import format_number

RIGHT, COARSE, WRONG = Closeness.RIGHT, Closeness.COARSE, Closeness.WRONG


@pytest.mark.parametrize(
    ("kind", "answer", "key", "verdict"),
    [
        (NUMBER, 7.8e-5 * 1.01, 7.8e-5, RIGHT),
        (NUMBER, 7.8e-5 * 0.99, 7.8e-5, RIGHT),
        (NUMBER, 7.8e-5 * 1.0101, 7.8e-5, WRONG),
        (NUMBER, 0, 2e-9, WRONG),
        (NUMBER, 3e-17, 0, RIGHT),
        (NUMBER, 1e-6, 0, WRONG),
        (NUMBER, 13000, 12820.5, RIGHT),
        (NUMBER, 12000, 12820.5, COARSE),
        (NUMBER, 10000, 12820.5, COARSE),
        (NUMBER, 1.2, 1.25, RIGHT),
        (NUMBER, 1.3, 1.25, RIGHT),
        (NUMBER, 10, 9.6, COARSE),
        (NUMBER, -12820.5, 12820.5, WRONG),
        (PROBABILITY, 1, 0.99995, WRONG),
        (PROBABILITY, 0, 0.00005, WRONG),
        (PROBABILITY, 0.999951, 0.9999512, RIGHT),
        (PROBABILITY, 0.99995, 0.9999512, COARSE),
        (PROBABILITY, 0.9999, 0.9999512, WRONG),
        (PROBABILITY, 0.68, 0.6771, RIGHT),
        (PROBABILITY, 0.7, 0.6771, COARSE),
        (PROBABILITY, 0.95, 0.9545, COARSE),
        (COUNT, 861, 860, WRONG),
        (COUNT, 860, 860, RIGHT),
        (COUNT, 900, 860, WRONG),
        (NUMBER.within(absolute=0.06, rounding=False), 170, 165.235, WRONG),
        (NUMBER.within(absolute=0.06, rounding=False), 165.295, 165.235, RIGHT),
    ],
)
def test_closeness(kind, answer, key, verdict):
    assert closeness(kind, answer, key) is verdict


@settings(derandomize=True, max_examples=300)
@given(st.floats(-30, 12), st.sampled_from(["uk", "en"]))
def test_a_printed_number_passes(power, language):
    key = 10**power
    assert closeness(NUMBER, read_number(format_number(key, language)), key) is RIGHT


@settings(derandomize=True, max_examples=300)
@given(st.floats(-16, 0), st.booleans())
def test_a_printed_probability_passes(power, near_one):
    key = 1 - 10**power if near_one else 10**power
    printed = format_number(key, "uk", kind=PROBABILITY)
    assert closeness(PROBABILITY, read_number(printed), key) is RIGHT


@pytest.mark.parametrize(
    ("kind", "answer", "key"),
    [
        (PROBABILITY, 0.953, 0.9536),
        (PROBABILITY, 0.49, 0.4957),
        (NUMBER, 1.9, 1.98),
        (NUMBER, 6.6e-4, 6.69e-4),
    ],
)
def test_cut_digits_earn_half(kind, answer, key):
    assert closeness(kind, answer, key) is COARSE
    assert is_cut(kind, answer, key)


@pytest.mark.parametrize(
    ("kind", "answer", "key"), [(NUMBER, 1, 1.98), (PROBABILITY, 0.99, 0.99995), (COUNT, 860, 867)]
)
def test_a_cut_that_leaves_nothing_of_the_key_is_wrong(kind, answer, key):
    assert closeness(kind, answer, key) is WRONG


@pytest.mark.parametrize(
    "kind", [NUMBER, PROBABILITY, NUMBER.within(0.001), PROBABILITY.within(absolute=0.0005, rounding=False)]
)
def test_a_closer_shortening_never_earns_less(kind):
    draw = Draw("shortenings")
    for _ in range(300):
        key = Decimal(f"{draw.choice([draw.uniform(0.001, 1), 1 - draw.rounded(1e-4, 0.5, 5)]):.8f}")
        places = (Decimal(1).scaleb(key.adjusted() - digits) for digits in range(7))
        short = {key.quantize(place, way) for place in places for way in (ROUND_DOWN, ROUND_HALF_UP)}
        earned = [
            closeness(kind, float(each), float(key)) for each in sorted(short, key=lambda s: abs(s - key))
        ]
        assert earned == sorted(earned, reverse=True), key
