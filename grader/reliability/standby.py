"""Cold standby of any branches, as a Markov chain over the sets of failed units."""

import math
from itertools import count

import numpy as np

from grader.errors import BadValueError
from grader.reliability.arrays import Values, Vector
from grader.reliability.structures import (
    SINK,
    Bridge,
    KofN,
    Network,
    Series,
    Standby,
    Structure,
    Unit,
    reachable,
)

MAX_STATES = 300

# A unit is named by the indices that lead to it, since one element number may occur many times.
_Place = tuple[int, ...]


def standby_chance(group: Standby, rates: Vector, time: Values) -> tuple[Vector, Vector]:
    """P and Q of the group at `time`."""
    generator = _generator(group, rates)
    rows = np.array([_transitions(generator, t)[1] for t in np.ravel(time)])
    return rows[:, 1:].sum(axis=1).reshape(np.shape(time)), rows[:, 0].reshape(np.shape(time))


def _running(structure: Structure, failed: frozenset[_Place], place: _Place = ()) -> dict[_Place, int]:
    """The units now under load, with their element numbers; none if the structure has failed."""
    if isinstance(structure, Unit):
        return {} if place in failed else {place: structure.number}
    parts = [_running(part, failed, (*place, index)) for index, part in enumerate(structure.parts)]
    alive = [part for part in parts if part]
    match structure:
        case Standby():
            return alive[0] if alive else {}
        case Series():
            works = len(alive) == len(parts)
        case KofN():
            works = len(alive) >= structure.needed
        case Bridge() | Network():
            works = SINK in reachable(link for link, part in zip(structure.links, parts, strict=True) if part)
        case _:
            works = bool(alive)
    return {unit: number for part in alive for unit, number in part.items()} if works else {}


def _generator(group: Standby, rates: Vector) -> Vector:
    """Transition rates. State 0 is the failed group and state 1 the new one."""
    states = [frozenset[_Place]()]
    generator = np.zeros((MAX_STATES + 1, MAX_STATES + 1))
    for source, failed in enumerate(states, start=1):
        for unit, number in _running(group, failed).items():
            after, target = failed | {unit}, 0
            if _running(group, after):
                if after not in states:
                    states.append(after)
                target = states.index(after) + 1
            if target > MAX_STATES:
                raise BadValueError("A standby group may have at most {limit} states.", limit=MAX_STATES)
            generator[source, target] += rates[number - 1]
            generator[source, source] -= rates[number - 1]
    return generator[: len(states) + 1, : len(states) + 1]


def _transitions(generator: Vector, time: float) -> Vector:
    """exp(generator·time) from non-negative terms only; a general `expm` loses the tiny entries."""
    fastest = -generator.diagonal().min() * time
    halvings = max(0, math.ceil(math.log2(fastest))) if fastest > 0 else 0
    identity = np.eye(len(generator))
    jump = (generator * time + fastest * identity) / 2**halvings
    term = total = identity
    for order in count(1):
        term = term @ jump / order
        if (term <= total * 1e-17).all():
            break
        total = total + term
    return np.linalg.matrix_power(total * math.exp(-fastest / 2**halvings), 2**halvings)
