"""XLSX: formulas are read by their stored values."""

import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from grader.intake.spreadsheets.package import TEXT, Event, Package
from grader.intake.spreadsheets.stored import (
    DAYS_TO_1904,
    Placed,
    Stored,
    is_date_format,
    stored_date,
    stored_number,
)

_BUILT_IN_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
_ADDRESS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})")
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


def cells(data: bytes) -> Iterator[Placed]:
    return _Workbook(Package(data)).cells()


class _Workbook:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._parts: dict[str, str] = {}
        self._strings: list[str] = []
        self._formats: list[tuple[str, bool]] = []
        self._epoch = 0
        self._never_calculated = False

    def cells(self) -> Iterator[Placed]:
        self._read_parts()
        sheets = []
        for tag, attributes in self._package.events("xl/workbook.xml"):
            if tag == "sheet":
                ids = [value for name, value in attributes.items() if name.endswith(":id")]
                sheets.append((attributes["name"], self._parts[ids[0]]))
            elif tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._epoch = DAYS_TO_1904
            elif tag == "calcPr":
                self._never_calculated = attributes.get("fullCalcOnLoad") in ("1", "true")
        for name, part in sheets:
            yield from self._sheet(name, part)

    def _read_parts(self) -> None:
        for tag, link in self._package.events("xl/_rels/workbook.xml.rels"):
            if tag != "Relationship":
                continue
            part = posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
            self._parts[link["Id"]] = part
            if link["Type"].endswith("/sharedStrings"):
                events = self._package.events(part)
                self._strings = [_contents(events, "/si").get("t", "") for tag, _ in events if tag == "si"]
            elif link["Type"].endswith("/styles"):
                self._formats = _number_formats(self._package.events(part))

    def _sheet(self, name: str, part: str) -> Iterator[Placed]:
        events = self._package.events(part)
        row = column = -1
        for tag, attributes in events:
            if tag == "row":
                row, column = int(attributes.get("r", row + 2)) - 1, -1
            elif tag == "c":
                address = _ADDRESS.fullmatch(attributes.get("r", ""))
                row, column = (int(address[2]) - 1, _column(address[1])) if address else (row, column + 1)
                if (contents := _contents(events, "/c")) and (stored := self._stored(attributes, contents)):
                    yield Placed(name, row, column, stored)

    def _stored(self, attributes: Mapping[str, str], contents: Mapping[str, str]) -> Stored | None:
        kind, value = attributes.get("t", "n"), contents.get("v", "")
        # A script's formula has no value or a 0 in place of one; a formula that gave "" has type str.
        if "f" in contents and kind != "str" and (not value or (value == "0" and self._never_calculated)):
            return Stored(f"={contents['f']}", "no_stored_value")
        if kind == "inlineStr":
            return Stored(contents.get("t", ""))
        if not value:
            return None
        if kind == "s":
            return Stored(self._strings[int(value)])
        if kind == "b":
            return Stored("false" if value == "0" else "true")
        if kind != "n":
            return Stored(value, {"e": "error_cell", "d": "date"}.get(kind))
        style = int(attributes.get("s", 0))
        code, is_date = self._formats[style] if style < len(self._formats) else ("", False)
        return stored_date(float(value) + self._epoch) if is_date else stored_number(float(value), code)


def _contents(events: Iterator[Event], closing: str) -> dict[str, str]:
    """The text of an element's value `v`, formula `f` and runs `t`, without their phonetic guides."""
    pieces: dict[str, list[str]] = {}
    inside: list[str] | None = None
    phonetic = False
    for tag, attributes in events:
        if tag == closing:
            break
        if tag != TEXT:
            phonetic = tag == "rPh" or (phonetic and tag != "/rPh")
            inside = pieces.setdefault(tag, []) if tag in ("v", "f", "t") and not phonetic else None
        elif inside is not None:
            inside.append(attributes[TEXT])
    return {
        tag: _ESCAPE.sub(lambda code: chr(int(code[1], 16)), "".join(text)) for tag, text in pieces.items()
    }


def _number_formats(events: Iterable[Event]) -> list[tuple[str, bool]]:
    """For each style, its format's code and whether that shows a date."""
    known = {str(id): ("", True) for id in _BUILT_IN_DATES}
    formats = []
    in_cell_styles = False
    for tag, attributes in events:
        if tag == "numFmt":
            code = attributes.get("formatCode", "")
            known[attributes["numFmtId"]] = code, is_date_format(code)
        elif tag == "cellXfs":
            in_cell_styles = True
        elif tag == "xf" and in_cell_styles:
            formats.append(known.get(attributes.get("numFmtId", ""), ("", False)))
        elif tag == "/cellXfs":
            break
    return formats


@lru_cache(maxsize=256)
def _column(letters: str) -> int:
    return sum((ord(letter) - ord("@")) * 26**place for place, letter in enumerate(reversed(letters))) - 1
