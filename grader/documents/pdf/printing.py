"""Pages to PDF through WeasyPrint, or to self-contained HTML where its libraries are missing."""

import atexit
import contextlib
import gc
import hashlib
import io
import sys
import tempfile
import threading
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from grader.documents.graphics.fonts import FACES, font_face, font_path
from grader.documents.pages.page import Page
from grader.messages import Message

# Pages share one font map, which Pango does not guard against threads.
_PRINTING = threading.Lock()
_PAGE_BREAK = '<div style="break-after: page"></div>'
PDF_REMEDY = Message(
    "Install Pango and HarfBuzz-Subset, then try again:\n"
    "  Linux    sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "  macOS    brew install pango\n"
    "  Windows  install grader again: they come with it"
)

# What stands between a composed page and its PDF.
_RENDERING_FILES = (
    "pdf/*.py",
    "graphics/array_rules.py",
    "graphics/drawing.py",
    "graphics/fonts.py",
    "graphics/formulas.py",
)
_RENDERING_LIBRARIES = ("weasyprint", "pydyf", "fonttools", "ziamath", "ziafont", "latex2mathml")


@cache
def renderer_version() -> str:
    """A digest of the code, fonts and libraries that turn a page into a PDF. It imports none of them."""
    from importlib import metadata

    documents = Path(__file__).resolve().parents[1]
    files = [path for pattern in _RENDERING_FILES for path in sorted(documents.glob(pattern))]
    digest = hashlib.sha256()
    for path in files:
        digest.update(path.read_text("utf-8").encode("utf-8"))
    for file, *_ in FACES:
        digest.update(font_path(file).read_bytes())
    for library in _RENDERING_LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            digest.update(f"{library} {metadata.version(library)}".encode())
    return digest.hexdigest()[:16]


@cache
def pdf_available() -> bool:
    _prepare_windows()
    try:
        # WeasyPrint prints a notice of its own before it fails, and stdout is for results.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


@cache
def _prepare_windows() -> Path | None:
    """The folder in which Fontconfig finds the shipped fonts by itself, if there is one."""
    if sys.platform != "win32":
        return None
    from grader.documents.pdf.windows_libraries import expose_libraries, install_fonts

    expose_libraries()
    return install_fonts()


def has_fast_subsetting() -> bool:
    from weasyprint.text.ffi import harfbuzz_subset

    return harfbuzz_subset is not None


def extension() -> str:
    return ".pdf" if pdf_available() else ".html"


def printed(*pages: Page) -> bytes:
    """The content of a file with `extension()`; each of the `pages` starts on a new sheet."""
    if not pdf_available():
        from grader.documents.pdf.web_fonts import with_fonts

        return with_fonts(_PAGE_BREAK.join(page.html() for page in pages)).encode("utf-8")
    with _PRINTING, _collector_paused():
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

    from grader.documents.pdf.fetcher import Fetcher
    from grader.documents.pdf.painter import Painter, can_paint

    html, pictures = page.composed
    configuration, faces = _fonts()
    return HTML(string=html, url_fetcher=Fetcher(pictures)).render(
        font_config=configuration,
        stylesheets=[faces, _styles(page.stylesheet)],
        cache={address: Painter(picture) for address, picture in pictures.items() if can_paint(picture)},
    )


@cache
def _fonts() -> tuple[Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    configuration = FontConfiguration()
    atexit.register(_release, configuration)
    if _prepare_windows():
        return configuration, CSS(string="")
    faces = "".join(font_face(face, font_path(face[0]).as_uri()) for face in FACES)
    return configuration, CSS(string=faces, font_config=configuration)


def _release(configuration: Any) -> None:
    """Delete WeasyPrint's copies of the fonts now: at the interpreter's very end it fails to, noisily."""
    configuration.__del__()
    configuration._folder = None


@lru_cache(maxsize=8)
def _styles(source: str) -> Any:
    from weasyprint import CSS

    from grader.documents.pdf.fetcher import Fetcher

    configuration, _ = _fonts()
    if "@font-face" in source and (folder := _prepare_windows()):
        # WeasyPrint would copy a course's own fonts to %TEMP%, which Fontconfig may be unable to spell.
        configuration._folder = configuration._folder or Path(tempfile.mkdtemp(dir=folder))
    return CSS(string=source, font_config=configuration, url_fetcher=Fetcher({}))
