"""LaTeX formulas as vector outlines, since WeasyPrint has no MathML."""

from dataclasses import dataclass
from functools import lru_cache
from xml.etree import ElementTree

_SIZE = 10.0


@dataclass(frozen=True)
class Formula:
    """Sizes are in points; `depth` is the part below the baseline."""

    latex: str
    width: float
    height: float
    depth: float
    tree: ElementTree.Element

    def svg(self) -> str:
        return ElementTree.tostring(self.tree, encoding="unicode")


@lru_cache(maxsize=1024)
def typeset(latex: str) -> Formula:
    import ziamath

    # Glyphs as plain paths: reused symbols lose Cyrillic subscripts.
    ziamath.config.svg2 = False
    ziamath.config.precision = 2
    tree = ziamath.Latex(latex, size=_SIZE, inline=False).svgxml()
    _, top, width, height = map(float, tree.attrib["viewBox"].split())
    return Formula(latex, width, height, top + height, tree)
