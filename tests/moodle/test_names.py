import io
import zipfile

import pytest

from grader.errors import GraderError
from grader.moodle.feedback_zip import feedback_zip
from grader.moodle.names import Participant, sender

OLENA = Participant("Олена Лук’яненко", 812)


@pytest.mark.parametrize(
    ("path", "participant", "file"),
    [
        ("Олена Лук’яненко_812_assignsubmission_file/a.csv", OLENA, "a.csv"),
        ("Олена Лук’яненко_812_assignsubmission_file/sub/dir/a.csv", OLENA, "a.csv"),
        ("Олена Лук’яненко_812_assignsubmission_file_/a.csv", OLENA, "a.csv"),
        ("Олена Лук’яненко_812_assignsubmission_file_lr2_v_7.csv", OLENA, "lr2_v_7.csv"),
        ("Олена Лук’яненко_812_assignsubmission_onlinetext/onlinetext.html", OLENA, "onlinetext.html"),
        ("unpacked/Олена Лук’яненко_812_assignsubmission_file/a.csv", OLENA, "a.csv"),
        ("Учасник_7_assignsubmission_file/a.csv", Participant("Учасник", 7), "a.csv"),
        # A student cannot pass for another by naming a file as Moodle would.
        (
            "Олена Лук’яненко_812_assignsubmission_file/Ann_5_assignsubmission_file_a.csv",
            OLENA,
            "Ann_5_assignsubmission_file_a.csv",
        ),
        (
            "Олена Лук’яненко_812_assignsubmission_file_Ann_5_assignsubmission_file_a.csv",
            OLENA,
            "Ann_5_assignsubmission_file_a.csv",
        ),
    ],
)
def test_each_layout_names_its_sender(path, participant, file):
    assert sender(path.split("/")) == (participant, file)


@pytest.mark.parametrize(
    "path",
    ["", "lr2_0042_answers.csv", "Default group_assignsubmission_file/a.csv", "Ann_5_assignsubmission_file_"],
)
def test_other_paths_name_nobody(path):
    assert sender(path.split("/")) is None


def zipped(*files):
    stream = io.BytesIO()
    feedback_zip(iter(files), stream)
    return zipfile.ZipFile(stream)


def test_each_file_is_named_for_its_student_in_utf8():
    archive = zipped((OLENA, "звіт.pdf", b"report"), (OLENA, "lr2_form.xlsx", b"form"))
    assert {entry.filename: archive.read(entry) for entry in archive.infolist()} == {
        "Олена Лук’яненко_812_assignsubmission_file_звіт.pdf": b"report",
        "Олена Лук’яненко_812_assignsubmission_file_lr2_form.xlsx": b"form",
    }
    assert all(entry.flag_bits & 0x800 for entry in archive.infolist())


@pytest.mark.parametrize("name", ["Ann_Marie_9", "../../Ann", "~Ann", "C:\\Ann\n", "", "._"])
def test_no_name_misleads_moodle(name):
    (entry,) = zipped((Participant(name, 5), "../.report.pdf", b"")).namelist()
    person, id, kind, plugin, file = entry.split("_", 4)
    assert (id, kind, plugin) == ("5", "assignsubmission", "file")
    assert person[0] not in ".~"
    assert file[0] not in ".~"
    assert file.endswith("report.pdf")
    assert not set(entry) & set("/\\:\n")


def test_one_file_never_hides_another():
    with pytest.raises(GraderError, match="two files named"):
        zipped((OLENA, "a.pdf", b"1"), (OLENA, "a.pdf", b"2"))
