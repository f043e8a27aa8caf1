"""What the tests of practicals 6-10 share."""

from grader.reliability.structures import blocks
from tests.papers import REGISTRY


def standard_and_generated(id):
    return [REGISTRY.variant(id, number) for number in range(1, 41)]


def distinct_stand_ins(id):
    """How many standard variants have a stand-in structure of their own, whatever the blocks' order."""
    variants = [variant for variant in REGISTRY.standard(id) if "structure" in variant.stand_ins]
    return len({tuple(sorted(map(str, blocks(variant.given["structure"])))) for variant in variants})
