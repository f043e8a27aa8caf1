"""Writing outputs so that a failure leaves the old file whole."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from grader.errors import GraderError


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
        remedy = (
            "If it is open in Excel or a PDF viewer, close it"
            if isinstance(error, PermissionError)
            else "Check the path and the free space on the disk"
        )
        cause = error.strerror or error
        raise GraderError(
            f"{path}: cannot be written ({cause}). {remedy}, then run the command again."
        ) from None
    finally:
        with suppress(OSError):
            unfinished.unlink(missing_ok=True)


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)
