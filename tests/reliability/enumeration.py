"""The slow, plain way to evaluate a structure, and random structures to try it on."""

import math
from itertools import combinations, product

from grader.reliability.structures import (
    Bridge,
    KofN,
    Network,
    Parallel,
    Series,
    Unit,
    reachable,
    unit_numbers,
)

BRIDGE_PATHS = ((0, 3), (1, 4), (0, 2, 4), (1, 2, 3))


def works(structure, states):
    """`states` yields whether each unit works, in written order."""
    if isinstance(structure, Unit):
        return next(states)
    parts = [works(part, states) for part in structure.parts]
    if isinstance(structure, Bridge):
        return any(all(parts[arm] for arm in path) for path in BRIDGE_PATHS)
    if isinstance(structure, Network):
        return "out" in reachable(link for link, up in zip(structure.links, parts, strict=True) if up)
    if isinstance(structure, KofN):
        return sum(parts) >= structure.needed
    return all(parts) if isinstance(structure, Series) else any(parts)


def enumerated(structure, element_q):
    """P and Q, summed over every state of the units. Given fractions, it is exact."""
    unit_q = [element_q[number - 1] for number in unit_numbers(structure)]
    totals = {True: 0, False: 0}
    for states in product((True, False), repeat=len(unit_q)):
        weight = math.prod(1 - q if up else q for q, up in zip(unit_q, states, strict=True))
        totals[works(structure, iter(states))] += weight
    return totals[True], totals[False]


def random_structure(random, units, elements=4, forms=(Series, Parallel, KofN, Bridge, Network)):
    """A nested structure of exactly that many units."""
    if units == 1:
        return Unit(random.randint(1, elements))
    form = random.choice([form for form in forms if form is not Bridge or units >= 5])
    count = 5 if form is Bridge else random.randint(2, min(units, 7 if form is Network else 4))
    cuts = [0, *sorted(random.sample(range(1, units), count - 1)), units]
    parts = tuple(random_structure(random, cuts[i + 1] - cuts[i], elements, forms) for i in range(count))
    if form is KofN:
        return KofN(parts, random.randint(1, count))
    if form is not Network:
        return form(parts)
    # Doubled edges, dead ends and islands are all fair; only a path is needed.
    links = ()
    while "out" not in reachable(links):
        links = tuple(random.choices(list(combinations(("in", "a", "b", "c", "out"), 2)), k=count))
    return Network(parts, tuple(link[:: random.choice((1, -1))] for link in links))
