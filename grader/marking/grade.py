"""A paper's final grade: the automatic marks, with the instructor's beside them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.marking.marks import Item, Marks


@dataclass(frozen=True)
class Override:
    points: float
    reason: str


@dataclass(frozen=True)
class Grade:
    """`checklist` holds the items that the instructor marks; `penalty` is the share lost for lateness.

    A `whole` mark from the instructor takes the place of all the rest.
    """

    marks: Marks
    overrides: Mapping[str, Override] = field(default_factory=dict)
    checklist: Mapping[str, float] = field(default_factory=dict)
    bands: Mapping[str, float] = field(default_factory=dict)
    penalty: float = 0.0
    whole: Override | None = None

    def points(self, item: Item) -> float:
        return self.overrides[item.key].points if item.key in self.overrides else item.points

    @property
    def computed(self) -> float:
        return round(sum(map(self.points, self.marks.items)), 2)

    @property
    def pending(self) -> list[str]:
        return [] if self.whole else [key for key in self.checklist if key not in self.overrides]

    @property
    def deduction(self) -> float:
        return 0.0 if self.whole else round(self._earned * self.penalty, 2)

    @property
    def score(self) -> float:
        return self.whole.points if self.whole else round(self._earned - self.deduction, 2)

    @property
    def max_score(self) -> float:
        return self.marks.max_score + sum(self.checklist.values())

    @property
    def band(self) -> str | None:
        """The highest band whose lower bound the score reaches, once nothing is pending."""
        reached = [name for name, bound in self.bands.items() if self.score >= bound and not self.pending]
        return max(reached, key=self.bands.__getitem__, default=None)

    @property
    def _earned(self) -> float:
        return self.computed + sum(
            self.overrides[key].points for key in self.checklist if key in self.overrides
        )
