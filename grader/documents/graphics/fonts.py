"""The shipped DejaVu fonts. They have Ukrainian, Greek and superscripts, so no system font is needed."""

from pathlib import Path

# File, family, weight and style.
FACES = (
    ("DejaVuSans.ttf", "Grader Sans", "normal", "normal"),
    ("DejaVuSans-Bold.ttf", "Grader Sans", "bold", "normal"),
    ("DejaVuSans-Oblique.ttf", "Grader Sans", "normal", "italic"),
    ("DejaVuSansMono.ttf", "Grader Mono", "normal", "normal"),
)
REGULAR, BOLD = FACES[0][0], FACES[1][0]


def font_path(file: str = REGULAR) -> Path:
    return Path(__file__).resolve().with_name("dejavu") / file


def font_face(face: tuple[str, str, str, str], address: str) -> str:
    """The CSS rule for one of `FACES`."""
    _, family, weight, style = face
    return (
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; font-style: {style}; '
        f'src: url("{address}") }}'
    )
