"""The pages of a marking evening: from a new course to the marks that go back."""

from grader.desk.frame import Button
from grader.desk.pages import (
    assignment_page,
    attention_page,
    course_page,
    export_pages,
    paper_page,
    start_page,
)
from grader.messages import Message, Remedy

outer_pages = [start_page.blueprint]
course_pages = [
    course_page.blueprint,
    assignment_page.blueprint,
    export_pages.blueprint,
    attention_page.blueprint,
    paper_page.blueprint,
]

remedies = {
    Remedy.LIST_ASSIGNMENTS: Button(Message("See the assignments"), "course.show", "catalogue"),
    Remedy.NAME_ASSIGNMENT: Button(Message("Choose the assignment"), "course.check_form", "naming"),
    Remedy.NAME_VARIANT: Button(Message("Choose the variant"), "course.check_form", "naming"),
    Remedy.ISSUE: Button(Message("Go to issuing"), "assignment.show"),
    Remedy.GRADE: Button(Message("Go to marking"), "assignment.show", "receiving"),
    Remedy.ASSIGN_FILE: Button(Message("Say whose it is"), "attention.show"),
    Remedy.GIVE_TIME: Button(Message("Give the time"), "assignment.show", "options"),
    Remedy.CORRECT_TIME: Button(Message("Correct the time"), "paper.show", "attempts"),
    Remedy.GIVE_WORKSHEET: Button(Message("Bring it beside the archive"), "assignment.show", "receiving"),
    Remedy.GIVE_REASON: Button(Message("Open the paper"), "paper.show"),
    Remedy.CHOOSE_ATTEMPT: Button(Message("See the attempts"), "paper.show", "attempts"),
    Remedy.FEWER_JOBS: Button(Message("Work more slowly"), "course.doctor_page", "slowly"),
}
