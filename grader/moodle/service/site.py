"""The address of a Moodle site, which is the only place that its token may go."""

import ipaddress
import re
from dataclasses import dataclass
from urllib.parse import unquote, urlsplit

from grader.errors import GraderError

# People paste the address of whatever page they have open.
_PAGE = re.compile(r"/(?:(?:admin|calendar|course|grade|login|mod|my|user|webservice)(?:/.*)?|[^/]*\.php.*)$")
_DEFAULT_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"[\w.-]+|[0-9a-f:]+")


@dataclass(frozen=True)
class Site:
    """`url` has no slash at its end. Make one with `Site.at`, which checks it."""

    url: str

    @classmethod
    def at(cls, address: str) -> "Site":
        address = address.strip()
        located = _located(address if "://" in address else f"https://{address}")
        if located is None:
            # The text is not quoted: it may be a password, typed into the wrong field.
            raise GraderError(
                "This is not the address of a site. Copy it from the browser, such as "
                "https://moodle.example.edu."
            )
        origin, path = located
        site = cls(origin + _PAGE.sub("", path).rstrip("/"))
        if not origin.startswith("https:") and not site.is_loopback:
            raise GraderError(
                "The address does not begin with https://, so your password and the grades would travel "
                "unprotected. If the site has no HTTPS, exchange files with it instead.",
                place=site.url,
            )
        return site

    @property
    def is_loopback(self) -> bool:
        host = urlsplit(self.url).hostname or ""
        try:
            return ipaddress.ip_address(host).is_loopback
        except ValueError:
            return host == "localhost"

    @property
    def browser_sign_in(self) -> str:
        """Where the browser signs in for the mobile app, and is then shown a link that holds the token."""
        return f"{self.url}/admin/tool/mobile/launch.php?service=moodle_mobile_app&passport=1&confirmed=1"

    def serves_file(self, address: str) -> bool:
        """Whether this is one of the site's own files, so that the token may be sent to it."""
        located = _located(address)
        if located is None:
            return False
        origin, path = located
        is_inside = f"{origin}{path}/".startswith(f"{self.url}/webservice/pluginfile.php/")
        return is_inside and ".." not in re.split(r"[/\\]", unquote(path))


def _located(address: str) -> tuple[str, str] | None:
    """The origin, in one spelling, and the path."""
    try:
        parts = urlsplit(address)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return None
    if parts.scheme not in _DEFAULT_PORTS or "@" in parts.netloc or not _HOST.fullmatch(host):
        return None
    origin = f"{parts.scheme}://[{host}]" if ":" in host else f"{parts.scheme}://{host}"
    return (origin if port in (None, _DEFAULT_PORTS[parts.scheme]) else f"{origin}:{port}"), parts.path
