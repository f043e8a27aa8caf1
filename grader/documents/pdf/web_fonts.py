"""The shipped fonts inside an HTML page, for a computer that does not have them."""

import base64
import io
import string
from functools import lru_cache

from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont

from grader.documents.graphics.fonts import FACES, font_face, font_path

# Cutting a font down is slow. With these letters always kept, one cut serves a whole class.
_ALWAYS_KEPT = frozenset([*string.printable, *map(chr, range(0x400, 0x460)), *"Ґґ’⁻⁰¹²³⁴⁵⁶⁷⁸⁹"])


def with_fonts(html: str) -> str:
    style = f"<style>{_faces(_ALWAYS_KEPT | set(html))}</style>"
    head, end, rest = html.partition("</head>")
    return head + style + end + rest


@lru_cache(maxsize=16)
def _faces(characters: frozenset[str]) -> str:
    return "".join(font_face(face, _data_address(face[0], characters)) for face in FACES)


def _data_address(file: str, characters: frozenset[str]) -> str:
    options = Options(hinting=False, layout_features=["kern"], name_IDs=["*"])
    options.drop_tables += ["FFTM", "MATH"]
    subsetter = Subsetter(options)
    subsetter.populate(unicodes=map(ord, characters))
    with TTFont(font_path(file), recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(content := io.BytesIO())
    return "data:font/woff;base64," + base64.b64encode(content.getvalue()).decode("ascii")
