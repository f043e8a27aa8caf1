"""Damaged input is read or clearly refused: no other error, and no words but our own.

`GRADER_DAMAGE_ROUNDS` widens the search.
"""

import io
import os
import random
import re
import zipfile

import pytest

from grader.errors import GraderError
from grader.intake.answers.answer_file import open_answers
from grader.intake.cells import entries_of
from grader.intake.people.roster import parse_roster
from grader.intake.uploads import Refusal, gather
from grader.marking.reading import entries_for, read_answers
from grader.texts.phrases import Phrases
from tests.intake.files import DATA, archive, mail, with_part
from tests.papers import REGISTRY

ROUNDS = int(os.environ.get("GRADER_DAMAGE_ROUNDS", "40"))
VARIANT = REGISTRY.variant("lr2", 7)
JUNK = [
    *(sign.encode() for sign in '"<>&;,\t\n{}[]()=-.:/\\^²№\0'),
    *(b"", b"0", b"-1", b"1e999", b"nan", b"99999999999", b"\xff\xfe", b"<![", b"<!--", b"p_table", b"&#0;"),
]
TOKEN = re.compile(rb'(?<=")[^"<>]*(?=")|(?<=>)[^<>]+(?=<)|<[^<>]+>|[\w.]+|\n.*')
PAGE = '<table><tr><td>assignment<td>lr2<tr><td rowspan="2">ПІБ<td colspan="2">10<sup>4</sup></table>'
JSON = '{"assignment": "lr2", "variant": 7, "answers": {"mttf": "12 820,5", "p_table": [0.67, null, 1e-5]}}'
SOUND = {
    name: (DATA / name).read_bytes()
    for name in (
        *(f"lr2-libreoffice.{format}" for format in ("xlsx", "xls", "csv")),
        *(f"roster-libreoffice.{format}" for format in ("xlsx", "xls", "ods", "fods")),
        *("forms/key-row-deleted.xlsx", "forms/excel-error-cell.ods", "forms/0042-xml-spreadsheet.xls"),
        *("forms/labelled-values.csv", "rosters/canvas-like.csv"),
    )
} | {
    "page": PAGE.encode(),
    "json": JSON.encode(),
    "pasted": "1\tБойко Іван\tАВ-31\n2\tГнатюк Ада\tАВ-31".encode(),
}


def spoiled(data, draw):
    """With a few bytes, values, tags or lines replaced, repeated or cut off."""
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(data) + 1)
        found = TOKEN.search(data, at)
        start, end = found.span() if found and draw.random() < 0.8 else (at, at + draw.randint(0, 2))
        new = draw.choice([*JUNK, data[start:end] * 2])
        data = data[:start] + new + (data[end:] if draw.random() < 0.97 else b"")
    return data


def damaged(data, draw):
    if data.startswith(b"\xd0\xcf"):
        at = draw.randrange(len(data))
        return data[:at] + draw.randbytes(4) + data[at + 4 :]
    if not data.startswith(b"PK") or draw.random() < 0.2:
        return spoiled(data, draw)
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        part = draw.choice(
            [name for name in packed.namelist() if re.search("^xl/|content.xml|manifest.xml", name)]
        )
        return with_part(data, part, spoiled(packed.read(part), draw))


def assert_translated(message):
    assert re.search("[а-я]", message.at(None).worded("uk"))
    assert not re.search(r"\{\w+\}", message.worded("uk"))


def read_as_answers(data):
    read_answers(VARIANT, entries_for(VARIANT, open_answers(data, "file.xls")))


@pytest.mark.parametrize("name", SOUND)
def test_files(name):
    draw = random.Random(name)
    for _ in range(ROUNDS):
        data = damaged(SOUND[name], draw)
        for read in (read_as_answers, lambda data: parse_roster(data, "file.xls")):
            try:
                read(data)
            except GraderError as error:
                assert str(error).startswith("file.xls")
                assert_translated(error.message)


@pytest.mark.parametrize("kind", ["zip", "mail"])
def test_archives_and_messages(tmp_path, kind):
    inner = archive({"Робота.csv": b"mttf,5", "b.zip": archive({"c.csv": b"1"})})
    letter = mail([("Робота.zip", inner)])
    letter.set_boundary("boundary")
    sound, draw = (inner if kind == "zip" else bytes(letter)), random.Random(kind)
    for _ in range(3 * ROUNDS):
        (tmp_path / "a").write_bytes(spoiled(sound, draw))
        found = list(gather([tmp_path]))
        assert found
        for refusal in (item for item in found if isinstance(item, Refusal)):
            assert_translated(refusal.reason)


@pytest.mark.parametrize("id", ["lr2", "coursework", "networks", "pr5", "pr8"])
def test_numbers_structures_and_other_answers(id):
    variant, draw = REGISTRY.variant(id, 1), random.Random(id)
    phrases = Phrases("en")
    causes = {*phrases.section("reading", "causes"), "not_edge_numbers", "unclear_sets"}
    found = set()
    for _ in range(3 * ROUNDS):
        typed = {
            key: spoiled(str(value).encode(), draw).decode(errors="ignore")
            for key, value in variant.answers.items()
        }
        answers, _ = read_answers(variant, entries_of(typed))
        found |= {fault.cause for answer in answers.values() for fault in answer.faults}
    assert "not_a_number" in found
    assert found <= causes
