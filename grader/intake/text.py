"""Text files as people save them: any usual encoding, and TOML as it leaves Notepad."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.intake.files import read_file
from grader.intake.limits import MAX_TEXT_BYTES, megabytes

# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LINE_END = re.compile(r"\r\r\n|\r\n?")

_TOML_TEXT = re.compile(
    r'''"""(?:[^\\]|\\.)*?"{3,5}|'{3}.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*''', re.S
)
_LIST = re.compile(r"\[([^\[\]]*)\]")
_SPLIT_NUMBER = r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?"
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_DECIMAL_COMMA = (
    "a number has a decimal comma. Write a point (1.2e-5), and a space after each comma of a list"
)
# What is wrong with a line that TOML refuses, judged outside its quoted text.
_LINE_FAULTS = {
    "[“”„«»‘’]": 'it has curly quotes. Retype them as straight ones (")',
    r"[−–—]\s*\d": "it has a dash in place of a minus. Retype it as -",
    r"[^\S \t\n]": "it has a no-break space. Retype its spaces",
    r"=\s*[-+]?\d+,\d|\b0,0\d|\d,\d+\s*;": _DECIMAL_COMMA,
    r"\d\s*;": "it has a semicolon. Separate the items of a list with commas",
    r"\d\s*[·×*]\s*10": "a power of ten is not written as TOML wants. Write it as in 1.2e-5",
    r"=\s*(?:True|False|TRUE|FALSE)\s*$": "true and false are written in small letters",
    r"=\s*(?!true|false)(?:[^\W\d]|\d\d?\.\d\d?\.\d)": 'its text has no quotes. Write name = "text"',
}
_ERROR_REMEDIES = {
    "overwrite|twice": "this name is given twice. Keep one",
    "Unescaped|hex value": "it has a backslash between double quotes. Write / or use single quotes",
    "Unclosed array": "a list lacks a comma or its closing bracket, here or just above. Add it",
    "Illegal character|Unterminated": "its text has no closing quote. Add one",
}


def encoding_of(data: bytes) -> str | None:
    """The encoding that the file's first bytes show, if they show one."""
    if marked := next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None):
        return marked
    # Without a mark, UTF-16 shows in its high bytes: 0 for Latin and 4 for Cyrillic.
    for encoding, high in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if high.count(0) + high.count(4) > 0.8 * len(high) > 0:
            return encoding
    return None


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or else the Windows Cyrillic code page, with every line ending in a line feed."""
    if len(data) > MAX_TEXT_BYTES:
        raise GraderError(
            f"{name}: a text file may hold {megabytes(MAX_TEXT_BYTES)}. Keep only what is asked."
        )
    encoding = encoding_of(data) or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise GraderError(
            f"{name}, line {line}: the text is damaged or in a mix of encodings. "
            "Retype that line and save the file as UTF-8."
        ) from None
    return _LINE_END.sub("\n", text.lstrip("\ufeff"))


def _unmarked_encoding(data: bytes) -> str:
    """UTF-8 with a few damaged bytes is still UTF-8: as cp1251 it would be read without an error."""
    text = data.decode("utf-8", errors="replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - damaged
    return "cp1251" if damaged > sound else "utf-8"


def has_decimal_commas(items: str) -> bool:
    """Whether the inside of a list is `1,2, 0,5`, `1,2e-5,3e-5` or `0,9,0,8` and not a plain `1,2,3`."""
    pieces = re.split(r",\s+", items.strip().rstrip(","))
    if len(pieces) > 1 and any(re.fullmatch(_SPLIT_NUMBER, piece) for piece in pieces):
        return True
    return any(re.search(r"(?:^|,)[-+]?\d+,\d+[eE]|^0,\d+(?:,0,\d+)*$", piece) for piece in pieces)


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
