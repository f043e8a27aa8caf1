"""A course of made-up students, tied to the stand-in site through the commands."""

import json
from datetime import UTC, datetime, timedelta

from click.testing import CliRunner

from grader.cli import grader
from tests.commands import Classroom
from tests.moodle.stand_in import PASSWORD, USERNAME

DEADLINE = datetime(2026, 3, 20, 21, 59, tzinfo=UTC)
IN_TIME, TWO_DAYS_LATE = DEADLINE - timedelta(hours=5), DEADLINE + timedelta(hours=30)
SETTINGS = 'late_percent_a_day = 10\n[assignments.lr2]\ndeadline = "2026-03-20 23:59"\n'


def answering(*arguments, typed=(), status=0):
    lines = "".join(f"{line}\n" for line in typed)
    result = CliRunner().invoke(grader, list(map(str, arguments)), input=lines, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


class Linked(Classroom):
    def __init__(self, folder, site):
        super().__init__(folder)
        self.site = site
        self.configure(SETTINGS)
        site.activity["duedate"] = int(DEADLINE.timestamp())
        self.olena = site.enrol("Shevchenko", "Olena", "olena@example.org", "АВ-31")
        self.andrii = site.enrol("Коваленко", "Андрій", "a.kovalenko@example.org", "АВ-31")
        self.dmytro = site.enrol("Лук'яненко", "Дмитро", "dmytro@example.org", "АВ-32")
        self.moodle("connect", site.url, "--course", "NTS", typed=[USERNAME, PASSWORD])
        self.moodle("pair", "lr2", 1)

    def moodle(self, *arguments, **how):
        return answering("-C", self.folder, "moodle", *arguments, **how)

    def sync(self, *flags, status=0):
        """The outcome as JSON; the site's `steps` are then those of this sync alone."""
        self.site.steps.clear()
        result = self.moodle("sync", "lr2", "--yes", "--json", "--jobs", 1, *flags, status=status)
        self.said = result.stderr
        return json.loads(result.stdout) if result.stdout else None

    def held(self, *flags):
        return {entry["student"]: entry["reason"] for entry in self.sync(*flags)["held"]}

    def submit(self, learner, student, time=IN_TIME, status="submitted", **changes):
        learner.submit({"answers.json": self.paper("lr2", student, **changes).encode()}, time, status)

    @property
    def grades(self):
        return [learner.latest.grade for learner in self.site.learners.values()]
