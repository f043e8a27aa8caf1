"""XLSX: formulas are read by their stored values."""

import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial

from grader.intake.spreadsheets.package import TEXT, Event, Package
from grader.intake.spreadsheets.stored import (
    DAYS_TO_1904,
    Found,
    Hidden,
    Merged,
    Placed,
    Stored,
    is_date_format,
    raised,
    stored_date,
    stored_number,
)

_BUILT_IN_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
_ADDRESS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})")
# Half of a form's cells are only formatted, and it merges cells only along a row.
_BLANKS = re.compile(rb'<c r="\w+" s="\d+"/>(?=<c r=|</row>)|<mergeCell ref="[A-Z]+(\d+):[A-Z]+\1"/>')
_PLAIN_VALUE = re.compile(rb'"><v>([-+.0-9Ee]+)</v></c>')
_LOOKS = re.compile(rb"<(fonts|fills|borders)\b(?:[^<]++|<(?!/?(?:fonts|fills|borders)\b))*+</\1>")
_YES = ("1", "true")
_USUAL_WORKBOOK = "xl/workbook.xml"
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


def cells(data: bytes) -> Iterator[Found]:
    return _Workbook(Package(data)).cells()


class _Workbook:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._parts: dict[str, str] = {}
        self._strings: list[str] = []
        self._formats: list[tuple[str, bool]] = []
        self._epoch = 0
        self._never_calculated = False

    def cells(self) -> Iterator[Found]:
        workbook = self._workbook_part()
        self._read_parts(workbook)
        sheets = []
        for tag, attributes in self._package.events(workbook):
            if tag == "sheet":
                ids = [value for name, value in attributes.items() if name.endswith(":id")]
                # A sheet of macros has no part.
                if ids[0]:
                    sheets.append((attributes["name"], self._parts[ids[0]]))
                if attributes.get("state", "visible") != "visible":
                    yield Hidden(attributes["name"])
            elif tag == "workbookPr" and attributes.get("date1904") in _YES:
                self._epoch = DAYS_TO_1904
            elif tag == "calcPr":
                self._never_calculated = attributes.get("fullCalcOnLoad") in _YES
        for name, part in sheets:
            yield from self._sheet(name, part)

    def _workbook_part(self) -> str:
        if _USUAL_WORKBOOK in self._package:
            return _USUAL_WORKBOOK
        links = (link for tag, link in self._package.events("_rels/.rels") if tag == "Relationship")
        return next((_target("", link) for link in links if link["Type"].endswith("/officeDocument")), "")

    def _read_parts(self, workbook: str) -> None:
        folder, name = posixpath.split(workbook)
        for tag, link in self._package.events(f"{folder}/_rels/{name}.rels"):
            if tag != "Relationship":
                continue
            part = self._parts[link["Id"]] = _target(folder, link)
            # Some programs link to strings or styles that they had no need to write.
            if part not in self._package:
                continue
            if link["Type"].endswith("/sharedStrings"):
                events = self._package.events(part)
                self._strings = [_contents(events, "/si").get("t", "") for tag, _ in events if tag == "si"]
            elif link["Type"].endswith("/styles"):
                self._formats = _number_formats(self._package.events(part, partial(_LOOKS.sub, b"")))

    def _sheet(self, name: str, part: str) -> Iterator[Found]:
        events = self._package.events(part, _shortened_sheet)
        row = column = -1
        for tag, attributes in events:
            if tag == "row":
                row, column = int(attributes.get("r") or row + 2) - 1, -1
                if attributes.get("hidden") in _YES:
                    yield Hidden(name, range(row, row + 1))
            elif tag == "c":
                address = _ADDRESS.fullmatch(attributes.get("r", ""))
                row, column = (int(address[2]) - 1, _column(address[1])) if address else (row, column + 1)
                contents = {"v": attributes["v"]} if "v" in attributes else _contents(events, "/c")
                if contents and (stored := self._stored(attributes, contents)):
                    yield Placed(name, row, column, stored)
            elif tag == "mergeCell":
                corners = _ADDRESS.findall(attributes.get("ref", ""))
                if len(corners) == 2 and corners[0][1] != corners[1][1]:
                    (letters, top), (_, bottom) = corners
                    yield Merged(name, range(int(top) - 1, int(bottom)), _column(letters))

    def _stored(self, attributes: Mapping[str, str], contents: Mapping[str, str]) -> Stored | None:
        kind, value = attributes.get("t") or "n", contents.get("v", "")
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
        style = int(attributes.get("s") or 0)
        code, is_date = self._formats[style] if style < len(self._formats) else ("", False)
        return stored_date(float(value) + self._epoch) if is_date else stored_number(float(value), code)


def _shortened_sheet(xml: bytes) -> bytes:
    """Without its blanks, and with each plain value as the attribute `v` of its cell."""
    return _PLAIN_VALUE.sub(lambda found: b'" v="%b"/>' % found[1], _BLANKS.sub(b"", xml))


def _target(folder: str, link: Mapping[str, str]) -> str:
    path = posixpath.join("/", folder, link["Target"].replace("\\", "/"))
    return posixpath.normpath(path).lstrip("/")


def _contents(events: Iterator[Event], closing: str) -> dict[str, str]:
    """The text of an element's value `v`, formula `f` and runs `t`, without their phonetic guides."""
    pieces: dict[str, list[str]] = {}
    inside: list[str] | None = None
    phonetic = superscript = False
    for tag, attributes in events:
        if tag == closing:
            break
        if tag == TEXT:
            if inside is not None:
                inside.append(raised(attributes[TEXT]) if superscript else attributes[TEXT])
            continue
        inside = pieces.setdefault(tag, []) if tag in ("v", "f", "t") and not phonetic else None
        if tag in ("rPh", "/rPh"):
            phonetic = tag == "rPh"
        elif tag in ("vertAlign", "/r"):
            superscript = attributes.get("val") == "superscript"
    return {tag: _unescaped("".join(text)) for tag, text in pieces.items()}


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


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
