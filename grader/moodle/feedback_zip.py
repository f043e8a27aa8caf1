"""The ZIP for "Upload multiple feedback files in a zip", by which each file reaches its student."""

import zipfile
from collections.abc import Iterable
from typing import BinaryIO

from grader.errors import GraderError
from grader.moodle.names import Participant, entry_name


def feedback_zip(files: Iterable[tuple[Participant, str, bytes]], target: BinaryIO) -> None:
    """`files` gives each recipient with a file's name and content. They are written one at a time."""
    written: set[str] = set()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for participant, name, content in files:
            entry = entry_name(participant, name)
            if entry in written:
                raise GraderError(
                    "{name} would get two files named “{file}”. Rename one.", name=participant.name, file=name
                )
            written.add(entry)
            archive.writestr(entry, content)
