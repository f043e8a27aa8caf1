"""What was last worked out and written for each student, so that it is not done again."""

from dataclasses import asdict, dataclass
from typing import NamedTuple

from grader.course.record.database import Database


@dataclass(frozen=True, kw_only=True)
class Output:
    """A written document: its path in the course, and digests of what it came from and of what it says."""

    path: str
    inputs: str
    content: str = ""
    language: str
    hints: bool = False


class CachedGrade(NamedTuple):
    """A digest of the last marking's inputs, and its summary as JSON."""

    inputs: str
    summary: str


class Outputs:
    def __init__(self, database: Database) -> None:
        self._database = database

    def grades(self, id: str) -> dict[str, CachedGrade]:
        rows = self._database.select("results", assignment=id)
        return {row["student"]: CachedGrade(row["inputs"], row["summary"]) for row in rows}

    def save_grade(self, id: str, student: str, grade: CachedGrade) -> None:
        self._database.save("results", {"assignment": id, "student": student}, **grade._asdict())

    def documents(self, id: str, kind: str) -> dict[str, Output]:
        return {
            row["student"]: Output(
                path=row["path"],
                inputs=row["inputs"],
                content=row["content"],
                language=row["language"],
                hints=bool(row["hints"]),
            )
            for row in self._database.select("outputs", assignment=id, kind=kind)
        }

    def save_document(self, id: str, student: str, kind: str, output: Output) -> None:
        self._database.save("outputs", {"assignment": id, "student": student, "kind": kind}, **asdict(output))

    def outdate(self, **where: str) -> None:
        """Have these documents written again. It is done before a run, which may be stopped half-way."""
        self._database.update("outputs", where, inputs="", content="")

    def forget_document(self, id: str, student: str, kind: str) -> None:
        self._database.delete("outputs", assignment=id, student=student, kind=kind)
