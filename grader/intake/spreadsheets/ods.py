"""ODS, zipped or flat. Its blank rows and cells come as counts, which are added up and never laid out."""

import re
from collections.abc import Iterator, Mapping

from grader.intake.formats import ZIP_SIGNATURES
from grader.intake.limits import MAX_CELLS
from grader.intake.spreadsheets.package import TEXT, Event, Package, events_of
from grader.intake.spreadsheets.stored import (
    TOO_MANY_CELLS,
    Found,
    Hidden,
    Merged,
    OverLimitError,
    Placed,
    Stored,
    raised,
)

_CELLS = ("table-cell", "covered-table-cell")
_BREAKS = {"s": " ", "tab": "\t", "line-break": "\n", "/p": "\n"}
_ERROR = re.compile(r"#(?:[^\W\d][\w/ ]*[!?]|N/A|Н/[ДA])|(?:Err|Помилка|Ошибка):\d+")
_ID = re.compile(r"(?:[^\W\d]+[- ]?)?[0-9]+(?:[-/][0-9]+)*")


def cells(data: bytes) -> Iterator[Found]:
    is_zipped = data.startswith(ZIP_SIGNATURES)
    return _Document(Package(data).events("content.xml") if is_zipped else events_of(data)).cells()


class _Document:
    def __init__(self, events: Iterator[Event]) -> None:
        self._events = events
        self._raised_styles: set[str] = set()
        self._hidden_styles: set[str] = set()

    def cells(self) -> Iterator[Found]:
        style, sheet, row = "", "", 0
        for tag, attributes in self._events:
            if tag == "table-row":
                rows = range(row, row + _count(attributes, "table:number-rows-repeated"))
                if attributes.get("table:visibility", "visible") != "visible":
                    yield Hidden(sheet, rows)
                yield from self._row(sheet, rows)
                row = rows.stop
            elif tag == "table":
                sheet, row = attributes.get("table:name", ""), 0
                if attributes.get("table:style-name") in self._hidden_styles:
                    yield Hidden(sheet)
            elif tag == "style":
                style = attributes.get("style:name", "")
            elif tag == "table-properties" and attributes.get("table:display") == "false":
                self._hidden_styles.add(style)
            elif tag == "text-properties" and re.match(
                "super|[1-9]", attributes.get("style:text-position", "")
            ):
                self._raised_styles.add(style)

    def _row(self, sheet: str, rows: range) -> Iterator[Found]:
        column = 0
        for tag, attributes in self._events:
            if tag == "/table-row":
                break
            if tag not in _CELLS:
                continue
            start, column = column, column + _count(attributes, "table:number-columns-repeated")
            if stored := _stored(attributes, self._shown(f"/{tag}")):
                if column > MAX_CELLS:
                    raise OverLimitError(TOO_MANY_CELLS)
                yield from (Placed(sheet, row, at, stored) for row in rows for at in range(start, column))
                if (height := _count(attributes, "table:number-rows-spanned")) > 1:
                    yield Merged(sheet, range(rows.start, rows.start + height), start)

    def _shown(self, closing: str) -> str:
        """A cell's own paragraphs, without those of its comment or of a drawing anchored in it."""
        pieces = []
        depth, own, superscript = 0, False, False
        for tag, attributes in self._events:
            if tag == closing and depth == 0:
                break
            if tag == TEXT:
                if own and depth:
                    pieces.append(raised(attributes[TEXT]) if superscript else attributes[TEXT])
                continue
            own = tag == "p" if depth == 0 else own
            depth += -1 if tag.startswith("/") else 1
            if tag in ("span", "/span"):
                superscript = attributes.get("text:style-name") in self._raised_styles
            elif own:
                pieces.append(_BREAKS.get(tag, ""))
        return "".join(pieces).removesuffix("\n")


def _count(attributes: Mapping[str, str], name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1


def _stored(attributes: Mapping[str, str], shown: str) -> Stored | None:
    kind = attributes.get("office:value-type")
    # Excel stores an error as the number 0, and only the text that it shows tells the truth.
    if "error" in (kind, attributes.get("calcext:value-type")) or _ERROR.fullmatch(shown):
        return Stored(shown, "error_cell")
    if kind in ("float", "percentage", "currency") and "office:value" in attributes:
        return _number(float(attributes["office:value"]), shown)
    if kind in ("date", "time"):
        return Stored(attributes.get("office:date-value", shown).replace("T", " "), "date")
    if kind == "boolean":
        return Stored(attributes.get("office:boolean-value", shown))
    formula = attributes.get("table:formula")
    # A formula that gives "" is saved with no type either, and is a blank.
    if formula and kind != "string" and not shown and '""' not in formula:
        return Stored(formula.removeprefix("of:"), "no_stored_value")
    text = attributes.get("office:string-value") or shown
    return Stored(text) if text else None


def _number(number: float, shown: str) -> Stored:
    if re.fullmatch("0[0-9]+", shown):
        return Stored(number, shown=shown, is_padded=True)
    is_id = not shown.isdigit() and _ID.fullmatch(shown) and float(re.sub("[^0-9]", "", shown)) == number
    return Stored(number, shown=shown if is_id else None)
