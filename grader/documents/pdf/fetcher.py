"""What WeasyPrint may load while it prints a page."""

from collections.abc import Mapping
from typing import Any

from weasyprint.urls import URLFetcher, URLFetcherResponse

from grader.documents.pages.page import Picture


class Fetcher(URLFetcher):  # type: ignore[misc]
    """Serves the page's pictures, and data that a template embeds. Nothing comes from a network or a disk."""

    def __init__(self, pictures: Mapping[str, Picture]) -> None:
        super().__init__(allowed_protocols=("data",))
        self._pictures = pictures

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url in self._pictures:
            return URLFetcherResponse(url, self._pictures[url].svg(), {"Content-Type": "image/svg+xml"})
        return super().fetch(url, headers)
