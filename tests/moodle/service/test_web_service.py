import logging
import ssl
import traceback
from datetime import UTC, datetime

import httpx
import pytest

from grader.errors import GraderError
from grader.moodle.service import channel
from grader.moodle.service.refusals import ConnectionFailedError, RefusedError, SignInNeededError
from grader.moodle.service.site import Site
from grader.moodle.service.web_service import request_token
from tests.moodle.stand_in import COURSE, PASSWORD, TOKEN, USERNAME

NOON = datetime(2026, 12, 18, 12, tzinfo=UTC)
INFO = "core_webservice_get_site_info"


@pytest.fixture
def submitted(moodle, service):
    """The one file that a made-up student has handed in."""
    moodle.enrol("Коваль", "Олена", "olena@example.org").submit({"відповіді #1.csv": b"mttf,1"}, NOON)

    def file():
        (submission,) = service.submissions(service.activities(COURSE)[0]).values()
        return submission.files[0]

    return file


def test_signing_in(moodle):
    assert request_token(Site.at(moodle.url), USERNAME, PASSWORD) == TOKEN
    with pytest.raises(GraderError, match="does not accept this username and password"):
        request_token(Site.at(moodle.url), USERNAME, "wrong")


def test_no_password_goes_to_a_site_whose_service_is_off(moodle):
    moodle.is_on = False
    with pytest.raises(ConnectionFailedError, match=r"switched off the web service.*exchange files"):
        request_token(Site.at(moodle.url), USERNAME, PASSWORD)
    assert moodle.steps == ["token"]


def test_a_course_as_the_teacher_sees_it(moodle, service):
    olena = moodle.enrol("Коваль", "Олена", "olena@example.org", "АВ-31", "R&amp;D")
    ivan = moodle.enrol("Бондар", "Іван", "ivan@example.org")
    olena.submit({"a.csv": b"1"}, NOON, "draft")
    olena.latest.grade, ivan.extension, ivan.override = 0, int(NOON.timestamp()), 0
    assert [course.name for course in service.courses(service.account())] == ["Надійність технічних систем"]
    assert [(user.name, [group.name for group in user.groups]) for user in service.students(COURSE)] == [
        ("Коваль Олена", ["АВ-31", "R&D"]),
        ("Бондар Іван", []),
    ]
    (activity,) = service.activities(COURSE)
    assert (activity.maximum, activity.obstacle, service.has_rubric(activity)) == (60, None, False)
    submission = service.submissions(activity)[olena.id]
    assert (submission.status, submission.time) == ("draft", NOON)
    assert {user: grade.points for user, grade in service.grades(activity).items()} == {olena.id: 0}
    assert service.extensions(activity) == {ivan.id: NOON}
    dates = service.due_dates(activity, [olena.id, 7, ivan.id])
    assert {own.user: own.due for own in dates} == {olena.id: activity.due, ivan.id: None}


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"teamsubmission": 1}, "submit in groups"),
        ({"grade": -2}, "on a scale"),
        ({"markingworkflow": 1}, "marking workflow"),
        ({"configs": []}, "Feedback files"),
        ({"attemptreopenmethod": "automatic", "maxattempts": 3}, "would spend one"),
    ],
)
def test_assignments_that_a_sync_cannot_serve(moodle, service, settings, said):
    moodle.activity |= settings
    assert said in str(service.activities(COURSE)[0].obstacle)


@pytest.mark.parametrize("effect", ["drop", 503, 429])
def test_passing_trouble_is_tried_three_times_and_no_more(moodle, service, effect):
    moodle.fail(INFO, effect, times=2)
    assert service.account().name == "Тарас Викладач"
    moodle.fail(INFO, effect)
    with pytest.raises(ConnectionFailedError, match=r"(?i)try again"):
        service.account()
    assert len(moodle.steps) == 6


@pytest.mark.parametrize(
    ("effect", "kind", "said"),
    [
        ("invalidtoken", SignInNeededError, "Sign in again"),
        ("accessexception", SignInNeededError, "has expired"),
        ("sitemaintenance", ConnectionFailedError, "maintenance"),
        ("nopermissions", RefusedError, "no right"),
        ("dmlreadexception", RefusedError, "“dmlreadexception”"),
        (TOKEN, RefusedError, "“?”"),
        (404, ConnectionFailedError, "not that of Moodle's web service"),
        ((200, b"[" * 100_000, {}), ConnectionFailedError, "not that of Moodle's web service"),
        ((200, b'{"userid": "%s"}' % TOKEN.encode(), {}), ConnectionFailedError, "a form that"),
        ((200, b"null", {}), ConnectionFailedError, "a form that"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_is_clear_final_and_free_of_the_token(moodle, service, effect, kind, said):
    moodle.fail(INFO, effect)
    with pytest.raises(kind) as refused:
        service.account()
    assert said in str(refused.value)
    assert TOKEN not in "".join(traceback.format_exception(refused.value))
    assert len(moodle.steps) == 1


def test_a_listing_that_is_refused_is_not_taken_for_an_empty_one(moodle, service):
    (activity,) = service.activities(COURSE)
    moodle.fail("mod_assign_get_grades", (200, b'{"assignments":[],"warnings":[{"warningcode":"1"}]}', {}))
    with pytest.raises(RefusedError, match="no right"):
        service.grades(activity)


def test_secrets_are_in_no_address_and_no_log(moodle, service, submitted, caplog):
    caplog.set_level(logging.DEBUG)
    request_token(Site.at(moodle.url), USERNAME, PASSWORD)
    assert service.download(submitted()) == b"mttf,1"
    service.upload({("/", "a.txt"): b"a"})
    seen = caplog.text + " ".join(moodle.addresses)
    assert "upload.php" in caplog.text
    assert TOKEN not in seen
    assert "made-up" not in seen


@pytest.mark.parametrize("status", [301, 303, 307, 308])
def test_no_redirect_is_followed(moodle, service, submitted, other_site, status):
    file = submitted()
    moodle.fail("any", (status, b"", {"Location": f"{other_site.url}/login/index.php"}))
    with pytest.raises(ConnectionFailedError, match=f"sends the request on to {other_site.url},"):
        service.account()
    with pytest.raises(RefusedError, match="outside this Moodle site"):
        service.download(file)
    assert other_site.steps == []


def test_a_file_on_another_site_is_not_asked_for(moodle, service, submitted, other_site):
    moodle.file_host = other_site.url
    with pytest.raises(RefusedError, match="outside this Moodle site"):
        service.download(submitted())
    assert other_site.steps == []


def test_plain_http_goes_through_no_proxy(moodle, other_site, monkeypatch):
    for name, value in {"http_proxy": other_site.url, "all_proxy": other_site.url, "no_proxy": ""}.items():
        monkeypatch.setenv(name, value)
    assert request_token(Site.at(moodle.url), USERNAME, PASSWORD) == TOKEN
    assert other_site.steps == []


@pytest.mark.parametrize(
    ("effect", "said"), [((200, b"mtt", {}), "whole file"), ("invalidtoken", "Sign in"), (404, "whole file")]
)
def test_an_error_is_never_taken_for_the_file(moodle, service, submitted, effect, said):
    moodle.fail("file", effect)
    with pytest.raises(GraderError, match=said):
        service.download(submitted())


def test_an_endless_reply_is_cut_off(service, monkeypatch):
    monkeypatch.setattr(channel, "LARGEST_REPLY", 100)
    with pytest.raises(RefusedError, match="larger than"):
        service.account()


def test_an_untrusted_certificate_is_named(service, monkeypatch):
    def distrust(*_, **__):
        raise httpx.ConnectError("failed") from ssl.SSLCertVerificationError()

    monkeypatch.setattr(httpx.Client, "stream", distrust)
    with pytest.raises(ConnectionFailedError, match="certificate is not trusted"):
        service.account()


def test_a_large_class_is_asked_about_in_a_few_requests(moodle, service):
    users = [moodle.enrol("Коваль", "Олена", f"s{number}@example.org").id for number in range(300)]
    moodle.learners[users[250]].is_locked = True
    (activity,) = service.activities(COURSE)
    assert service.fixed_in_gradebook(COURSE, activity, users) == {users[250]}
    assert [own.user for own in service.due_dates(activity, users)] == users
    assert len(moodle.steps) == 1 + 1 + 3
