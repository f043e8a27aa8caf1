"""How Moodle writes a participant into the names of a ZIP's entries."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

# A folder ends after the plugin's name; in the flat layout the file's own name follows it.
_PREFIXED = re.compile(r"(?P<name>.+?)_(?P<id>[0-9]{1,18})_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?")
# Moodle splits a name on `_` and skips one that starts with `.` or `~`; the rest Windows refuses.
_UNSAFE_IN_NAME = re.compile(r'[_\\/:*?"<>|\x00-\x1f]')


@dataclass(frozen=True)
class Participant:
    """`id` is Moodle's number for this student in one assignment; in the next it is another."""

    name: str
    id: int

    @property
    def prefix(self) -> str:
        """What an entry's name must start with for Moodle to deliver it to this participant."""
        name = " ".join(_UNSAFE_IN_NAME.sub(" ", self.name).split()).lstrip(".~ ")
        return f"{name or 'Participant'}_{self.id}_assignsubmission_file_"


def sender(parts: Sequence[str]) -> tuple[Participant, str] | None:
    """Who sent an entry of "Download all submissions", and the file's own name; None for other paths.

    The outermost match counts, since Moodle wrote it and a student may have named all that is inside.
    """
    for depth, part in enumerate(parts, start=1):
        if found := _PREFIXED.fullmatch(part):
            file = found["file"] if depth == len(parts) else parts[-1]
            return (Participant(found["name"], int(found["id"])), file) if file else None
    return None
