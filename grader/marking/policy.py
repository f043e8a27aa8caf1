"""What a course may change about marking."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.assignments.catalogue import MAX_SCORE
from grader.steps.graph import Graph, Step
from grader.steps.kinds import Count, Number, Tolerance


@dataclass(frozen=True)
class Policy:
    """`tolerance` replaces the usual 1 %; answers with a rule of their own change only by `tolerances`.

    `weights` and `tolerances` are by key, or by the name that repeated keys share (`block_p`).
    """

    tolerance: float | None = None
    tolerances: Mapping[str, float] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)
    carried_credit: float = 1.0

    def points(self, graph: Graph) -> dict[str, float]:
        """Each step's points, scaled so that the whole is always worth the same."""
        weights = {key: _setting(self.weights, step, step.points) for key, step in graph.steps.items()}
        total = sum(weights.values())
        return {key: round(weight * MAX_SCORE / total, 12) for key, weight in weights.items()}

    def number_kind(self, step: Step) -> Number | None:
        """The kind of the step's number or cells, with this course's tolerance; None for other kinds."""
        kind = step.number
        if kind is None or isinstance(kind, Count):
            return kind
        usual = kind.tolerance == Tolerance() and self.tolerance is not None
        relative = _setting(self.tolerances, step, self.tolerance if usual else kind.tolerance.relative)
        if relative == kind.tolerance.relative:
            return kind
        return replace(kind, tolerance=replace(kind.tolerance, relative=relative))


def _setting(by_key: Mapping[str, float], step: Step, default: float | None) -> float:
    return by_key.get(step.key, by_key.get(step.label.name, default or 0.0))


DEFAULT_POLICY = Policy()
