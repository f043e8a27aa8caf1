"""Reading one file from disk, and naming one so that every system takes it."""

import re
import stat
from pathlib import Path

from grader.errors import GraderError, system_cause
from grader.files import explain_failure
from grader.intake.limits import MAX_FILE_BYTES, megabytes
from grader.intake.spelling import tidy
from grader.messages import Message

MAX_NAME_LENGTH = 90
TOO_LARGE = Message(
    "The file is larger than {size} MB. Hand in the answer form by itself.", size=megabytes(MAX_FILE_BYTES)
)

_MAX_NAME_BYTES = 200
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)


def read_file(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise GraderError("This is not an ordinary file. Choose a file.", place=path)
        if status.st_size > MAX_FILE_BYTES:
            raise GraderError(TOO_LARGE.at(path))
        return path.read_bytes()
    except OSError as error:
        raise GraderError(cannot_open(path, error).at(path)) from None


def cannot_open(path: Path, error: OSError) -> Message:
    if explained := explain_failure(path, error):
        return explained
    if isinstance(error, FileNotFoundError):
        return Message("There is no such file. Check its name and folder.")
    return Message(
        "The file cannot be opened ({cause}). Close any program that holds it, and check its rights.",
        cause=system_cause(error),
    )


def safe_name(text: str) -> str:
    """A file's name, without its extension, that Windows takes and that never leaves its folder."""
    name = re.sub(r"[^\w.@+’-]+|\.{2,}", "_", re.sub("['ʼ‘`´]", "’", tidy(text)))
    name = re.sub("_+", "_", name).lstrip("._-@+")[:MAX_NAME_LENGTH]
    name = name.encode("utf-8")[:_MAX_NAME_BYTES].decode("utf-8", errors="ignore").rstrip("._")
    return f"_{name}"[:MAX_NAME_LENGTH] if not name or _DEVICE.match(name) else name
