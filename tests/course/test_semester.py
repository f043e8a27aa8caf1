"""One semester, played through the commands."""

import csv
import io
import zipfile

import openpyxl

from tests.commands import Classroom, write_zip

SETTINGS = """
late_percent_a_day = 10
[assignments.lr2]
deadline = "2026-03-20 23:59"
"""
WORKSHEET = """Identifier,Full name,Email address,Status,Grade,Maximum grade,Last modified (submission),Last modified (grade),Feedback comments
Participant 11,Olena Shevchenko,olena@example.org,Submitted,,100.00,"Friday, 20 March 2026, 11:59 PM",-,Well done
Participant 12,Андрій Коваленко,andrii@example.org,Submitted,,100.00,"Sunday, 22 March 2026, 9:00 AM",-,
Participant 13,Дмитро Лук'яненко,dmytro@example.org,No submission,,100.00,-,-,Ill
Participant 14,Ірина Мельник,iryna@example.org,Submitted,,100.00,"Thursday, 19 March 2026, 6:00 PM",-,
"""  # noqa: E501


def test_a_semester(tmp_path, pdf_text):
    room = Classroom(tmp_path)
    room.configure(SETTINGS)
    room.run("issue", "LR2", "--print")
    assert room.book("variant") == {"0042": 1, "42": 2, "0044": 3}
    assert "20.03.2026 23:59" in pdf_text(room.folder / "sheets/lr2/lr2_0042_Шевченко_Олена.pdf")
    printed = pdf_text(room.folder / "sheets/lr2/print_АВ-31.pdf")
    assert ("Шевченко" in printed, "Коваленко" in printed, "Лук’яненко" in printed) == (True, True, False)

    # A newcomer changes nobody's variant or sheet.
    sheet = room.folder / "sheets/lr2/lr2_42_Коваленко_Андрій.pdf"
    written = sheet.stat().st_mtime_ns
    room.enrol("0001,Мельник Ірина,АВ-31,iryna@example.org")
    assert "new: 1" in room.run("issue", "lr2").stdout
    assert room.book("variant") == {"0042": 1, "42": 2, "0044": 3, "0001": 4}
    assert sheet.stat().st_mtime_ns == written

    worksheet = tmp_path / "grades.csv"
    worksheet.write_text(WORKSHEET, encoding="utf-8")
    room.run("moodle", "sheets", "lr2", worksheet)
    with zipfile.ZipFile(room.folder / "moodle/lr2/sheets.zip") as archive:
        assert len(archive.namelist()) == 4 * 4

    # Moodle's ZIP: the worksheet tells who Olena is, and that Andrii is two days late.
    files = {
        "Olena Shevchenko_11_assignsubmission_file/a.json": room.paper("lr2", "0042"),
        "Olena Shevchenko_11_assignsubmission_file/scan.pdf": b"%PDF-1.4",
        "Андрій Коваленко_12_assignsubmission_file/a.json": room.paper("lr2", "42"),
        "Ірина Мельник_14_assignsubmission_file/a.json": room.paper("lr2", "0001", mttf=11180, risk_rate=0),
    }
    download = write_zip(tmp_path / "all submissions.zip", files)
    room.run("grade", "lr2", download, "--worksheet", worksheet)
    assert room.book() == {"0042": 60, "42": 48, "0044": None, "0001": 51}
    assert room.book("flags")["42"] == ["late"]

    # A resend is no new attempt, keeps its first time, and renders nothing.
    room.hand_in("lr2", "0042.json", room.paper("lr2", "0042") + "\n")
    resent = room.run("grade", "lr2", "--at", "2026-04-01").stdout
    assert "New attempts: 0. Resent unchanged: 1. Reports written: 0." in resent
    assert (room.book("attempts")["0042"], room.book()["0042"]) == (1, 60)

    room.run("extend", "lr2", "Андрій Коваленко", "--until", "22.03.2026")
    room.run(
        "override",
        "lr2",
        "iryna@example.org",
        "--key",
        "risk_rate",
        "--points",
        "2,5",
        "--reason",
        "Є в зошиті",
    )
    regraded = room.run("grade", "lr2").stdout
    assert "(42): 48 -> 60" in regraded
    assert "(0001): 51 -> 53.5" in regraded
    assert "2,5 замість 0. Є в зошиті" in pdf_text(room.report("0001"))

    assert "19.03.2026 18:00 (за даними Moodle)" in pdf_text(room.report("0001"))

    # A wider tolerance changes one mark and one report, and the override stays.
    room.configure(SETTINGS + "tolerances_percent = { mttf = 5 }")
    regraded = room.run("grade", "lr2").stdout
    assert "(0001): 53.5 -> 57.5" in regraded
    assert "Reports written: 1." in regraded

    room.run("moodle", "return", "lr2", worksheet)
    rows = list(csv.DictReader(io.StringIO((room.folder / "moodle/lr2/grades.csv").read_text("utf-8-sig"))))
    assert [row["Grade"] for row in rows] == ["100.00", "100.00", "95.83"]
    assert rows[0]["Feedback comments"].startswith("Well done")
    with zipfile.ZipFile(room.folder / "moodle/lr2/feedback.zip") as archive:
        (entry,) = (name for name in archive.namelist() if "_14_assignsubmission_file_" in name)
        assert archive.read(entry) == room.report("0001").read_bytes()

    room.run("gradebook", "--out", tmp_path / "book.xlsx")
    table = list(openpyxl.load_workbook(tmp_path / "book.xlsx").active.values)
    assert table[1] == ("0042", "Шевченко Олена", "АВ-31", 60, 60)
    assert table[3] == ("0044", "Лук’яненко Дмитро", "АВ-32", None, None)
    room.run("gradebook", "--out", tmp_path / "book.csv")
    assert "0001;Мельник Ірина;АВ-31;57,5;57,5" in (tmp_path / "book.csv").read_text("utf-8-sig")

    room.run("override", "lr2", "0001", "--key", "risk_rate", "--remove")
    assert room.book()["0001"] == 55
