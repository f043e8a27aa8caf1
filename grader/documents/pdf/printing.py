"""Pages to PDF through WeasyPrint, or to self-contained HTML where its libraries are missing."""

import atexit
import contextlib
import gc
import io
from collections.abc import Iterator
from functools import cache
from typing import Any

from grader.documents.graphics.fonts import FACES, font_path
from grader.documents.pages.page import Page

_PAGE_BREAK = '<div style="break-after: page"></div>'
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


def has_fast_subsetting() -> bool:
    from weasyprint.text.ffi import harfbuzz_subset

    return harfbuzz_subset is not None


def extension() -> str:
    return ".pdf" if pdf_available() else ".html"


def printed(*pages: Page) -> bytes:
    """The content of a file with `extension()`; each of the `pages` starts on a new sheet."""
    if not pdf_available():
        return _PAGE_BREAK.join(page.html() for page in pages).encode("utf-8")
    with _collector_paused():
        return _pdf([_laid_out(page) for page in pages])


def _pdf(documents: list[Any]) -> bytes:
    content: bytes = documents[0].copy([sheet for one in documents for sheet in one.pages]).write_pdf()
    return content


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes a great many objects that all live to its end; one collection afterwards is enough."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.collect(0)
            gc.enable()


def _laid_out(page: Page) -> Any:
    from weasyprint import HTML

    from grader.documents.pdf.painter import Painter

    html, pictures = page.composed
    configuration, faces = _fonts()
    return HTML(string=html, url_fetcher=_fetcher()).render(
        font_config=configuration,
        stylesheets=[faces, _styles(page.stylesheet)],
        cache={address: Painter(picture) for address, picture in pictures.items()},
    )


@cache
def _fetcher() -> Any:
    """Nothing is fetched from the network or the disk; a course's template may embed a logo as data."""
    from weasyprint.urls import URLFetcher

    return URLFetcher(allowed_protocols=("data",))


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
    atexit.register(_release, configuration)
    return configuration, CSS(string=faces, font_config=configuration)


def _release(configuration: Any) -> None:
    """Delete WeasyPrint's copies of the fonts now: at the interpreter's very end it fails to, noisily."""
    configuration.__del__()
    configuration._folder = None


@cache
def _styles(source: str) -> Any:
    from weasyprint import CSS

    return CSS(string=source, font_config=_fonts()[0], url_fetcher=_fetcher())
