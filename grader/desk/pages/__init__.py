"""The pages of a marking evening: from a new course to the marks that go back."""

from grader.desk.pages import course_page, start_page

outer_pages = [start_page.blueprint]
course_pages = [course_page.blueprint]
