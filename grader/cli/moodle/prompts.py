"""What the Moodle commands ask. Secrets are never options, which would stay in the shell's history."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

import click

from grader.cli.speech import _
from grader.cli.terminal import echo, warn
from grader.errors import GraderError
from grader.messages import Message, program_language

if TYPE_CHECKING:
    from grader.course.course import Course
    from grader.moodle.service.site import Site

T = TypeVar("T")


def ask_to_sign_in(site: Site, username: str | None = None, by_token: bool = False) -> None:
    from grader.course.operations.moodle.signing_in import sign_in, sign_in_with_token
    from grader.moodle.service.web_service import check_site

    check_site(site)
    if not by_token:
        question = _("Username at {site} (or just Enter, to paste a token)", site=site.url)
        username = username or click.prompt(question, default="", show_default=False, err=True).strip()
    if username and not by_token:
        signed = sign_in(site, username, _secret(_("Password")))
    else:
        echo(
            Message(
                "Open {address} in the browser and sign in. Then copy the address of the link that opens the "
                "app, and paste it here.",
                address=site.browser_sign_in,
            ),
            err=True,
        )
        signed = sign_in_with_token(site, _secret(_("Token or link")))
    echo(Message("Signed in as {name}.", name=signed.account.name), err=True)
    if not signed.is_stored:
        warn(Message("This system has no keyring for the token, so you will be asked to sign in each time."))


def signed_in(course: Course, operation: Callable[[], T]) -> T:
    """Runs the operation; if Moodle wants a new sign-in, asks for it and runs the operation again."""
    from grader.course.operations.moodle.link import link_of
    from grader.moodle.service.refusals import SignInNeededError

    try:
        return operation()
    except SignInNeededError as error:
        # Without its remedy, which is what happens next.
        echo(error.message.worded(program_language()), err=True)
        try:
            ask_to_sign_in(link_of(course).site)
        except click.Abort:
            raise error from None
    return operation()


def choose(rows: Sequence[Sequence[object]], wanted: str | None, question: str, if_none: Message) -> int:
    """The place of the row that is named by any of its cells. A row is Moodle's number, then names."""
    if not rows:
        raise GraderError(if_none)
    if wanted is None:
        for number, name, *_names in rows:
            echo(f"{number:>7}  {name}", err=True)
        wanted = click.prompt(question, err=True)
    typed = str(wanted).strip().casefold()
    by_number = [at for at, row in enumerate(rows) if str(row[0]) == typed]
    found = by_number or [
        at for at, row in enumerate(rows) if typed in (str(cell).casefold() for cell in row)
    ]
    if len(found) != 1:
        raise GraderError(
            "“{text}” does not name exactly one of these: {choices}.",
            text=wanted,
            choices=[f"{number} ({name})" for number, name, *_names in rows],
        )
    return found[0]


def _secret(question: str) -> str:
    """From a pipe it is read as a line, so that a script can give it."""
    return str(click.prompt(question, hide_input=sys.stdin.isatty(), err=True))
