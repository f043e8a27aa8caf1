"""Text files as people save them, in any usual encoding."""

import codecs
import re

from grader.errors import GraderError
from grader.intake.limits import MAX_TEXT_BYTES, megabytes
from grader.intake.places import line_of

# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LINE_END = re.compile(r"\r\r\n|\r\n?")


def encoding_of(data: bytes) -> str | None:
    """The encoding that the file's first bytes show, if they show one."""
    if marked := next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None):
        return marked
    # Without a mark, UTF-16 shows in its high bytes: 0 for Latin and 4 for Cyrillic.
    for encoding, high in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if high.count(0) + high.count(4) > 0.8 * len(high) > 0:
            return encoding
    return None


def decode(data: bytes, name: str | None) -> str:
    """UTF-8, UTF-16 or else the Windows Cyrillic code page, with every line ending in a line feed."""
    if len(data) > MAX_TEXT_BYTES:
        raise GraderError(
            "A text file may hold {size} MB at most. Keep only what is asked for.",
            size=megabytes(MAX_TEXT_BYTES),
            place=name,
        )
    encoding = encoding_of(data) or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise GraderError(
            "The text is damaged or in a mix of encodings. Retype that line and save the file as UTF-8.",
            place=name and line_of(name, line),
        ) from None
    return _LINE_END.sub("\n", text.lstrip("\ufeff"))


def _unmarked_encoding(data: bytes) -> str:
    """UTF-8 with a few damaged bytes is still UTF-8: as cp1251 it would be read without an error."""
    text = data.decode("utf-8", errors="replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - damaged
    return "cp1251" if damaged > sound else "utf-8"
