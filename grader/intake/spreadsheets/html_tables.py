"""The tables of a web page, which many systems export under the name XLS. They make one sheet."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from grader.intake.limits import MAX_CELLS
from grader.intake.spreadsheets.stored import (
    TOO_MANY_CELLS,
    Found,
    Merged,
    OverLimitError,
    Placed,
    Stored,
    raised,
)
from grader.intake.text import decode

# The parser searches the rest of the page again for each "<" that opens no tag.
_STRAY_BRACKET = re.compile(r"<(?![A-Za-z/][^<>]*+>|![^<>]*+>)")


def cells(data: bytes) -> Iterator[Found]:
    tables = _Tables()
    tables.feed(_STRAY_BRACKET.sub("&lt;", _without_comments(decode(data, None))))
    tables.close()
    return iter(tables.found)


def _without_comments(page: str) -> str:
    first, *rest = page.split("<!--")
    return first + "".join(piece.partition("-->")[2] for piece in rest)


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[Found] = []
        self._row = -1
        self._column = self._width = self._size = 0
        # For a column, the first row that no cell from above covers.
        self._free_from: dict[int, int] = {}
        self._pieces: list[str] | None = None
        self._superscript = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self._end_cell()
            self._row, self._column = self._row + 1, 0
        elif tag in ("td", "th"):
            self._end_cell()
            self._start_cell(dict(attrs))
        elif tag == "sup":
            self._superscript = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._end_cell()
        elif tag == "sup":
            self._superscript = False

    def handle_data(self, data: str) -> None:
        if self._pieces is not None:
            self._pieces.append(raised(data) if self._superscript else data)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Office's `<![if …]>`. The parser's own method fails an assertion on words that it does not know."""
        return self.rawdata.index(">", i) + 1

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        while self._free_from.get(self._column, -1) > self._row:
            self._column += 1
        self._pieces = []
        self._width, height = _span(attributes.get("colspan")), _span(attributes.get("rowspan"))
        self._size += self._width * height
        if self._size > MAX_CELLS:
            raise OverLimitError(TOO_MANY_CELLS)
        if height > 1:
            self.found.append(Merged("", range(self._row, self._row + height), self._column))
            columns = range(self._column, self._column + self._width)
            self._free_from |= dict.fromkeys(columns, self._row + height)

    def _end_cell(self) -> None:
        if self._pieces is not None:
            text = " ".join("".join(self._pieces).split())
            self.found.append(Placed("", self._row, self._column, Stored(text)))
            self._column += self._width
        self._pieces, self._superscript = None, False


def _span(written: str | None) -> int:
    return int(written) if written and re.fullmatch("[1-9][0-9]{0,3}", written) else 1
