"""The courses that were opened on this computer."""

import json
import threading
from contextlib import suppress
from pathlib import Path

from grader.course.location import SETTINGS_FILE
from grader.course.stamps import digest
from grader.errors import GraderError
from grader.files import write_file


def code_of(folder: Path) -> str:
    """What stands for a course in addresses, so that no address holds a path."""
    return digest(str(folder))[:8]


class Shelf:
    """The list is read each time, since a second launch may have added to it."""

    def __init__(self, home: Path) -> None:
        self._file = home / "courses.json"
        self._added: list[Path] = []
        self._adding = threading.Lock()

    def folders(self) -> list[Path]:
        """The latest first."""
        return [folder for folder in self._listed() if (folder / SETTINGS_FILE).is_file()]

    def find(self, code: str) -> Path | None:
        return next((folder for folder in self._listed() if code_of(folder) == code), None)

    def add(self, folder: Path) -> str:
        """Returns its code."""
        folder = folder.resolve()
        with self._adding, suppress(GraderError):
            self._added.append(folder)
            listed = dict.fromkeys(map(str, [folder, *self._listed()]))
            write_file(self._file, json.dumps(list(listed)).encode("utf-8"))
        return code_of(folder)

    def _listed(self) -> list[Path]:
        try:
            stored = [Path(folder) for folder in json.loads(self._file.read_bytes())]
        except (OSError, TypeError, ValueError):
            stored = []
        return list(dict.fromkeys([*stored, *self._added]))
