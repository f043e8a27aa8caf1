"""Digests that tell whether something must be worked out or written again."""

import hashlib
from functools import cache
from pathlib import Path

from grader.resources import SHIPPED

_OWN_FOLDERS = ("templates", "variants", "assignments")


def digest(*things: object) -> str:
    return hashlib.sha256(repr(things).encode("utf-8", "backslashreplace")).hexdigest()[:24]


@cache
def program_stamp() -> str:
    """Changes with the program's code, texts and tables."""
    files = [*Path(__file__).parents[1].rglob("*.py")]
    files += [path for name in _OWN_FOLDERS for path in (SHIPPED / name).rglob("*.*")]
    return digest([(path.name, *signature(path)) for path in sorted(files)])


def own_files_stamp(course: Path) -> str:
    """Changes with the course's own texts, tables and assignments. Excel's lock files do not count."""
    files = sorted(
        path for name in _OWN_FOLDERS for path in (course / name).rglob("[!.~]*.*") if path.is_file()
    )
    return digest([(path.relative_to(course), hashlib.sha256(path.read_bytes()).digest()) for path in files])


def signature(path: Path) -> tuple[int, ...]:
    if not path.exists():
        return ()
    status = path.stat()
    return status.st_size, status.st_mtime_ns
