"""For the tests of the direct connection, wherever they stand."""

import keyring
import pytest
from keyring.backend import KeyringBackend

from grader.moodle.service import channel, tokens
from tests.moodle.stand_in import StandIn


class KeyringInMemory(KeyringBackend):
    priority = 1

    def __init__(self):
        self.secrets = {}

    def get_password(self, service, username):
        return self.secrets.get((service, username))

    def set_password(self, service, username, password):
        self.secrets[service, username] = password

    def delete_password(self, service, username):
        del self.secrets[service, username]


@pytest.fixture
def system_keyring(monkeypatch):
    backend = KeyringInMemory()
    monkeypatch.setattr(keyring, "get_keyring", lambda: backend)
    monkeypatch.setattr(tokens, "_in_memory", {})
    return backend


@pytest.fixture
def moodle(monkeypatch, system_keyring):
    """A site with no students yet. Retries do not wait, and the real keyring is never touched."""
    monkeypatch.setattr(channel, "PAUSES", (0, 0))
    site = StandIn()
    yield site
    site.close()


@pytest.fixture
def other_site():
    site = StandIn()
    yield site
    site.close()
