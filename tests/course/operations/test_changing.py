"""The lock, progress and cancelling."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from grader.course.course import Course
from grader.course.grading.regrading import Reporting
from grader.course.operations.allowances import excuse
from grader.course.operations.changing import changing
from grader.course.operations.grading import grade
from grader.course.receiving.delivery import Delivery
from grader.run import CancelledError, Run


class Watched(Run):
    """It cancels itself when it is told to wait, or one item into the stage `stop_at`."""

    def __init__(self, stop_at=None):
        super().__init__(jobs=1)
        self.said, self._stop_at = [], stop_at

    def notify(self, message):
        self.said.append(str(message))
        self.cancel()

    def advanced(self, doing, done, total):
        self.said.append((str(doing), done, total))
        if (str(doing), done) == (self._stop_at, 1):
            self.cancel()


def test_a_second_run_says_at_once_that_it_waits(classroom):
    course, run = Course(classroom.folder), Watched()
    with changing(course, Run()), ThreadPoolExecutor() as other, pytest.raises(CancelledError):
        other.submit(excuse, course, run, "lr2", "0042").result()
    assert run.said == ["Waiting for another run in this course to finish…"]


def test_a_record_that_another_program_holds_is_named(classroom):
    run = Watched()
    with closing(sqlite3.connect(classroom.folder / "record.sqlite")) as other, pytest.raises(CancelledError):
        other.execute("BEGIN IMMEDIATE")
        excuse(Course(classroom.folder), run, "lr2", "0042")
    assert run.said == ["Waiting for another program to let go of the course's record…"]


@pytest.mark.parametrize(("stage", "recorded"), [("lr2: reading files", 0), ("lr2: marking", 1)])
def test_a_cancelled_run_is_finished_by_the_next(classroom, stage, recorded):
    for student in classroom.book():
        classroom.hand_in("lr2", f"{student}.json", classroom.paper("lr2", student))
    with pytest.raises(CancelledError):
        grade(Course(classroom.folder), run := Watched(stage), "lr2", Delivery(), Reporting(), pdf=False)
    assert run.said[-1] == (stage, 1, 3 if recorded else None)
    assert set(classroom.book("attempts").values()) == {recorded}
    classroom.grade()
    assert set(classroom.book().values()) == {60}
