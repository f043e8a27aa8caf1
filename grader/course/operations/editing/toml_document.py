"""A TOML file, open to be changed with its comments and layout kept."""

from pathlib import Path

import tomlkit

from grader.files import write_file
from grader.intake.disk import read_file
from grader.intake.text import decode
from grader.intake.toml_files import parse_toml


class TomlDocument:
    def __init__(self, path: Path) -> None:
        text = decode(read_file(path), str(path))
        # It explains a fault in the file, which tomlkit would not.
        parse_toml(text, path)
        self.root = tomlkit.parse(text)
        self._path = path

    @property
    def text(self) -> str:
        return tomlkit.dumps(self.root)

    def save(self, path: Path | None = None) -> None:
        write_file(path or self._path, self.text.encode("utf-8"))
