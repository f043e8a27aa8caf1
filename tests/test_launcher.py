import os
import subprocess
import sys

import pytest

ADDRESS = "http://127.0.0.1:1/?key=secret"
SCRIPT = """
import sys, types, webbrowser
from grader import launcher
from grader.errors import GraderError

def serve(folder, port, on_ready):
    {serving}

sys.modules["grader.desk.server"] = types.SimpleNamespace(serve=serve)
webbrowser.open = lambda address: {has_browser} and sys.__stdout__.write(address)
launcher.main()
"""


@pytest.fixture
def launch(tmp_path):
    def run(serving, has_browser=True, language="en"):
        variables = {"XDG_CONFIG_HOME": str(tmp_path), "TMPDIR": str(tmp_path), "GRADER_LANG": language}
        return subprocess.run(
            [sys.executable, "-c", SCRIPT.format(serving=serving, has_browser=has_browser)],
            env=os.environ | variables,
            capture_output=True,
            encoding="utf-8",
        )

    return run


@pytest.mark.parametrize("has_browser", [True, False])
def test_the_address_goes_to_the_browser_or_the_user_and_never_to_the_log(launch, tmp_path, has_browser):
    result = launch(f"print('Ґудзь'); on_ready({ADDRESS!r})", has_browser)
    assert (ADDRESS in result.stdout, ADDRESS in result.stderr) == (has_browser, not has_browser)
    assert (tmp_path / "grader" / "desk.log").read_text("utf-8") == "Ґудзь\n"


@pytest.mark.parametrize(
    ("serving", "language", "cause"),
    [
        ("raise GraderError('The port is taken.')", "en", "The port is taken."),
        ("import lost_in_quarantine", "uk", "антивірус"),
        ("1 / 0", "en", "ZeroDivisionError"),
    ],
)
def test_a_failure_is_shown_with_its_cause_and_the_log(launch, tmp_path, serving, language, cause):
    result = launch(serving, language=language)
    log = tmp_path / "grader" / "desk.log"
    assert result.returncode == 1
    assert cause in result.stderr
    assert str(log) in result.stderr
    assert "Traceback" in log.read_text("utf-8")
    assert "Traceback" not in result.stderr


def test_a_log_that_cannot_be_written_moves_to_the_temporary_folder(launch, tmp_path):
    (tmp_path / "grader").touch()
    assert str(tmp_path / "grader-desk.log") in launch("1 / 0").stderr


def test_a_long_log_is_set_aside(launch, tmp_path):
    (log := tmp_path / "grader" / "desk.log").parent.mkdir()
    log.write_bytes(b"x" * 2_000_000)
    launch("print('new')")
    assert (log.read_text("utf-8"), log.with_name("desk.old.log").stat().st_size) == ("new\n", 2_000_000)
