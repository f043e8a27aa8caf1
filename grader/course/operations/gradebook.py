"""Everyone's marks in every assignment that was issued."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grader.course.course import Course
from grader.course.grading.class_grades import ClassGrades
from grader.course.grading.regrading import regrade
from grader.documents.listing import Listing, write_listing
from grader.errors import GraderError
from grader.messages import Message, Remedy
from grader.run import Run
from grader.texts.phrases import Phrases


@dataclass(frozen=True)
class Gradebook:
    course: Course
    classes: list[ClassGrades]

    @property
    def failures(self) -> list[Message]:
        return list(dict.fromkeys(failure for grades in self.classes for failure in grades.failures))

    def entries(self) -> Iterator[dict[str, Any]]:
        """One for each student and assignment issued to them; the score is None if nothing came."""
        for grades in self.classes:
            for work in grades.works:
                summary = grades.summaries.get(work.student.id)
                yield {
                    "student": work.student.id,
                    "name": work.student.name,
                    "group": work.student.group,
                    "assignment": grades.id,
                    "variant": work.number,
                    "score": summary and summary.score,
                    "max_score": self.course.max_score(grades.id),
                    "attempts": len(work.attempts),
                    "flags": summary.flag_names if summary else [],
                    "pending": bool(summary and summary.pending),
                    "excused": work.excused,
                    "left": work.student.id in self.course.left,
                }

    def totals(self) -> dict[str, float | None]:
        """By student, on the course's scale.

        Work not handed in adds nothing, and excused work is left out.
        """
        import pandas as pd

        ids = [grades.id for grades in self.classes]
        entries = pd.DataFrame(self.entries()).astype({"score": float})
        entries["weight"] = entries.assignment.map({id: self.course.terms(id).rules.weight for id in ids})
        entries["earned"] = (entries.weight * entries.score / entries.max_score).where(~entries.excused)
        entries["forgiven"] = entries.weight.where(entries.excused, 0)
        sums = entries.groupby("student")[["earned", "forgiven"]].sum(min_count=1)
        asked = sum(self.course.terms(id).rules.weight for id in ids) - sums.forgiven
        totals = (sums.earned / asked.where(asked > 1e-9, 1) * self.course.settings.total).round(2)
        return dict(totals.astype(object).where(totals.notna(), None))

    def listing(self, phrases: Phrases, name_of: Callable[[str], str] = str) -> Listing:
        """Students by assignments, each headed by `name_of` its id. What was not handed in is blank."""

        def word(name: str, /, **values: object) -> str:
            return str(phrases(f"instructor.{name}", **values))

        course, entries, totals = self.course, list(self.entries()), self.totals()
        ids = [grades.id for grades in self.classes]
        cells = {
            (e["student"], e["assignment"]): word("gradebook.excused") if e["excused"] else e["score"]
            for e in entries
        }
        heads = [
            *(word(f"columns.{name}") for name in ("id", "student", "group")),
            *(f"{name_of(id)} ({course.max_score(id):g})" for id in ids),
            f"{word('columns.total')} ({course.settings.total:g})",
        ]
        rows = [
            [
                student.id,
                word("gradebook.left", name=student.name) if student.id in course.left else student.name,
                student.group,
                *(cells.get((student.id, id)) for id in ids),
                totals[student.id],
            ]
            for student in course.students
            if student.id in totals
        ]
        notes = [word("gradebook.blank")]
        if any(entry["excused"] for entry in entries):
            notes.append(word("gradebook.excused_note"))
        if pending := sorted({entry["assignment"] for entry in entries if entry["pending"]}):
            notes.append(word("gradebook.pending", assignments=", ".join(pending)))
        return Listing(word("gradebook.title"), heads, rows, notes)

    def write(self, path: Path, language: str | None = None, name_of: Callable[[str], str] = str) -> None:
        """As XLSX or CSV, by the name."""
        phrases = self.course.phrases(language)
        write_listing(path, self.listing(phrases, name_of), phrases.language)


def gradebook(course: Course, run: Run) -> Gradebook:
    """Marks are brought up to date in memory, so they always follow the present settings."""
    classes = [regrade(course, run, id) for id in course.issued_ids()]
    if not classes:
        raise GraderError("Nothing has been issued in this course yet.", assignment="ID", remedy=Remedy.ISSUE)
    return Gradebook(course, classes)
