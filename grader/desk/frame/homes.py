"""Where the desk puts the courses that it makes."""

from itertools import count
from pathlib import Path

from grader.desk.frame.visit import desk
from grader.intake.disk import safe_name

_COURSES, _DEMO = "Grader", "demo"
_LONGEST_NAME = 40


def demo_folder() -> Path:
    return desk().documents / _COURSES / _DEMO


def new_course_folder(name: str) -> Path:
    """One that does not exist yet."""
    parent, stem = desk().documents / _COURSES, safe_name(name[:_LONGEST_NAME])
    names = (stem if copy == 1 else f"{stem}_{copy}" for copy in count(1))
    return next(parent / name for name in names if name.casefold() != _DEMO and not (parent / name).exists())
