from tests.desk.visitor import text_of


def test_the_course_opens(visitor, page):
    assert "Assignments" in text_of(visitor.get())
    assert "no change 99" in text_of(visitor.post("undo/99"))
    page.get_by_role("button", name="Українська").click()
    page.get_by_role("button", name="English").click()
