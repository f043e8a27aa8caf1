"""Finding the course folder, without loading anything that a command outside a course does not need."""

from pathlib import Path

SETTINGS_FILE = "course.toml"


def find_course(start: Path) -> Path | None:
    start = start.resolve()
    return next((folder for folder in (start, *start.parents) if (folder / SETTINGS_FILE).is_file()), None)
