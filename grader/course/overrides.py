"""The instructor's own marks, stored beside the automatic ones."""

import difflib
from collections.abc import Iterator
from pathlib import Path

from grader.course.assessment import Assessor
from grader.course.course import Course
from grader.course.rows import StoredOverride, Work
from grader.documents.listing import Listing
from grader.errors import GraderError
from grader.intake.cells import Cell, Row, UnreadableError, cell_at
from grader.intake.disk import read_file
from grader.intake.numbers import read_number
from grader.intake.spelling import Vocabulary, folded
from grader.intake.spreadsheets.sheet import read_sheets
from grader.texts.phrases import Phrases
from grader.texts.wording import Wording

_COLUMNS = Vocabulary(
    {
        "id": "id|student id|ід|ідентифікатор|код|идентификатор",
        "email": "email|email address|електронна пошта|пошта|почта",
        "name": "student|name|full name|студент|піб|фио",
        "reason": "reason|comment|причина|коментар|комментарий",
    }
)


class Overrides:
    def __init__(self, course: Course, id: str) -> None:
        self._course, self._id = course, id
        self._checklist = course.registry.table(id).checklist
        self._assessor = Assessor(course, id)

    def set(self, work: Work, key: str, points: float, reason: str) -> None:
        self._save([(work, self._checked(work, key, points, reason))])

    def remove(self, work: Work, key: str) -> None:
        with self._course.record() as record:
            if not record.remove_override(self._id, work.student.id, key.casefold()):
                held = ", ".join(override.key for override in work.overrides) or "none"
                raise GraderError(f"{work.student.name} has no override of {key!r} (overrides: {held}).")

    def read_from(self, path: Path, reason: str) -> tuple[int, list[str]]:
        """Store a table of students by keys. Returns how many marks it held, and the cells that failed."""
        works = {work.student.id: work for work in self._course.issued_works(self._id)}
        found: dict[tuple[str, str], tuple[Work, StoredOverride]] = {}
        failures = []
        for who, key, cell, own_reason in self._cells(path, next(iter(works.values()))):
            try:
                student = self._course.student(who)
                work = works.get(student.id) or self._course.work(self._id, student)
                mark = work, self._checked(work, key, _points(cell), own_reason or reason)
                if found.setdefault((student.id, key), mark)[1].points != mark[1].points:
                    raise GraderError(f"{student.name} has another mark for {key} above. Keep one.")
            except GraderError as error:
                failures.append(f"{path}, {cell.place}: {error}")
        self._save(list(found.values()))
        return len(found), failures

    def blank(self, say: Phrases) -> Listing:
        """A table for the checklist, holding the marks given so far."""
        if not self._checklist:
            raise GraderError(
                f"{self._id} has no checklist. To change one answer's mark, use --key and --points."
            )
        works = self._course.issued_works(self._id)
        rows = [
            [work.student.id, work.student.name, work.student.group, *map(given.get, self._checklist)]
            for work in works
            for given in [{override.key: override.points for override in work.overrides}]
        ]
        heads = [str(say(f"instructor.columns.{name}")) for name in ("id", "student", "group")]
        wording = Wording(works[0].variant(), say)
        notes = [
            f"# {key} (0–{worth:g}): {wording.named('checklist', key)}"
            for key, worth in self._checklist.items()
        ]
        return Listing(self._id, [*heads, *self._checklist], rows, notes)

    def _save(self, marks: list[tuple[Work, StoredOverride]]) -> None:
        with self._course.record() as record:
            for work, override in marks:
                record.save_override(self._id, work.student.id, override)

    def _worth(self, work: Work) -> dict[str, float]:
        return {**self._course.rules(self._id).policy.points(work.variant().graph), **self._checklist}

    def _checked(self, work: Work, key: str, points: float, reason: str) -> StoredOverride:
        worth, key = self._worth(work), key.casefold()
        if key not in worth:
            close = difflib.get_close_matches(key, list(worth), n=1)
            hint = f"Did you mean {close[0]}?" if close else f"The keys are: {', '.join(worth)}."
            raise GraderError(f"{self._id} has no answer or checklist item {key!r}. {hint}")
        if not 0 <= points <= worth[key] + 0.005:
            raise GraderError(f"{key} is worth from 0 to {round(worth[key], 2):g} points, not {points:g}.")
        if key in self._checklist:
            return StoredOverride(key, points, reason, None)
        if not work.attempts:
            raise GraderError(
                f"{work.student.name} has handed nothing in. Run `grader grade {self._id}` first."
            )
        if not reason.strip():
            raise GraderError(f"Changing the mark of {key} needs a reason, for the report. Add --reason.")
        return StoredOverride(key, points, reason, self._assessor.assess(work).attempt.number)

    def _cells(self, path: Path, sample: Work) -> Iterator[tuple[str, str, Cell, str]]:
        """Each filled mark: whose it is, its key, its cell, and the row's reason."""
        keys = {folded(key): key for key in self._worth(sample)}
        headed = False
        for sheet in read_sheets(read_file(path), str(path)):
            columns: dict[str, int] = {}
            marked: dict[int, str] = {}
            width = 0
            for row in sheet.rows:
                if not marked:
                    columns, marked = _header(row, keys, path)
                    headed, width = headed or bool(marked), len(row)
                    continue
                text = {name: cell.text for name, at in columns.items() if (cell := cell_at(row, at))}
                who = next((text[name] for name in ("id", "email", "name") if name in text), "")
                if sheet.delimiter and any(row[width:]):
                    raise GraderError(
                        f"{path}: the row of {who} is longer than the header. Write 4.5, not 4,5."
                    )
                for at, key in marked.items():
                    if cell := cell_at(row, at):
                        yield who.removeprefix("'"), key, cell, text.get("reason", "")
        if not headed:
            raise GraderError(
                f"{path}: no row heads a column of students and columns of keys. --blank writes one."
            )


def _header(row: Row, keys: dict[str, str], path: Path) -> tuple[dict[str, int], dict[int, str]]:
    heads = {at: cell for at, cell in enumerate(row) if cell}
    columns = {name: at for at, cell in heads.items() if (name := _COLUMNS.meaning(cell.text))}
    marked = {at: keys[folded(cell.text)] for at, cell in heads.items() if folded(cell.text) in keys}
    if not marked or not columns.keys() - {"reason"}:
        return {}, {}
    for at in heads.keys() - marked.keys() - set(columns.values()):
        if close := difflib.get_close_matches(folded(heads[at].text), list(keys), n=1, cutoff=0.75):
            raise GraderError(
                f"{path}, {heads[at].place}: {heads[at].text!r} is no key. Did you mean {keys[close[0]]}?"
            )
    return columns, marked


def _points(cell: Cell) -> float:
    try:
        if not cell.fault:
            return read_number(cell.value)
    except UnreadableError:
        pass
    raise GraderError(f"{cell.text[:40]!r} is not a number of points. Retype it.")
