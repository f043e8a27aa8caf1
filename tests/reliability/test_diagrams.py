import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from grader.reliability.diagrams import Chance, evaluate, gamma_life, survival
from grader.reliability.notation import parse_structure
from grader.reliability.structures import Bridge, KofN, Network, Parallel, Series, Standby, Unit, walk
from tests.reliability.enumeration import BRIDGE_PATHS, enumerated, random_structure

RATES = np.array([1.0, 2.5, 0.4, 1.7])
TIMES = np.array([0.0, 0.05, 0.7, 3.0, 40.0])


def exactly(value, rel=1e-11):
    return pytest.approx(value, rel=rel, abs=0)


def test_random_structures_agree_with_enumeration():
    random, nestings = Random(1), set()
    for _ in range(150):
        structure = random_structure(random, random.randint(2, 9))
        element_q = [random.random() for _ in range(4)]
        found = evaluate(structure, [Chance.of_failing(q) for q in element_q])
        assert tuple(found) == exactly(enumerated(structure, element_q)), structure
        groups = [node for node in walk(structure) if not isinstance(node, Unit)]
        nestings |= {(type(group), type(part)) for group in groups for part in group.parts}
    forms = (Series, Parallel, KofN, Bridge, Network)
    assert nestings >= {(outer, inner) for outer in forms for inner in forms if inner is not Bridge}
    assert any(inner is Bridge for _, inner in nestings)


@pytest.mark.parametrize("side", ["p", "q"])
def test_tiny_probabilities_keep_their_digits(side):
    random, tiny = Random(2), [Fraction(n, 10**18) for n in (1, 3, 7, 20)]
    element_q = tiny if side == "q" else [1 - p for p in tiny]
    elements = [Chance(np.float64(1 - q), np.float64(q)) for q in element_q]
    for _ in range(25):
        structure = random_structure(random, random.randint(2, 6))
        expected = tuple(map(float, enumerated(structure, element_q)))
        assert tuple(evaluate(structure, elements)) == exactly(expected), structure


@pytest.mark.parametrize(
    ("text", "factor", "order"),
    [
        ("series(1, 2)", 3.5, 1),
        ("parallel(1, 1, 1)", 1, 3),
        ("2of(1, 1, 1)", 3, 2),
        ("bridge(1, 1, 1, 1, 1)", 2, 2),
        ("standby(1, 2)", 2.5 / 2, 2),
        ("standby(1, 1, 1, 1)", 1 / 24, 4),
    ],
)
def test_q_at_a_short_time_is_its_leading_term(text, factor, order):
    assert survival(parse_structure(text), RATES, 1e-15).q == exactly(factor * 1e-15**order)


def test_many_times_at_once_equal_each_by_itself():
    random = Random(3)
    for _ in range(20):
        structure = random_structure(random, 6, forms=(Series, Parallel, KofN, Bridge, Network, Standby))
        together = survival(structure, RATES, TIMES)
        assert together.p == exactly([float(survival(structure, RATES, time).p) for time in TIMES])
        assert together.p + together.q == exactly(np.ones(len(TIMES)))
        assert together.q[0] == 0


@pytest.mark.parametrize(
    ("text", "closed_form"),
    [
        ("standby(1)", lambda t: np.exp(-t)),
        ("standby(1, 1, 1)", lambda t: np.exp(-t) * (1 + t + t**2 / 2)),
        ("standby(1, 2)", lambda t: (2.5 * np.exp(-t) - np.exp(-2.5 * t)) / 1.5),
        ("standby(standby(1, 1), 1)", lambda t: np.exp(-t) * (1 + t + t**2 / 2)),
        ("standby(series(1, 2), series(2, 1))", lambda t: np.exp(-3.5 * t) * (1 + 3.5 * t)),
        ("standby(parallel(1, 1), 1)", lambda t: 2 * t * np.exp(-t) + np.exp(-2 * t)),
        ("series(3, standby(1, 1))", lambda t: np.exp(-1.4 * t) * (1 + t)),
    ],
)
def test_standby_agrees_with_closed_forms(text, closed_form):
    assert survival(parse_structure(text), RATES, TIMES).p == exactly(closed_form(TIMES))


def simulated_lives(structure, generator, count):
    if isinstance(structure, Unit):
        return generator.exponential(1 / RATES[structure.number - 1], count)
    lives = np.array([simulated_lives(part, generator, count) for part in structure.parts])
    if isinstance(structure, Standby):
        return lives.sum(axis=0)
    if isinstance(structure, Bridge):
        return np.max([lives[list(path)].min(axis=0) for path in BRIDGE_PATHS], axis=0)
    needed = structure.needed if isinstance(structure, KofN) else 1
    return np.sort(lives, axis=0)[0 if isinstance(structure, Series) else -needed]


@pytest.mark.parametrize(
    "text",
    [
        "standby(parallel(1, 2), series(3, 4), 2)",
        "standby(2of(1, 2, 3), 2of(4, 4, 1))",
        "standby(bridge(1, 2, 3, 4, 1), 2)",
        "standby(parallel(standby(1, 2), 4), series(standby(2, 2), 3))",
        "2of(standby(1, 2), standby(2, 4, 4), 3)",
    ],
)
def test_standby_and_gamma_life_agree_with_simulation(text):
    structure = parse_structure(text)
    lives = simulated_lives(structure, np.random.default_rng(4), 100_000)
    times = np.quantile(lives, [0.1, 0.5, 0.9])
    assert survival(structure, RATES, times).q == pytest.approx([0.1, 0.5, 0.9], abs=0.006)
    assert gamma_life(structure, RATES, 0.5) == pytest.approx(times[1], rel=0.015)


def test_standby_of_too_many_states_is_refused():
    crowded = parse_structure(f"standby(parallel({', '.join(['1, 2, 3, 4'] * 10)}), 1)")
    with pytest.raises(ValueError, match="states"):
        survival(crowded, RATES, 1.0)


def test_standby_cannot_be_worked_from_probabilities():
    with pytest.raises(ValueError, match="failure rates"):
        evaluate(parse_structure("standby(1, 1)"), [Chance.of_working(0.9)])


@pytest.mark.parametrize("scale", [1e-9, 1, 1e6])
@pytest.mark.parametrize("gamma", [0.01, 0.5, 0.9999])
def test_gamma_life_agrees_with_closed_forms(gamma, scale):
    series, parallel = parse_structure("series(1, 2)"), parse_structure("parallel(1, 1, 1)")
    assert gamma_life(series, RATES * scale, gamma) == exactly(-math.log(gamma) / 3.5 / scale, 1e-9)
    life = -math.log(1 - (1 - gamma) ** (1 / 3)) / scale
    assert gamma_life(parallel, RATES * scale, gamma) == exactly(life, 1e-9)


@pytest.mark.parametrize("gamma", [-0.1, 1.5])
def test_gamma_that_is_never_reached_is_refused(gamma):
    with pytest.raises(ValueError, match="no positive root"):
        gamma_life(parse_structure("series(1, 2)"), RATES, gamma)
