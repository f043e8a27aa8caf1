import pytest


@pytest.fixture
def marked(classroom):
    """Шевченко has 60, Коваленко has one answer wrong, and Лук’яненко has handed nothing in."""
    classroom.hand_in("lr2", "0042.json", classroom.paper("lr2", "0042"))
    classroom.hand_in("lr2", "42.json", classroom.paper("lr2", "42", mttf=1))
    classroom.run("grade", "lr2", "--no-pdf")
    return classroom
