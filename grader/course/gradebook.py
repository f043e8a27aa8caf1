"""Everyone's marks in every assignment that was issued."""

from collections.abc import Iterator
from typing import Any

from grader.assignments.catalogue import MAX_SCORE
from grader.course.course import Course
from grader.course.grading import grade
from grader.documents.listing import Listing
from grader.errors import GraderError
from grader.texts.phrases import Phrases
from grader.workers import Workers


class Gradebook:
    """Marks are brought up to date in memory, so they always follow the present settings."""

    def __init__(self, course: Course, workers: Workers) -> None:
        self._course = course
        self._standings = [
            grade(course, id, workers, reporting=None, save=False) for id in course.issued_ids()
        ]
        if not self._standings:
            raise GraderError("Nothing has been issued in this course yet. Run `grader issue ID` first.")
        self.failures = [failure for standing in self._standings for failure in standing.failures]

    def entries(self) -> Iterator[dict[str, Any]]:
        """One for each student and assignment issued to them; the score is None if nothing came."""
        for standing in self._standings:
            for work in standing.works:
                result = standing.results.get(work.student.id)
                yield {
                    "student": work.student.id,
                    "name": work.student.name,
                    "group": work.student.group,
                    "assignment": standing.id,
                    "variant": work.number,
                    "score": result and result.score,
                    "max_score": self._max_score(standing.id),
                    "attempts": len(work.attempts),
                    "flags": result.flag_names if result else [],
                    "pending": bool(result and result.pending),
                }

    def listing(self, say: Phrases) -> Listing:
        """Students by assignments. What was not handed in is blank, and adds nothing to the total."""
        import pandas as pd

        entries = list(self.entries())
        ids = [standing.id for standing in self._standings]
        frame = pd.DataFrame(entries).astype({"score": float})
        scores = frame.pivot(index="student", columns="assignment", values="score")[ids]
        weights = pd.Series({id: self._course.rules(id).weight for id in ids})
        worth = weights / (weights.sum() or 1) * self._course.settings.total
        scores["total"] = (scores * worth / pd.Series({id: self._max_score(id) for id in ids})).sum(
            axis=1, min_count=1
        )
        cells = scores.round(2).astype(object).where(scores.notna(), None).T.to_dict("list")
        heads = [
            *(str(say(f"instructor.columns.{name}")) for name in ("id", "student", "group")),
            *(f"{id} ({self._max_score(id):g})" for id in ids),
            f"{say('instructor.columns.total')} ({self._course.settings.total:g})",
        ]
        rows = [[s.id, s.name, s.group, *cells[s.id]] for s in self._course.students if s.id in cells]
        notes = [str(say("instructor.gradebook.blank"))]
        if pending := sorted({entry["assignment"] for entry in entries if entry["pending"]}):
            notes.append(str(say("instructor.gradebook.pending", assignments=", ".join(pending))))
        return Listing(str(say("instructor.gradebook.title")), heads, rows, notes)

    def _max_score(self, id: str) -> float:
        return MAX_SCORE + sum(self._course.registry.table(id).checklist.values())
