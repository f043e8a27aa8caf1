"""The functions of expressions that follow a block diagram, so that each block gets its own formula."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from grader.reliability import cuts
from grader.reliability.reduction import reduction
from grader.reliability.repairable import chain_blocks, element_of
from grader.reliability.structures import (
    SINK,
    SOURCE,
    Bridge,
    Group,
    KofN,
    Network,
    Parallel,
    Series,
    Standby,
    Structure,
    Unit,
    blocks,
    reachable,
    unit_numbers,
)
from grader.steps.kinds import PROBABILITY
from grader.texts.working.general_functions import column, count, each, exp, named, product, total
from grader.texts.working.stars import ray_corners, with_stars
from grader.texts.working.term import Constant, Figure, Term

_MOST_UNEQUAL_PARTS = 5


@dataclass(frozen=True)
class LazyColumn:
    """A line needs one row of a table, and working a whole diagram for each would be slow."""

    rows: Sequence[Any]
    work: Callable[[Any], Any]

    def __getitem__(self, row: int) -> Any:
        return self.work(self.rows[row])

    def __iter__(self) -> Iterator[Any]:
        return map(self.work, self.rows)


def _group(group: Group, parts: Sequence[Term]) -> Term:
    match group:
        case Series():
            return product(*parts)
        case Parallel():
            return _any_of(*parts)
        case KofN():
            return _at_least(group.needed, parts)
        case Bridge():
            upper_in, lower_in, diagonal, upper_out, lower_out = parts
            joined = _any_of(upper_in, lower_in) * _any_of(upper_out, lower_out)
            apart = _any_of(upper_in * upper_out, lower_in * lower_out)
            return total(diagonal * joined, (1 - diagonal) * apart)
    raise ValueError(f"{group.form} has no short formula")


def _any_of(*parts: Term) -> Term:
    if all(part is parts[0] for part in parts):
        return total(1 - (1 - parts[0]) ** len(parts))
    return total(1 - product(*(1 - part for part in parts)))


def _at_least(needed: int, parts: Sequence[Term]) -> Term:
    size, p = len(parts), parts[0]
    if all(part.value == p.value for part in parts):
        return total(*(math.comb(size, k) * p**k * (1 - p) ** (size - k) for k in range(needed, size + 1)))
    if size > _MOST_UNEQUAL_PARTS:
        raise ValueError("too many states to print")
    states = (up for k in range(needed, size + 1) for up in combinations(range(size), k))
    return total(*(product(*(p if at in up else 1 - p for at, p in enumerate(parts))) for up in states))


def _reduced(
    structure: Structure, elements: Any, rays: Sequence[Term] = ()
) -> tuple[dict[Structure, Term], Structure]:
    """The probability of working of each element, ray and quasi-element, and the series that is left."""
    chances: dict[Structure, Term] = {}
    for number in sorted(set(unit_numbers(structure))):
        p = elements[number - 1] if isinstance(elements, np.ndarray) else elements
        is_ready = isinstance(p, Constant) or (isinstance(p, Figure) and p.symbol)
        chances[Unit(number)] = p if is_ready else named(f"p_{{{number}}}", p, PROBABILITY)
    if len(rays):
        for ray, q in zip(ray_corners(structure), rays, strict=True):
            chances[ray] = named(f"p_{ray}", 1 - q, PROBABILITY)
        structure = with_stars(structure)
    for done in reduction(structure):
        for letter, group in done.replaced.items():
            term = _group(group, [chances[part] for part in group.parts])
            chances[letter] = _spelled(f"P_{{{letter}}}", term)
        structure = done.structure
    return chances, structure


def _block_chances(structure: Structure, elements: Any, rays: Sequence[Term] = ()) -> Any:
    chances, left = _reduced(structure, elements, rays)
    return column(chances[block] for block in blocks(left))


def _system(structure: Structure, elements: Any, rays: Sequence[Term] = ()) -> Term:
    return _spelled("", product(_block_chances(structure, elements, rays)))


def _spelled(symbol: str, chance: Term) -> Term:
    return chance if isinstance(chance, Figure) else Figure(chance, PROBABILITY, symbol=symbol, spelled=True)


def _by_time(elements: Any, work: Callable[[Any], Any]) -> Any:
    """Elements whose probabilities are columns give a column."""
    if not isinstance(elements, np.ndarray) or not isinstance(elements[0], np.ndarray):
        return work(elements)
    return LazyColumn([column(row) for row in zip(*elements, strict=True)], work)


def _system_of_equal(structure: Structure, p: Any) -> Any:
    def work(cell: Term) -> Term:
        return _system(structure, named("p", cell, PROBABILITY))

    return LazyColumn(list(p), work) if isinstance(p, np.ndarray) else work(p)


def _surviving(rates: Any, time: Any) -> Any:
    return column(named(f"p_{{{row}}}", exp(-rate * time), PROBABILITY) for row, rate in enumerate(rates, 1))


def _survival_table(structure: Structure, elements: Any) -> dict[str, Any]:
    rows = list(_by_time(elements, lambda row: _reduced(structure, row)[0]))
    symbols = {unit: p.symbol for unit, p in rows[0].items() if isinstance(p, Figure)}
    return {symbol: [row[unit] for row in rows] for unit, symbol in symbols.items()}


def _pivoted(structure: Structure, elements: Any, pivot: Term, state: Term) -> Any:
    size = max(unit_numbers(structure))
    cells = elements if isinstance(elements, np.ndarray) else [named("p", elements)] * size
    return column(state if number == pivot.value else p for number, p in enumerate(cells, 1))


def _failing(block: Structure, q: Term) -> Term:
    """Of a block of equal elements: fewer than are needed work."""
    size = len(unit_numbers(block))
    needed = block.needed if isinstance(block, KofN) else size if isinstance(block, Series) else 1
    return total(*(math.comb(size, k) * (1 - q) ** k * q ** (size - k) for k in range(needed)))


def _chain_rate(block: Structure, rates: Any, repair_rates: Any) -> Any:
    rate, repair = rates[element_of(block) - 1], repair_rates[element_of(block) - 1]
    if isinstance(block, Unit):
        return rate
    return rate**2 / (2 * rate + repair) if isinstance(block, Standby) else 2 * rate**2 / (3 * rate + repair)


def _branches(structure: Structure) -> list[Structure]:
    return [branch for block in blocks(structure) if isinstance(block, Parallel) for branch in block.parts]


def _numbers_of(*parts: Structure) -> Any:
    return column(count(number) for part in parts for number in unit_numbers(part))


def _cut_table(network: Bridge | Network) -> tuple[list[str], list[str], list[str]]:
    """Each connected set of nodes around the input, the edges that leave it, and whether they are minimal."""
    edges = dict(zip(unit_numbers(network), network.links, strict=True))
    inner = sorted({node for link in network.links for node in link} - {SOURCE, SINK})
    minimal = cuts.minimal_cuts(edges)
    trees, leaving, verdicts = [], [], []
    for nodes in ([SOURCE, *more] for size in range(len(inner) + 1) for more in combinations(inner, size)):
        if reachable(link for link in network.links if set(link) <= set(nodes)) == set(nodes):
            cut = frozenset(number for number, (a, b) in edges.items() if (a in nodes) != (b in nodes))
            trees.append(", ".join(nodes))
            leaving.append(" ".join(map(str, sorted(cut))))
            verdicts.append("yes" if cut in minimal else "no")
    return trees, leaving, verdicts


def _reserve_for(factor: Term, repair_time: Term) -> Figure:
    from scipy.special import gammainccinv

    # (1 + x)·exp(−x) is the upper incomplete gamma function of order 2.
    return Figure(repair_time.value * float(gammainccinv(2, min(1, factor.value))))


DIAGRAM: dict[str, Any] = {
    "surviving": _surviving,
    "blocks": _block_chances,
    "block": lambda structure, elements, number: _by_time(
        elements, lambda row: _block_chances(structure, row)[round(number.value) - 1]
    ),
    "system": lambda structure, elements, rays=(): _by_time(
        elements, lambda row: _system(structure, row, rays)
    ),
    "system_of_equal": _system_of_equal,
    "survival_table": _survival_table,
    "pivoted": _pivoted,
    "failing_blocks": lambda structure, q: column(
        _failing(block, q[element_of(block) - 1]) for block in blocks(structure)
    ),
    "chain_rates": lambda structure, *rates: column(
        _chain_rate(block, *rates) for block in chain_blocks(structure)
    ),
    "block_elements": lambda structure: column(count(element_of(block)) for block in chain_blocks(structure)),
    "block_sizes": lambda structure: column(
        Constant(len(unit_numbers(block))) for block in chain_blocks(structure)
    ),
    "elements": _numbers_of,
    "series_elements": lambda structure: _numbers_of(
        *(block for block in blocks(structure) if not isinstance(block, Parallel))
    ),
    "branch_sums": lambda structure, cells: column(
        total(*(cells[number - 1] for number in unit_numbers(branch))) for branch in _branches(structure)
    ),
    "ray_sides": lambda structure, side: _numbers_of(
        *(pair[round(side.value) - 1] for pair in ray_corners(structure).values())
    ),
    "cut_table": _cut_table,
    "reserve_for": lambda factors, repair_time: each(_reserve_for, factors, repair_time),
}
