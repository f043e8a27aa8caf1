"""What a page's handler needs: the course, what was typed, a way to change things, and a way to answer."""

from grader.desk.frame.acting import change, start, start_outside
from grader.desk.frame.homes import new_course_folder
from grader.desk.frame.notice import Button, Link
from grader.desk.frame.responses import corrected, done, download, offer
from grader.desk.frame.typed import FormError, beside, typed, typed_number, typed_time, uploaded
from grader.desk.frame.visit import course, desk, folder, language

__all__ = [
    "Button",
    "FormError",
    "Link",
    "beside",
    "change",
    "corrected",
    "course",
    "desk",
    "done",
    "download",
    "folder",
    "language",
    "new_course_folder",
    "offer",
    "start",
    "start_outside",
    "typed",
    "typed_number",
    "typed_time",
    "uploaded",
]
