"""The text files of `templates/`, in one language and with a course's own files in front."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from grader.documents.markup import Text
from grader.errors import GraderError
from grader.intake.toml_files import read_toml
from grader.resources import locate


class Phrases:
    """`phrases("common.sheet.deadline", when=...)` is `deadline` of `[sheet]` in `common.toml`."""

    def __init__(self, language: str, course: Path | None = None) -> None:
        self.language = language
        self.course = course
        self._files: dict[str, Mapping[str, Any]] = {}

    def __call__(self, path: str, /, **values: object) -> Text:
        name, section, key = path.split(".")
        found = self.section(name, section).get(key)
        if not isinstance(found, str):
            file = locate(f"templates/{self.language}/{name}.toml", self.course)
            raise GraderError(f"{file}: [{section}] has no text {key!r}. Copy it from the shipped file.")
        return Text(found, {name: str(value) for name, value in values.items()})

    def section(self, name: str, section: str) -> Mapping[str, Any]:
        found: Mapping[str, Any] = self.file(f"{self.language}/{name}").get(section, {})
        return found

    def file(self, relative: str) -> Mapping[str, Any]:
        if relative not in self._files:
            self._files[relative] = read_toml(locate(f"templates/{relative}.toml", self.course))
        return self._files[relative]

    def title(self, id: str) -> str:
        """An assignment's title, without loading its code."""
        return str(Text(self.file(f"{self.language}/assignments/{id}").get("title", id)))


@cache
def phrases_for(language: str, course: Path | None = None) -> Phrases:
    """Shared, so that a process reads each file once."""
    return Phrases(language, course)
