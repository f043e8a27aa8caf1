"""LaTeX formulas as vector outlines, since WeasyPrint has no MathML."""

from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree

_SIZE = 9.5


@dataclass(frozen=True, eq=False)
class Formula:
    """Sizes are in points."""

    latex: str
    width: float
    height: float
    tree: ElementTree.Element = field(repr=False)

    def svg(self, **placement: str) -> str:
        placed = ElementTree.Element(self.tree.tag, self.tree.attrib | placement)
        placed.extend(self.tree)
        return ElementTree.tostring(placed, encoding="unicode")


@lru_cache(maxsize=1024)
def typeset(latex: str) -> Formula:
    from ziamath.config import config
    from ziamath.zmath import Latex

    # Glyphs as plain paths: reused symbols lose Cyrillic subscripts.
    config.svg2 = False
    config.precision = 2
    tree = Latex(latex, size=_SIZE, inline=False).svgxml()
    _, _, width, height = map(float, tree.attrib["viewBox"].split())
    return Formula(latex, width, height, tree)
