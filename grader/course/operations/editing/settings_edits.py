"""Changing `course.toml` and keeping its notes."""

import tomllib
from collections.abc import Mapping
from typing import Any

import tomlkit
from pydantic import ValidationError

from grader.course.course import Course
from grader.course.location import SETTINGS_FILE
from grader.course.operations.changing import Corrected, changing
from grader.course.settings import Settings, faults_in
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.disk import read_file
from grader.intake.text import decode
from grader.messages import Message
from grader.run import Run

# New values by the setting's path, such as ("assignments", "lr2", "deadline"). None removes a setting.
Changes = Mapping[tuple[str, ...], Any]


class SettingsError(GraderError):
    """`faults` says what is wrong with each setting, by its dotted name."""

    def __init__(self, faults: Mapping[str, Message]) -> None:
        super().__init__(Message.lines([fault.at(name) for name, fault in faults.items()]))
        self.faults = faults


def with_settings(course: Course, changes: Changes) -> Course:
    """The course as it would be. Nothing is written."""
    return _changed(course, changes)[0]


def change_settings(course: Course, run: Run, changes: Changes, reason: str = "") -> Corrected:
    with changing(course, run) as course:
        changed, text = _changed(course, changes)
        names = [".".join(path) for path in changes if _value(course, path) != _value(changed, path)]
        done = Message("The settings were changed: {names}.", names=names)
        if not names:
            return Corrected(Message("The settings are as they were."), None)
        write_file(course.folder / SETTINGS_FILE, text.encode("utf-8"))
        with course.record() as record:
            return Corrected(done, record.history.add(done, reason=reason))


def _changed(course: Course, changes: Changes) -> tuple[Course, str]:
    path = course.folder / SETTINGS_FILE
    document = tomlkit.parse(decode(read_file(path), str(path)))
    for (*sections, name), value in changes.items():
        table: Any = document
        for depth, section in enumerate(sections):
            # An assignment's section may be written in capitals.
            written = next((key for key in table if key.casefold() == section), section)
            table = table.setdefault(written, tomlkit.table(is_super_table=depth == 0))
        if value is None:
            table.pop(name, None)
        else:
            table[name] = _inline(value)
    text = tomlkit.dumps(document)
    try:
        changed = course.current(Settings.model_validate(tomllib.loads(text)))
    except ValidationError as error:
        raise SettingsError(faults_in(error)) from None
    for id in {path[1] for path in changes if path[0] == "assignments"}:
        changed.terms(id)
    return changed, text


def _inline(value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    table = tomlkit.inline_table()
    table.update({name: _inline(item) for name, item in value.items()})
    return table


def _value(course: Course, path: tuple[str, ...]) -> object:
    value: Any = course.settings.model_dump(exclude_unset=True)
    for name in path:
        value = (value or {}).get(name)
    return value
