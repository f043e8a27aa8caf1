"""Where the shipped tables, templates and samples are, and how a course overrides them."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the data inside the package; a clone keeps it beside it.
SHIPPED = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


def locate(relative: str, course: Path | None = None) -> Path:
    """The course's own copy of a shipped file if it has one, else the shipped file."""
    if course is not None and (course / relative).is_file():
        return course / relative
    return SHIPPED / relative
