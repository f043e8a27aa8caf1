import pytest

from grader.errors import GraderError
from grader.moodle.service.courier import ChangedByHandError, Courier, Packet, Written
from grader.moodle.service.refusals import RefusedError
from tests.moodle.stand_in import COURSE, SAVE, STATUS

SHEET, REPORT = {"sheet.pdf": b"sheet"}, {"report.pdf": b"report"}
NOTE = '<p>Див. <a href="https://example.org">10<sup>-5</sup></a> <img src="@@PLUGINFILE@@/a.png"></p>'


@pytest.fixture
def olena(moodle):
    return moodle.enrol("Коваль", "Олена", "olena@example.org")


@pytest.fixture
def deliver(service, olena):
    stored = {olena.id: Written()}

    def run(files, points=None, outdated=(), **how):
        courier = Courier(service, service.activities(COURSE)[0], stored.__setitem__)
        comment = "" if points is None else f"Бали: {points}"
        packet = Packet(olena.id, len(olena.attempts) - 1, files, points, comment, outdated)
        courier.deliver(packet, stored[olena.id], **how)

    return run


def test_the_instructors_files_and_comment_outlive_ours(olena, deliver):
    own = {f"/notes/{number}.txt": b"%d" % number for number in range(25)} | {"/empty.txt": b""}
    olena.latest.comment, olena.latest.feedback = NOTE, dict(own)
    deliver(SHEET)
    assert (olena.latest.grade, olena.latest.comment) == (None, NOTE)
    deliver(SHEET | {"report.html": b"old"}, 40)
    deliver(REPORT, 55.5, outdated=["report.html"])
    assert (olena.latest.grade, olena.latest.comment) == (55.5, f"{NOTE}<p>[grader: Бали: 55.5]</p>")
    assert olena.latest.feedback == own | {"/sheet.pdf": b"sheet", "/report.pdf": b"report"}


def test_files_that_did_not_change_do_not_travel(moodle, deliver):
    deliver(SHEET, 40)
    deliver(SHEET, 0)
    assert moodle.writes == ["upload", SAVE, SAVE]


@pytest.mark.parametrize(("by_hand", "said"), [(45, "45 was set in Moodle by hand"), (None, "was erased")])
def test_a_grade_changed_by_hand_stays_until_the_instructor_says_otherwise(olena, deliver, by_hand, said):
    deliver(SHEET, 40)
    olena.latest.grade = by_hand
    with pytest.raises(ChangedByHandError, match=said):
        deliver(SHEET | REPORT, 50)
    assert (olena.latest.grade, list(olena.latest.feedback)) == (by_hand, ["/sheet.pdf"])
    deliver(SHEET | REPORT, 50, overwrite=True)
    assert olena.latest.grade == 50


@pytest.mark.parametrize("anonymous", [0, 1])
def test_a_sheet_leaves_the_instructors_grade_theirs(moodle, olena, deliver, anonymous):
    moodle.activity["blindmarking"], olena.latest.grade = anonymous, 33
    deliver(SHEET)
    with pytest.raises(ChangedByHandError):
        deliver(SHEET, 50)
    assert olena.latest.grade == 33


@pytest.mark.parametrize(("part", "value"), [("grade", 45), ("feedback", {"/mine.txt": b"mine"})])
def test_a_change_made_while_the_files_travel_stays(moodle, olena, deliver, part, value):
    moodle.fail("upload", lambda: setattr(olena.latest, part, value))
    with pytest.raises(RefusedError):
        deliver(REPORT, 50)
    assert getattr(olena.latest, part) == value


def test_a_new_attempt_gets_a_grade_and_the_sheet_again(olena, deliver):
    deliver(SHEET, 40)
    olena.reopen()
    deliver(SHEET, 50)
    assert [(attempt.grade, list(attempt.feedback)) for attempt in olena.attempts] == [
        (40, ["/sheet.pdf"]),
        (50, ["/sheet.pdf"]),
    ]


def test_a_grade_is_read_back_though_it_reopened_the_attempt(moodle, olena, deliver):
    moodle.activity["attemptreopenmethod"] = "automatic"
    deliver(REPORT, 40)
    assert [attempt.grade for attempt in olena.attempts] == [40, None]


def test_a_grade_that_moodle_drops_in_silence_is_noticed(deliver):
    with pytest.raises(RefusedError, match="did not keep it"):
        deliver(REPORT, 61)


def test_files_that_moodle_drops_in_silence_are_noticed(moodle, deliver):
    moodle.fail(SAVE, (200, b"null", {}))
    with pytest.raises(RefusedError, match=r"did not keep them: sheet\.pdf"):
        deliver(SHEET)


@pytest.mark.parametrize("effect", ["drop", "drop reply", "dmlwriteexception"])
@pytest.mark.parametrize(("step", "after"), [(STATUS, 0), ("file", 0), ("upload", 0), (SAVE, 0), (STATUS, 2)])
def test_the_next_run_finishes_the_job_even_with_another_grade(moodle, olena, deliver, step, after, effect):
    olena.latest.comment, olena.latest.feedback = NOTE, {"/sub/mine.txt": b"mine"}
    deliver(SHEET, 30)
    moodle.fail(step, effect, after=after)
    with pytest.raises(GraderError):
        deliver(SHEET | REPORT, 40)
    moodle.faults.clear()
    deliver(SHEET | REPORT, 50)
    assert (olena.latest.grade, olena.latest.comment) == (50, f"{NOTE}<p>[grader: Бали: 50]</p>")
    assert sorted(olena.latest.feedback) == ["/report.pdf", "/sheet.pdf", "/sub/mine.txt"]


def test_an_upload_whose_reply_was_lost_can_be_repeated(moodle, olena, deliver):
    olena.latest.feedback = {"/sub/mine.txt": b"mine"}
    moodle.fail("upload", "drop reply", after=1, times=1)
    deliver(SHEET)
    assert sorted(olena.latest.feedback) == ["/sheet.pdf", "/sub/mine.txt"]
