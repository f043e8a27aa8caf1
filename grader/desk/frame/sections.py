"""The folders of `grader/desk` that bring pages. Each is found by being there.

Its `__init__` may list blueprints as `course_pages`, inside a course, and as `outer_pages`, and may give
buttons to `remedies`. Its `slots/NAME.html` is shown where a page has the slot of that name.
"""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from grader.desk.frame.notice import Button
from grader.messages import Remedy

ROOT = Path(__file__).parents[1]


@cache
def sections() -> list[ModuleType]:
    names = [found.name for found in pkgutil.iter_modules([str(ROOT)]) if found.ispkg]
    return [import_module(f"grader.desk.{name}") for name in names if name != "frame"]


@cache
def slot(name: str) -> list[str]:
    """The templates that fill it. Not every course uses Moodle, so its come last."""
    found = [path.relative_to(ROOT).as_posix() for path in ROOT.glob(f"*/slots/{name}.html")]
    return sorted(found, key=lambda template: (template.startswith("moodle/"), template))


@cache
def buttons() -> dict[Remedy, Button]:
    return {
        remedy: button
        for section in sections()
        for remedy, button in getattr(section, "remedies", {}).items()
    }
