"""Writing outputs so that a failure leaves the old file whole."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from grader.errors import GraderError, system_cause
from grader.messages import Message


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once all of it is written."""
    unfinished = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with unfinished.open("wb") as file:
            yield file
        unfinished.replace(path)
    except OSError as error:
        raise GraderError(_refusal(error).at(path)) from None
    finally:
        with suppress(OSError):
            unfinished.unlink(missing_ok=True)


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def _refusal(error: OSError) -> Message:
    if isinstance(error, PermissionError):
        return Message(
            "The file cannot be written ({cause}). If it is open in Excel or a PDF viewer, close it and "
            "try again.",
            cause=system_cause(error),
        )
    return Message(
        "The file cannot be written ({cause}). Check the path and the free disk space, then try again.",
        cause=system_cause(error),
    )
