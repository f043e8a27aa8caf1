"""The text files of `templates/` in one language, with a course's own texts laid over them key by key."""

import secrets
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.intake.toml_files import read_toml
from grader.resources import SHIPPED, locate
from grader.texts.markup import Text


class Phrases:
    """`phrases("common.sheet.deadline", when=...)` is `deadline` of `[sheet]` in `common.toml`.

    Each file is read once, so whoever wants to see an edit makes new phrases.
    """

    def __init__(self, language: str, course: Path | None = None) -> None:
        self.language = language
        self.course = course
        self._files: dict[str, Mapping[str, Any]] = {}
        self._identity = secrets.token_hex(8)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process reads the files once for all the jobs that carry these phrases."""
        return _in_worker, (self.language, self.course, self._identity)

    def __call__(self, path: str, /, **values: object) -> Text:
        name, section, key = path.split(".")
        found = self.section(name, section).get(key)
        if not isinstance(found, str):
            file = locate(f"templates/{self.language}/{name}.toml", self.course)
            raise GraderError(
                "[{section}] has no text “{key}”. Add one.", section=section, key=key, place=file
            )
        return Text(found, {name: str(value) for name, value in values.items()})

    def section(self, name: str, section: str) -> Mapping[str, Any]:
        found: Mapping[str, Any] = self.file(f"{self.language}/{name}").get(section, {})
        return found

    def file(self, relative: str) -> Mapping[str, Any]:
        if relative not in self._files:
            name = f"templates/{relative}.toml"
            texts = read_toml(SHIPPED / name)
            if (own := locate(name, self.course)) != SHIPPED / name:
                texts = _overlaid(texts, read_toml(own), own)
            self._files[relative] = texts
        return self._files[relative]


@cache
def shipped_phrases(language: str) -> Phrases:
    return Phrases(language)


@lru_cache(maxsize=4)
def _in_worker(language: str, course: Path | None, identity: str) -> Phrases:
    return Phrases(language, course)


def _overlaid(shipped: Mapping[str, Any], own: Mapping[str, Any], path: Path) -> dict[str, Any]:
    merged = dict(shipped)
    for key, value in own.items():
        if key in shipped and type(value) is not type(shipped[key]):
            raise GraderError(
                "“{key}” is not written as in the shipped file. Put a text in quotes, or delete the line.",
                key=key,
                place=path,
            )
        merged[key] = _overlaid(shipped.get(key, {}), value, path) if isinstance(value, dict) else value
    return merged
