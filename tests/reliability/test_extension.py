import random
from itertools import permutations, product

import numpy as np
import pytest

from grader.reliability.extension import extends, shape_of
from grader.reliability.notation import parse_structure
from grader.reliability.structures import Bridge, KofN, Parallel, Series, Unit, walk

# Element 9 has the rate of element 1.
RATES = np.array([1.0, 2, 3, 4, 5, 6, 7, 8, 1])


def shape(text):
    return shape_of(parse_structure(text), RATES)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("9", "1"),
        ("1of(2, 1)", "parallel(1, 2)"),
        ("series(series(3, 1), parallel(2))", "series(1, 2, 3)"),
        ("parallel(1, series(parallel(2, 3)))", "parallel(3, 2, 1)"),
        ("bridge(2, 1, 3, 5, 4)", "bridge(1, 2, 3, 4, 5)"),
        ("bridge(5, 4, 3, 2, 1)", "bridge(1, 2, 3, 4, 5)"),
        ("network(out-a: 2, in-a: 1)", "network(in-a: 1, a-out: 2)"),
    ],
)
def test_ways_of_writing_one_scheme_have_one_shape(first, second):
    assert shape(first) == shape(second)


@pytest.mark.parametrize(
    ("new", "old", "expected"),
    [
        ("parallel(1, 9)", "1", True),
        ("parallel(1, 2)", "1", False),
        ("series(1, 1)", "1", False),
        ("standby(1, 1)", "1", False),
        ("parallel(1, 2, 2)", "parallel(1, 2)", True),
        ("parallel(1, 2, 2)", "parallel(1, 1, 2)", False),
        ("2of(1, parallel(2, 2), 3, 3)", "2of(1, 2, 3)", True),
        ("2of(1, 1, 1, 1)", "3of(1, 1, 1, 1)", False),
        ("parallel(2of(1, 1, 1), 2of(1, 1))", "2of(1, 1, 1)", False),
        ("series(2, parallel(series(1, 3), series(3, 1)))", "series(1, 2, 3)", True),
        ("series(2, parallel(series(1, 3), 1))", "series(1, 2, 3)", False),
        ("series(parallel(1, 1), parallel(1, 1, 1))", "series(1, parallel(1, 1, 1))", True),
        ("series(parallel(1, 1), parallel(1, 1))", "series(1, parallel(1, 1, 1))", False),
        ("bridge(4, parallel(5, 5), 3, 1, 2)", "bridge(1, 2, 3, 4, 5)", True),
        ("bridge(2, 1, 3, 4, parallel(5, 5))", "bridge(1, 2, 3, 4, 5)", False),
        ("network(in-a: 1, a-out: parallel(2, 2))", "network(in-a: 1, a-out: 2)", True),
        ("network(in-a: 1, in-out: 2)", "network(in-a: 1, a-out: 2)", False),
        ("parallel(standby(1, 2), standby(1, 2))", "standby(1, 2)", True),
        ("standby(1, 2, 2)", "standby(1, 2)", False),
    ],
)
def test_extension(new, old, expected):
    assert extends(shape(new), shape(old)) is expected


def by_definition(new, old):
    """Tries every pairing of branches and every way to share a series out."""
    kinds = type(new), type(old)
    if kinds == (Unit, Unit):
        return new == old
    if kinds[0] is Parallel and all(by_definition(branch, old) for branch in new.parts):
        return True
    if kinds in ((Parallel, Parallel), (KofN, KofN)) and new.form == old.form:
        return all(any(by_definition(branch, part) for part in old.parts) for branch in new.parts) and any(
            all(map(by_definition, own, old.parts)) for own in permutations(new.parts, len(old.parts))
        )
    if kinds == (Series, Series):
        for owners in product(range(len(new.parts)), repeat=len(old.parts)):
            shares = [
                [p for p, o in zip(old.parts, owners, strict=True) if o == i] for i in range(len(new.parts))
            ]
            wholes = [share[0] if len(share) == 1 else Series(tuple(share)) for share in shares]
            if all(shares) and all(map(by_definition, new.parts, wholes)):
                return True
    if kinds == (Bridge, Bridge):
        a, b, c, d, e = new.parts
        mirrors = ((a, b, c, d, e), (b, a, c, e, d), (d, e, c, a, b), (e, d, c, b, a))
        return any(all(map(by_definition, arms, old.parts)) for arms in mirrors)
    return False


def test_pruned_search_agrees_with_the_definition():
    draw = random.Random(1)

    def structure(depth):
        if depth == 0 or draw.random() < 0.3:
            return Unit(draw.randint(1, 2))
        group = draw.choice([Series(()), Series(()), Parallel(()), KofN((), 2), Bridge(())])
        return group.with_parts(structure(depth - 1) for _ in range(5 if group.form == "bridge" else 3))

    def spared(node):
        if draw.random() < 0.15:
            return Parallel((spared(node), node))
        if isinstance(node, Unit):
            return node
        parts = list(node.parts)
        if isinstance(node, Series):
            parts = [Series(tuple(parts[:2])), *parts[2:]] if len(parts) > 2 else parts
        elif draw.random() < 0.2 and not isinstance(node, Bridge):
            parts.append(parts[0])
        return node.with_parts(map(spared, parts))

    outcomes = []
    for _ in range(300):
        base = structure(2)
        new, old = (shape_of(spared(base), RATES) for _ in range(2))
        if all(len(getattr(node, "parts", ())) <= 5 for s in (new, old) for node in walk(s.structure)):
            outcomes.append(extends(new, old))
            assert outcomes[-1] == by_definition(new.structure, old.structure), (new.text, old.text)
        assert extends(new, shape_of(base, RATES)), (new.text, str(base))
    assert 50 < sum(outcomes) < len(outcomes) - 50


def test_long_series_is_shared_out_without_trying_every_subset():
    rates = np.arange(1.0, 61)
    old = shape_of(Series(tuple(map(Unit, range(1, 61)))), rates)
    halves = [Series(tuple(map(Unit, range(first, 61, 2)))) for first in (1, 2)]
    assert extends(shape_of(Series(tuple(Parallel((half, half)) for half in halves)), rates), old)
