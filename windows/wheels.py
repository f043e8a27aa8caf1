"""The wheels that grader needs on Windows, at the versions in `constraints.txt`."""

import subprocess
import sys
import zipfile
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
PYTHON_SERIES = "3.13"

_PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
_WINDOWS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "python_version": PYTHON_SERIES,
    "python_full_version": f"{PYTHON_SERIES}.0",
}
# Only some of its DLLs are shipped, and they need nothing else.
_WITHOUT_DEPENDENCIES = "gstreamer-libs"


def own_wheel(folder: Path) -> Path:
    subprocess.run([*_PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
    (wheel,) = folder.glob("grader-*.whl")
    return wheel


def dependencies(wheel: Path, cache: Path) -> list[Path]:
    """pip would choose them for the system that it runs on, so the markers are read here."""
    wheels: dict[str, Path] = {}
    seen: set[tuple[str, str]] = set()
    wanted = set(requirements(wheel, extra=""))
    while wanted := wanted - seen:
        seen |= wanted
        wheels |= downloaded({name for name, _ in wanted}, cache)
        wanted = {
            needed
            for name, extra in wanted
            if name != _WITHOUT_DEPENDENCIES
            for needed in requirements(wheels[name], extra)
        }
    return sorted(wheels.values())


def requirements(wheel: Path, extra: str) -> Iterator[tuple[str, str]]:
    """Each package that the wheel needs on Windows, with each of its extras, of which "" is the first."""
    for line in distribution(wheel).requires or ():
        needed = Requirement(line)
        if needed.marker is None or needed.marker.evaluate(_WINDOWS | {"extra": extra}):
            yield from ((canonicalize_name(needed.name), its_extra) for its_extra in ("", *needed.extras))


def distribution(wheel: Path) -> metadata.Distribution:
    (found,) = (path for path in zipfile.Path(wheel).iterdir() if path.name.endswith(".dist-info"))
    return metadata.PathDistribution(found)


def downloaded(names: Iterable[str], cache: Path) -> dict[str, Path]:
    pins = _pins()
    if unpinned := sorted(set(names) - set(pins)):
        sys.exit(f"constraints.txt has no version for {', '.join(unpinned)}.")
    if missing := [f"{name}=={pins[name]}" for name in names if not _cached(name, pins[name], cache)]:
        target = ["--platform", "win_amd64", "--python-version", PYTHON_SERIES, "--only-binary", ":all:"]
        subprocess.run([*_PIP, "download", "--no-deps", *target, "--dest", cache, *missing], check=True)
    return {name: _cached(name, pins[name], cache)[0] for name in names}


def _pins() -> dict[str, str]:
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pairs = (line.split("==") for line in lines if line and not line.startswith("#"))
    return {canonicalize_name(name): version for name, version in pairs}


def _cached(name: str, version: str, cache: Path) -> list[Path]:
    wheels = cache.glob(f"*-{version}-*.whl")
    return [wheel for wheel in wheels if canonicalize_name(wheel.name.partition("-")[0]) == name]
