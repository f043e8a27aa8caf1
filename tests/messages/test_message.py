import json
import pickle
from datetime import UTC, datetime
from pathlib import PurePosixPath

import pytest

from grader.errors import GraderError, system_cause
from grader.messages import Message, Plural, Remedy, program_language
from grader.messages.translations import translations

MIXED = Plural(
    "{count} file of {names}, {points} points at {time}: {cause}.",
    "{count} files of {names}, {points} points at {time}: {cause}.",
    count=12000,
    names=("a", "{count}"),
    points=2.5,
    time=datetime(2027, 1, 15, 23, 59, tzinfo=UTC),
    cause=system_cause(PermissionError(13, "Permission denied")),
    place=PurePosixPath("in/a.csv"),
    remedy=Remedy.GRADE,
)


def test_facts_follow_the_language_and_are_never_read_as_placeholders():
    assert (
        str(MIXED)
        == "in/a.csv: 12,000 files of a, {count}, 2.5 points at 2027-01-15 23:59: access is denied."
    )
    assert MIXED.at(None).worded("uk") == (
        "12\u00a0000 files of a, {count}, 2,5 points at 15.01.2027 23:59: немає доступу."
    )


def test_a_message_crosses_the_record_and_processes_untranslated():
    assert Message.load(json.loads(json.dumps(MIXED.dump()))).worded("uk") == MIXED.worded("uk")
    error = pickle.loads(pickle.dumps(GraderError(MIXED)))
    assert (error.message, error.message.remedy, str(error)) == (MIXED, Remedy.GRADE, str(MIXED))


def test_an_error_made_from_plain_text_keeps_it():
    assert GraderError("my {own} text").args == ("my {own} text",)


@pytest.mark.parametrize(("count", "form"), [(1, 0), (21, 0), (3, 1), (24, 1), (0, 2), (11, 2), (112, 2)])
def test_ukrainian_has_three_plural_forms(count, form):
    assert translations("uk").plural(count) == form


@pytest.mark.parametrize(
    ("environment", "language"),
    [
        ({"GRADER_LANG": "uk", "LANG": "en_GB.UTF-8"}, "uk"),
        ({"GRADER_LANG": "EN", "LANG": "uk_UA.UTF-8"}, "en"),
        ({"LANG": "uk_UA.UTF-8"}, "uk"),
        ({"LC_ALL": "C", "LANG": "uk_UA.UTF-8"}, "en"),
        ({"GRADER_LANG": "de", "LANG": "de_DE"}, "en"),
    ],
)
def test_the_language_is_the_chosen_one_else_a_ukrainian_systems(monkeypatch, environment, language):
    monkeypatch.setattr("os.environ", environment)
    assert program_language() == language
