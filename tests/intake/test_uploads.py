"""Folders and archives of handed-in files."""

import io
import os
import tarfile
import zipfile
from datetime import UTC, datetime

import pytest

from grader.errors import GraderError
from grader.intake import limits
from grader.intake.disk import read_file
from grader.intake.uploads import Refusal, Upload, gather, opened
from tests.intake.files import archive, mail, workbook


@pytest.fixture
def gathered(tmp_path):
    """Each file's bytes, or the reason for refusing it, by its parts below the given folder."""

    def run(files):
        folder = tmp_path / "здані роботи"
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        before = set(tmp_path.rglob("*"))
        found = list(gather([folder]))
        assert set(tmp_path.rglob("*")) == before
        assert {item.parts[0] for item in found} == {"здані роботи"}
        return {
            "|".join(item.parts[1:]): str(item.reason) if isinstance(item, Refusal) else item.data
            for item in found
        }

    return run


def test_nested_folders_and_archives_without_their_litter(gathered):
    book = workbook(A=[["mttf", 5]])
    litter = dict.fromkeys(
        ["__MACOSX/a/._b.csv", "a/.DS_Store", "~$b.xlsx", "Thumbs.db", ".~lock.b.ods#"], b"x"
    )
    inner = archive({"b.xlsx": book, "empty/": b""} | litter)
    assert gathered({"Олена/a.csv": b"1", "all.dat": archive({"Іван/робота.zip": inner})} | litter) == {
        "Олена|a.csv": b"1",
        "all.dat|Іван|робота.zip|b.xlsx": book,
    }


@pytest.mark.parametrize(
    ("written", "encoding", "name"),
    [
        ("Шевченко Юлия", "cp866", "Шевченко Юлия"),
        ("Їжак Євген", "cp866", "Їжак Євген"),
        ("Шевченко Юлія", "cp1251", "Шевченко Юлія"),
        ("Андріи\u0306", "utf-8", "Андрій"),
    ],
)
def test_names_of_an_undeclared_encoding(gathered, written, encoding, name):
    raw = written.encode(encoding)
    data = archive({"x" * len(raw): b"1"}).replace(b"x" * len(raw), raw)
    assert gathered({"a.zip": data}) == {f"a.zip|{name}": b"1"}


def test_the_unicode_name_that_winrar_adds(gathered):
    member, name = zipfile.ZipInfo("_van.csv"), "Іван.csv".encode()
    member.extra = b"up" + (5 + len(name)).to_bytes(2, "little") + b"\x01\0\0\0\0" + name
    assert gathered({"a.zip": archive({member: b"1"})}) == {"a.zip|Іван.csv": b"1"}


def test_no_part_leads_out_of_its_folder(gathered):
    data = archive({"../../a.csv": b"1", "/etc/b.csv": b"2", "c\\..\\d.csv": b"3"})
    assert list(gathered({"a.zip": data})) == ["a.zip|a.csv", "a.zip|c|d.csv", "a.zip|etc|b.csv"]


def test_times(tmp_path):
    members = {zipfile.ZipInfo("a.csv", (2025, 3, 1, 9, 30, 0)): b"1", zipfile.ZipInfo("b.csv"): b"1"}
    (tmp_path / "a.zip").write_bytes(archive(members))
    (tmp_path / "c.csv").write_bytes(b"1")
    os.utime(tmp_path / "c.csv", (86_400, 86_400))
    times = [upload.modified for upload in gather([tmp_path, tmp_path / "c.csv"])]
    assert times == [datetime(2025, 3, 1, 9, 30), None, datetime(1970, 1, 2, tzinfo=UTC)]


def test_attachments_come_out_of_a_message(gathered):
    forwarded = mail([("../b.csv", b"3")])
    letter = mail([("Робота 2.csv", b"1"), ("Робота 2.csv", b"2"), ("c.zip", archive({"d.csv": b"4"}))])
    letter.add_attachment(forwarded)
    assert gathered({"a.eml": bytes(letter), "empty.eml": bytes(mail([]))}) == {
        "a.eml|Робота 2.csv": b"1",
        "a.eml|Робота 2 (1).csv": b"2",
        "a.eml|c.zip|d.csv": b"4",
        "a.eml|b.csv": b"3",
        "empty.eml": bytes(mail([])),
    }


def test_an_attachment_has_the_time_of_its_message(tmp_path):
    (tmp_path / "a.eml").write_bytes(bytes(mail([("a.csv", b"1")])))
    assert [upload.modified for upload in gather([tmp_path])] == [datetime(2026, 10, 1, 6, 30, tzinfo=UTC)]


def test_a_download_is_opened_like_a_file_on_disk():
    download = Upload(("a.zip",), "a.zip", archive({"b.csv": b"1"}), None)
    assert [(item.parts, item.data) for item in opened(download)] == [(("a.zip", "b.csv"), b"1")]


def locked():
    data = bytearray(archive({"a.csv": b"1"}))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


def understated():
    data = bytearray(archive({"a.csv": bytes(100_000)}))
    at = data.rindex(b"PK\x01\x02") + 24
    data[at : at + 4] = (10).to_bytes(4, "little")
    return bytes(data)


def tar():
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as packed:
        packed.addfile(tarfile.TarInfo("a.csv"))
    return file.getvalue()


BAD = {
    "damaged": archive({"a.csv": b"1"})[:-10],
    "is damaged": understated(),
    "password": locked(),
    "unusual method": archive({"a.csv": b"1"}, zipfile.ZIP_BZIP2),
    "RAR": b"Rar!\x1a\x07\x00",
    "Unpack it": tar(),
    "Outlook": b"\xd0\xcf\x11\xe0" + "__properties_version1.0\0".encode("utf-16-le"),
    "empty": archive({}),
    "nested more than 3": archive({"b.zip": archive({"c.zip": archive({"a.csv": b"1"})})}),
    "unpacks to more than": archive({f"{number}.csv": bytes(40_000) for number in range(3)}),
    "more than 10 files": archive({f"{number}.csv": b"1" for number in range(11)}),
    "larger than": archive({"a.csv": bytes(60_000)}),
}


@pytest.mark.parametrize(("reason", "data"), BAD.items(), ids=BAD)
def test_a_bad_file_costs_only_itself(gathered, monkeypatch, reason, data):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 50_000)
    monkeypatch.setattr(limits, "MAX_INNER_ARCHIVE_BYTES", 100_000)
    monkeypatch.setattr(limits, "MAX_INNER_ARCHIVE_FILES", 10)
    refusal, good = gathered({"all.zip": archive({"bad.zip": data, "good.csv": b"1"})}).values()
    assert reason in refusal
    assert good == b"1"


def test_a_bomb_is_not_unpacked(gathered):
    bomb, good = gathered({"all.zip": archive({"bomb.csv": bytes(2**21), "good.csv": b"1"})}).values()
    assert ("200 times its size" in bomb, good) == (True, b"1")


def test_a_missing_or_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "film.mp4").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    huge, missing = gather([tmp_path, tmp_path / "absent.csv"])
    assert "larger than 50 MB" in str(huge.reason)
    assert "no such file" in str(missing.reason)
    with pytest.raises(GraderError, match=r"film\.mp4: The file is larger"):
        read_file(tmp_path / "film.mp4")


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_a_link_to_a_folder_above_is_not_followed_round(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"1")
    (tmp_path / "again").symlink_to(tmp_path)
    assert [upload.parts[1:] for upload in gather([tmp_path])] == [("a.csv",)]
