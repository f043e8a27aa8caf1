"""A student's answer file, whatever it was saved as."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from grader.errors import GraderError
from grader.intake.answers.collector import Collector
from grader.intake.answers.form_table import FormTable
from grader.intake.answers.grid_answers import GridAnswers
from grader.intake.answers.json_answers import JsonAnswers, is_json
from grader.intake.cells import Cell, Entries
from grader.intake.formats import Format, format_of
from grader.intake.numbers import read_ordinal
from grader.intake.spreadsheets.sheet import all_sheets, visible
from grader.intake.text import decode
from grader.messages import Message

_ATTACHMENTS = (Format.PDF, Format.DOCUMENT, Format.PAGE, Format.PICTURE, Format.BINARY, Format.MAIL)
_MAX_FACT_LENGTH = 200


class NotMarkableError(GraderError):
    """A PDF, a photo or the like. Beside an answer file it is just an attachment."""


class AnswerFile:
    """What a file says of itself is None where it is blank, unreadable or said in two ways."""

    def __init__(self, source: GridAnswers | JsonAnswers) -> None:
        self._source = source
        said: dict[str, dict[str | None, Cell]] = {}
        for fact, cell in source.facts():
            said.setdefault(fact, {}).setdefault(_fact(fact, cell), cell)
        facts = {fact: next(iter(cells)) for fact, cells in said.items() if len(cells) == 1}
        self._unclear = {
            fact: list(cells.values())[:3] for fact, cells in said.items() if not facts.get(fact)
        }
        self.assignment = facts.get("assignment")
        self.variant = int(number) if (number := facts.get("variant")) else None
        self.student = facts.get("student")
        self.fingerprint = facts.get("fingerprint")

    def entries(self, keys: Mapping[str, bool], tables: Sequence[FormTable] = ()) -> Entries:
        """`keys` says of each answer key whether it is a column. With `tables`, rows go by their labels."""
        return self._collected(keys, tables).entries()

    def mentions(self, keys: Mapping[str, bool]) -> bool:
        """Whether any key is there, even unanswered: a student's script or own workbook has none."""
        return bool(self._collected(keys, ()).mentioned)

    def _collected(self, keys: Mapping[str, bool], tables: Sequence[FormTable]) -> Collector:
        collector = Collector(keys, tables)
        for fact, cells in self._unclear.items():
            written = "; ".join(cell.text[:40] for cell in cells)
            places = ", ".join(dict.fromkeys(cell.place for cell in cells))
            collector.notice("unclear_fact", {"key": fact, "written": written, "place": places})
        self._source.collect(collector)
        if not collector.mentioned:
            collector.notice("no_keys", {})
        return collector


def open_answers(data: bytes, name: str) -> AnswerFile:
    """The content says what the file is. `name` is the place of any error."""
    format = format_of(data)
    if format in _ATTACHMENTS:
        raise _not_markable(format, name)
    if format is Format.SHORTCUT:
        raise NotMarkableError(
            Message(
                "This is only a link to a file in Google Drive or elsewhere, and holds no answers. "
                "Download the file itself as XLSX.",
                place=name,
            )
        )
    if format is Format.TEXT and is_json(text := decode(data, name)):
        return AnswerFile(JsonAnswers(text, name))
    if format is Format.HTML and not name.lower().endswith(".xls"):
        return _form_on_page(data, name)
    sheets = visible(all_sheets(data, name, format))
    if not any(any(row) for sheet in sheets for row in sheet.rows):
        raise GraderError("The file is empty. Fill in the answer form and save it again.", place=name)
    return AnswerFile(GridAnswers(sheets))


def _form_on_page(data: bytes, name: str) -> AnswerFile:
    """A write-up has tables too, so a page is taken for a form only if it names its assignment."""
    with suppress(GraderError):
        file = AnswerFile(GridAnswers(all_sheets(data, name, Format.HTML)))
        if file.assignment:
            return file
    raise _not_markable(Format.PAGE, name)


def _not_markable(format: Format, name: str) -> NotMarkableError:
    return NotMarkableError(
        Message(
            "This is {format}. Answers are marked from the XLSX, CSV or JSON form.",
            format=format.described,
            place=name,
        )
    )


def _fact(fact: str, cell: Cell) -> str | None:
    # An apostrophe in front is how a spreadsheet, and our CSV form, marks text.
    text = cell.text.removeprefix("'")
    if cell.fault or len(text) > _MAX_FACT_LENGTH:
        return None
    if fact == "variant":
        return str(number) if (number := read_ordinal(text)) else None
    return text if fact == "student" else text.casefold()
