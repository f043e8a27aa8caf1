"""The offline grading worksheet: who takes part and when they handed in, and their grades going back."""

import csv
import html
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from grader.errors import GraderError
from grader.intake.formats import Format, format_of
from grader.intake.spelling import Vocabulary, is_blank, tidy
from grader.intake.text import decode
from grader.moodle.dates import read_date
from grader.moodle.names import Participant

_HEADERS = Vocabulary(
    {
        "identifier": "Identifier|Ідентифікатор|Идентификатор",
        "name": "Full name|Повна назва|Повне ім’я|Полное имя",
        "email": "Email address|Електронна пошта|Адреса електронної пошти|Адрес электронной почты",
        "grade": "Grade|Оцінка|Оценка",
        "maximum": "Maximum grade|Максимальна оцінка|Максимальная оценка",
        "submitted": "Last modified (submission)|Востаннє змінювалося (здача)|Последнее изменение (ответ)",
        "comment": "Feedback comments|Відгук - коментарем|Отзыв в виде комментария",
    }
)
_IDENTIFIER = re.compile(r"\D+([0-9]{1,18})")
_MAXIMUM = re.compile(r"[0-9]{1,9}(?:[.,][0-9]+)?")
# Visible text marks our part of a comment, since Moodle's editor and its export may drop any markup.
_OUR_COMMENT = re.compile(r"\[grader: [^\[\]]*\]")
_ROUND_BRACKETS = str.maketrans("[]", "()")
_DOWNLOAD_AGAIN = "Download the grading worksheet from Moodle again"


@dataclass(frozen=True)
class WorksheetRow:
    """`submitted` is in the time zone of whoever downloaded the worksheet."""

    participant: Participant
    email: str
    submitted: datetime | None


@dataclass(frozen=True)
class ReturnedGrade:
    """`fraction` is the share of the maximum, from 0 to 1. `comment` is plain text."""

    fraction: float
    comment: str


class Worksheet:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        if (found := format_of(data)) is not Format.TEXT:
            raise GraderError(
                f"{name} is {found.value}, not a grading worksheet. {_DOWNLOAD_AGAIN}, and keep it as CSV."
            )
        self._header, *records = self._table(decode(data, name))
        self._columns = _columns(self._header)
        # By the row's number, as a spreadsheet shows it.
        self._records = {
            number: self._padded(record, number)
            for number, record in enumerate(records, start=2)
            if not all(map(is_blank, record))
        }
        self.rows = [self._row(record, number) for number, record in self._records.items()]
        self._refuse_repeats()

    def filled(self, grades: Mapping[int, ReturnedGrade]) -> bytes:
        """The worksheet to upload, with `grades` by participant id. Every other cell stays as it was."""
        if unknown := grades.keys() - {row.participant.id for row in self.rows}:
            raise GraderError(
                f"{self._name} has no participant {min(unknown)}. Moodle numbers the participants anew in "
                "each assignment: use the worksheet of this one."
            )
        stream = io.StringIO()
        writer = csv.writer(stream)
        writer.writerow(self._header)
        for row, (number, record) in zip(self.rows, self._records.items(), strict=True):
            grade = grades.get(row.participant.id)
            writer.writerow(self._graded(record, number, grade) if grade else record)
        # Moodle drops the byte order mark, and Excel needs it.
        return stream.getvalue().encode("utf-8-sig")

    def _table(self, text: str) -> list[list[str]]:
        """Moodle writes commas; a copy saved by Excel may have semicolons or tabs."""
        first_line = text.partition("\n")[0]
        for delimiter in ",;\t":
            if "identifier" in _columns(first_line.split(delimiter)):
                reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
                try:
                    return list(reader)
                except csv.Error as error:
                    raise GraderError(
                        f"{self._name}, line {reader.line_num}: the table cannot be read ({error}). "
                        f"{_DOWNLOAD_AGAIN}; if a student's online text is very long, delete that column."
                    ) from None
        raise GraderError(
            f"{self._name} is not a grading worksheet: its first row has no “Identifier”. "
            f"{_DOWNLOAD_AGAIN}, with Moodle in English, Ukrainian or Russian, and keep it as CSV."
        )

    def _padded(self, record: list[str], number: int) -> list[str]:
        """Moodle refuses a file whose rows differ in width."""
        width = len(self._header)
        if not all(map(is_blank, record[width:])):
            raise GraderError(
                f"{self._name}, row {number}: it has more cells than the header. {_DOWNLOAD_AGAIN}."
            )
        return (record + [""] * width)[:width]

    def _cell(self, record: list[str], column: str) -> str:
        return tidy(record[self._columns[column]]) if column in self._columns else ""

    def _row(self, record: list[str], number: int) -> WorksheetRow:
        identifier = self._cell(record, "identifier")
        found = _IDENTIFIER.fullmatch(identifier)
        if not found:
            raise GraderError(
                f"{self._name}, row {number}: {identifier[:50]!r} is not an identifier such as "
                f"“Participant 123”. {_DOWNLOAD_AGAIN}."
            )
        # Blind marking hides the name.
        participant = Participant(self._cell(record, "name") or identifier, int(found[1]))
        return WorksheetRow(
            participant, self._cell(record, "email"), read_date(self._cell(record, "submitted"))
        )

    def _refuse_repeats(self) -> None:
        first_row: dict[int, int] = {}
        for row, number in zip(self.rows, self._records, strict=True):
            if (first := first_row.setdefault(row.participant.id, number)) != number:
                raise GraderError(
                    f"{self._name}: rows {first} and {number} are both participant {row.participant.id}. "
                    "Keep one."
                )

    def _graded(self, record: list[str], number: int, grade: ReturnedGrade) -> list[str]:
        maximum = self._maximum(record, number)
        cells = list(record)
        # Moodle reads a point in every language, and silently skips a grade outside its range.
        points = min(max(round(grade.fraction * maximum, 2), 0), maximum)
        cells[self._columns["grade"]] = f"{points:.2f}"
        if "comment" in self._columns and grade.comment:
            cells[self._columns["comment"]] = _with_comment(record[self._columns["comment"]], grade.comment)
        return cells

    def _maximum(self, record: list[str], number: int) -> float:
        if not {"grade", "maximum"} <= self._columns.keys():
            raise GraderError(
                f"{self._name} has no “Grade” and “Maximum grade” columns: the assignment is graded on a "
                "scale, or not at all. Set its grade type to “Point” in Moodle, and download the file again."
            )
        written = self._cell(record, "maximum")
        maximum = float(written.replace(",", ".")) if _MAXIMUM.fullmatch(written) else 0
        if not maximum:
            raise GraderError(
                f"{self._name}, row {number}: the maximum grade {written[:50]!r} is not a positive number. "
                f"{_DOWNLOAD_AGAIN}."
            )
        return maximum


def is_worksheet(data: bytes) -> bool:
    try:
        return bool(Worksheet(data, "").rows)
    except GraderError:
        return False


def _columns(header: list[str]) -> dict[str, int]:
    return {meaning: index for index, text in enumerate(header) if (meaning := _HEADERS.meaning(text))}


def _with_comment(earlier: str, comment: str) -> str:
    """Ours replaces our earlier one, or follows what the instructor wrote."""
    lines = html.escape(comment.translate(_ROUND_BRACKETS), quote=False).splitlines()
    ours = f"[grader: {'<br>'.join(lines)}]"
    replaced, count = _OUR_COMMENT.subn(lambda _: ours, earlier, count=1)
    return replaced if count else f"{earlier}<p>{ours}</p>"
