"""Cut sets as an answer, and fresh networks to find them in."""

import re
from dataclasses import dataclass

from grader.errors import BadValueError
from grader.intake.cells import UnreadableError
from grader.reliability.cuts import Edges, EdgeSets
from grader.reliability.structures import (
    SINK,
    Bridge,
    Link,
    Network,
    Structure,
    Unit,
    reachable,
    unit_numbers,
)
from grader.steps.draw import Draw
from grader.steps.kinds import Kind

# The manual writes the set {1, 2, 3} as 123, so an edge's number is one digit.
MAX_EDGE = 9
_MAX_LENGTH = 2000
_ALLOWED = re.compile(r"[1-9\s,;.|/+·*\-–—(){}\[\]]+")
_BRACKETED = re.compile(r"\(([^(){}\[\]]*)\)|\{([^(){}\[\]]*)\}|\[([^(){}\[\]]*)\]")
_BETWEEN_SETS = r"[\n;|/]"

# Plane networks with `in` and `out` on the outside, so that any part of one is drawn without crossings.
_FRAMES = (
    "in-b in-c in-d b-c c-d b-out c-out d-out",
    "in-b in-c b-c b-d b-e c-e d-e d-out e-out",
    "in-b in-c in-d b-c c-d b-e c-e d-out e-out d-e",
    "in-b in-c b-c b-d b-e c-e d-e d-out e-out c-out",
)


@dataclass(frozen=True)
class CutSets(Kind):
    """Sets of edges in any order: `6 7; 1 2 3`, `{6, 7}, {1, 2, 3}` or `67, 123`."""

    def read(self, written: str | float) -> EdgeSets:
        text = (written if isinstance(written, str) else f"{written:.15g}").strip()
        if len(text) > _MAX_LENGTH or not _ALLOWED.fullmatch(text) or not _digits(text):
            raise UnreadableError("not_edge_numbers")
        pieces = _bracketed(text) if re.search(r"[(){}\[\]]", text) else _separated(text)
        sets = [digits for piece in pieces if (digits := _digits(piece))]
        if not sets or any(len(set(digits)) < len(digits) for digits in sets):
            raise UnreadableError("unclear_sets")
        return frozenset(map(frozenset, sets))

    def dump(self, value: EdgeSets) -> str:
        ordered = sorted(map(sorted, value), key=lambda edges: (len(edges), edges))
        return "; ".join(" ".join(map(str, edges)) for edges in ordered)


def edges_of(structure: Structure) -> Edges:
    if not isinstance(structure, Network | Bridge):
        raise BadValueError("The structure is not a network.")
    return dict(zip(unit_numbers(structure), structure.links, strict=True))


def draw_network(draw: Draw) -> str:
    frame = [(a, b) for a, b in re.findall(r"(\w+)-(\w+)", draw.choice(_FRAMES))]
    links: list[Link] = []
    while SINK not in reachable(links):
        links = sorted(draw.shuffled(frame)[: draw.integer(7, MAX_EDGE)], key=frame.index)
    units = draw.shuffled([Unit(number) for number in range(1, len(links) + 1)])
    return str(Network(tuple(units), tuple(links)))


def _digits(text: str) -> list[int]:
    return [int(digit) for digit in re.findall(r"[1-9]", text)]


def _bracketed(text: str) -> list[str]:
    """What the innermost brackets hold; nothing if an edge stands outside them."""
    if _digits(_BRACKETED.sub("", text)):
        return []
    return ["".join(groups) for groups in _BRACKETED.findall(text)]


def _separated(text: str) -> list[str]:
    """Split at the strongest separator that leaves each set written in one way; nothing if in doubt."""
    if re.search(_BETWEEN_SETS, text):
        by_line = _even_pieces(text, r"\n") if "\n" in text else []
        return by_line or _even_pieces(text, _BETWEEN_SETS)
    if len(_gaps(" ".join(text.split()))) <= 1:
        return [text]
    if re.search(r",\s", text):
        return _even_pieces(text, r",\s")
    # "1,2 3,4" can be split at the commas or at the space, and neither outranks the other.
    readings = [pieces for separator in (",", r"\s") if (pieces := _even_pieces(text, separator))]
    return readings[0] if len(readings) == 1 else []


def _even_pieces(text: str, separator: str) -> list[str]:
    """The pieces, if none of them mixes different marks between its edges."""
    pieces = re.split(separator, text)
    marks = ({gap.strip() or bool(gap) for gap in _gaps(piece)} for piece in pieces)
    return pieces if all(len(used) <= 1 for used in marks) else []


def _gaps(text: str) -> set[str]:
    return set(re.split(r"[1-9]", text)[1:-1])
