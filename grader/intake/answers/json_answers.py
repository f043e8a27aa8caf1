"""Answers in JSON: what `grader solve --json` prints, or a flat object."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from grader.errors import GraderError
from grader.intake.answers.collector import FACTS, Collector, spelled
from grader.intake.cells import Cell, Row, cell_of
from grader.intake.limits import MAX_COLUMN_LENGTH, MAX_JSON_DEPTH
from grader.intake.numbers import has_decimal_commas
from grader.intake.places import line_of
from grader.messages import Message

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_STRING_OR_BRACKET = re.compile(rf"{_STRING}|([\[{{])|([\]}}])", re.DOTALL)
_STRING_OR_NUMBERS = re.compile(rf"{_STRING}|\[([-+\deE.,\s]*+)\]|(?<=:)\s*+(-?\d++,\d[-+\deE]*+)", re.DOTALL)
_STRING_OR_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])", re.DOTALL)
# A line of comment, or the fence of a block that was copied from a chat.
_ASIDE = re.compile(r"^[ \t]*+(?://|#|```).*", re.MULTILINE)
_STARTS_AS_JSON = re.compile(r'\s*(?:\[\s*)*(?:\{\s*["\'“”«}/]|\{\s*\w+\s*:)|\s*\[\s*\[')
# What the form and `grader show --json` hold beside the answers.
_REMARKS = ("help", "descriptions", "given", "stand_ins", "generated", "name", "group")
# What is wrong, by what stands where the parser stopped.
_FAULTS = {
    "[“”„«»]|'": Message('The JSON is broken. Put keys and text in straight double quotes (").'),
    "//|#": Message("The JSON is broken. Remove the comment."),
}
_SEVERAL_OBJECTS = Message("The JSON goes on after its end. Keep one object, for one variant, in a file.")
_OTHER_FAULT = Message(
    "The JSON is broken. Check the commas, quotes and brackets there; text goes in double quotes."
)


@dataclass(frozen=True)
class _Object:
    """Every pair in order, since a dictionary would hide a repeated key."""

    pairs: list[tuple[str, Any]]


def is_json(text: str) -> bool:
    return bool(_STARTS_AS_JSON.match(_ASIDE.sub("", text[:2000])))


class JsonAnswers:
    def __init__(self, text: str, name: str) -> None:
        document = _parsed(text, name)
        if isinstance(document, list) and len(document) == 1:
            document = document[0]
        if not isinstance(document, _Object):
            raise GraderError('The JSON is a list. Give one object, such as {"mttf": 12136}.', place=name)
        self._pairs: list[tuple[str, Any]] = []
        for key, value in document.pairs:
            nested = spelled(key) == "answers" and isinstance(value, _Object)
            self._pairs += value.pairs if nested else [(key, value)]

    def facts(self) -> Iterator[tuple[str, Cell]]:
        for text, value in self._pairs:
            if spelled(text) in FACTS and value is not None and (cell := _cell(value, text)):
                yield spelled(text), cell

    def collect(self, collector: Collector) -> None:
        for text, value in self._pairs:
            key = collector.key(text)
            if key is None:
                if spelled(text) not in (*FACTS, *_REMARKS):
                    collector.unknown(text, "JSON")
            elif isinstance(value, list):
                collector.add(key, _column(value, key.name))
            elif value is None and collector.is_column[key.name]:
                collector.add(key, [])
            else:
                collector.add(key, [_cell(value, key.name if key.row is None else f"{key.name}[{key.row}]")])


def _column(items: list[Any], name: str) -> Row:
    numbered = enumerate(items[: MAX_COLUMN_LENGTH + 1], 1)
    return [None if item is None else _cell(item, f"{name}[{row}]") for row, item in numbered]


def _cell(value: Any, place: str) -> Cell | None:
    if isinstance(value, _Object):
        return Cell("{…}", place, "not_a_value")
    if isinstance(value, list):
        items = [cell.text for item in value[:MAX_COLUMN_LENGTH] if (cell := _cell(item, place))]
        return Cell(f"[{', '.join(items)}]", place, "not_a_value")
    if isinstance(value, str):
        value = value.encode("utf-8", errors="replace").decode("utf-8")
    return cell_of(value, place)


def _parsed(text: str, name: str) -> Any:
    text = _ASIDE.sub("", text)
    _check_depth(text, name)
    if re.search(r",\s*+[\]}]", text):
        text = _STRING_OR_LAST_COMMA.sub(r"\1", text)
    text = _STRING_OR_NUMBERS.sub(_quote_decimal_commas, text)
    try:
        # Whole numbers stay text: an id is no quantity, and Python refuses to convert a very long one.
        return json.loads(text, object_pairs_hook=_Object, parse_int=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        around = text[max(0, len(text[: error.pos].rstrip()) - 1) : error.pos + 20].rstrip()
        fault = next((fault for looks, fault in _FAULTS.items() if re.search(looks, around)), _OTHER_FAULT)
        if error.msg == "Extra data":
            fault = _SEVERAL_OBJECTS
        raise GraderError(fault.at(line_of(name, error.lineno))) from None


def _quote_decimal_commas(found: re.Match[str]) -> str:
    """JSON would take `[0,68, 0,46]` for four numbers. As text it is read as two, or refused."""
    if found[2] or (found[1] and has_decimal_commas(found[1])):
        return f'"{found[2] or found[1].strip()}"'
    return found[0]


def _check_depth(text: str, name: str) -> None:
    depth = 0
    for found in _STRING_OR_BRACKET.finditer(text):
        depth += bool(found[1]) - bool(found[2])
        if depth > MAX_JSON_DEPTH:
            raise GraderError(
                "The JSON is nested deeper than {limit} levels. Use the issued form.",
                limit=MAX_JSON_DEPTH,
                place=name,
            )
