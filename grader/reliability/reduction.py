"""Reducing a structure to the series of its blocks, by replacing groups with quasi-elements."""

from dataclasses import dataclass
from string import ascii_uppercase

from grader.reliability.structures import Group, Structure, Unit, blocks


class QuasiElement(Unit):
    """A group taken as one element. It is written as a letter: A for number 1, AA for 27."""

    def __str__(self) -> str:
        earlier, last = divmod(self.number - 1, len(ascii_uppercase))
        return f"{QuasiElement(earlier) if earlier else ''}{ascii_uppercase[last]}"


@dataclass(frozen=True)
class Round:
    """The groups that were replaced at once, and the `structure` that is left."""

    replaced: dict[QuasiElement, Group]
    structure: Structure


def reduction(structure: Structure) -> list[Round]:
    """Each round replaces every innermost group, in written order, until each block is one element."""
    rounds: list[Round] = []
    while any(isinstance(block, Group) for block in blocks(structure)):
        rounds.append(_next_round(structure, lettered=sum(len(done.replaced) for done in rounds)))
        structure = rounds[-1].structure
    return rounds


def _next_round(structure: Structure, lettered: int) -> Round:
    replaced: dict[QuasiElement, Group] = {}

    def reduced(node: Structure) -> Structure:
        if isinstance(node, Unit):
            return node
        if any(isinstance(part, Group) for part in node.parts):
            return node.with_parts(map(reduced, node.parts))
        replaced[letter := QuasiElement(lettered + len(replaced) + 1)] = node
        return letter

    return Round(replaced, reduced(structure))
