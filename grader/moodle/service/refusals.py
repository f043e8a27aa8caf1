"""What can go wrong between us and Moodle. Its own words are never shown: they may repeat the request."""

import re

from grader.errors import GraderError
from grader.messages import Message, Remedy
from grader.moodle.service.site import Site


class ConnectionFailedError(GraderError):
    """No further request would fare better just now."""


class SignInNeededError(ConnectionFailedError):
    """There is no token, or Moodle no longer takes it."""


class RefusedError(GraderError):
    """One request failed, and others may still succeed."""


_CODE = re.compile(r"[a-z_]{1,40}")
_NO_SERVICE = Message(
    "The site has switched off the web service for Moodle's mobile app, which the direct connection uses. "
    "Ask its administrator to switch it on, or exchange files instead: the submissions ZIP and the grading "
    "worksheet."
)
_ACCOUNT = Message(
    "Moodle wants something done about your account first, such as a new password or consent to its "
    "policy. Sign in to the site in the browser, then try again."
)
_OF_THE_SITE = {
    "enablewsdescription": _NO_SERVICE,
    "servicenotavailable": _NO_SERVICE,
    "sitemaintenance": Message("The site is closed for maintenance. Try again later."),
    "requirecorrectaccess": Message(
        "The site goes by another address. Open it in the browser, and copy the address from there."
    ),
    "invalidlogin": Message(
        "Moodle does not accept this username and password. If you sign in through Google, Microsoft or "
        "your university's own page, use a token instead."
    ),
    "cannotcreatetoken": Message(
        "The site does not let your account use the mobile app. Ask its administrator, or exchange files "
        "instead."
    ),
    "forcepasswordchangenotice": _ACCOUNT,
    "passwordisexpired": _ACCOUNT,
    "sitepolicynotagreed": _ACCOUNT,
    "usernotconfirmed": _ACCOUNT,
    "usernotfullysetup": _ACCOUNT,
}
# An expired token gives the second of these once, and the first from then on.
_OF_THE_TOKEN = ("invalidtoken", "accessexception")
_OF_RIGHTS = ("nopermission", "nopermissions", "requireloginerror", "notingroup")


def refusal(site: Site, code: object) -> GraderError:
    """The error for one of Moodle's error codes."""
    known = code if isinstance(code, str) and _CODE.fullmatch(code) else "?"
    if known in _OF_THE_SITE:
        return ConnectionFailedError(_OF_THE_SITE[known].at(site.url))
    if known in _OF_THE_TOKEN:
        return SignInNeededError(
            Message(
                "Moodle does not accept the token: it has expired or was withdrawn, or the mobile service is "
                "off. Sign in again.",
                place=site.url,
                remedy=Remedy.CONNECT_MOODLE,
            )
        )
    if known in _OF_RIGHTS:
        return RefusedError(
            Message("Your Moodle account has no right to do this. Check your role in the course.")
        )
    return RefusedError(Message("Moodle refused the request, with the error code “{code}”.", code=known))
