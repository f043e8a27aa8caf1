import errno
from pathlib import Path

import pytest

from grader import files
from grader.errors import GraderError
from grader.files import documents_folder, remove_file, replacing, write_file


@pytest.fixture
def windows(monkeypatch):
    """Makes the next calls of a `Path` method fail as they do on Windows."""
    monkeypatch.setattr(files, "_ON_WINDOWS", True)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)

    def fail(method, code, times=100):
        real, left = getattr(Path, method), iter(range(times))

        def failing(*arguments, **options):
            if next(left, None) is not None:
                raise OSError(code, "words in the system's language")
            return real(*arguments, **options)

        monkeypatch.setattr(Path, method, failing)

    return fail


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    write_file(path := tmp_path / "a.pdf", b"old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_the_longest_name_can_be_written(tmp_path):
    write_file(path := tmp_path / ("a" * 255), b"new")
    assert path.read_bytes() == b"new"


def test_a_file_held_for_a_moment_is_waited_for(tmp_path, windows):
    windows("replace", errno.EACCES, times=3)
    write_file(path := tmp_path / "a.pdf", b"new")
    assert path.read_bytes() == b"new"


def test_a_file_open_in_excel_is_named_and_kept(tmp_path, windows):
    write_file(path := tmp_path / "a.xlsx", b"old")
    windows("replace", errno.EACCES)
    with pytest.raises(GraderError, match=r"a\.xlsx: .* open in Excel"):
        write_file(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
    windows("unlink", errno.EACCES)
    with pytest.raises(GraderError, match=r"a\.xlsx: .* cannot be removed .* open in Excel"):
        remove_file(path)


@pytest.mark.parametrize(
    ("folder", "name", "said"),
    [(200, 58, "free disk space"), (200, 59, "extra characters: 1"), (250, 1, "extra characters: 3")],
)
def test_a_path_too_long_for_windows_is_not_called_missing(tmp_path, windows, folder, name, said):
    path = tmp_path / ("к" * (folder - len(str(tmp_path)) - 1)) / ("з" * name)
    windows("mkdir", errno.ENOENT)
    with pytest.raises(GraderError, match=said):
        write_file(path, b"")


@pytest.mark.parametrize(("folder", "said"), [("OneDrive", "Start OneDrive"), ("OneDrive2", "disk space")])
def test_onedrive_is_blamed_only_for_its_own_folder(tmp_path, windows, monkeypatch, folder, said):
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path / "OneDrive"))
    windows("open", errno.EINVAL)
    with pytest.raises(GraderError, match=said):
        write_file(tmp_path / folder / "a.pdf", b"")


def test_documents_fall_back_on_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert documents_folder() == tmp_path
    (tmp_path / "Документи").mkdir()
    assert documents_folder() == tmp_path / "Документи"
