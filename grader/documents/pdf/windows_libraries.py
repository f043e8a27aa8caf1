"""Pango and its fonts on Windows, where the wheel `gstreamer-libs` brings the libraries.

Fontconfig and FreeType open files through the system's code page, in which a user's name may have no
spelling. So the fonts, their configuration and their cache are kept in a folder with an ASCII path.
"""

import ctypes
import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from xml.sax.saxutils import escape

from grader.documents.graphics.fonts import FACES, font_path
from grader.errors import GraderError
from grader.files import write_file

_LOCK_WAIT_SECONDS = 30
_CONFIGURATION = """\
<?xml version="1.0"?>
<fontconfig>
  <dir>{folder}/fonts</dir>
  <dir>WINDOWSFONTDIR</dir>
  <dir>WINDOWSUSERFONTDIR</dir>
  <cachedir>{folder}/cache</cachedir>
{faces}
  <alias><family>serif</family><prefer><family>Times New Roman</family></prefer></alias>
  <alias><family>sans-serif</family><prefer><family>Grader Sans</family></prefer></alias>
  <alias><family>monospace</family><prefer><family>Grader Mono</family></prefer></alias>
</fontconfig>
"""
_FACE = """\
  <match target="scan">
    <test name="file" compare="contains"><string>grader-{file}</string></test>
    <edit name="family" mode="prepend"><string>{family}</string></edit>
  </match>"""


def expose_libraries() -> None:
    """Let WeasyPrint find the libraries when it is imported, unless the user has named others."""
    spec = find_spec("gstreamer_libs")
    if spec is None or spec.origin is None or "WEASYPRINT_DLL_DIRECTORIES" in os.environ:
        return
    libraries = str(Path(spec.origin).with_name("bin"))
    os.environ["WEASYPRINT_DLL_DIRECTORIES"] = libraries
    os.environ["PATH"] = os.pathsep.join([libraries, os.environ.get("PATH", "")])


def install_fonts() -> Path | None:
    """Point Fontconfig at the shipped fonts. Returns their folder, or None if no place would take them."""
    for place in _places():
        with suppress(OSError, GraderError):
            if folder := _ascii_folder(place):
                _fill(folder)
                os.environ["FONTCONFIG_FILE"] = str(folder / "fonts.conf")
                return folder
    return None


def _places() -> Iterator[Path]:
    """The user's own place first. The others are shared, so each user has a folder in them."""
    if own := os.environ.get("LOCALAPPDATA"):
        yield Path(own, "grader", "fontconfig")
    user = hashlib.sha256(os.fsencode(Path.home())).hexdigest()[:12]
    for variable in ("PROGRAMDATA", "PUBLIC"):
        if shared := os.environ.get(variable):
            yield Path(shared, f"grader-fonts-{user}")


def _ascii_folder(place: Path) -> Path | None:
    place.mkdir(mode=0o700, parents=True, exist_ok=True)
    for spelling in (str(place), _short_name(place)):
        if spelling.isascii():
            return Path(spelling)
    place.rmdir()
    return None


def _short_name(path: Path) -> str:
    """The 8.3 spelling, or the long one where the volume keeps no short names."""
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(32_768)
        if ctypes.windll.kernel32.GetShortPathNameW(str(path), short, len(short)):
            return short.value
    return str(path)


def _fill(folder: Path) -> None:
    from filelock import FileLock

    faces = "\n".join(_FACE.format(file=file, family=family) for file, family, _, _ in FACES)
    configuration = _CONFIGURATION.format(folder=escape(folder.as_posix()), faces=faces)
    wanted = {folder / "fonts" / f"grader-{file}": font_path(file).read_bytes() for file, *_ in FACES}
    wanted[folder / "fonts.conf"] = configuration.encode("ascii")
    # Workers start together.
    with FileLock(folder / "fonts.lock", timeout=_LOCK_WAIT_SECONDS):
        for path, content in wanted.items():
            if not path.is_file() or path.read_bytes() != content:
                write_file(path, content)
