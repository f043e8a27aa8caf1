"""Writing and removing outputs so that a failure leaves the old file whole, and says why."""

import errno
import os
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from grader.errors import GraderError, system_cause
from grader.messages import Message

_ON_WINDOWS = sys.platform == "win32"
# Unless an administrator has lifted the limits.
_LONGEST_WINDOWS_PATH, _LONGEST_WINDOWS_FOLDER = 259, 247
# OneDrive, the search index and antivirus programs hold a fresh file for a moment.
_PAUSES_SECONDS = (0.02, 0.05, 0.1, 0.3, 0.5)
_ONEDRIVE_VARIABLES = ("OneDrive", "OneDriveConsumer", "OneDriveCommercial")
_CSIDL_PERSONAL = 5


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once all of it is written."""
    # A short name fits wherever the real one does, and OneDrive does not upload a `.tmp` file.
    unfinished = path.with_name(f".{zlib.crc32(os.fsencode(path.name)):08x}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with unfinished.open("wb") as file:
            yield file
        _patiently(lambda: unfinished.replace(path))
    except OSError as error:
        raise GraderError(_not_written(path, error).at(path)) from None
    finally:
        with suppress(OSError):
            unfinished.unlink(missing_ok=True)


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def remove_file(path: Path) -> None:
    """A file that is gone already is no error."""
    try:
        _patiently(lambda: path.unlink(missing_ok=True))
    except OSError as error:
        raise GraderError(
            "The outdated file cannot be removed ({cause}). If it is open in Excel or a PDF viewer, close "
            "it and try again.",
            place=path,
            cause=system_cause(error),
        ) from None


def explain_failure(path: Path, error: OSError) -> Message | None:
    """The cause of a failure to read or write that Windows reports as something else, if it is one."""
    if not _ON_WINDOWS or isinstance(error, PermissionError) or error.errno == errno.ENOSPC:
        return None
    whole = path.absolute()
    excess = max(len(str(whole)) - _LONGEST_WINDOWS_PATH, len(str(whole.parent)) - _LONGEST_WINDOWS_FOLDER)
    if excess > 0:
        return Message(
            "The path is too long for Windows (extra characters: {excess}). Move the folder nearer to the "
            "top of the disk, or shorten its name.",
            excess=excess,
        )
    # The C library has no code for OneDrive's errors, and reports them as an invalid argument.
    if error.errno == errno.EINVAL and is_in_onedrive(path):
        return Message(
            "OneDrive did not give access to the file. Start OneDrive and connect to the internet, or "
            "right-click the folder and choose “Always keep on this device”."
        )
    return None


def is_in_onedrive(path: Path) -> bool:
    roots = filter(None, map(os.environ.get, _ONEDRIVE_VARIABLES))
    return any(path.absolute().is_relative_to(root) for root in roots)


def documents_folder() -> Path:
    """The user's Documents, wherever Windows or OneDrive has moved it; the home folder if there is none."""
    if sys.platform == "win32":
        import ctypes

        found = ctypes.create_unicode_buffer(_LONGEST_WINDOWS_PATH + 1)
        if ctypes.windll.shell32.SHGetFolderPathW(None, _CSIDL_PERSONAL, None, 0, found) == 0:
            return Path(found.value)
    candidates = (Path.home() / name for name in ("Documents", "Документи"))
    return next(filter(Path.is_dir, candidates), Path.home())


def _patiently(change: Callable[[], object]) -> None:
    for pause in _PAUSES_SECONDS if _ON_WINDOWS else ():
        with suppress(PermissionError):
            change()
            return
        time.sleep(pause)
    change()


def _not_written(path: Path, error: OSError) -> Message:
    if isinstance(error, PermissionError):
        return Message(
            "The file cannot be written ({cause}). If it is open in Excel or a PDF viewer, close it and "
            "try again.",
            cause=system_cause(error),
        )
    return explain_failure(path, error) or Message(
        "The file cannot be written ({cause}). Check the path and the free disk space, then try again.",
        cause=system_cause(error),
    )
