"""TOML as it leaves Notepad, with its faults explained to someone who is not a programmer."""

import re
import tomllib
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.intake.disk import read_file
from grader.intake.numbers import has_decimal_commas
from grader.intake.text import decode
from grader.messages import Message

_TOML_TEXT = re.compile(
    r'''"""(?:[^\\]|\\.)*?"{3,5}|'{3}.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*''', re.S
)
_LIST = re.compile(r"\[([^\[\]]*)\]")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_DECIMAL_COMMA = Message(
    "A number has a decimal comma. Write a point (1.2e-5), and a space after each comma of a list."
)
# What is wrong with a line that TOML refuses, judged outside its quoted text.
_LINE_FAULTS = {
    r'=\s*""\s*[^\s,\]}].*"': Message("The line has straight quotes inside its text. Write those as « »."),
    "[“”„«»‘’]": Message('The line has curly quotes. Retype them as straight ones (").'),
    r"[−–—]\s*\d": Message("The line has a dash in place of a minus. Retype it as a hyphen (-)."),
    r"[^\S \t\n]": Message("The line has a no-break space. Retype its spaces."),
    r"=\s*[-+]?\d+,\d|\b0,0\d|\d,\d+\s*;": _DECIMAL_COMMA,
    r"\d\s*;": Message("The line has a semicolon. Separate the items of a list with commas."),
    r"\d\s*[·×*]\s*10": Message("A power of ten is not written as TOML wants. Write it as in 1.2e-5."),
    r"=\s*(?:True|False|TRUE|FALSE)\s*$": Message("Write true and false in small letters."),
    r"=\s*(?!true|false)(?:[^\W\d]|\d\d?\.\d\d?\.\d)": Message(
        'The text has no quotes. Write the value "like this".'
    ),
}
# By the words of the parser's own error, which is never shown.
_PARSER_FAULTS = {
    "overwrite|twice": Message("This name is given twice. Keep one."),
    "Unescaped|hex value": Message(
        "The line has a backslash between double quotes. Write / or use single quotes."
    ),
    "Unclosed array": Message("A list lacks a comma or its closing bracket, here or just above. Add it."),
    "Illegal character|Unterminated": Message("The text has no closing quote. Add one."),
    "table declaration|array declaration": Message(
        "The heading lacks its closing bracket, or has a space in it."
    ),
    "date or datetime": Message("There is no such date. Write the year, the month and the day: 2026-10-24."),
}
_OTHER_FAULT = Message('The line cannot be read. A line reads name = 1.5, name = "text" or name = [1, 2].')


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(decode(read_file(path), str(path)), path)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """`path` is the place of any error."""
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explained(path, text, str(error)) from None
    except (RecursionError, ValueError):
        raise GraderError(
            "A list is nested too deep or a number is too long. Shorten it.", place=path
        ) from None
    if re.search(r"\d,\d", text):
        bare = _without_text(text)
        for found in _LIST.finditer(bare):
            if has_decimal_commas(found[1]):
                comma = found.start() + len(re.split(r"\d,\d", found[0])[0])
                raise _refusal(path, text, bare.count("\n", 0, comma) + 1, _DECIMAL_COMMA)
    return document


def _without_text(text: str) -> str:
    """TOML with its strings emptied and its comments gone, line for line."""
    return _TOML_TEXT.sub(
        lambda found: ("" if found[0][0] == "#" else '""') + "\n" * found[0].count("\n"), text
    )


def _explained(path: Path, text: str, error: str) -> GraderError:
    place = _PLACE.search(error)
    line = int(place[1]) if place and place[1] else text.rstrip().count("\n") + 1
    bare = _without_text(text).split("\n")[line - 1]
    causes = [cause for looks, cause in _LINE_FAULTS.items() if re.search(looks, bare)]
    causes += [cause for words, cause in _PARSER_FAULTS.items() if re.search(words, error)]
    return _refusal(path, text, line, causes[0] if causes else _OTHER_FAULT)


def _refusal(path: Path, text: str, line: int, cause: Message) -> GraderError:
    written = text.split("\n")[line - 1].strip()
    place = Message("{file}, line {line} ({written})", file=path, line=line, written=written[:60])
    return GraderError(cause.at(place))
