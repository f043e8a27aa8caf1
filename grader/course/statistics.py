"""How a class, or one of its groups, did on an assignment."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from grader.course.results import Result

_BINS = 10
_COMMONEST = 10


@dataclass(frozen=True)
class Statistics:
    """`results` are of those among the `students` who handed in. Without any, there is no mean or median."""

    students: int
    results: Sequence[Result]

    @property
    def mean(self) -> float:
        return fmean(result.score for result in self.results)

    @property
    def median(self) -> float:
        return median(result.score for result in self.results)

    def bins(self) -> Iterator[tuple[float, float, int]]:
        """Lower bound, upper bound and count; a full score falls in the last."""
        width = self.results[0].max_score / _BINS
        counts = Counter(min(int(result.score / width + 1e-9), _BINS - 1) for result in self.results)
        return ((index * width, (index + 1) * width, counts[index]) for index in range(_BINS))

    def mistakes(self) -> list[tuple[str, str, int]]:
        """The commonest, each with the key where it showed and how many made it."""
        steps = (step for result in self.results for step in result.steps if step.status != "carried")
        made = Counter((step.mistake, step.key) for step in steps if step.mistake)
        return [(name, key, count) for (name, key), count in made.most_common(_COMMONEST)]

    def difficulties(self) -> list[tuple[str, float]]:
        """Each key with the mean share of its points that was earned, the hardest first."""
        shares: dict[str, list[float]] = {}
        for step in (step for result in self.results for step in result.steps if step.max_points):
            shares.setdefault(step.key, []).append(step.points / step.max_points)
        return sorted(((key, fmean(earned)) for key, earned in shares.items()), key=lambda pair: pair[1])
