"""`grader desk` as a process: a second launch, a kill in mid-run, and quitting."""

import time

import httpx
import pytest

from tests.commands import start

# The marking stops for good once the first student's report is written.
STALLING = """
import time
from grader.course.grading import regrading
grade, calls = regrading._grade, []
def stalling(job):
    if job.report:
        calls.append(job)
        if len(calls) > 1:
            time.sleep(600)
    return grade(job)
regrading._grade = stalling
"""


@pytest.fixture
def launch(classroom, tmp_path):
    started, home = [], str(tmp_path / "home")

    def desk(before=""):
        places = {"HOME": home, "XDG_CONFIG_HOME": home, "LOCALAPPDATA": home}
        started.append(start("-C", classroom.folder, "desk", "--no-browser", before=before, **places))
        return started[-1], started[-1].stdout.readline().decode().strip()

    yield desk
    for process in started:
        process.kill()
        process.communicate()


def test_a_second_launch_finds_the_desk_and_a_kill_loses_nothing(launch, classroom):
    first, address = launch(STALLING)
    second, same = launch()
    assert address.startswith("http://127.0.0.1:")
    assert (same, second.wait(60)) == (address, 0)

    papers = [("files", (f"{id}.json", classroom.paper("lr2", id))) for id in ("0042", "0044")]
    with httpx.Client(follow_redirects=True, trust_env=False, timeout=60) as browser:
        root = browser.get(address).url
        browser.post(root.join("assignments/lr2/papers/42/whole"), data={"score": "33"})
        job = browser.post(root.join("assignments/lr2/receive"), files=papers).url
        while (progress := browser.get(f"{job}/progress").json())["total"] is None or not progress["done"]:
            assert not progress["ended"]
            time.sleep(0.05)
        first.kill()
        first.wait()

        third, new_address = launch()
        assert new_address != address
        root = browser.get(new_address).url
        assert "3 of 3" in browser.get(root).text
        assert "All is saved" in browser.post(root.join("/quit")).text
    assert third.wait(60) == 0
    assert third.stderr.read() == b""
    assert classroom.book() == {"0042": 60, "42": 33, "0044": 60}
    classroom.run("doctor")
