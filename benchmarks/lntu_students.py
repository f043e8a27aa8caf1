"""The Lutsk works by hand: rightly, and by one wrong formula that the marker has no name for."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from benchmarks import lntu_practicals as practicals
from benchmarks.blocks_by_hand import Formula, binomial_terms, by_hand
from benchmarks.calculators.hand import Hand
from benchmarks.lntu_coursework import coursework
from grader.reliability.notation import parse_structure
from grader.reliability.structures import Bridge, KofN, Parallel, Structure, Unit
from grader.steps.draw import Draw, significant
from grader.steps.variant import Variant

Answers = dict[str, Any]

_HAND = Hand(lambda value: significant(value, 6))
# How a group's reliability is got from its parts', in error.
_WRONG_FORMULAS = {
    Bridge: (
        lambda _, p: _HAND.either(p[0], p[1]) * _HAND.either(p[3], p[4]),
        lambda _, p: _HAND.either(p[0], p[1]) * p[2] * _HAND.either(p[3], p[4]),
        lambda _, p: _HAND.either(p[0] * p[3], p[1] * p[4], p[0] * p[2] * p[4]),
        lambda _, p: _HAND.either(p[0] * p[3], p[2], p[1] * p[4]),
    ),
    KofN: (
        lambda group, p: sum(binomial_terms(p, _HAND)[group.needed + 1 :]),
        lambda group, p: p[0] ** group.needed,
        lambda group, p: 1 - binomial_terms(p, _HAND)[group.needed - 1],
    ),
    Parallel: (lambda _, p: fmean(p), lambda _, p: max(p), lambda _, p: _HAND.either(*p[1:])),
}
_WRONG_PAIRS = (
    lambda rate, repair, _: 2 * rate**2 / (3 * rate + 2 * repair),
    lambda rate, repair, _: 4 * rate**2 / (3 * rate + repair),
    lambda rate, repair, _: 3 * rate**2 / (2 * rate + repair),
)


def wrong_block(variant: Variant, draw: Draw) -> Answers:
    """The course work, with one block's formula wrong in the original system and in both designs."""
    blocks = parse_structure(variant.stored["structure"]).parts
    wrong = draw.choice([index for index, block in enumerate(blocks) if type(block) in _WRONG_FORMULAS])
    formula = _wrong_formula(type(blocks[wrong]), draw)
    return coursework(
        variant.stored, _HAND, [formula if index == wrong else by_hand for index in range(len(blocks))]
    )


def _wrong_formula(form: type, draw: Draw) -> Formula:
    wrong = draw.choice(_WRONG_FORMULAS[form])

    def formula(block: Structure, element_p: Sequence[float], hand: Hand) -> float:
        if isinstance(block, Unit) or type(block) is not form:
            return by_hand(block, element_p, hand)
        return wrong(block, [by_hand(part, element_p, hand) for part in block.parts])

    return formula


WORKINGS = {f"pr{n}": getattr(practicals, f"pr{n}") for n in range(1, 11)} | {"coursework": coursework}
WRONG_MODELS = {
    "pr6": lambda variant, draw: practicals.pr6(variant.stored, _HAND, _wrong_formula(Parallel, draw)),
    "pr7": lambda variant, draw: practicals.pr7(variant.stored, _HAND, draw.choice(_WRONG_PAIRS)),
    "pr8": lambda variant, _: practicals.pr8(variant.stored, _HAND, terms_missed=1),
    "pr10": lambda variant, draw: practicals.pr10(variant.stored, _HAND, draw.choice(_WRONG_PAIRS)),
    "coursework": wrong_block,
}
