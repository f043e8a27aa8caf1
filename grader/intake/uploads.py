"""Handed-in files, out of folders, ZIPs and e-mail messages. Nothing is ever extracted to disk."""

import io
import re
import stat
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from grader.errors import GraderError
from grader.intake import limits
from grader.intake.disk import TOO_LARGE, cannot_open, read_file
from grader.intake.formats import ZIP_ERRORS, ZIP_METHODS, ZIP_SIGNATURES, Format, format_of, format_of_zip
from grader.intake.spelling import tidy
from grader.messages import Message

_LITTER = re.compile(
    r"\..*|~\$.*|__macosx|thumbs\.db|desktop\.ini|~.*\.tmp|icon\r", re.IGNORECASE | re.DOTALL
)
_ENCRYPTED, _UTF8_NAMES = 0x1, 0x800
_UNICODE_PATH = b"up"
# cp866 has no і, so Windows writes a Latin one; a name with anything else is of another code page.
_PLAUSIBLE_NAME = re.compile(r"[ -~А-яЁёЄєІіЇїҐґ№’]")
_DAMAGED = Message("The file is damaged. Download it or ask for it again.")


@dataclass(frozen=True)
class Upload:
    """`parts` are the names of folders, archives and the file, from the given path's own name down.

    `modified` is aware for a file on disk, and naive for a ZIP's entry, which has no time zone. An
    attachment has the time at which its message was sent.
    """

    parts: tuple[str, ...]
    place: str
    data: bytes
    modified: datetime | None


@dataclass(frozen=True)
class Refusal:
    """A file that cannot be taken. `reason` gives the cause and the remedy, and has no place of its own."""

    parts: tuple[str, ...]
    place: str
    reason: Message


@dataclass
class _Allowance:
    """What an archive may still unpack. Those inside it draw on it too."""

    size: int
    files: int


def gather(paths: Iterable[Path]) -> Iterator[Upload | Refusal]:
    """Files in the order of their names, one at a time. A bad file costs only itself."""
    seen: set[Path] = set()
    for path in paths:
        yield from _on_disk(path, (_legible(path.absolute().name),), seen)


def opened(upload: Upload) -> Iterator[Upload | Refusal]:
    """A file that did not come from disk, or the files inside it."""
    return _opened(upload, [])


def _on_disk(path: Path, parts: tuple[str, ...], seen: set[Path]) -> Iterator[Upload | Refusal]:
    place = _legible(str(path))
    try:
        # A link may lead back to a folder above, and a file may be named beside its folder.
        if (real := path.resolve()) in seen:
            return
        seen.add(real)
        if path.is_dir():
            for child in sorted(path.iterdir()):
                if not _LITTER.fullmatch(child.name):
                    yield from _on_disk(child, (*parts, _legible(child.name)), seen)
        elif path.is_file() and _is_archive(path):
            allowance = _Allowance(limits.MAX_ARCHIVE_BYTES, limits.MAX_ARCHIVE_FILES)
            yield from _unpacked(path, parts, place, [allowance])
        else:
            data = read_file(path)
            modified = datetime.fromtimestamp(path.stat().st_mtime, UTC)
            yield from _opened(Upload(parts, place, data, modified), [])
    except GraderError as error:
        yield Refusal(parts, place, error.message.at(None))
    except OSError as error:
        yield Refusal(parts, place, cannot_open(path, error))
    except RuntimeError:
        yield Refusal(
            parts, place, Message("Links or folders go on without end here. Move the files elsewhere.")
        )


def _is_archive(path: Path) -> bool:
    """Told without reading the file whole, since a class's archive may be far larger than any one file."""
    with path.open("rb") as file:
        if file.read(4) not in ZIP_SIGNATURES:
            return False
        try:
            with zipfile.ZipFile(file) as archive:
                return format_of_zip(archive) is Format.ZIP
        except ZIP_ERRORS:
            return False


def _opened(upload: Upload, allowances: list[_Allowance]) -> Iterator[Upload | Refusal]:
    """The file itself, or those inside it. There is an allowance for each archive or message around it."""
    format = format_of(upload.data)
    if reason := _unopenable(format, len(allowances)):
        yield Refusal(upload.parts, upload.place, reason)
        return
    inner = [*allowances, _Allowance(limits.MAX_INNER_ARCHIVE_BYTES, limits.MAX_INNER_ARCHIVE_FILES)]
    if format is Format.ZIP:
        yield from _unpacked(io.BytesIO(upload.data), upload.parts, upload.place, inner)
    elif format is Format.MAIL:
        yield from _attached(upload, inner)
    else:
        yield upload


def _unopenable(format: Format, depth: int) -> Message | None:
    if format is Format.OTHER_ARCHIVE:
        return Message("This is {format}. Unpack it, or pack it as a ZIP.", format=format.described)
    if format is Format.OUTLOOK_MAIL:
        return Message("This is an Outlook message. Open it, and save its attachments as files.")
    if format in (Format.ZIP, Format.MAIL) and depth >= limits.MAX_ARCHIVE_DEPTH:
        return Message(
            "Archives are nested more than {limit} deep. Unpack this one.", limit=limits.MAX_ARCHIVE_DEPTH
        )
    return _DAMAGED if format is Format.DAMAGED_ZIP else None


def _attached(upload: Upload, allowances: list[_Allowance]) -> Iterator[Upload | Refusal]:
    from grader.intake.mail import read_mail

    try:
        mail = read_mail(upload.data)
    except GraderError as error:
        yield Refusal(upload.parts, upload.place, error.message)
        return
    if not mail.attachments:
        yield upload
    taken: Counter[str] = Counter()
    for written, data in mail.attachments:
        name = _legible(re.split(r"[/\\]", tidy(written))[-1]).lstrip(".") or "_"
        taken[name] += 1
        # Unlike a folder, a message may hold two files of one name.
        if taken[name] > 1:
            stem, dot, extension = name.partition(".")
            name = f"{stem} ({taken[name] - 1}){dot}{extension}"
        yield from _opened(
            Upload((*upload.parts, name), f"{upload.place}/{name}", data, mail.sent), allowances
        )


def _unpacked(
    file: Path | IO[bytes], parts: tuple[str, ...], place: str, allowances: list[_Allowance]
) -> Iterator[Upload | Refusal]:
    with zipfile.ZipFile(file) as archive:
        if reason := _overdrawn(archive.infolist(), allowances):
            yield Refusal(parts, place, reason)
            return
        named = [(names, member) for member in archive.infolist() if (names := _names(member))]
        if not named:
            yield Refusal(parts, place, Message("The archive is empty. Ask for it again."))
        for names, member in sorted(named, key=lambda item: item[0]):
            yield from _member(archive, member, (*parts, *names), "/".join((place, *names)), allowances)


def _overdrawn(members: list[zipfile.ZipInfo], allowances: list[_Allowance]) -> Message | None:
    """Declared sizes can be trusted, because no more than the declared size is ever read."""
    if len(members) > (left := min(allowance.files for allowance in allowances)):
        return Message("The archive holds more than {limit} files. Pack only the answer files.", limit=left)
    size = sum(member.file_size for member in members if not _unusable(member))
    if size > (left := min(allowance.size for allowance in allowances)):
        return Message(
            "The archive unpacks to more than {size} MB. Pack only the answer files.",
            size=limits.megabytes(left),
        )
    for allowance in allowances:
        allowance.size -= size
        allowance.files -= len(members)
    return None


def _member(
    archive: zipfile.ZipFile,
    member: zipfile.ZipInfo,
    parts: tuple[str, ...],
    place: str,
    allowances: list[_Allowance],
) -> Iterator[Upload | Refusal]:
    if reason := _unusable(member):
        yield Refusal(parts, place, reason)
        return
    try:
        with archive.open(member) as file:
            data = file.read(member.file_size)
    except ZIP_ERRORS:
        yield Refusal(parts, place, _DAMAGED)
        return
    yield from _opened(Upload(parts, place, data, _modified(member)), allowances)


def _unusable(member: zipfile.ZipInfo) -> Message | None:
    if member.flag_bits & _ENCRYPTED:
        return Message("The file is protected by a password. Pack it without one.")
    if member.compress_type not in ZIP_METHODS:
        return Message("The file is packed by an unusual method. Unpack it, or pack it as an ordinary ZIP.")
    if stat.S_ISLNK(member.external_attr >> 16):
        return Message("This is a link and not a file. Pack the file itself.")
    if member.file_size > limits.MAX_FILE_BYTES:
        return TOO_LARGE
    if member.file_size > max(limits.MEGABYTE, limits.MAX_PACKING_RATIO * member.compress_size):
        return Message(
            "The file unpacks to over {ratio} times its size. Ask for it unpacked.",
            ratio=limits.MAX_PACKING_RATIO,
        )
    return None


def _modified(member: zipfile.ZipInfo) -> datetime | None:
    """1980 is the format's zero, which programs write when they have no time to give."""
    try:
        return datetime(*member.date_time) if member.date_time[0] > 1980 else None
    except ValueError:
        return None


def _names(member: zipfile.ZipInfo) -> tuple[str, ...]:
    """An entry's folders and name; nothing for a folder or litter."""
    path = _entry_name(member).replace("\\", "/")
    names = [name for name in path.split("/") if name not in ("", ".", "..")]
    return () if path.endswith("/") or any(map(_LITTER.fullmatch, names)) else tuple(map(_legible, names))


def _entry_name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & _UTF8_NAMES:
        return member.filename
    extra = member.extra
    while len(extra) >= 4:
        end = 4 + int.from_bytes(extra[2:4], "little")
        # WinRAR and 7-Zip put the true name here, after a version byte and a checksum.
        if extra.startswith(_UNICODE_PATH) and end > 9:
            return extra[9:end].decode("utf-8", errors="replace")
        extra = extra[end:]
    return _decoded(member.filename.encode("cp437"))


def _decoded(name: bytes) -> str:
    """macOS writes UTF-8 without saying so, and Windows its console's code page."""
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        readings = [name.decode(encoding, errors="replace") for encoding in ("cp866", "cp1251")]
        return max(readings, key=lambda reading: len(_PLAUSIBLE_NAME.findall(reading)))


def _legible(name: str) -> str:
    """macOS splits й into two characters; Linux keeps a foreign archive's bytes as surrogates."""
    if re.search("[\udc80-\udcff]", name):
        name = "/".join(_decoded(part.encode("utf-8", errors="surrogateescape")) for part in name.split("/"))
    return re.sub(r"[\x00-\x1f\x7f]", "_", unicodedata.normalize("NFC", name))
