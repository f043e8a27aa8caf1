"""A grade on its way to Moodle."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReturnedGrade:
    """`fraction` is the share of the maximum, from 0 to 1. `comment` is plain text."""

    fraction: float
    comment: str

    def out_of(self, maximum: float) -> float:
        """Moodle silently skips a grade outside its range."""
        return min(max(round(self.fraction * maximum, 2), 0), maximum)
