"""The instructor's table of marks, students by keys, as it comes back from a spreadsheet."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from grader.course.course import Course
from grader.documents.listing import Listing
from grader.errors import GraderError
from grader.intake.cells import Cell, Row, UnreadableError, cell_at
from grader.intake.numbers import read_number
from grader.intake.people.roster import Student
from grader.intake.places import cell_in
from grader.intake.spelling import Vocabulary, folded
from grader.intake.spreadsheets.sheet import Sheet, read_sheets
from grader.messages import Message

_COLUMNS = Vocabulary(
    {
        "id": "id|student id|ід|ідентифікатор|код|идентификатор",
        "email": "email|email address|електронна пошта|пошта|почта",
        "name": "student|name|full name|студент|піб|фио",
        "reason": "reason|comment|причина|коментар|комментарий",
    }
)
_TOTALS = Vocabulary(
    {
        "total": "total|totals|sum|average|mean|max|maximum|разом|усього|всього|сума|підсумок|"
        "середнє|середній бал|максимум|итого|всего|сумма|среднее|средний балл"
    }
)


@dataclass(frozen=True, kw_only=True)
class MarkCell:
    """A filled cell, with the `row`'s texts by the meaning of their columns."""

    course: Course
    key: str
    cell: Cell
    row: Mapping[str, str]
    place: Message

    @property
    def reason(self) -> str:
        return self.row.get("reason", "")

    def points(self) -> float:
        try:
            if not self.cell.fault:
                return read_number(self.cell.value)
        except UnreadableError:
            pass
        raise GraderError("“{text}” is not a number of points. Retype it.", text=self.cell.text[:40])

    def student(self) -> Student:
        """A spreadsheet drops an id's zeros or makes a date of it, so the name beside it is asked too."""
        course, id = self.course, self.row.get("id")
        other = self.row.get("email") or self.row.get("name", "")
        if not id:
            return course.student(other)
        named = course.directory.find(other) if other else []
        numbered = [one for one in course.students if folded(one.id).lstrip("0") == folded(id).lstrip("0")]
        fitting = [one for one in numbered if one in named] if numbered and named else numbered or named
        if not fitting and named:
            raise GraderError("The id {id} is not that of {name}. Correct one of them.", id=id, name=other)
        return fitting[0] if len(fitting) == 1 else course.student(id)


class MarkTable:
    def __init__(self, course: Course, keys: Iterable[str]) -> None:
        self._course = course
        self._keys = {folded(key): key for key in keys}

    def cells(self, data: bytes, name: str) -> list[MarkCell]:
        headed = [
            (sheet, at) for sheet in read_sheets(data, name) if (at := self._header_row(sheet)) is not None
        ]
        if not headed:
            raise GraderError("No row heads a column of students and columns of keys.", place=name)
        return [cell for sheet, at in headed for cell in self._cells(sheet, at, name)]

    def _columns(self, row: Row) -> tuple[dict[str, int], dict[int, str]]:
        heads = {at: cell.text for at, cell in enumerate(row) if cell}
        known = {meaning: at for at, text in heads.items() if (meaning := _COLUMNS.meaning(text))}
        return known, {
            at: self._keys[_key_in(text)] for at, text in heads.items() if _key_in(text) in self._keys
        }

    def _header_row(self, sheet: Sheet) -> int | None:
        rows = enumerate(map(self._columns, sheet.rows))
        return next((at for at, (known, marked) in rows if marked and known.keys() - {"reason"}), None)

    def _cells(self, sheet: Sheet, header_at: int, name: str) -> Iterator[MarkCell]:
        header, body = sheet.rows[header_at], sheet.rows[header_at + 1 :]
        known, marked = self._columns(header)
        self._check_heads(
            [cell for at, cell in enumerate(header) if cell and at not in (*marked, *known.values())], name
        )
        texts = [
            {
                meaning: cell.text.removeprefix("'")
                for meaning, at in known.items()
                if (cell := cell_at(row, at))
            }
            for row in body
        ]
        people = [at for at, text in enumerate(texts) if _names_someone(text)]
        # What stands under the last student, such as sums, is no mark.
        for row, text in list(zip(body, texts, strict=True))[: max(people, default=-1) + 1]:
            if sheet.delimiter and (extra := next(filter(None, row[len(header) :]), None)):
                raise GraderError(
                    "The row is longer than the header. Write 4.5, not 4,5.", place=cell_in(name, extra.place)
                )
            for at, key in marked.items():
                if (cell := cell_at(row, at)) and not any(map(_TOTALS.meaning, text.values())):
                    yield MarkCell(
                        course=self._course, key=key, cell=cell, row=text, place=cell_in(name, cell.place)
                    )

    def _check_heads(self, unknown: Iterable[Cell], name: str) -> None:
        for head in unknown:
            if close := difflib.get_close_matches(_key_in(head.text), list(self._keys), n=1, cutoff=0.75):
                raise GraderError(
                    "“{text}” is no key. Did you mean {key}?",
                    text=head.text,
                    key=self._keys[close[0]],
                    place=cell_in(name, head.place),
                )


def _key_in(head: str) -> str:
    bracketed = re.search(r"\[(\w+)\]$", head)
    return folded(bracketed[1] if bracketed else head)


def _names_someone(row: Mapping[str, str]) -> bool:
    return any(text and not text.startswith("#") for meaning, text in row.items() if meaning != "reason")


def blank_table(course: Course, id: str, labelled: bool) -> Listing:
    """Its columns are headed by their keys or, if `labelled`, by words with the key in brackets."""
    checklist, works = course.terms(id).checklist, course.issued_works(id)
    if not checklist:
        raise GraderError("{assignment} has no checklist.", assignment=id)
    rows = []
    for work in works:
        given = {override.key: override.points for override in work.overrides}
        rows.append([work.student.id, work.student.name, work.student.group, *map(given.get, checklist)])
    wording = course.wording(course.variant(works[0].variant), course.settings.language)
    heads = [str(wording.phrases(f"instructor.columns.{name}")) for name in ("id", "student", "group")]
    labels = {key: f"{wording.named('checklist', key)} (0–{worth:g})" for key, worth in checklist.items()}
    if labelled:
        return Listing(id, [*heads, *(f"{label} [{key}]" for key, label in labels.items())], rows)
    return Listing(id, [*heads, *checklist], rows, [f"# {key}: {label}" for key, label in labels.items()])
