"""Signing in to a site. It needs no course, so that a new one can start from Moodle's roster."""

from dataclasses import dataclass

from grader.course.operations.moodle.link import open_service
from grader.moodle.service.replies import Account, MoodleCourse
from grader.moodle.service.site import Site
from grader.moodle.service.tokens import keep_token, read_token
from grader.moodle.service.web_service import WebService, check_site, request_token


@dataclass(frozen=True)
class SignedIn:
    """Unless the token `is_stored` in the system's keyring, it lasts only until the program ends."""

    account: Account
    is_stored: bool


def sign_in(site: Site, username: str, password: str) -> SignedIn:
    """The password is exchanged for a token, and not kept."""
    return _keep(site, request_token(site, username, password))


def sign_in_with_token(site: Site, pasted: str) -> SignedIn:
    token = read_token(pasted)
    check_site(site)
    return _keep(site, token)


def moodle_courses(site: Site) -> list[MoodleCourse]:
    with open_service(site) as service:
        return sorted(service.courses(service.account()), key=lambda course: course.name.casefold())


def _keep(site: Site, token: str) -> SignedIn:
    with WebService(site, token) as service:
        return SignedIn(service.account(), keep_token(site, token))
