"""Installing again, and uninstalling, never touch a course."""

import pytest

from windows.bundle import RUNTIME
from windows.notices import NOTICES

UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Grader"
# Longer than the 1,024 characters that NSIS can hold.
OWN_PATH = ";".join(rf"%USERPROFILE%\Програми\tool-{number}" for number in range(40))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def own_path(wine):
    """The registry's file is ASCII, with escapes, whatever the code page."""
    wine.stop()
    registry = (wine.drive.parent / "user.reg").read_text("ascii")
    return next(line for line in registry.splitlines() if line.startswith('"Path"='))


@pytest.fixture(scope="module")
def courses(installed):
    """One where it belongs, and one that was put into the program's own folder."""
    folders = [installed.home / "Documents" / "Надійність", installed.program / "Надійність"]
    (roster := installed.drive / "roster.csv").write_text("id,name\n1,Вигадана Ганна\n", "utf-8")
    for folder in folders:
        installed.grader("init", folder, "--roster", roster)
        installed.grader("-C", folder, "issue", "lr2")
    return {folder: contents(folder) for folder in folders}


@pytest.fixture(scope="module")
def long_path(installed):
    """Wine's own programs do not see so long a PATH, so it is set only where it is needed."""
    command = installed.spelled(installed.program / "bin")
    installed.set_registry(r"HKCU\Environment", "Path", f"{command};{OWN_PATH}")


def test_it_brings_shortcuts_notices_and_the_command(installed):
    assert len(list(installed.home.rglob("Grader.lnk"))) == 2
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in (installed.program / NOTICES).read_text("utf-8-sig")
    installed.stop()
    assert "grader" in installed.run("cmd", "/c", "grader", "--version").stdout


def test_it_waits_for_a_running_program(installed, release):
    waiting = "import time; print(flush=True); time.sleep(900)"
    installed.start(installed.program / RUNTIME / "pythonw.exe", "-c", waiting).stdout.readline()
    installed.run(release.installer, "/S", status=2)
    installed.stop()
    assert "grader" in installed.grader("--version").stdout


def test_an_upgrade_removes_the_old_program_and_nothing_else(installed, release, courses, long_path):
    (outdated := installed.program / RUNTIME / "Lib" / "site-packages" / "grader" / "outdated.py").touch()
    installed.run(release.installer, "/S")
    installed.adapt(installed.program)
    assert not outdated.exists()
    assert own_path(installed).count("Grader") == 1
    assert {folder: contents(folder) for folder in courses} == courses


def test_uninstalling_leaves_the_courses_whole(installed, courses, long_path):
    installed.run(installed.program / "uninstall.exe", "/S")
    # The uninstaller hands over to a copy of itself, so that it can be deleted too.
    installed.wait_until(lambda: not (installed.program / "bin").exists())
    assert [path.name for path in installed.program.iterdir()] == ["Надійність"]
    assert list(installed.home.rglob("Grader.lnk")) == []
    installed.run("reg", "query", UNINSTALL_KEY, status=1)
    assert own_path(installed).count("tool-") == OWN_PATH.count("tool-")
    assert "Grader" not in own_path(installed)
    assert {folder: contents(folder) for folder in courses} == courses
