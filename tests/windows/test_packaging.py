import hashlib
import zipfile
from pathlib import Path

import pytest

import windows
from windows import wheels
from windows.build import fetched
from windows.bundle import PANGO_LIBRARIES, RUNTIME, add_python, add_wheels
from windows.notices import NOTICES, add_notices
from windows.user_path import changed


def wheel(folder, name, requires=(), files=()):
    with zipfile.ZipFile(path := folder / f"{name}-1-py3-none-any.whl", "w") as packed:
        lines = [f"Name: {name}", "Version: 1", *(f"Requires-Dist: {line}" for line in requires)]
        packed.writestr(f"{name}-1.dist-info/METADATA", "\n".join(lines))
        for file in files:
            packed.writestr(file, f"text of {file}")
    return path


def test_dependencies_are_those_of_windows_whatever_the_host(tmp_path, monkeypatch):
    needs = ["a[woff]", "b; sys_platform == 'win32'", "linux; sys_platform == 'linux'", "dev; extra == 'dev'"]
    own = wheel(tmp_path, "own", needs)
    wanted = [
        wheel(tmp_path, "a", ["c; extra == 'woff'", "old; python_version < '3.12'"]),
        wheel(tmp_path, "b", ["a"]),
        wheel(tmp_path, "c"),
    ]
    monkeypatch.setattr(wheels, "_pins", lambda: dict.fromkeys("abc", "1"))
    assert wheels.dependencies(own, tmp_path) == wanted


def test_a_wheel_with_no_pin_stops_the_build(tmp_path):
    with pytest.raises(SystemExit, match="no version for stranger"):
        wheels.dependencies(wheel(tmp_path, "own", ["stranger"]), tmp_path)


def test_the_bundle_leaves_out_what_is_unused_and_has_a_notice_for_the_rest(tmp_path):
    with zipfile.ZipFile(python := tmp_path / "python.zip", "w") as packed:
        packed.writestr("python313._pth", "")
        packed.writestr("LICENSE.txt", "Python's licence")
    libraries = [f"g-1.data/purelib/gstreamer_libs/bin/{name}" for name in (*PANGO_LIBRARIES, "jpeg8.dll")]
    both = [
        wheel(tmp_path, "gstreamer_libs", files=libraries),
        wheel(tmp_path, "scipy", files=["scipy/stats/tests/a.py", "scipy/a.py", "scipy/COPYING"]),
    ]
    add_python(python, bundle := tmp_path / "bundle")
    add_wheels(both, bundle)
    add_notices(both, bundle)
    shipped = {path.name for path in (bundle / RUNTIME / "Lib").rglob("*.*") if path.is_file()}
    assert shipped == {*PANGO_LIBRARIES, "a.py"}
    assert not list(bundle.rglob("tests"))
    notices = (bundle / NOTICES).read_text("utf-8-sig")
    assert all(text in notices for text in ("Python's licence", "text of scipy/COPYING", *PANGO_LIBRARIES))
    with pytest.raises(SystemExit, match="holds no licence"):
        add_notices([wheel(tmp_path, "bare")], bundle)


def test_the_notices_are_for_the_pinned_libraries():
    notices = Path(windows.__file__).with_name("notices.txt").read_text("utf-8")
    assert f"wheel gstreamer_libs {wheels._pins()['gstreamer-libs']}" in notices


def test_a_download_is_used_only_with_the_right_hash(tmp_path):
    (source := tmp_path / "python.zip").write_bytes(b"python")
    right = hashlib.sha256(b"python").hexdigest()
    assert fetched(source.as_uri(), right, tmp_path / "cache").read_bytes() == b"python"
    with pytest.raises(SystemExit, match="does not have the SHA-256"):
        fetched(source.as_uri(), "0" * 64, tmp_path / "cache")
    with pytest.raises(SystemExit, match="EMBEDDED_PYTHON"):
        fetched((tmp_path / "absent.zip").as_uri(), right, tmp_path / "cache")


@pytest.mark.parametrize(
    ("before", "added", "removed"),
    [
        ("", r"C:\Я\bin", ""),
        (r"%A%\x;;B;", r"%A%\x;;B;;C:\Я\bin", r"%A%\x;;B;"),
        (r"c:\я\BIN\;C:\Я\bin2", r"C:\Я\bin2;C:\Я\bin", r"C:\Я\bin2"),
    ],
)
def test_the_users_path_gains_and_loses_one_entry(before, added, removed):
    assert changed(before, "add", r"C:\Я\bin") == added
    assert changed(added, "remove", r"C:\Я\bin") == removed
