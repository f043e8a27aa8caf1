"""The files that are attached to a saved e-mail message."""

import email
import email.policy
from datetime import datetime
from typing import NamedTuple

from grader.errors import GraderError


class Mail(NamedTuple):
    """`sent` is the time on the sender's clock. Each attachment is a name and its content."""

    sent: datetime | None
    attachments: list[tuple[str, bytes]]


def read_mail(data: bytes) -> Mail:
    """Attachments of a forwarded message count too."""
    try:
        message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf"), policy=email.policy.default)
        named = [(part.get_filename(), part.get_payload(decode=True)) for part in message.walk()]
        sent = getattr(message["date"], "datetime", None)
    # On a damaged header the parser raises whatever it meets.
    except Exception:
        raise GraderError("The message is damaged. Open it, and save its attachments as files.") from None
    return Mail(sent, [(name, content) for name, content in named if name and isinstance(content, bytes)])
