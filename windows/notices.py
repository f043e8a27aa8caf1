"""One file with the licence notices of all that the bundle holds."""

import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from windows.bundle import RUNTIME
from windows.wheels import distribution

NOTICES = "THIRD-PARTY-NOTICES.txt"

_LICENCE_FILE = re.compile(
    r"(?i)\.dist-info/licenses/|(licen[cs]e|copying|notice|readme_hyph)[^/]*(?<!\.py)$"
)
_RULE = "=" * 100


def add_notices(wheels: Iterable[Path], bundle: Path) -> None:
    """What a wheel does not bring with it is in `notices.txt`. A package with no notice stops the build."""
    supplied = Path(__file__).with_name("notices.txt").read_text("utf-8")
    sections = [supplied, _section("Python", bundle / RUNTIME / "LICENSE.txt")]
    for wheel in wheels:
        name = distribution(wheel).name
        found = list(_sections(wheel, bundle / RUNTIME / "Lib" / "site-packages"))
        if not found and f"wheel {name}" not in supplied:
            sys.exit(f"{wheel.name} holds no licence. Add one for “wheel {name}” to windows/notices.txt.")
        sections += found
    (bundle / NOTICES).write_text("\n".join(sections), "utf-8-sig", newline="\r\n")


def _sections(wheel: Path, packages: Path) -> Iterator[str]:
    package = distribution(wheel)
    with zipfile.ZipFile(wheel) as packed:
        files = packed.namelist()
    for file in files:
        if _LICENCE_FILE.search(file) and (packages / file).is_file():
            yield _section(f"{package.name} {package.version}: {file}", packages / file)


def _section(title: str, path: Path) -> str:
    return f"{_RULE}\n{title}\n{_RULE}\n\n{path.read_text('utf-8', errors='replace')}\n"
