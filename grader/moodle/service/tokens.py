"""A token opens the instructor's whole Moodle account, so it is stored in the system's keyring alone.

Without a keyring it lasts until the program ends.
"""

import base64
import re
from contextlib import suppress
from typing import TYPE_CHECKING
from urllib.parse import unquote

from grader.errors import GraderError
from grader.moodle.service.site import Site

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

_SERVICE = "grader-moodle"
_TOKEN = re.compile(r"[0-9a-zA-Z]{32,128}")
_APP_LINK = re.compile(r"[a-zA-Z][\w+.-]*://token=(.+)")
# Backends below this priority, such as plain files, do not protect a secret.
_RECOMMENDED = 1
# Each system's backend raises errors of its own. Whichever it is, the token is asked for again.
_ANY_FAILURE = Exception

_in_memory: dict[Site, str] = {}


def read_token(pasted: str) -> str:
    """The token itself, or the one in the link that a browser gets for the mobile app."""
    token = pasted.strip()
    if link := _APP_LINK.fullmatch(token):
        with suppress(ValueError, IndexError):
            token = base64.b64decode(unquote(link[1]).rstrip("/#") + "==").decode("ascii").split(":::")[1]
    if not _TOKEN.fullmatch(token):
        raise GraderError(
            "This is not a Moodle token. Paste the token, which is 32 letters and digits, or the whole link "
            "that opens the mobile app."
        )
    return token


def kept_token(site: Site) -> str | None:
    if site in _in_memory:
        return _in_memory[site]
    with suppress(_ANY_FAILURE):
        if keyring := _keyring():
            return keyring.get_password(_SERVICE, site.url)
    return None


def keep_token(site: Site, token: str) -> bool:
    """False if the system has no safe place for it."""
    _in_memory.pop(site, None)
    with suppress(_ANY_FAILURE):
        if keyring := _keyring():
            keyring.set_password(_SERVICE, site.url, token)
            return True
    _in_memory[site] = token
    return False


def forget_token(site: Site) -> None:
    _in_memory.pop(site, None)
    with suppress(_ANY_FAILURE):
        if keyring := _keyring():
            keyring.delete_password(_SERVICE, site.url)


def _keyring() -> "KeyringBackend | None":
    import keyring

    chosen = keyring.get_keyring()
    backends = getattr(chosen, "backends", [chosen])
    return next((backend for backend in backends if backend.priority >= _RECOMMENDED), None)
