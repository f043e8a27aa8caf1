"""The XML Spreadsheet of Excel 2003, which other programs export under the name XLS."""

from collections.abc import Iterator, Mapping

from grader.intake.spreadsheets.package import TEXT, Event, events_of
from grader.intake.spreadsheets.stored import Found, Hidden, Merged, Placed, Stored, raised

_FAULTS = {"Error": "error_cell", "DateTime": "date"}


def cells(data: bytes) -> Iterator[Found]:
    events = events_of(data.lstrip())
    sheet, row, next_column = "", -1, 0
    for tag, prefixed in events:
        attributes = _without_prefixes(prefixed)
        if tag == "Worksheet":
            sheet, row = attributes.get("Name", ""), -1
        elif tag == "Visible" and "Hidden" in _text(events, "/Visible"):
            yield Hidden(sheet)
        elif tag == "Row":
            first = int(attributes.get("Index", row + 2)) - 1
            row, next_column = first + int(attributes.get("Span", 0)), 0
            if attributes.get("Hidden") == "1":
                yield Hidden(sheet, range(first, row + 1))
        elif tag == "Cell":
            column = int(attributes.get("Index", next_column + 1)) - 1
            next_column = column + 1 + int(attributes.get("MergeAcross", 0))
            if stored := _stored(events, attributes.get("Formula")):
                yield Placed(sheet, row, column, stored)
            if "MergeDown" in attributes:
                yield Merged(sheet, range(row, row + 1 + int(attributes["MergeDown"])), column)


def _without_prefixes(attributes: Mapping[str, str]) -> dict[str, str]:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


def _stored(events: Iterator[Event], formula: str | None) -> Stored | None:
    stored = Stored(formula, "no_stored_value") if formula else None
    for tag, attributes in events:
        if tag == "/Cell":
            break
        if tag == "Comment":
            _text(events, "/Comment")
        elif tag == "Data":
            stored = _typed(_without_prefixes(attributes).get("Type", ""), _text(events, "/Data"))
    return stored


def _typed(kind: str, text: str) -> Stored:
    if kind == "Number" and text:
        return Stored(float(text))
    if kind == "Boolean":
        return Stored("false" if text == "0" else "true")
    return Stored(text, _FAULTS.get(kind))


def _text(events: Iterator[Event], closing: str) -> str:
    pieces = []
    superscript = False
    for tag, attributes in events:
        if tag == closing:
            break
        if tag == TEXT:
            pieces.append(raised(attributes[TEXT]) if superscript else attributes[TEXT])
        elif tag in ("Sup", "/Sup"):
            superscript = tag == "Sup"
    return "".join(pieces)
