import math
from itertools import combinations, product

import pytest

from grader.reliability.probability import all_drawn_from, binomial, poisson_above, poisson_at_most, union


@pytest.mark.parametrize(("group", "total", "drawn"), [(5, 9, 3), (2, 6, 3), (4, 4, 2)])
def test_draw_agrees_with_enumeration(group, total, drawn):
    hands = list(combinations(range(total), drawn))
    share = sum(max(hand) < group for hand in hands) / len(hands)
    assert all_drawn_from(group, total, drawn) == pytest.approx(share)


def test_binomial_agrees_with_enumeration():
    chances = [0.0] * 6
    for outcome in product((0, 1), repeat=5):
        chances[sum(outcome)] += math.prod(0.3 if success else 0.7 for success in outcome)
    assert binomial(5, 0.3) == pytest.approx(chances)


@pytest.mark.parametrize(
    ("chances", "expected"), [([0.3, 0.4, 0.6, 0.8], 0.9664), ([1e-20, 2e-20], 3e-20), ([0.2, 1], 1)]
)
def test_union(chances, expected):
    assert union(chances) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(("count", "mean"), [(0, 0.5), (2, 1), (4, 1e-4)])
def test_poisson_tails_agree_with_their_series(count, mean):
    terms = [math.exp(-mean) * mean**k / math.factorial(k) for k in range(40)]
    assert poisson_at_most(count, mean) == pytest.approx(sum(terms[: count + 1]))
    assert poisson_above(count, mean) == pytest.approx(sum(terms[count + 1 :]), rel=1e-9, abs=0)
