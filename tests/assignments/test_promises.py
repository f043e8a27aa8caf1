"""Released variants never change: forms in students' hands carry their fingerprints."""

import hashlib

import pytest

from tests.papers import REGISTRY

# The number of standard variants, a digest of them, and one of generated variants 101-103.
RELEASED = {
    "pr1": (20, "48f9cef2a03e", "564aa7fb619c"),
    "pr2": (20, "62b964769fe9", "cf84688ff070"),
    "pr3": (20, "e948e51e6bba", "705d51486547"),
    "pr4": (20, "4a4c280d2c10", "f43be8915959"),
    "pr5": (20, "7d2614e4105b", "74746b6cd37c"),
    "pr6": (20, "d5e5a20a9f72", "0334a73bfb70"),
    "pr7": (20, "62767bbaee1e", "8106328d583f"),
    "pr8": (20, "7154ae273e5c", "46c2bb1ba8b9"),
    "pr9": (20, "b6f07ee7bc58", "c4bd590c6d47"),
    "pr10": (20, "c1bfdca92424", "8aa5eb8d0559"),
    "coursework": (40, "9033459a7ff2", "6510d1ac37f8"),
    "lr1": (25, "144383d4be06", "bec58e99cd4a"),
    "lr2": (25, "ae45b2a1ae73", "13b785bd62d5"),
    "lr3": (25, "673a8a3151c1", "ad2922ac057a"),
    "lr4": (25, "8c25887885c6", "912f87db5174"),
    "lr5": (30, "15b951a929c9", "b51104ca238c"),
    "lr6": (30, "3c6b8b333344", "e54d171528bb"),
    "tech1": (5, "9cf5db05f526", "78cff682c4bb"),
    "tech2": (5, "c091c8b27c46", "0ae41fea59b3"),
    "tech3": (5, "34865c27d5ab", "afec73ce7a16"),
    "tech4": (5, "414b02a97f7a", "016a6c437229"),
    "tech5": (5, "df9312002a80", "fba385f40832"),
    "networks": (1, "fd5a6fb7bc08", "3f9c9fbea065"),
    "problems": (1, "57c58ae2f4be", "4aa075da015b"),
}


def digest(variants):
    return hashlib.sha256(" ".join(variant.fingerprint for variant in variants).encode()).hexdigest()[:12]


@pytest.mark.parametrize("id", RELEASED)
def test_variants_are_as_released(id):
    standard, generated = REGISTRY.standard(id), [REGISTRY.variant(id, number) for number in (101, 102, 103)]
    assert (len(standard), digest(standard), digest(generated)) == RELEASED[id]
