import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import grader
from grader.documents.pdf.printing import renderer_version


def test_it_follows_the_code_and_imports_no_renderer(tmp_path):
    shutil.copytree(Path(grader.__file__).parent, tmp_path / "grader")
    script = (
        "import sys; from grader.documents.pdf.printing import renderer_version;"
        "print(renderer_version()); assert not {'weasyprint', 'ziamath'} & set(sys.modules)"
    )

    def version():
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).strip()

    assert version() == renderer_version()
    with (tmp_path / "grader/documents/pdf/painter.py").open("a", encoding="utf-8") as painter:
        painter.write("_SLANT = 0\n")
    assert version() != renderer_version()


def test_it_follows_the_libraries(monkeypatch):
    before, installed = renderer_version(), metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: "999" if name == "weasyprint" else installed(name))
    assert renderer_version.__wrapped__() != before
