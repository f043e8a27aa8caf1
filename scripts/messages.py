"""Brings the Ukrainian catalogues up to date with the code: `python -m scripts.messages [CATALOGUE...]`.

New messages are added with no translation, and those that the code no longer has are dropped. A message
belongs to the catalogue that bears its package's name, else to `grader.po`.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import click
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from grader.cli.speech import CLICK_MODULES
from grader.messages.translations import FOLDER

PACKAGE = FOLDER.parent
CATALOGUES = FOLDER / "uk"
KEYWORDS = {"Message": (1,), "Plural": (1, 2), "GraderError": (1,), "BadValueError": (1,), "_": (1,)}
_EXTRACTORS = {".py": "python", ".html": "jinja2.ext:babel_extract"}

MessageId = str | tuple[str, str]


def wanted() -> dict[str, list[MessageId]]:
    """The messages of each catalogue, in the order of the code."""
    found: dict[str, dict[MessageId, None]] = {path.stem: {} for path in CATALOGUES.glob("*.po")}
    for path in sorted(path for path in PACKAGE.rglob("*") if path.suffix in _EXTRACTORS):
        package = path.relative_to(PACKAGE).parts[0]
        found[package if package in found else "grader"] |= dict.fromkeys(_messages(path, KEYWORDS))
    for module in CLICK_MODULES:
        path = Path(click.__file__).with_name(f"{module}.py")
        found["click"] |= dict.fromkeys(_messages(path, {"_": (1,), "ngettext": (1, 2)}))
    return {name: list(ids) for name, ids in found.items()}


def read(name: str) -> Catalog:
    with (CATALOGUES / f"{name}.po").open("rb") as file:
        return read_po(file, locale="uk")


def _messages(path: Path, keywords: dict) -> Iterator[MessageId]:
    for _, id, _, _ in extract_from_file(_EXTRACTORS[path.suffix], path, keywords):
        if id not in ("{text}", "{first}\n{rest}"):
            yield id


def main(names: list[str]) -> None:
    messages = wanted()
    known = {message.id: message.string for name in messages for message in read(name) if message.string}
    for name in names or messages:
        catalogue = Catalog("uk")
        for id in messages[name]:
            catalogue.add(id, known.get(id, "" if isinstance(id, str) else ("", "", ""))).flags.clear()
        with (CATALOGUES / f"{name}.po").open("wb") as file:
            write_po(file, catalogue, width=0, no_location=True, omit_header=True)
        if missing := [message.id for message in catalogue if message.id and not any(message.string)]:
            print(f"{name}.po: {len(missing)} to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
