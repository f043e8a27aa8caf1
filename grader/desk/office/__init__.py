"""The course's housekeeping: Students, Gradebook, Variants, Settings and History."""

from flask import Blueprint

from grader.desk.frame import Button
from grader.desk.office import (
    allowance_page,
    backups_page,
    gradebook_page,
    history_page,
    settings_page,
    student_page,
    students_page,
    variants_page,
)
from grader.desk.office.fields import as_shown
from grader.messages import Message, Remedy

_shared = Blueprint("office", __name__, static_folder="static", static_url_path="/office")
_shared.add_app_template_global(as_shown)

outer_pages = [_shared]
course_pages = [
    students_page.blueprint,
    student_page.blueprint,
    allowance_page.blueprint,
    gradebook_page.blueprint,
    variants_page.blueprint,
    settings_page.blueprint,
    history_page.blueprint,
    backups_page.blueprint,
]
remedies = {
    Remedy.SAME_STUDENT: Button(Message("Join two students"), "students.same"),
    Remedy.RESTORE_BACKUP: Button(Message("Go to the backups"), "backups.show"),
    Remedy.REISSUE: Button(Message("Give another variant"), "allowance.show", "reissue"),
    Remedy.KEEP_HINTS: Button(Message("Choose what a report shows"), "settings.of_assignment", "marking"),
    Remedy.LIST_KEYS: Button(Message("See the answers' points"), "settings.of_assignment", "answers"),
}
