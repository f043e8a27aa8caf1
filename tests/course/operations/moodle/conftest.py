import os

import pytest

from grader.course import student_files
from grader.course.operations.moodle import sync
from tests.moodle.fixtures import moodle, system_keyring

__all__ = ["moodle", "system_keyring"]


@pytest.fixture(autouse=True)
def quick_printing(monkeypatch):
    """In place of a PDF stands its page's digest, which changes with the page. No overview is made."""
    # Worker processes would print real ones.
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    monkeypatch.setattr(sync, "write_overview", lambda *_: None)
    monkeypatch.setattr(student_files, "printed", lambda page: page.digest.encode())
