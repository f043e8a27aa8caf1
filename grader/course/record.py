"""The course record in SQLite. Each change is one transaction, so an interrupted run leaves it whole."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import astuple
from datetime import datetime
from pathlib import Path
from typing import Any

from grader.course.rows import Arrival, Attempt, Output, StoredOverride, Work
from grader.errors import GraderError
from grader.intake.people.roster import Student
from grader.steps.variant import Variant

RECORD_FILE = "record.sqlite"
# Script n takes a record of format n to format n + 1; format 0 is an empty file.
_MIGRATIONS = ("schema.sql",)
RECORD_FORMAT = len(_MIGRATIONS)


@contextmanager
def open_record(folder: Path) -> Iterator["Record"]:
    """All that is done inside is committed together, or not at all."""
    path = folder / RECORD_FILE
    try:
        with closing(sqlite3.connect(path, timeout=60)) as connection:
            _migrate(connection, path)
            connection.execute("PRAGMA foreign_keys = ON")
            with connection:
                yield Record(connection)
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except sqlite3.OperationalError as error:
        remedy = "Check the free space and that the folder can be written, then run the command again"
        raise GraderError(f"{path}: {error}. The last step was not recorded. {remedy}.") from None
    except sqlite3.DatabaseError as error:
        raise GraderError(
            f"{path}: {error}. Restore the record from a backup of the course folder."
        ) from None


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    (found,) = connection.execute("PRAGMA user_version").fetchone()
    if found > RECORD_FORMAT:
        raise GraderError(
            f"{path} was written by a newer release of grader (format {found}; this one knows "
            f"{RECORD_FORMAT}). It was left untouched. Upgrade grader to open it."
        )
    for reached, name in enumerate(_MIGRATIONS[found:], start=found + 1):
        script = Path(__file__).with_name(name).read_text(encoding="utf-8")
        connection.executescript(f"BEGIN IMMEDIATE; {script}; PRAGMA user_version = {reached}; COMMIT;")


def _moment(stored: str | None) -> datetime | None:
    return datetime.fromisoformat(stored) if stored else None


def _attempt(row: Sequence[Any]) -> Attempt:
    number, file, name, answers, claimed, handed_in, source, recorded = row
    return Attempt(
        number, file, name, answers, claimed, _moment(handed_in), source, datetime.fromisoformat(recorded)
    )


class Record:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def is_whole(self) -> bool:
        return bool(self._run("PRAGMA quick_check").fetchone()[0] == "ok")

    def assignments(self, students: Iterable[Student]) -> set[str]:
        """Those issued to any of the `students`."""
        ids = {student.id for student in students}
        return {id for id, student in self._run("SELECT assignment, student FROM issues") if student in ids}

    def fingerprints(self, id: str) -> set[str]:
        return {one for (one,) in self._run("SELECT fingerprint FROM issues WHERE assignment = ?", id)}

    def students(self) -> list[Student]:
        rows = self._run("SELECT id, name, study_group, email, language FROM students ORDER BY rowid")
        return [Student(id, name, group, email, None, language) for id, name, group, email, language in rows]

    def active_students(self) -> set[str]:
        return {id for (id,) in self._run("SELECT student FROM attempts UNION SELECT student FROM overrides")}

    def save_students(self, students: Iterable[Student]) -> None:
        for student in students:
            self._run(
                "INSERT INTO students VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET "
                "(name, study_group, email, language) = "
                "(excluded.name, excluded.study_group, excluded.email, excluded.language)",
                *(student.id, student.name, student.group, student.email, student.language),
            )

    def works(self, id: str, students: Sequence[Student]) -> list[Work]:
        """The work of those among `students` to whom the assignment was issued, in their order."""
        attempts = self._by_student(
            "SELECT student, number, file, name, answers, claimed_student, handed_in, time_source, "
            "recorded_at "
            "FROM attempts WHERE assignment = ? ORDER BY number",
            id,
        )
        overrides = self._by_student(
            "SELECT student, key, points, reason, attempt FROM overrides WHERE assignment = ? ORDER BY key",
            id,
        )
        issues = self._by_student(
            "SELECT student, number, fingerprint, given, stand_ins, generated, extended_until, revealed_at "
            "FROM issues WHERE assignment = ?",
            id,
        )
        return [
            Work(
                *(id, student, number, fingerprint, given, stand_ins, bool(generated)),
                _moment(extended),
                _moment(revealed),
                tuple(_attempt(row) for row in attempts.get(student.id, ())),
                tuple(StoredOverride(*row) for row in overrides.get(student.id, ())),
            )
            for student in students
            for number, fingerprint, given, stand_ins, generated, extended, revealed in issues.get(
                student.id, ()
            )
        ]

    def add_issue(self, student: str, variant: Variant) -> None:
        self._run(
            "INSERT INTO issues VALUES (?, ?, ?, ?, ?, ?, ?, NULL, NULL)",
            *(variant.assignment.id, student, variant.number, variant.fingerprint),
            *(json.dumps(variant.stored), json.dumps(variant.stand_ins), variant.generated),
        )

    def extend(self, id: str, student: str, until: datetime | None) -> None:
        self._run(
            "UPDATE issues SET extended_until = ? WHERE assignment = ? AND student = ?", until, id, student
        )

    def reveal(self, id: str, student: str, at: datetime) -> None:
        self._run(
            "UPDATE issues SET revealed_at = coalesce(revealed_at, ?) WHERE assignment = ? AND student = ?",
            *(at, id, student),
        )

    def file(self, sha256: str) -> bytes:
        content: bytes = self._run("SELECT content FROM files WHERE sha256 = ?", sha256).fetchone()[0]
        return content

    def keep_file(self, sha256: str, content: bytes) -> None:
        self._run("INSERT OR IGNORE INTO files VALUES (?, ?)", sha256, content)

    def add_attempt(self, id: str, student: str, attempt: Attempt) -> None:
        self._run(
            "INSERT INTO attempts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", id, student, *astuple(attempt)
        )

    def date_attempt(self, id: str, student: str, number: int, handed_in: datetime, source: str) -> None:
        """Supply the time of handing in. One that is known already is kept."""
        self._run(
            "UPDATE attempts SET handed_in = ?, time_source = ? "
            "WHERE assignment = ? AND student = ? AND number = ? AND handed_in IS NULL",
            *(handed_in, source, id, student, number),
        )

    def withdraw_attempt(self, id: str, student: str, number: int) -> None:
        """For a file that was taken for the wrong student's. The file itself is kept."""
        self._run(
            "DELETE FROM attempts WHERE assignment = ? AND student = ? AND number = ?", id, student, number
        )
        self._run(
            "DELETE FROM arrivals WHERE assignment = ? AND student = ? AND attempt = ?", id, student, number
        )
        # The number is free again, and a mark given on this file must not pass to the next.
        self._run(
            "UPDATE overrides SET attempt = NULL WHERE assignment = ? AND student = ? AND attempt = ?",
            *(id, student, number),
        )

    def arrivals(self, id: str) -> list[Arrival]:
        query = "SELECT origin, sha256, student, attempt, problem, detail FROM arrivals WHERE assignment = ?"
        return [Arrival(*row) for row in self._run(query + " ORDER BY origin", id)]

    def save_arrival(self, id: str, arrival: Arrival) -> None:
        self._run("INSERT OR REPLACE INTO arrivals VALUES (?, ?, ?, ?, ?, ?, ?)", id, *astuple(arrival))

    def forget_problem(self, id: str, arrival: Arrival) -> None:
        self._run(
            "DELETE FROM arrivals WHERE assignment = ? AND origin = ? AND sha256 = ? AND attempt IS NULL",
            *(id, arrival.origin, arrival.sha256),
        )

    def save_override(self, id: str, student: str, override: StoredOverride) -> None:
        self._run(
            "INSERT OR REPLACE INTO overrides VALUES (?, ?, ?, ?, ?, ?)", id, student, *astuple(override)
        )

    def remove_override(self, id: str, student: str, key: str) -> bool:
        query = "DELETE FROM overrides WHERE assignment = ? AND student = ? AND key = ?"
        return self._run(query, id, student, key).rowcount > 0

    def participants(self, id: str) -> dict[int, str]:
        return dict(self._run("SELECT participant, student FROM participants WHERE assignment = ?", id))

    def save_participant(self, id: str, participant: int, student: str) -> None:
        self._run("INSERT OR REPLACE INTO participants VALUES (?, ?, ?)", id, participant, student)

    def results(self, id: str) -> dict[str, tuple[str, str]]:
        """For each student, the digest of the last marking's inputs, and its summary."""
        rows = self._run("SELECT student, inputs, summary FROM results WHERE assignment = ?", id)
        return {student: (inputs, summary) for student, inputs, summary in rows}

    def save_result(self, id: str, student: str, inputs: str, summary: str) -> None:
        self._run("INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?)", id, student, inputs, summary)

    def outputs(self, id: str, kind: str) -> dict[str, Output]:
        query = (
            "SELECT student, path, inputs, content, language, hints FROM outputs "
            "WHERE assignment = ? AND kind = ?"
        )
        return {student: Output(*row) for student, *row in self._run(query, id, kind)}

    def save_output(self, id: str, student: str, kind: str, output: Output) -> None:
        self._run(
            "INSERT OR REPLACE INTO outputs VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            student,
            kind,
            *astuple(output),
        )

    def commit(self) -> None:
        self._connection.commit()

    def _run(self, query: str, *values: object) -> sqlite3.Cursor:
        stored = [value.isoformat() if isinstance(value, datetime) else value for value in values]
        return self._connection.execute(query, stored)

    def _by_student(self, query: str, id: str) -> dict[str, list[Any]]:
        rows: dict[str, list[Any]] = {}
        for student, *row in self._run(query, id):
            rows.setdefault(student, []).append(row)
        return rows
