"""Files kept under the digest of their content, so that each is stored once."""

import hashlib
import re
from pathlib import Path

from grader.course.record.connecting import RecordError
from grader.files import write_file
from grader.messages import Message, Remedy

# Write-ups and photos are large, and a synced folder would upload them with each change of the record.
ATTACHMENTS = "attachments"

_DIGEST = re.compile("[0-9a-f]{64}")


class FileStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def digests(self) -> set[str]:
        return {path.name for path in self.folder.glob("*") if _DIGEST.fullmatch(path.name)}

    def find(self, sha256: str) -> bytes | None:
        """None if the file is absent or is no longer what it was."""
        path = self.folder / sha256
        content = path.read_bytes() if _DIGEST.fullmatch(sha256) and path.is_file() else None
        return content if content is not None and hashlib.sha256(content).hexdigest() == sha256 else None

    def read(self, sha256: str) -> bytes:
        if (content := self.find(sha256)) is None:
            raise self.lacking()
        return content

    def keep(self, content: bytes) -> str:
        sha256 = hashlib.sha256(content).hexdigest()
        if self.find(sha256) is None:
            write_file(self.folder / sha256, content)
        return sha256

    def lacking(self) -> RecordError:
        return RecordError(
            Message(
                "A student's file is missing or damaged.", place=self.folder, remedy=Remedy.RESTORE_BACKUP
            )
        )
