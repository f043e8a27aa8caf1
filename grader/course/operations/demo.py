"""The whole job on a made-up class."""

from dataclasses import dataclass
from pathlib import Path

from grader.assignments.own.own_files import EXAMPLES, FOLDER
from grader.course.course import Course
from grader.course.grading.regrading import Reporting
from grader.course.issuing.sheets import SheetOptions
from grader.course.location import SETTINGS_FILE
from grader.course.operations.changing import changing
from grader.course.operations.gradebook import Gradebook, gradebook
from grader.course.operations.grading import Graded, grade
from grader.course.operations.issue import Issued, issue
from grader.course.receiving.delivery import Delivery
from grader.errors import GraderError
from grader.files import write_file
from grader.messages import Message
from grader.resources import SHIPPED
from grader.run import Run

_SAMPLES = SHIPPED / "submissions"
_OWN_EXAMPLE = "my-pumps"


@dataclass(frozen=True, kw_only=True)
class Demo:
    """`issued` and `graded` are by assignment."""

    course: Course
    issued: dict[str, Issued]
    graded: dict[str, Graded]
    gradebook: Gradebook

    @property
    def failures(self) -> list[Message]:
        of_sheets = [failure for one in self.issued.values() for failure in one.written.failures]
        return of_sheets + [failure for one in self.graded.values() for failure in one.grades.failures]


def demo(folder: Path, run: Run, language: str | None = None) -> Demo:
    """In a new folder, or in that of an earlier demo."""
    _lay_out(folder)
    course, issued, graded = Course(folder.resolve()), {}, {}
    with changing(course, run) as locked:
        for id in (id for id in locked.registry.ids if (_SAMPLES / id).is_dir()):
            issued[id] = issue(locked, run, id, SheetOptions(language=language))
            graded[id] = grade(locked, run, id, Delivery(), Reporting(language=language))
    course = course.current()
    return Demo(course=course, issued=issued, graded=graded, gradebook=gradebook(course, run))


def _lay_out(folder: Path) -> None:
    settings, own = (_SAMPLES / "settings.toml").read_bytes(), folder / SETTINGS_FILE
    is_demo = own.is_file() and own.read_bytes().splitlines()[:1] == settings.splitlines()[:1]
    if not is_demo and folder.is_dir() and any(folder.iterdir()):
        raise GraderError("The folder is not empty. Name a new one.", place=folder)
    write_file(own, settings)
    write_file(folder / "roster.csv", (_SAMPLES / "roster.csv").read_bytes())
    for path in EXAMPLES.glob(f"{_OWN_EXAMPLE}.*"):
        write_file(folder / FOLDER / path.name, path.read_bytes())
    for path in _SAMPLES.glob("*/*"):
        write_file(folder / "submissions" / path.relative_to(_SAMPLES), path.read_bytes())
