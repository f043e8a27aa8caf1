"""The shortcut opens the desk in the default browser, and a failure in a message box."""

import base64
import json
import subprocess

import httpx
import pytest

from windows.bundle import RUNTIME

BROWSER = """\
import pathlib, sys
(written := pathlib.Path(__file__).with_suffix(".part")).write_text(sys.argv[1])
written.replace(written.with_suffix(".txt"))
"""


@pytest.fixture
def opened(installed):
    """Starts a program, and returns the address that reaches the default browser."""
    (browser := installed.drive / "browser.py").write_text(BROWSER, "ascii")
    python = installed.spelled(installed.program / RUNTIME / "pythonw.exe")
    # Wine's own handler would start a browser on the host.
    installed.run("reg", "delete", r"HKCR\http\shell", "/f")
    installed.set_registry(r"HKCR\http\shell\open\command", "", f'"{python}" C:\\browser.py "%1"')

    def address_from(program):
        (address := browser.with_suffix(".txt")).unlink(missing_ok=True)
        installed.start("start", program)
        installed.wait_until(address.exists)
        return address.read_text("ascii")

    yield address_from
    installed.stop()


def browse(address):
    client = httpx.Client(
        base_url=address.partition("?")[0], follow_redirects=True, trust_env=False, timeout=300
    )
    client.get(address).raise_for_status()
    return client


def finish(wine, client, address, **form):
    job = client.post(address, follow_redirects=False, **form).headers["Location"]
    wine.wait_until(lambda: client.get(f"{job}/progress").json()["ended"])
    client.get(job).raise_for_status()


def quit_desk(wine, client):
    client.post("/quit").raise_for_status()
    wine.wait_until(lambda: "python" not in wine.run("tasklist").stdout)


def test_the_shortcut_opens_one_desk_and_quit_ends_it(installed, opened):
    address = opened(installed.home / "Desktop" / "Grader.lnk")
    assert opened(installed.home / "Desktop" / "Grader.lnk") == address
    quit_desk(installed, browse(address))
    assert installed.log.read_text("utf-8") == ""


def test_a_course_is_made_and_a_file_is_marked_through_the_desk(installed, opened, pdf_text):
    client = browse(opened(installed.home / "Desktop" / "Grader.lnk"))
    roster = base64.b64encode("id,name\n0001,Вигадана Ганна\n".encode()).decode()
    fields = {"name": "Курс Олени", "documents": "uk", "roster_name": "список.csv", "content": roster}
    assignment = client.post("/create", data=fields).raise_for_status().url.join("assignments/lr2/")
    course = installed.home / "Documents" / "Grader" / "Курс_Олени"

    finish(installed, client, assignment.join("issue"))
    form = next(course.glob("sheets/lr2/*.json"))
    paper = json.loads(form.read_bytes())
    solved = installed.grader("-C", course, "solve", "lr2", "-v", str(paper["variant"]), "--json").stdout
    paper["answers"] = json.loads(solved)["answers"]
    finish(installed, client, assignment.join("receive"), files={"files": (form.name, json.dumps(paper))})
    assert "Вигадана Ганна" in client.get(assignment).text
    quit_desk(installed, client)

    (report,) = course.glob("reports/lr2/*.pdf")
    assert "60 із 60" in pdf_text(report)
    assert installed.log.read_text("utf-8") == ""


def test_the_portable_starter_opens_the_desk(installed, portable, opened):
    quit_desk(installed, browse(opened(portable / "Grader.exe")))


def test_a_damaged_program_says_so_in_a_window(installed):
    part = installed.program / RUNTIME / "Lib" / "site-packages" / "waitress"
    hidden = part.rename(part.with_name("quarantined"))
    try:
        installed.start("start", installed.home / "Desktop" / "Grader.lnk")
        search = ["xdotool", "search", "--onlyvisible", "--name", "^Grader$"]
        installed.wait_until(lambda: subprocess.run(search, env=installed.environment).returncode == 0)
        assert "No module named 'waitress'" in installed.log.read_text("utf-8")
    finally:
        installed.stop()
        hidden.rename(part)
