"""DejaVu, as matplotlib ships it: it has Ukrainian, Greek and superscripts, so no system font is needed."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

# File, family, weight and style.
FACES = (
    ("DejaVuSans.ttf", "Grader Sans", "normal", "normal"),
    ("DejaVuSans-Bold.ttf", "Grader Sans", "bold", "normal"),
    ("DejaVuSans-Oblique.ttf", "Grader Sans", "normal", "italic"),
    ("DejaVuSansMono.ttf", "Grader Mono", "normal", "normal"),
)
REGULAR, BOLD = FACES[0][0], FACES[1][0]


@cache
def font_path(file: str = REGULAR) -> Path:
    # Importing matplotlib to ask it would cost a third of a second.
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("matplotlib, which carries the fonts, is not installed")
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / file
