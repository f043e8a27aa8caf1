"""How Moodle writes a participant into the names of a ZIP's entries."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

# A folder ends after the plugin's name; in the flat layout the file's own name follows it.
_PREFIXED = re.compile(r"(?P<name>.+?)_(?P<id>[0-9]{1,18})_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?")
_HIDDEN_NAME = re.compile(r"(?:Participant|Учасник|Участник) ?[0-9]*")
_UNSAFE = re.compile(r'[\\/:*?"<>|\x00-\x1f]')


@dataclass(frozen=True)
class Participant:
    """`id` is Moodle's number for this student in one assignment; in the next it is another."""

    name: str
    id: int

    @property
    def is_anonymous(self) -> bool:
        return bool(_HIDDEN_NAME.fullmatch(self.name))


def sender(parts: Sequence[str]) -> tuple[Participant, str] | None:
    """Who sent an entry of "Download all submissions", and the file's own name; None for other paths.

    The outermost match counts, since Moodle wrote it and a student may have named all that is inside.
    """
    for depth, part in enumerate(parts, start=1):
        if found := _PREFIXED.fullmatch(part):
            file = found["file"] if depth == len(parts) else parts[-1]
            return (Participant(found["name"], int(found["id"])), file) if file else None
    return None


def entry_name(participant: Participant, file: str) -> str:
    """The name under which Moodle delivers a file to this participant, in a layout that all releases read."""
    # Moodle splits the name at underscores, and skips whatever starts with a dot or a tilde.
    person = " ".join(_UNSAFE.sub(" ", participant.name).replace("_", " ").split()).lstrip(".~ ")
    own = _UNSAFE.sub("_", file).lstrip(".~ ")
    return f"{person or 'Participant'}_{participant.id}_assignsubmission_file_{own or 'file'}"
