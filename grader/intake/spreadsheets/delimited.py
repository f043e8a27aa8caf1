"""CSV with whichever delimiter it has."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

_VOTING_LINES = 200
_VOTING_LENGTH = 500
_DECISIVE_LEAD = 40
# Each sends the reader on through the file in search of its mate.
_MAX_STRAY_QUOTES = 10
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_AFTER_KEY = re.compile(r'\s*"?[A-Za-z][\w\[\]]*"? *([,;\t])')
_ENCLOSED = re.compile(r'"[^"]*"|\([^()\n]*\)')
# Surest first. A comma between digits may be decimal, and a sign before a space may be prose.
_SIGNS = (
    ("\t", "\t", 2),
    (";(?! )", ";", 2),
    (r"(?<!\d),(?! )|,(?![\d ])", ",", 2),
    (";", ";", 1),
    (", ", ",", 1),
)


def split_records(text: str) -> tuple[str, Iterator[list[str]]]:
    """The delimiter and the records. Raises `csv.Error` for a field of absurd length."""
    if declared := _DECLARED.match(text):
        return declared[1], _records(text[declared.end() :], declared[1])
    delimiter = _delimiter(text)
    return delimiter, _records(text, delimiter)


def _delimiter(text: str) -> str:
    """Each line votes. `csv.Sniffer` wants rows of one width, which titles and notes spoil."""
    votes: Counter[str] = Counter()
    lines = [line[:_VOTING_LENGTH] for line in text.split("\n", _VOTING_LINES)[:_VOTING_LINES]]
    for line in lines:
        if after_key := _AFTER_KEY.match(line):
            votes[after_key[1]] += 2
        bare = _ENCLOSED.sub("x", line).rstrip()
        for pattern, delimiter, weight in _SIGNS:
            if re.search(pattern, bare):
                votes[delimiter] += weight - (after_key is not None and after_key[1] != delimiter)
                break
        if any(2 * count - votes.total() > _DECISIVE_LEAD for count in votes.values()):
            break
    return max(";\t,", key=votes.__getitem__)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = text.removesuffix("\n").split("\n")
    at = stray_quotes = 0
    while at < len(lines):
        if '"' not in lines[at]:
            # A plain split keeps the space that tells the list "11, 14" from the number "11,14".
            yield lines[at].split(delimiter)
            at += 1
            continue
        end = len(lines) if stray_quotes < _MAX_STRAY_QUOTES else at + 1
        remaining = (lines[index] + "\n" for index in range(at, end))
        reader = csv.reader(remaining, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            yield next(reader)
            at += reader.line_num
        except csv.Error:
            # A quote that is never closed must cost its own line, not the rest of the file.
            yield next(csv.reader([lines[at]], delimiter=delimiter, skipinitialspace=True))
            at += 1
            stray_quotes += reader.line_num > 1


def starts_with_key(line: str) -> bool:
    """Whether a line starts as `mttf,5` does, and not as the name `Smith, Jane`."""
    found = _AFTER_KEY.match(line[:_VOTING_LENGTH])
    return found is not None and not line.startswith(" ", found.end())
