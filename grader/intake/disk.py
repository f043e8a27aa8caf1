"""Reading one file from disk, and naming one so that every system takes it."""

import re
import stat
from pathlib import Path

from grader.errors import GraderError
from grader.intake.limits import MAX_FILE_BYTES, megabytes
from grader.intake.spelling import tidy

MAX_NAME_LENGTH = 90
TOO_LARGE = f"it is larger than {megabytes(MAX_FILE_BYTES)}. Hand in the answer form by itself."

_MAX_NAME_BYTES = 200
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)


class FileError(GraderError):
    """A file that cannot be read. `reason` is the message without the file's name."""

    def __init__(self, place: object, reason: str) -> None:
        super().__init__("{text}", text=reason, place=place)
        self.reason = reason

    def __reduce__(self) -> tuple[type[GraderError], tuple[object]]:
        return GraderError, (self.message,)


def read_file(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise FileError(path, "it is not an ordinary file. Name a file.")
        if status.st_size > MAX_FILE_BYTES:
            raise FileError(path, TOO_LARGE)
        return path.read_bytes()
    except OSError as error:
        raise FileError(path, cannot_open(error)) from None


def cannot_open(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return "there is no such file. Check its name and folder."
    return f"it cannot be opened ({error.strerror}). Close any program that holds it, and check its rights."


def safe_name(text: str) -> str:
    """A file's name, without its extension, that Windows takes and that never leaves its folder."""
    name = re.sub(r"[^\w.@+’-]+|\.{2,}", "_", re.sub("['ʼ‘`´]", "’", tidy(text)))
    name = re.sub("_+", "_", name).lstrip("._-@+")[:MAX_NAME_LENGTH]
    name = name.encode("utf-8")[:_MAX_NAME_BYTES].decode("utf-8", errors="ignore").rstrip("._")
    return f"_{name}"[:MAX_NAME_LENGTH] if not name or _DEVICE.match(name) else name
