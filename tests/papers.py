"""Short ways to make and mark papers in tests."""

from grader.assignments.catalogue import load_assignment
from grader.assignments.registry import Registry
from grader.intake.cells import entries_of
from grader.marking.marker import mark
from grader.steps.variant import Variant

REGISTRY = Registry()


def example(id, **given):
    """A variant with these givens, and variant 1's for the rest."""
    return Variant(load_assignment(id), 1, REGISTRY.variant(id, 1).stored | given)


def worked(variant, *routes, **known):
    """The answers of a student who takes the named routes and works on from the `known` values."""
    by_name = {route.name: route for route in variant.graph.routes}
    steps = variant.graph.steps
    values = {key: None if value is None else steps[key].kind.load(value) for key, value in known.items()}
    evaluation = variant.solution.detached().varied(values, [by_name[name] for name in routes])
    return {key: step.kind.dump(evaluation[key]) for key, step in steps.items()}


def marked(variant, answers, **options):
    return mark(variant, entries_of(answers), **options)


def lost(marks):
    """The keys that did not earn all their points."""
    return [item.key for item in marks.items if item.points < item.max_points - 1e-9]


def charged_for(variant, mistake):
    """The keys that lose points when this mistake is carried through, each with the name it is given."""
    marks = marked(variant, worked(variant, mistake))
    return {key: marks[key].mistake for key in lost(marks)}
