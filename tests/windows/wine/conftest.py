import subprocess
import zipfile

import pytest

from tests.windows.wine.rig import Wine, embeddable_python
from windows.build import build


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    return build(embeddable_python(folder), folder)


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        wine = Wine(tmp_path_factory.mktemp("wine"), f":{screen.stdout.readline().strip()}")
        try:
            wine.set_up()
            yield wine
        finally:
            wine.stop()
            screen.terminate()


@pytest.fixture(scope="module")
def installed(wine, release):
    if not (wine.program / "uninstall.exe").exists():
        wine.run(release.installer, "/S")
        wine.adapt(wine.program)
    return wine


@pytest.fixture(scope="session")
def portable(wine, release):
    with zipfile.ZipFile(release.portable) as packed:
        packed.extractall(folder := wine.drive / "Флешка & Co")
    wine.adapt(folder / "Grader")
    return folder / "Grader"
