"""The rules of LaTeX arrays, which ziamath leaves out.

The MathML of an array does not say whether its first rule is above the first row or below it. So each
rule crosses the conversion as a marker inside a cell, and is taken out again afterwards.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from ziafont.fonttypes import BBox
from ziamath.drawable import HLine, VLine
from ziamath.nodes.mtable import Mtable

_ROW_MARKER, _COLUMN_MARKER = "\ue000", "\ue001"
_ROW_RULE = re.compile(r"\\h(?:dash)?line(?![a-zA-Z])")
_ARRAY = re.compile(r"\\begin\{array\}\s*\{([lcr|\s]+)\}")
# In points.
_PADDING = 3.0
_THICKNESS = 0.5

Span = tuple[float, float]


def mark_rules(latex: str) -> str:
    def marked_array(found: re.Match[str]) -> str:
        columns = "".join(found[1].split())
        bars = [len(columns[:at].replace("|", "")) for at, sign in enumerate(columns) if sign == "|"]
        markers = "".join(rf"\text{{{_COLUMN_MARKER}{bar}}}" for bar in bars)
        return rf"\begin{{array}}{{{columns.replace('|', '')}}}{markers}"

    return _ARRAY.sub(marked_array, _ROW_RULE.sub(lambda _: rf"\text{{{_ROW_MARKER}}}", latex))


def read_rules(mathml: ElementTree.Element) -> None:
    """Turn each table that holds markers into a `RuledTable`. A rule's number counts what is before it."""
    # Inner tables come first, so that an outer one finds only its own markers.
    for table in reversed(mathml.findall(".//{*}mtable")):
        columns = _take_markers(table, _COLUMN_MARKER)
        rows = [str(number) for number, row in enumerate(table) if _take_markers(row, _ROW_MARKER)]
        if not rows and not columns:
            continue
        if not "".join(table[-1].itertext()):
            # A closing rule stands in a row of its own.
            del table[-1]
        table.tag = RuledTable.mtag
        table.attrib |= {
            "rowrules": " ".join(rows),
            "columnrules": " ".join(columns),
            "rowspacing": f"{2 * _PADDING}px",
            "columnspacing": f"{2 * _PADDING}px",
        }


def _take_markers(element: ElementTree.Element, marker: str) -> list[str]:
    taken = []
    for parent in list(element.iter()):
        for child in list(parent):
            if child.text and child.text.startswith(marker):
                parent.remove(child)
                taken.append(child.text.removeprefix(marker))
    return taken


class RuledTable(Mtable, tag="ruledtable"):
    def _setup(self, **options: Any) -> None:
        super()._setup(**options)
        self.nodexy = [(x + _PADDING, y) for x, y in self.nodexy]
        across, down = self._borders()
        width, height = across[-1] - across[0], down[-1] - down[0]
        for row in map(int, self.element.attrib["rowrules"].split()):
            self.nodes.append(HLine(width, _THICKNESS, self.style, **options))
            self.nodexy.append((across[0], down[row] - _THICKNESS / 2))
        for column in map(int, self.element.attrib["columnrules"].split()):
            self.nodes.append(VLine(height, _THICKNESS, self.style, **options))
            self.nodexy.append((across[min(column, len(across) - 1)], down[0]))
        self.bbox = BBox(across[0], across[-1], -down[-1], -down[0])

    def _borders(self) -> tuple[list[float], list[float]]:
        """Where a rule can run: before, between and after the columns, and likewise the rows."""
        columns: list[list[Span]] = [[] for _ in max(self.element, key=len)]
        rows: list[list[Span]] = [[] for _ in self.element]
        cells = ((row, column) for row, cells in enumerate(self.element) for column in range(len(cells)))
        for (row, column), node, (x, y) in zip(cells, self.nodes, self.nodexy, strict=True):
            columns[column].append((x + node.bbox.xmin, x + node.bbox.xmax))
            rows[row].append((y - node.bbox.ymax, y - node.bbox.ymin))
        return _around(columns), _around(rows)


def _around(bands: Sequence[Sequence[Span]]) -> list[float]:
    spans = [(min(start for start, _ in band), max(end for _, end in band)) for band in bands]
    between = [(end + start) / 2 for (_, end), (start, _) in pairwise(spans)]
    return [spans[0][0] - _PADDING, *between, spans[-1][1] + _PADDING]
