"""TOML as it leaves Notepad, with its faults explained to someone who is not a programmer."""

import re
import tomllib
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.intake.disk import read_file
from grader.intake.numbers import has_decimal_commas
from grader.intake.text import decode

_TOML_TEXT = re.compile(
    r'''"""(?:[^\\]|\\.)*?"{3,5}|'{3}.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*''', re.S
)
_LIST = re.compile(r"\[([^\[\]]*)\]")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_DECIMAL_COMMA = (
    "a number has a decimal comma. Write a point (1.2e-5), and a space after each comma of a list"
)
# What is wrong with a line that TOML refuses, judged outside its quoted text.
_LINE_FAULTS = {
    r'=\s*""\s*[^\s,\]}].*"': "it has straight quotes inside its text. Write those as « »",
    "[“”„«»‘’]": 'it has curly quotes. Retype them as straight ones (")',
    r"[−–—]\s*\d": "it has a dash in place of a minus. Retype it as -",
    r"[^\S \t\n]": "it has a no-break space. Retype its spaces",
    r"=\s*[-+]?\d+,\d|\b0,0\d|\d,\d+\s*;": _DECIMAL_COMMA,
    r"\d\s*;": "it has a semicolon. Separate the items of a list with commas",
    r"\d\s*[·×*]\s*10": "a power of ten is not written as TOML wants. Write it as in 1.2e-5",
    r"=\s*(?:True|False|TRUE|FALSE)\s*$": "true and false are written in small letters",
    r"=\s*(?!true|false)(?:[^\W\d]|\d\d?\.\d\d?\.\d)": 'its text has no quotes. Write the value "like this"',
}
_ERROR_REMEDIES = {
    "overwrite|twice": "this name is given twice. Keep one",
    "Unescaped|hex value": "it has a backslash between double quotes. Write / or use single quotes",
    "Unclosed array": "a list lacks a comma or its closing bracket, here or just above. Add it",
    "Illegal character|Unterminated": "its text has no closing quote. Add one",
}


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_file(path), str(path))
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explained(path, text, str(error)) from None
    except (RecursionError, ValueError):
        raise GraderError(f"{path}: a list is nested too deep or a number is too long. Shorten it.") from None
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
    causes += [cause for words, cause in _ERROR_REMEDIES.items() if re.search(words, error)]
    fallback = f'{_PLACE.sub("", error)}. A line reads name = 1.5, name = "text" or name = [1, 2]'
    return _refusal(path, text, line, causes[0] if causes else fallback)


def _refusal(path: Path, text: str, line: int, cause: str) -> GraderError:
    written = text.split("\n")[line - 1].strip()
    return GraderError(f"{path}, line {line} ({written[:60]}): {cause}.")
