"""Builds the installer and the portable ZIP: `python -m windows.build [--python ZIP] [--out FOLDER]`."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from dataclasses import dataclass
from pathlib import Path

import click

from windows.bundle import RUNTIME, add_command, add_python, add_wheels
from windows.icon import write_icon, write_panel
from windows.notices import NOTICES, add_notices
from windows.wheels import ROOT, dependencies, distribution, downloaded, own_wheel

CACHE = ROOT / "build" / "downloads"
LARGEST_INSTALLER = 70_000_000

_PYTHON_URL = "https://www.python.org/ftp/python/3.13.15/python-3.13.15-embed-amd64.zip"
_PYTHON_SHA256 = "d1f04d990aee1253d8569e8e5104e30fa9f5fa830899f14843448872d936a2cf"


@dataclass(frozen=True)
class Release:
    installer: Path
    portable: Path


def build(python: Path, out: Path) -> Release:
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        wheel = own_wheel(Path(scratch))
        version = distribution(wheel).version
        bundle = Path(scratch, "Grader")
        wheels = [wheel, *dependencies(wheel, CACHE)]
        add_python(python, bundle)
        add_wheels(wheels, bundle)
        add_command(downloaded(["distlib"], CACHE)["distlib"], bundle)
        add_notices(wheels, bundle)
        write_icon(bundle / RUNTIME / "grader.ico")
        write_panel(bundle.with_name("panel.bmp"))

        installer = out.resolve() / f"grader-{version}-setup.exe"
        _compile("installer.nsi", bundle, version, installer)
        if (size := installer.stat().st_size) > LARGEST_INSTALLER:
            sys.exit(f"{installer} has {size:,} bytes; the most allowed is {LARGEST_INSTALLER:,}.")
        _compile("portable.nsi", bundle, version, bundle / "Grader.exe")
        portable = shutil.make_archive(str(out / f"grader-{version}-portable"), "zip", scratch, bundle.name)
    return Release(installer, Path(portable))


def verified(path: Path, sha256: str) -> Path:
    if hashlib.sha256(path.read_bytes()).hexdigest() != sha256:
        sys.exit(f"{path} does not have the SHA-256 {sha256}. Remove it and try again.")
    return path


def fetched(url: str, sha256: str, cache: Path) -> Path:
    path = cache / url.rpartition("/")[2]
    if not path.is_file():
        try:
            with urllib.request.urlopen(url, timeout=60) as response:
                content = response.read()
        except OSError as error:
            sys.exit(f"{url} cannot be fetched ({error}). Give a copy: make windows EMBEDDED_PYTHON=FILE")
        cache.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return verified(path, sha256)


def _compile(script: str, bundle: Path, version: str, target: Path) -> None:
    values = {"BUNDLE": bundle, "RUNTIME": RUNTIME, "NOTICES": NOTICES, "VERSION": version, "TARGET": target}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    source = Path(__file__).with_name(script)
    subprocess.run(["makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, source], check=True)


@click.command()
@click.option(
    "--python",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="An embeddable Python's ZIP. By default python.org's is downloaded.",
)
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default="dist")
def main(python: Path | None, out: Path) -> None:
    release = build(python or fetched(_PYTHON_URL, _PYTHON_SHA256, CACHE), out)
    for path in (release.installer, release.portable):
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
        click.echo(f"{digest}  {path.name}  {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
