"""The record's copies of a course's own assignments, and the checks that those assignments go through."""

from typing import TYPE_CHECKING

from grader.assignments.own.own_files import OwnFiles, is_own, read_own_files
from grader.messages import Message

if TYPE_CHECKING:
    from grader.course.course import Course


def check_own(course: "Course", id: str) -> list[Message]:
    """What its author should know of an assignment. Raises if it cannot be issued."""
    if not is_own(id):
        return []
    from grader.assignments.own.authoring.trial import try_variants

    check_moves(course, id)
    return list(try_variants(course.registry.own(id)).warnings)


def check_moves(course: "Course", id: str) -> None:
    """Raises if an assignment that is not issued yet has moved its cells, or cannot be loaded."""
    from grader.assignments.own.authoring.revision import check_cells

    if id not in course.library.copies and (saved := saved_copy(course, id)):
        check_cells(read_own_files(saved.folder, id), saved)
    course.registry.own(id)


def keep_copy(course: "Course", id: str) -> list[Message]:
    """Keep the files that an own assignment is marked by. Says so if they are an earlier copy."""
    if not is_own(id):
        return []
    files = course.registry.own(id).files
    if files != saved_copy(course, id):
        with course.record() as record:
            record.keep_own_assignment(id, files.description, files.workbook)
            if id in course.library.copies:
                record.history.add(Message("The workbook or its description was changed."), assignment=id)
    return fallback_warnings(course, id)


def fallback_warnings(course: "Course", id: str) -> list[Message]:
    warning = course.registry.fallback_warning(id)
    return [warning] if warning else []


def saved_copy(course: "Course", id: str) -> OwnFiles | None:
    with course.record() as record:
        contents = record.own_assignments().get(id)
    return OwnFiles(id, *contents, course.library.own_folder) if contents else None
