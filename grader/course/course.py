"""A course folder: its settings, roster, tables and record."""

import hashlib
import json
import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import datetime
from functools import cached_property
from pathlib import Path
from string import Template

from grader.assignments.catalogue import manual_by_id
from grader.assignments.registry import Registry
from grader.course.identity import recognised
from grader.course.location import SETTINGS_FILE
from grader.course.record import RECORD_FILE, Record, open_record
from grader.course.rows import Work
from grader.course.settings import AssignmentRules, read_settings
from grader.course.times import format_time, in_zone
from grader.documents.outline import Header
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.disk import read_file
from grader.intake.people.directory import Directory
from grader.intake.people.roster import Student, read_roster
from grader.resources import SHIPPED
from grader.steps.variant import Variant

_LOCK_WAIT_SECONDS = 600


class Course:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = read_settings(folder / SETTINGS_FILE)
        self.registry = Registry(folder, self.settings.seed)

    def record(self) -> AbstractContextManager[Record]:
        return open_record(self.folder)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """One run at a time changes a course; another waits. The system frees the lock of a killed run."""
        from filelock import FileLock, Timeout

        try:
            lock = FileLock(self.folder / ".lock").acquire(timeout=_LOCK_WAIT_SECONDS)
        except Timeout:
            raise GraderError(
                f"{self.folder}: another grader run is at work here. Let it finish first."
            ) from None
        except OSError as error:
            raise GraderError(
                f"{self.folder}: cannot be written ({error.strerror}). Check its permissions."
            ) from None
        with lock:
            yield

    @cached_property
    def roster(self) -> list[Student]:
        path = self.folder / self.settings.roster
        if not path.is_file():
            raise GraderError(
                f"{path}: the roster is missing. Put it back, or correct `roster` in {SETTINGS_FILE}."
            )
        return recognised(read_roster(read_file(path), str(path)), self._recorded, str(path))

    @cached_property
    def students(self) -> list[Student]:
        """The roster, then those who are no longer on it but have handed in or have marks."""
        with self.record() as record:
            active = record.active_students()
        return self.roster + [student for student in self._departed if student.id in active]

    @property
    def _departed(self) -> list[Student]:
        listed = {student.id for student in self.roster}
        return [student for student in self._recorded if student.id not in listed]

    @cached_property
    def _recorded(self) -> list[Student]:
        with self.record() as record:
            return record.students()

    @cached_property
    def people(self) -> Directory:
        return Directory(self.students)

    def student(self, text: str) -> Student:
        found = self.people.find(text)
        if len(found) > 1:
            ids = ", ".join(f"{student.id} ({student.group or student.name})" for student in found)
            raise GraderError(f"{text!r} fits several students. Use an id: {ids}.")
        if not found:
            raise GraderError(
                f"{text!r} is not in {self.settings.roster}. Give an id, an e-mail or a full name."
            )
        return found[0]

    def issued_ids(self) -> list[str]:
        students = self.students
        with self.record() as record:
            issued = record.assignments(students)
        return [id for id in manual_by_id() if id in issued]

    def works(self, id: str, with_departed: bool = False) -> list[Work]:
        """The variants of all who have left stay reserved, and can still be copied."""
        students = self.roster + self._departed if with_departed else self.students
        with self.record() as record:
            return record.works(id, students)

    def issued_variants(self, id: str) -> list[Variant]:
        return [work.variant() for work in self.works(id, with_departed=True)]

    def issued_works(self, id: str) -> list[Work]:
        works = self.works(id)
        if not works:
            raise GraderError(f"{id} has not been issued in this course. Run `grader issue {id}` first.")
        return works

    def work(self, id: str, student: Student) -> Work:
        for work in self.issued_works(id):
            if work.student.id == student.id:
                return work
        raise GraderError(f"{student.name} has no variant of {id} yet. Run `grader issue {id}`.")

    def rules(self, id: str) -> AssignmentRules:
        """The assignment's settings, with the keys that they name checked against it."""
        rules = self.settings.rules(id)
        if rules.points or rules.tolerances_percent:
            graphs = {variant.graph for variant in self.registry.standard(id)}
            labels = [step.label for graph in graphs for step in graph.steps.values()]
            known = {name for label in labels for name in (label.key, label.name)}
            place = f"{self.folder / SETTINGS_FILE}: assignments.{id}"
            for key in (rules.points.keys() | rules.tolerances_percent.keys()) - known:
                raise GraderError(
                    f"{place}: {key!r} is not an answer. `grader solve {id} -v 1` lists the keys."
                )
            if not any(rules.points.get(label.key, rules.points.get(label.name, 1)) for label in labels):
                raise GraderError(f"{place}: every answer has 0 points. Give some a weight.")
        return rules

    def deadline(self, work: Work) -> datetime | None:
        common = self.settings.rules(work.assignment).deadline
        return work.extended_until or (common and in_zone(common, self.settings.zone))

    def language(self, student: Student, chosen: str | None = None) -> str:
        return chosen or student.language or self.settings.language

    def header(self, work: Work, language: str) -> Header:
        return Header(
            institution=self.settings.institution,
            course=self.settings.name,
            student=work.student.name,
            student_id=work.student.id,
            group=work.student.group,
            deadline=format_time(self.deadline(work), self.settings.zone, language),
            hand_in=self.settings.rules(work.assignment).hand_in,
        )

    def inputs(self, work: Work, *more: object) -> str:
        """A digest of all that one student's marks and documents depend on."""
        return digest(self._stamp, self.settings.rules(work.assignment), work, *more)

    @cached_property
    def _stamp(self) -> str:
        """Changes with the program, its templates and tables, and the course's own copies of them."""
        folders = [root / name for root in (SHIPPED, self.folder) for name in ("templates", "variants")]
        files = [path for folder in folders for path in folder.rglob("*.*")]
        files += Path(__file__).parents[1].rglob("*.py")
        stats = [
            (path.name, stat.st_size, stat.st_mtime_ns) for path in sorted(files) for stat in [path.stat()]
        ]
        return digest(stats, self.settings.model_dump(exclude={"assignments", "total"}))


def digest(*things: object) -> str:
    return hashlib.sha256(repr(things).encode("utf-8", "backslashreplace")).hexdigest()[:24]


def create_course(folder: Path, roster: Path, language: str = "uk") -> Course:
    if (folder / SETTINGS_FILE).exists():
        raise GraderError(
            f"{folder} is a course already. To add students, edit its roster and run `grader issue`."
        )
    content = read_file(roster)
    read_roster(content, str(roster))
    copy = folder / f"roster{roster.suffix.lower()}"
    if (folder / RECORD_FILE).exists() or (copy.exists() and read_file(copy) != content):
        raise GraderError(f"{folder} holds another roster or record. Choose an empty folder.")
    write_file(copy, content)
    template = Template((SHIPPED / "templates" / "new-course.toml").read_text(encoding="utf-8"))
    text = template.substitute(language=language, roster=json.dumps(copy.name), seed=secrets.token_hex(8))
    write_file(folder / SETTINGS_FILE, text.encode("utf-8"))
    return Course(folder.resolve())
