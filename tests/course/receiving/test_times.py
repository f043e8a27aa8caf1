"""When a file came, and which of several is the final one."""

import os
import time
import zipfile
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from grader.course.times import days_late, in_zone, parse_time

KYIV = ZoneInfo("Europe/Kyiv")
PENALTY = 'late_percent_a_day = 10\n[assignments.lr2]\ndeadline = "2026-03-20 23:59"'


@pytest.mark.parametrize(
    ("due", "sent", "days"),
    [
        ("2026-10-24 23:59", "2026-10-25 23:30", 1),
        ("2026-10-24 23:59", "2026-10-26 00:00", 2),
        ("2026-03-28 23:59", "2026-03-29 23:59", 1),
        ("2026-03-28 23:59", "2026-03-30 00:30", 2),
        ("2026-10-25 03:30+03:00", "2026-10-25 03:10+02:00", 1),
        ("2026-10-25 03:10+02:00", "2026-10-25 03:30+03:00", 0),
    ],
)
def test_days_are_counted_on_the_courses_clock(due, sent, days):
    assert days_late(in_zone(parse_time(sent), KYIV), in_zone(parse_time(due), KYIV), KYIV) == days


def test_a_latecomers_time_is_not_given_to_the_others(classroom):
    classroom.configure(PENALTY)
    classroom.send("0042")
    classroom.send("42", "--at", "2026-03-25")
    assert classroom.book() == {"0042": 60, "42": 30, "0044": None}


def test_no_file_is_dated_after_it_was_recorded(classroom):
    classroom.send("0042")
    assert "was recorded before the time given" in classroom.grade("--at", "now").stderr
    assert "lies in the future" in classroom.send("42", "--at", "2099-01-01").stderr
    path = classroom.hand_in("lr2", "0044.json", classroom.paper("lr2", "0044"))
    os.utime(path, (0, time.time() + 10**6))
    classroom.grade(path, "--file-times")
    assert classroom.attempts("0042")[0]["handed_in"] is None
    assert all(
        row["handed_in"] == row["recorded_at"] for id in ("42", "0044") for row in classroom.attempts(id)
    )
    assert (
        "cannot have been" in classroom.run("attempts", "lr2", "42", 1, "--at", "2099-01-01", status=1).stderr
    )


def test_a_wrong_time_is_not_corrected_in_silence_but_can_be_corrected(classroom):
    classroom.configure(PENALTY)
    classroom.send("0042", "--at", "2026-03-25")
    assert "attempts lr2 0042 1 --at" in classroom.grade("--at", "2026-03-20").stderr
    classroom.run("attempts", "lr2", "0042", 1, "--at", "2026-03-21")
    assert classroom.book()["0042"] == 54
    classroom.undo()
    assert classroom.book()["0042"] == 30


def test_an_extension_never_shortens_the_deadline(classroom):
    classroom.configure(PENALTY)
    classroom.run("extend", "lr2", "0042", "--until", "2026-03-22")
    classroom.send("0042", "--at", "2026-03-28")
    assert classroom.book()["0042"] == 24
    classroom.configure(PENALTY.replace("03-20", "03-30"))
    assert classroom.book()["0042"] == 60
    assert "the later one applies" in classroom.run("extend", "lr2", "42", "--until", "2026-03-22").stderr


def test_an_undated_draft_does_not_beat_a_final_paper_dated_yesterday(classroom):
    classroom.send("0042", mttf=0)
    classroom.send("0042", "--at", f"{datetime.now(UTC) - timedelta(days=2):%Y-%m-%d}")
    assert (classroom.book()["0042"], classroom.book("flags")["0042"]) == (60, ["which_attempt"])


@pytest.mark.parametrize(
    ("draft", "final"),
    [
        ("0042.json", "0042 (1).json"),
        ("0042/Version 1/a.json", "0042/Version 2/a.json"),
        ("0042 v9.json", "0042 v10.json"),
    ],
)
def test_a_doubt_about_the_final_file_is_a_flag_until_it_is_settled(classroom, draft, final):
    files = {final: classroom.paper("lr2", "0042"), draft: classroom.paper("lr2", "0042", mttf=0)}
    with zipfile.ZipFile(archive := classroom.outside / "in.zip", "w") as packed:
        for name, content in files.items():
            packed.writestr(zipfile.ZipInfo(name, (2026, 3, 1, 12, 0, 0)), content)
    for _ in range(2):
        assert "Choose the one that counts" in classroom.grade(archive).stderr
        assert (classroom.book()["0042"], classroom.book("flags")["0042"]) == (60, ["which_attempt"])
    classroom.run("attempts", "lr2", "0042", 1, "--count")
    assert (classroom.book()["0042"], classroom.book("flags")["0042"]) == (56, [])
    classroom.send("0042", risk_rate=0)
    assert (classroom.book()["0042"], classroom.book("flags")["0042"]) == (56, ["which_attempt"])
    classroom.run("attempts", "lr2", "0042", "--auto")
    assert (classroom.book()["0042"], classroom.book("flags")["0042"]) == (55, [])
