"""Pages to PDF through WeasyPrint, or to self-contained HTML where its libraries are missing."""

import contextlib
import io
from collections.abc import Sequence
from functools import cache
from typing import Any

from grader.documents.fonts import FACES, font_path
from grader.documents.pages import Page, Picture

PDF_REMEDY = """\
Install Pango and HarfBuzz-Subset, then run the command again:
  Linux    sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS    brew install pango
  Windows  install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set
           WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin"""


@cache
def pdf_available() -> bool:
    try:
        # WeasyPrint prints a notice of its own before it fails, and stdout is for results.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


def printed(page: Page) -> tuple[str, bytes]:
    """The file's extension and its content."""
    return (".pdf", pdf_of([page])) if pdf_available() else (".html", page.html().encode("utf-8"))


def pdf_of(pages: Sequence[Page]) -> bytes:
    documents = [_laid_out(page) for page in pages]
    sheets = [sheet for document in documents for sheet in document.pages]
    content: bytes = documents[0].copy(sheets).write_pdf()
    return content


def _laid_out(page: Page) -> Any:
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    from grader.documents.pages import _data_url

    def source_of(picture: Picture) -> str:
        return _data_url(picture)

    return HTML(string=page.html(source_of), url_fetcher=URLFetcher(allowed_protocols=("data",))).render(
        font_config=_fonts()[0], stylesheets=[_fonts()[1], _styles(page.stylesheet)]
    )


@cache
def _fonts() -> tuple[Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    faces = "".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; font-style: {style}; '
        f'src: url("{font_path(file).as_uri()}") }}'
        for file, family, weight, style in FACES
    )
    configuration = FontConfiguration()
    return configuration, CSS(string=faces, font_config=configuration)


@cache
def _styles(source: str) -> Any:
    from weasyprint import CSS
    from weasyprint.urls import URLFetcher

    return CSS(string=source, font_config=_fonts()[0], url_fetcher=URLFetcher(allowed_protocols=("data",)))
