"""How a class, or one of its groups, did on an assignment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.course.grading.summary import StepSummary, Summary

_BINS = 10
_COMMONEST = 10
# With fewer papers than this, a correlation says nothing.
_FEWEST_TO_CORRELATE = 5


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """`results` are the grades of those among the `students` who have one; without any, the figures are 0.

    A step's difficulty is the mean share of its points that was earned. Its discrimination is the
    correlation of that share with the points earned on all other steps.
    """

    students: int
    results: Sequence[Summary]
    mean: float = 0.0
    median: float = 0.0
    counts: Sequence[int] = ()
    commonest: Sequence[tuple[str, str, int]] = ()
    earned: Sequence[tuple[str, float]] = ()
    discrimination: Mapping[str, float] = field(default_factory=dict)

    def bins(self) -> list[tuple[float, float, int]]:
        """Lower bound, upper bound and count; a full score falls in the last."""
        width = self.results[0].max_score / _BINS
        return [(index * width, (index + 1) * width, count) for index, count in enumerate(self.counts)]

    def mistakes(self) -> Sequence[tuple[str, str, int]]:
        """The commonest, each with the key where it showed and how many made it."""
        return self.commonest

    def difficulties(self) -> Sequence[tuple[str, float]]:
        """The hardest step first."""
        return self.earned


def statistics_of(students: int, summaries: Sequence[Summary]) -> Statistics:
    if not summaries:
        return Statistics(students=students, results=summaries)
    import pandas as pd

    scores = pd.Series([summary.score for summary in summaries])
    bins = (scores / summaries[0].max_score * _BINS + 1e-9).astype(int).clip(upper=_BINS - 1)
    rows = [(paper, *step) for paper, summary in enumerate(summaries) for step in summary.steps]
    steps = pd.DataFrame(rows, columns=["paper", *StepSummary._fields]).astype(
        {"points": float, "max_points": float}
    )
    made = steps[steps.status != "carried"].groupby(["mistake", "key"], sort=False).size()
    steps = steps[steps.max_points > 0].assign(
        share=steps.points / steps.max_points,
        rest=steps.groupby("paper").points.transform("sum") - steps.points,
    )
    by_key = steps.groupby("key", sort=False)
    return Statistics(
        students=students,
        results=summaries,
        mean=float(scores.mean()),
        median=float(scores.median()),
        counts=bins.value_counts().reindex(range(_BINS), fill_value=0).tolist(),
        commonest=[(name, key, int(count)) for (name, key), count in made.nlargest(_COMMONEST).items()],
        earned=list(by_key.share.mean().sort_values(kind="stable").items()),
        discrimination={
            key: float(step.share.corr(step.rest))
            for key, step in by_key
            if len(step) >= _FEWEST_TO_CORRELATE and min(step.share.std(), step.rest.std()) > 1e-9
        },
    )
