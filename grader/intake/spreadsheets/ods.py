"""ODS. Its blank rows and cells come as counts, which are added up and never laid out."""

import re
from collections.abc import Iterator, Mapping

from grader.intake.limits import MAX_CELLS
from grader.intake.spreadsheets.package import TEXT, Event, Package
from grader.intake.spreadsheets.stored import TOO_MANY_CELLS, OverLimitError, Placed, Stored

_CELLS = ("table-cell", "covered-table-cell")
_BREAKS = {"s": " ", "tab": "\t", "line-break": "\n", "/p": "\n"}


def cells(data: bytes) -> Iterator[Placed]:
    events = Package(data).events("content.xml")
    sheet, row = "", 0
    for tag, attributes in events:
        if tag == "table":
            sheet, row = attributes.get("table:name", ""), 0
        elif tag == "table-row":
            repeats = _repeats(attributes, "table:number-rows-repeated")
            if filled := _row(events):
                for index in range(row, row + repeats):
                    yield from (Placed(sheet, index, column, stored) for column, stored in filled)
            row += repeats


def _row(events: Iterator[Event]) -> list[tuple[int, Stored]]:
    filled: list[tuple[int, Stored]] = []
    column = 0
    for tag, attributes in events:
        if tag == "/table-row":
            break
        if tag in _CELLS:
            start, column = column, column + _repeats(attributes, "table:number-columns-repeated")
            if stored := _stored(attributes, _shown(events, f"/{tag}")):
                if column > MAX_CELLS:
                    raise OverLimitError(TOO_MANY_CELLS)
                filled += [(index, stored) for index in range(start, column)]
    return filled


def _repeats(attributes: Mapping[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _shown(events: Iterator[Event], closing: str) -> str:
    """A cell's own paragraphs, without those of its comment or of a drawing anchored in it."""
    pieces = []
    depth, own = 0, False
    for tag, attributes in events:
        if tag == closing and depth == 0:
            break
        if tag != TEXT:
            own = tag == "p" if depth == 0 else own
            depth += -1 if tag.startswith("/") else 1
        if own and (depth or tag != TEXT):
            pieces.append(attributes[TEXT] if tag == TEXT else _BREAKS.get(tag, ""))
    return "".join(pieces).removesuffix("\n")


def _stored(attributes: Mapping[str, str], shown: str) -> Stored | None:
    kind = attributes.get("office:value-type")
    if attributes.get("calcext:value-type") == "error":
        return Stored(shown, "error_cell")
    if kind in ("float", "percentage", "currency") and "office:value" in attributes:
        padded = re.fullmatch("0[0-9]+", shown)
        return Stored(float(attributes["office:value"]), shown=shown if padded else None)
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
