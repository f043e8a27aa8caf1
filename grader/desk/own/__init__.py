"""The pages on which a workbook becomes an assignment of one's own."""

from grader.desk.own import own_pages

course_pages = [own_pages.blueprint]
