"""Random semesters against a model that is only lists and dictionaries."""

import copy
import json
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from grader.course.course import Course
from grader.course.grading.paper_grader import PaperGrader
from grader.course.issuing.sheets import SheetOptions
from grader.course.operations import allowances, attempts, issue, overrides, restore, undo
from grader.course.operations.changing import changing
from grader.course.operations.grading import update_grades
from grader.course.receiving.delivery import Delivery
from grader.course.receiving.receiver import receive
from grader.course.record.connecting import RecordError
from grader.run import Run

RUN = Run(jobs=1)
# Answers that nothing else is worked from, with their points.
WORTH = {"mttf": 4, "risk_table": 6}
NO_PDF = SheetOptions(pdf=False)
students = st.integers(0, 2)
picks = st.integers(0, 9)


@dataclass
class Sent:
    variant: int
    blanks: frozenset
    content: bytes
    withdrawn: bool = False


@dataclass
class Person:
    """`marks` holds each key's points, with the variant and the answer that they were given for."""

    variant: int
    sent: list = field(default_factory=list)
    chosen: int | None = None
    marks: dict = field(default_factory=dict)
    whole: float | None = None
    excused: bool = False

    def counted(self):
        live = [sent for sent in self.sent if not sent.withdrawn]
        chosen = self.chosen and self.sent[self.chosen - 1]
        return chosen if chosen and not chosen.withdrawn else live[-1] if live else None

    def score(self):
        if self.whole is not None or not (sent := self.counted()):
            return self.whole
        score = 60 - sum(WORTH[key] for key in sent.blanks)
        for key, (points, variant, was_blank) in self.marks.items():
            if (variant, was_blank) == (sent.variant, key in sent.blanks):
                score += points if was_blank else points - WORTH[key]
        return score


class Semester(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        (self.folder / "course.toml").write_text('seed = "test"', "utf-8")
        (self.folder / "roster.csv").write_text("id,name\n", "utf-8")
        # One object for the whole semester, as on the desk.
        self.course = Course(self.folder)
        self.people, self.undoable, self.files = {}, [], 0
        self.enrol()

    def teardown(self):
        shutil.rmtree(self.folder)

    def pick(self, index):
        id = list(self.people)[index % len(self.people)]
        return id, self.people[id]

    def work(self, id):
        course = self.course.current()
        return course.work("lr2", course.student(id))

    def correct(self, operation, id, *arguments, **options):
        before = copy.deepcopy(self.people[id])
        done = operation(self.course, RUN, "lr2", id, *arguments, **options)
        if change := getattr(done, "corrected", done).change:
            self.undoable.append((change, id, before))

    @precondition(lambda self: len(self.people) < 3)
    @rule()
    def enrol(self):
        id = f"700{len(self.people)}"
        with (self.folder / "roster.csv").open("a", encoding="utf-8") as roster:
            roster.write(f"{id},{('Бойко Ян', 'Коваль Іван', 'Мороз Ада')[len(self.people)]}\n")
        issue.issue(self.course, RUN, "lr2", NO_PDF)
        self.people[id] = Person(self.work(id).number)

    @rule(index=students, blanks=st.frozensets(st.sampled_from(sorted(WORTH))))
    def hand_in(self, index, blanks):
        id, person = self.pick(index)
        key = self.course.current().variant(self.work(id).variant).answers
        content = json.dumps({name: value for name, value in key.items() if name not in blanks}).encode()
        self.files += 1
        (path := self.folder / f"{id} ({self.files}).json").write_bytes(content)
        with changing(self.course, RUN) as course:
            receive(course, RUN, "lr2", Delivery(paths=[path]))
        path.unlink()
        if content not in (sent.content for sent in person.sent):
            person.sent.append(Sent(person.variant, blanks, content))

    @rule(index=students, pick=picks, deed=st.sampled_from(["withdraw", "restore", "choose"]))
    def correct_attempt(self, index, pick, deed):
        id, person = self.pick(index)
        number = person.sent and pick % len(person.sent) + 1
        if not number or (deed == "choose" and person.sent[number - 1].withdrawn):
            return
        self.correct(getattr(attempts, f"{deed}_attempt"), id, number)
        if deed == "choose":
            person.chosen = number
        else:
            person.sent[number - 1].withdrawn = deed == "withdraw"

    @rule(index=students, key=st.sampled_from(sorted(WORTH)), points=st.integers(0, 4))
    def give_mark(self, index, key, points):
        id, person = self.pick(index)
        if sent := person.counted():
            self.correct(overrides.set_mark, id, key, points, "Seen")
            person.marks[key] = points, sent.variant, key in sent.blanks

    @rule(index=students, score=st.integers(0, 60))
    def give_or_remove_whole_mark(self, index, score):
        id, person = self.pick(index)
        score = score if person.whole is None else None
        self.correct(overrides.set_whole_mark, id, score)
        person.whole = score

    @rule(index=students)
    def excuse(self, index):
        id, person = self.pick(index)
        self.correct(allowances.excuse, id, not person.excused)
        person.excused = not person.excused

    @rule(index=students)
    def reissue(self, index):
        id, person = self.pick(index)
        self.correct(issue.reissue, id, pdf=False)
        person.variant = self.work(id).number

    @precondition(lambda self: self.undoable)
    @rule()
    def undo(self):
        change, id, before = self.undoable.pop()
        undo.undo(self.course, RUN, change)
        # Files that came since are no part of the change.
        before.sent += self.people[id].sent[len(before.sent) :]
        self.people[id] = before

    @rule(left=st.sampled_from([None, b"", b"rubbish" * 999]))
    def lose_and_restore(self, left):
        record = self.folder / "record.sqlite"
        record.unlink() if left is None else record.write_bytes(left)
        with pytest.raises(RecordError):
            self.course.current().works("lr2")
        restore.restore(self.folder, RUN, restore.plan_restoration(self.folder))

    @invariant()
    def the_course_agrees_with_the_model(self):
        grades, fresh = update_grades(self.course, RUN, "lr2"), self.course.current()
        grader = PaperGrader(fresh, "lr2")
        for work, (id, person) in zip(grades.works, self.people.items(), strict=True):
            summary = grades.summaries.get(id)
            assert (summary and summary.score, work.number, work.excused) == (
                person.score(),
                person.variant,
                person.excused,
            )
            assert [content for _, content in attempts.files_of(fresh, "lr2", id)] == [
                s.content for s in person.sent
            ]
            assert {mark.key: mark.points for mark in work.overrides} == {
                k: m[0] for k, m in person.marks.items()
            }
            if summary:
                assert (
                    summary.to_json()
                    == grader.summary(work, grader.paper(work) if work.attempts else None).to_json()
                )


TestSemester = Semester.TestCase
TestSemester.settings = settings(
    max_examples=8,
    stateful_step_count=25,
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
