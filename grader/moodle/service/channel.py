"""Requests to one site. Secrets travel only in a request's body, and no redirect is followed."""

import json
import ssl
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from typing import Any
from urllib.parse import urljoin

import httpx

from grader.errors import GraderError
from grader.messages import Message
from grader.moodle.service.refusals import ConnectionFailedError, RefusedError, refusal
from grader.moodle.service.site import Site

# Seconds before each further try.
PAUSES = (1.0, 4.0)
TIMEOUT = httpx.Timeout(120, connect=15)
_MEGABYTE = 2**20
LARGEST_REPLY = 100 * _MEGABYTE

Files = Mapping[str, tuple[str, bytes]]


class Channel:
    def __init__(self, site: Site) -> None:
        self.site = site
        # A proxy would read plain HTTP, token and all.
        self._client = httpx.Client(
            follow_redirects=False,
            timeout=TIMEOUT,
            trust_env=not site.is_loopback,
            verify=_trusted_authorities(),
        )

    def close(self) -> None:
        self._client.close()

    def ask(self, path: str, fields: Mapping[str, str], files: Files | None = None) -> Any:
        """The JSON reply of one of the site's scripts. Moodle sends its errors with the status 200."""
        status, body = self._post(self.site.url + path, fields, files)
        if status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
            raise RefusedError(Message("The site does not accept files of this size."))
        try:
            reply = json.loads(body)
        except (ValueError, RecursionError):
            raise ConnectionFailedError(
                Message(
                    "The reply is not that of Moodle's web service (HTTP status {status}). Check the "
                    "address. If it is right, the service is off or blocked: exchange files instead.",
                    status=status,
                    place=self.site.url,
                )
            ) from None
        if isinstance(reply, dict) and "errorcode" in reply:
            raise refusal(self.site, reply["errorcode"])
        return reply

    def fetch(self, address: str, fields: Mapping[str, str], size: int) -> bytes:
        """A file that is known to have `size` bytes."""
        if not self.site.serves_file(address):
            raise RefusedError(Message("The file is kept outside this Moodle site, so it was not fetched."))
        status, body = self._post(address, fields, None)
        if status == HTTPStatus.OK and len(body) == size:
            return body
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            raise refusal(self.site, json.loads(body)["errorcode"])
        raise RefusedError(
            Message("Moodle did not send the whole file. It will be asked for again next time.")
        )

    def _post(self, address: str, fields: Mapping[str, str], files: Files | None) -> tuple[int, bytes]:
        """Every request that we make is safe to repeat."""
        for pause in PAUSES:
            with suppress(_PassingTroubleError):
                return self._post_once(address, fields, files)
            time.sleep(pause)
        return self._post_once(address, fields, files)

    def _post_once(self, address: str, fields: Mapping[str, str], files: Files | None) -> tuple[int, bytes]:
        try:
            with self._client.stream("POST", address, data=fields, files=files) as response:
                self._check_status(address, response)
                return response.status_code, _body(response)
        except (httpx.InvalidURL, UnicodeError):
            raise ConnectionFailedError(
                Message("This address cannot be opened.", place=self.site.url)
            ) from None
        except httpx.RequestError as error:
            raise self._failure(error) from None

    def _check_status(self, address: str, response: httpx.Response) -> None:
        if response.is_redirect:
            raise self._redirected(address, response.headers.get("location", ""))
        if response.is_server_error or response.status_code == HTTPStatus.TOO_MANY_REQUESTS:
            raise _PassingTroubleError(
                Message(
                    "The site is overloaded or out of order (HTTP status {status}). Try again later.",
                    status=response.status_code,
                    place=self.site.url,
                )
            )

    def _redirected(self, address: str, location: str) -> GraderError:
        if self.site.serves_file(address):
            return RefusedError(Message("The file is kept outside this Moodle site, so it was not fetched."))
        with suppress(GraderError, ValueError):
            target = Site.at(urljoin(address, location))
            if target != self.site:
                return ConnectionFailedError(
                    Message(
                        "The site sends the request on to {other}, where nothing was sent. If that is your "
                        "Moodle, connect with that address.",
                        other=target.url,
                        place=self.site.url,
                    )
                )
        return ConnectionFailedError(
            Message(
                "The site sends the request on to another page, so its web service is out of reach. Exchange "
                "files instead.",
                place=self.site.url,
            )
        )

    def _failure(self, error: BaseException) -> GraderError:
        if _is_about_certificate(error):
            return ConnectionFailedError(
                Message(
                    "The site's security certificate is not trusted, so nothing was sent. Check the address "
                    "and this computer's date, or tell the site's administrator.",
                    place=self.site.url,
                )
            )
        return _PassingTroubleError(
            Message(
                "The site does not answer. Check the address and your internet connection, then try again.",
                place=self.site.url,
            )
        )


class _PassingTroubleError(ConnectionFailedError):
    """Worth another try."""


@cache
def _trusted_authorities() -> ssl.SSLContext:
    """Those of httpx and those of the system, where a university installs its own."""
    context = httpx.create_ssl_context()
    context.load_default_certs()
    return context


def _is_about_certificate(error: BaseException | None) -> bool:
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _body(response: httpx.Response) -> bytes:
    body = bytearray()
    for chunk in response.iter_bytes():
        body += chunk
        if len(body) > LARGEST_REPLY:
            raise RefusedError(
                Message("Moodle's reply is larger than {size} MB.", size=LARGEST_REPLY // _MEGABYTE)
            )
    return bytes(body)
