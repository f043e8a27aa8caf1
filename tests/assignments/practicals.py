"""What the tests of practicals 6-10 share."""

from grader.reliability.structures import blocks
from tests.papers import REGISTRY, lost, marked, worked


def standard_and_generated(id):
    return [REGISTRY.variant(id, number) for number in range(1, 41)]


def distinct_stand_ins(id):
    """How many standard variants have a stand-in structure of their own, whatever the blocks' order."""
    variants = [variant for variant in REGISTRY.standard(id) if "structure" in variant.stand_ins]
    return len({tuple(sorted(map(str, blocks(variant.given["structure"])))) for variant in variants})


def charged_for(variant, mistake):
    """The keys that lose points when this mistake is carried through, each with the name it is given."""
    marks = marked(variant, worked(variant, mistake))
    return {key: marks[key].mistake for key in lost(marks)}
