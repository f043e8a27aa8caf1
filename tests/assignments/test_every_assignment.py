"""What every assignment must satisfy. Pick one with `-k lr2`."""

import json

import pytest

from grader.assignments.catalogue import manual_by_id
from grader.assignments.registry import Registry
from grader.steps.variant import Variant
from tests.papers import REGISTRY, lost, marked

pytestmark = pytest.mark.parametrize("id", manual_by_id())


def test_points_add_up_to_sixty(id):
    for variant in REGISTRY.standard(id):
        assert sum(step.points for step in variant.graph.steps.values()) == pytest.approx(60)


def test_own_key_earns_everything(id):
    for variant in REGISTRY.standard(id):
        marks = marked(variant, variant.answers)
        assert lost(marks) == [], variant.number
        assert {item.status for item in marks.items} == {"correct"}


def test_stored_data_gives_the_same_variant(id):
    for variant in (REGISTRY.variant(id, 1), REGISTRY.variant(id, 101)):
        again = Variant(variant.assignment, variant.number, json.loads(json.dumps(variant.stored)))
        assert again.fingerprint == variant.fingerprint
        assert again.answers == variant.answers


def test_generated_variants_depend_only_on_seed_and_number(id):
    numbers = (101, 102, 103)
    forwards = [REGISTRY.variant(id, number) for number in numbers]
    backwards = [Registry().variant(id, number) for number in reversed(numbers)]
    assert [v.fingerprint for v in forwards] == [v.fingerprint for v in reversed(backwards)]
    assert len({v.fingerprint for v in (*forwards, Registry(seed="other").variant(id, 101))}) == 4
    for variant in forwards:
        assert variant.generated
        assert lost(marked(variant, variant.answers)) == []
