"""Finding the course folder. It is apart so that commands outside a course load nothing else."""

from pathlib import Path

SETTINGS_FILE = "course.toml"


def find_course(start: Path) -> Path | None:
    start = start.resolve()
    return next((folder for folder in (start, *start.parents) if (folder / SETTINGS_FILE).is_file()), None)
