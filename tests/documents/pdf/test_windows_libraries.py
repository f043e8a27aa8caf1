import os
from xml.etree import ElementTree

import pytest

from grader.documents.graphics.fonts import font_path
from grader.documents.pdf import windows_libraries
from grader.documents.pdf.windows_libraries import install_fonts


@pytest.fixture(autouse=True)
def places(tmp_path, monkeypatch):
    places = {"LOCALAPPDATA": "Олена Ґудзь", "PROGRAMDATA": "R&D", "PUBLIC": "Public"}
    monkeypatch.setattr(os, "environ", {name: str(tmp_path / place) for name, place in places.items()})


def test_a_user_whose_name_has_a_short_spelling_keeps_the_fonts_at_home(tmp_path, monkeypatch):
    (tmp_path / "OLENA~1").symlink_to(tmp_path / "Олена Ґудзь")
    monkeypatch.setattr(
        windows_libraries, "_short_name", lambda path: str(path).replace("Олена Ґудзь", "OLENA~1")
    )
    assert install_fonts() == tmp_path / "OLENA~1/grader/fontconfig"


def test_without_short_names_they_go_to_a_shared_place(tmp_path):
    folder = install_fonts()
    assert folder.parent == tmp_path / "R&D"
    assert ElementTree.parse(os.environ["FONTCONFIG_FILE"]).findtext("dir") == f"{folder}/fonts"


def test_a_place_that_cannot_be_written_is_passed_over(tmp_path):
    (tmp_path / "R&D").touch()
    assert install_fonts().parent == tmp_path / "Public"


def test_a_damaged_font_is_put_back():
    copy = install_fonts() / "fonts" / "grader-DejaVuSans.ttf"
    copy.write_bytes(b"")
    install_fonts()
    assert copy.read_bytes() == font_path().read_bytes()
