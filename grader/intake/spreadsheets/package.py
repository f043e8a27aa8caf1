"""The zipped XML of XLSX and ODS, as a stream of events within the limits."""

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NoReturn, TypeAlias
from xml.parsers import expat

from grader.intake.formats import ZIP_METHODS, part_name, parts_of
from grader.intake.limits import MAX_WORKBOOK_BYTES, MAX_WORKBOOK_TAGS, megabytes
from grader.intake.spreadsheets.stored import OverLimitError
from grader.messages import Message

# An opening tag with its attributes, "/tag" for a closing one, or TEXT with the text under that name.
Event: TypeAlias = tuple[str, Mapping[str, str]]
TEXT = "#text"

_CHUNK = 2**18
_NOTHING: Mapping[str, str] = {}


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = parts_of(self._archive)
        self._bytes = 0
        self._tags = 0

    def __contains__(self, name: str) -> bool:
        return part_name(name) in self._parts

    def events(self, name: str, shortened: Callable[[bytes], bytes] | None = None) -> Iterator[Event]:
        """`shortened` rewrites the XML first, since cutting a tag out is far quicker than parsing it."""
        xml = self._read(name)
        return events_of(shortened(xml) if shortened else xml)

    def _read(self, name: str) -> bytes:
        member = self._parts[part_name(name)]
        self._bytes += member.file_size
        if self._bytes > MAX_WORKBOOK_BYTES:
            raise OverLimitError(
                Message(
                    "The workbook unpacks to more than {size} MB. Copy only what is asked for to a new file.",
                    size=megabytes(MAX_WORKBOOK_BYTES),
                )
            )
        if member.compress_type not in ZIP_METHODS:
            raise ValueError("no spreadsheet packs its parts so")
        with self._archive.open(member) as file:
            xml = file.read(member.file_size)
        self._tags += xml.count(b"<")
        _check_tags(self._tags)
        return xml


def events_of(xml: bytes) -> Iterator[Event]:
    """Tags come without their namespace prefix."""
    _check_tags(xml.count(b"<"))
    events: list[Event] = []
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = lambda tag, attributes: events.append((_local(tag), attributes))
    parser.EndElementHandler = lambda tag: events.append(_closing(tag))
    parser.CharacterDataHandler = lambda text: events.append((TEXT, {TEXT: text}))
    for start in range(0, len(xml), _CHUNK):
        parser.Parse(xml[start : start + _CHUNK], start + _CHUNK >= len(xml))
        if start - parser.CurrentByteIndex > _CHUNK:
            raise ValueError("no spreadsheet writes a tag this long")
        yield from events
        events.clear()


def _check_tags(count: int) -> None:
    if count > MAX_WORKBOOK_TAGS:
        raise OverLimitError(
            Message(
                "The workbook has more than {limit} XML tags. Copy only what is asked for to a new file.",
                limit=MAX_WORKBOOK_TAGS,
            )
        )


@lru_cache(maxsize=512)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@lru_cache(maxsize=512)
def _closing(tag: str) -> Event:
    return "/" + _local(tag), _NOTHING


def _refuse_doctype(*_: object) -> NoReturn:
    raise ValueError("no spreadsheet declares entities, and they can expand without bound")
