import os
import shutil
import subprocess

import pytest

from tests.commands import Classroom

# Tests read English unless they ask for Ukrainian, whatever the system's language.
os.environ["GRADER_LANG"] = "en"


@pytest.fixture
def classroom(tmp_path):
    """A course of three made-up students, with `lr2` issued."""
    room = Classroom(tmp_path)
    room.run("issue", "lr2", "--no-pdf")
    return room


@pytest.fixture
def pdf_text():
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed, so the text of PDFs is not checked")

    def read(path):
        return " ".join(subprocess.check_output(["pdftotext", "-raw", path, "-"], encoding="utf-8").split())

    return read
