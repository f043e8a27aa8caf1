"""A new course."""

import json
import secrets
from dataclasses import dataclass
from pathlib import Path, PurePath
from string import Template

from grader.course.course import Course
from grader.course.location import SETTINGS_FILE
from grader.course.record.connecting import RECORD_FILE
from grader.errors import GraderError
from grader.files import write_file
from grader.intake.disk import read_file
from grader.intake.people.roster import Roster, parse_roster
from grader.resources import SHIPPED


@dataclass(frozen=True)
class CreatedCourse:
    course: Course
    roster: Roster


def create_course(
    folder: Path, roster: bytes, roster_name: str, *, language: str, notes_language: str, name: str = ""
) -> CreatedCourse:
    """`language` is that of the documents, and `notes_language` that of the notes in the settings file."""
    if (folder / SETTINGS_FILE).exists():
        raise GraderError("It is a course already. To add students, edit its roster.", place=folder)
    read = parse_roster(roster, roster_name)
    copy = folder / f"roster{PurePath(roster_name).suffix.lower()}"
    if (folder / RECORD_FILE).exists() or (copy.exists() and read_file(copy) != roster):
        raise GraderError("It holds another roster or record. Choose an empty folder.", place=folder)
    write_file(copy, roster)
    template = Template(
        (SHIPPED / "templates" / notes_language / "new-course.txt").read_text(encoding="utf-8")
    )
    values = {"name": name, "language": language, "roster": copy.name, "seed": secrets.token_hex(8)}
    text = template.substitute({key: json.dumps(value, ensure_ascii=False) for key, value in values.items()})
    write_file(folder / SETTINGS_FILE, text.encode("utf-8"))
    return CreatedCourse(Course(folder.resolve()), read)
