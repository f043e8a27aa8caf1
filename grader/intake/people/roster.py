"""The list of students, as a dean's office or Moodle exports it."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from grader.errors import GraderError
from grader.intake.cells import Cell, Row, cell_at
from grader.intake.limits import MAX_ID_LENGTH
from grader.intake.numbers import read_ordinal
from grader.intake.places import cell_in
from grader.intake.spelling import Vocabulary, folded, words
from grader.intake.spreadsheets.sheet import Sheet, read_sheets
from grader.messages import Message

_COLUMNS = Vocabulary(
    {
        "id": "id|student id|id number|student number|ід|ідентифікатор|ідентифікаційний номер|код|"
        "код студента|id студента|шифр|залікова|залікова книжка|залікової книжки|номер залікової книжки|"
        "номер заліковки|"
        "индивидуальный номер|идентификатор|зачётка|зачётная книжка|зачётной книжки|номер зачётной книжки",
        "name": "name|full name|student|student name|піб|піп|піб студента|прізвище, ім’я, по батькові|"
        "прізвище, ім’я та по батькові|прізвище, ім’я|прізвище та ім’я|повне ім’я|повна назва|студент|"
        "здобувач|піб здобувача|прізвище та ініціали|фио|фио студента|фамилия, имя, отчество|фамилия, имя|"
        "фамилия и имя|полное имя",
        "surname": "surname|last name|family name|прізвище|фамилия",
        "first_name": "first name|given name|ім’я|имя",
        "patronymic": "patronymic|middle name|по батькові|отчество",
        "group": "group|groups|група|групи|академічна група|шифр групи|группа|группы",
        "email": "email|email address|mail|електронна пошта|електронна адреса|адреса електронної пошти|"
        "ел. пошта|ел. адреса|пошта|адрес электронной почты|электронная почта|эл. почта|почта",
        "variant": "variant|variant number|варіант|варіанта|варіанту|номер варіанта|номер варіанту|"
        "вариант|варианта|номер варианта",
        "language": "language|lang|мова|язык",
    }
)
_LANGUAGES = Vocabulary(
    {
        "uk": "uk|ua|ukr|uk-UA|ukrainian|укр|українська|украинский",
        "en": "en|eng|en-GB|en-US|english|англ|англійська|английский",
    }
)
_TOTALS = Vocabulary({"total": "total|разом|усього|всього|итого|всего"})
_NAME_PARTS = ("name", "surname", "first_name", "patronymic")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
# José, saved in a Western code page, reads as Josй.
_WRONG_CODE_PAGE = re.compile("[A-Za-z]{2}[бгджзийлпфцчшщъыьэюя]|[бгджзийлпфцчшщъыьэюя][a-z]{3}")
_MAX_NAME_WORDS = 6
_MAX_TEXT_LENGTH = 200


@dataclass(frozen=True)
class Student:
    """Missing text is empty. `variant` pins a number, and `language` overrules the course's.
    An id that the roster does not give is made from the e-mail address or the name."""

    id: str
    name: str
    group: str = ""
    email: str = ""
    variant: int | None = None
    language: str | None = None
    id_is_made: bool = False

    @property
    def unordered_name(self) -> tuple[str, ...]:
        return tuple(sorted(words(self.name)))


def read_roster(data: bytes, name: str) -> list[Student]:
    """The students of every sheet that has a column of names."""
    sheets = read_sheets(data, name)
    records = [record for sheet in sheets for record in _records(sheet, name)] or _bare_list(sheets)
    if not records:
        raise GraderError(
            "No students were found. Head their column “name” (or “ПІБ”), or give the columns "
            "“surname” and “first name”; id, group, email, variant and language may stand beside them.",
            place=name,
        )
    students = _with_ids([_student(record, name) for record in records])
    first_at: dict[str, str] = {}
    for student, record in zip(students, records, strict=True):
        place = next(iter(record.values())).place
        if (first := first_at.setdefault(folded(student.id), place)) != place:
            both = Message("{file}, cells {first} and {second}", file=name, first=first, second=place)
            if record.keys() & {"id", "email"}:
                raise GraderError(
                    "Two rows have the id {id} ({name}). "
                    "Delete one, or give each its own id in a column “id”.",
                    id=student.id,
                    name=student.name,
                    place=both,
                )
            raise GraderError(
                "Two rows have one name and group ({name}). "
                "Delete one, or give each its own id in a column “id”.",
                name=student.name,
                place=both,
            )
    return students


def _records(sheet: Sheet, name: str) -> Iterator[dict[str, Cell]]:
    columns: dict[str, int] = {}
    width = 0
    for row in sheet.rows:
        if header := _header(row, name, repeated=bool(columns)):
            columns, width = header, len(row)
            continue
        record = {
            field: cell
            for field, at in columns.items()
            if (cell := cell_at(row, at)) and not _is_filler(cell)
        }
        if not record or _is_note(row, record):
            continue
        if sheet.delimiter and (extra := next(filter(None, row[width:]), None)):
            raise GraderError(
                "The row has more cells than the header. "
                "Put a value that holds “{delimiter}” in double quotes.",
                delimiter=sheet.delimiter,
                place=cell_in(name, extra.place),
            )
        yield record


def _header(row: Row, name: str, repeated: bool) -> dict[str, int] | None:
    fields = [cell and _COLUMNS.meaning(cell.text[:_MAX_TEXT_LENGTH]) for cell in row]
    known = [field for field in fields if field]
    # Under a header, one such word among other cells is data: a column of roles says "student".
    is_data = repeated and len(known) == 1 < sum(map(bool, row))
    if is_data or not {"name", "surname", "first_name"} & set(known):
        return None
    for field, count in Counter(known).items():
        if count > 1:
            first, second, *_ = (cell for cell, its in zip(row, fields, strict=True) if cell and its == field)
            both = Message(
                "{file}, cells {first} and {second}", file=name, first=first.place, second=second.place
            )
            raise GraderError(
                "Two columns mean the same: “{first}” and “{second}”. Rename or delete one.",
                first=first.text,
                second=second.text,
                place=both,
            )
    columns = {field: at for at, field in enumerate(fields) if field}
    if "name" in columns and "surname" in columns and "first_name" not in columns:
        columns["first_name"] = columns.pop("name")
    return columns


def _is_filler(cell: Cell) -> bool:
    """A dash is how a printed list says that there is nothing."""
    return not any(sign.isalnum() for sign in cell.text)


def _is_name(text: str) -> bool:
    parts = text.split()
    return 2 <= len(parts) <= _MAX_NAME_WORDS and all(
        re.fullmatch(r"[^\W\d_][^\d:@]*", part) and part[0].isupper() for part in parts
    )


def _is_note(row: Row, record: Mapping[str, Cell]) -> bool:
    """A total, a signature or a remark under the table, which must not become a student."""
    filled = [cell.text for cell in row if cell]
    if _TOTALS.meaning(filled[0]) or filled[0].startswith("#"):
        return True
    if len(filled) > 1:
        return False
    if not record.keys() & set(_NAME_PARTS):
        return " " in filled[0]
    return bool(re.search(":|__", filled[0])) or len(filled[0].split()) > _MAX_NAME_WORDS


def _bare_list(sheets: list[Sheet]) -> list[dict[str, Cell]]:
    """With no header, only names and e-mail addresses can be told for what they are."""
    records = []
    for cells in (cells for sheet in sheets for row in sheet.rows if (cells := list(filter(None, row)))):
        record = {"email" if _EMAIL.fullmatch(cell.text) else "name": cell for cell in cells}
        if len(record) < len(cells) or "name" not in record or not _is_name(record["name"].text):
            return []
        records.append(record)
    return records


def _student(record: Mapping[str, Cell], name: str) -> Student:
    def refuse(field: str, problem: Message) -> GraderError:
        cell = record[field]
        return GraderError(problem.with_facts(text=cell.text[:40]).at(cell_in(name, cell.place)))

    text = {field: cell.text.removeprefix("'") for field, cell in record.items()}
    for field, cell in record.items():
        if cell.fault:
            raise refuse(
                field,
                Message(
                    "“{text}” is a date, an error or a bare formula. Format the column as text and retype it."
                ),
            )
        if len(text[field]) > (limit := MAX_ID_LENGTH if field in ("id", "email") else _MAX_TEXT_LENGTH):
            raise refuse(
                field,
                Message("“{text}” is longer than {limit} characters. Shorten it.").with_facts(limit=limit),
            )
    full_name = text.get("name") or " ".join(text[part] for part in _NAME_PARTS if part in text)
    if not words(full_name):
        raise refuse(
            next(iter(record)),
            Message("“{text}” stands in a row with no name. Add the name, or delete the row."),
        )
    for field in text.keys() & set(_NAME_PARTS):
        if _WRONG_CODE_PAGE.search(text[field]):
            raise refuse(
                field,
                Message(
                    "“{text}” mixes Latin and Cyrillic letters. Retype it, or save the file as CSV UTF-8."
                ),
            )
    if re.fullmatch(r"\d[.,]\d+[eE]\+\d+", text.get("id", "")):
        raise refuse(
            "id",
            Message(
                "“{text}” is an id that a spreadsheet has rounded. Format the column as text and retype it."
            ),
        )
    if "email" in text and not _EMAIL.fullmatch(text["email"]):
        raise refuse("email", Message("“{text}” is not an e-mail address. Mend it, or leave the cell blank."))
    variant = read_ordinal(text.get("variant", ""))
    if "variant" in text and not variant:
        raise refuse(
            "variant",
            Message("“{text}” is not a variant's number. Write a whole number from 1, or leave it blank."),
        )
    language = _LANGUAGES.meaning(text.get("language", ""))
    if "language" in text and not language:
        raise refuse(
            "language",
            Message("“{text}” is not a language of the documents. Write uk or en, or leave it blank."),
        )
    email = text.get("email", "")
    id = text.get("id") or email.lower()
    return Student(id, full_name, text.get("group", ""), email, variant, language, "id" not in text)


def _with_ids(students: list[Student]) -> list[Student]:
    """An id made from the name survives sorting the roster, and a move to another group."""
    namesakes = Counter(student.unordered_name for student in students if not student.id)

    def derived(student: Student) -> str:
        name = student.unordered_name
        identity = (*name, "/", *words(student.group)) if namesakes[name] > 1 else name
        return "s" + hashlib.sha256(" ".join(identity).encode("utf-8")).hexdigest()[:9]

    return [student if student.id else replace(student, id=derived(student)) for student in students]
