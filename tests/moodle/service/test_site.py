"""Addresses and tokens are only read here: nothing is opened."""

import base64

import pytest

from grader.errors import GraderError
from grader.moodle.service.site import Site
from grader.moodle.service.tokens import forget_token, keep_token, kept_token, read_token
from tests.moodle.stand_in import TOKEN

SITE = Site.at("https://moodle.example/lms")
FILES = "webservice/pluginfile.php"


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        (" moodle.example ", "https://moodle.example"),
        ("HTTPS://Moodle.Example:443/", "https://moodle.example"),
        ("https://moodle.example/lms/course/view.php?id=12#section-2", "https://moodle.example/lms"),
        ("https://moodle.example/my/", "https://moodle.example"),
        ("https://moodle.example/moodle/index.php", "https://moodle.example/moodle"),
        ("https://moodle.example/courses/login/index.php", "https://moodle.example/courses"),
        ("http://127.0.0.1:8437/mod/assign/view.php?id=1", "http://127.0.0.1:8437"),
        ("http://[::1]:8080", "http://[::1]:8080"),
        ("http://localhost", "http://localhost"),
    ],
)
def test_any_page_names_its_site(typed, url):
    assert Site.at(typed).url == url


@pytest.mark.parametrize(
    "typed", ["http://moodle.example", "http://127.0.0.1.example", "http://localhost.example"]
)
def test_plain_http_is_for_loopback_alone(typed):
    with pytest.raises(GraderError, match="does not begin with https://"):
        Site.at(typed)


@pytest.mark.parametrize(
    "typed",
    ["", "my secret", "ftp://a.example", "https://me:secret@a.example", "https://a.example:secret", "//["],
)
def test_what_is_no_address_is_refused_and_not_repeated(typed):
    with pytest.raises(GraderError, match="not the address of a site") as refused:
        Site.at(typed)
    assert "secret" not in str(refused.value)


@pytest.mark.parametrize(
    ("address", "is_served"),
    [
        (f"https://moodle.example/lms/{FILES}/26/a%20b.xlsx", True),
        (f"https://MOODLE.example:443/lms/{FILES}?file=/26/a.xlsx", True),
        (f"http://moodle.example/lms/{FILES}/26/a", False),
        (f"https://moodle.example:444/lms/{FILES}/26/a", False),
        (f"https://moodle.example.other.example/lms/{FILES}/26/a", False),
        (f"https://moodle.example@other.example/lms/{FILES}/26/a", False),
        (f"https://moodle.example/other/{FILES}/26/a", False),
        (f"https://moodle.example/lms/{FILES}/%2e%2e/../../other", False),
        (f"https://moodle.example/lms/{FILES}x", False),
    ],
)
def test_the_token_may_go_only_to_the_sites_own_files(address, is_served):
    assert SITE.serves_file(address) is is_served


def test_a_token_is_taken_bare_or_from_the_apps_link():
    link = "moodlemobile://token=" + base64.b64encode(f"{'f' * 32}:::{TOKEN}:::private".encode()).decode()
    assert {read_token(text) for text in (f" {TOKEN}\n", link, link.rstrip("=") + "/")} == {TOKEN}
    for text in ("", "my secret", "moodlemobile://token=секрет", "moodlemobile://token=YQ=="):
        with pytest.raises(GraderError, match="not a Moodle token"):
            read_token(text)


def test_a_token_is_kept_for_its_site_alone(system_keyring):
    assert keep_token(SITE, TOKEN)
    assert (kept_token(SITE), kept_token(Site.at("moodle.example"))) == (TOKEN, None)
    forget_token(SITE)
    forget_token(SITE)
    assert system_keyring.secrets == {}


def test_a_keyring_that_does_not_protect_it_gets_no_token(system_keyring):
    system_keyring.priority = 0.5
    assert (keep_token(SITE, TOKEN), system_keyring.secrets, kept_token(SITE)) == (False, {}, TOKEN)
