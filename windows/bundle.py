"""The folder that both the installer and the portable ZIP hold: Python, the wheels and the command."""

import io
import re
import shutil
import sys
import zipfile
from collections.abc import Iterable
from pathlib import Path

from windows.wheels import PYTHON_SERIES

# The installer removes this folder whole, so its name must be one that no user would choose.
RUNTIME = "grader-python"
# What WeasyPrint loads, and all that those import. Each has its notice in `notices.txt`.
PANGO_LIBRARIES = (
    *("pango-1.0-0.dll", "pangoft2-1.0-0.dll", "fribidi-0.dll", "harfbuzz.dll", "harfbuzz-subset.dll"),
    *("fontconfig-1.dll", "libexpat.dll", "freetype-6.dll", "bz2.dll", "png16.dll", "z-1.dll"),
    *("glib-2.0-0.dll", "gobject-2.0-0.dll", "gio-2.0-0.dll", "gmodule-2.0-0.dll"),
    *("ffi-7.dll", "intl-8.dll", "pcre2-8-0.dll"),
)

_UNUSED = re.compile(
    r"""
      (numpy|scipy|pandas)/(.*/)?tests/
    | pyphen/dictionaries/(?!(README_)?hyph_(uk_UA|en_US|en_GB)\.)
    | gstreamer_libs/(?!__init__\.py$)
    | .*\.(pyi|pxd|pyx|lib|a|h|c|cpp)$
    """,
    re.VERBOSE,
)
_COMMAND = """\
from grader.cli import main

if __name__ == "__main__":
    main()
"""


def add_python(archive: Path, bundle: Path) -> None:
    """Unpack an embeddable Python, and let it see `site-packages`."""
    stem = "python" + PYTHON_SERIES.replace(".", "")
    runtime = bundle / RUNTIME
    runtime.mkdir(parents=True)
    with zipfile.ZipFile(archive) as packed:
        for name in packed.namelist():
            if not name.endswith("/"):
                (runtime / Path(name).name).write_bytes(packed.read(name))
    if not (runtime / f"{stem}._pth").is_file():
        sys.exit(f"{archive} is not an embeddable Python {PYTHON_SERIES}.")
    search_path = [f"{stem}.zip", ".", r"Lib\site-packages", "import site"]
    (runtime / f"{stem}._pth").write_text("\n".join(search_path) + "\n", "ascii", newline="\r\n")


def add_wheels(wheels: Iterable[Path], bundle: Path) -> None:
    packages = bundle / RUNTIME / "Lib" / "site-packages"
    libraries = {f"gstreamer_libs/bin/{name}" for name in PANGO_LIBRARIES}
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as packed:
            for member in packed.infolist():
                name = re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", member.filename)
                if name in libraries or not (_UNUSED.match(name) or re.match(r"[^/]+\.data/", name)):
                    member.filename = name
                    packed.extract(member, packages)
    if missing := sorted(name for name in libraries if not (packages / name).is_file()):
        sys.exit(f"The wheels do not hold {', '.join(missing)}.")


def add_command(distlib_wheel: Path, bundle: Path) -> None:
    """`grader.exe`, made as pip makes one, but finding Python beside itself wherever it is moved."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as packed:
        packed.writestr("__main__.py", _COMMAND)
    launcher = zipfile.Path(distlib_wheel, "distlib/t64.exe").read_bytes()
    shebang = f"#!<launcher_dir>\\..\\{RUNTIME}\\python.exe\r\n".encode("ascii")
    (bundle / "bin").mkdir()
    (bundle / "bin" / "grader.exe").write_bytes(launcher + shebang + script.getvalue())
    shutil.copy(Path(__file__).with_name("user_path.py"), bundle / RUNTIME)
