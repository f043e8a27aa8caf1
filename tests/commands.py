"""Running `grader` as its users do, and handing in as students do."""

import json
import os
import subprocess
import sys
import zipfile

from click.testing import CliRunner

from grader.cli import grader

ROSTER = """id,name,group,email
0042,Шевченко Олена,АВ-31,olena@example.org
42,Коваленко Андрій,АВ-31,andrii@example.org
0044,Лук’яненко Дмитро,АВ-32,dmytro@example.org
"""


def run(*arguments, status=0):
    result = CliRunner().invoke(grader, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def lines(*arguments, status=0):
    return [json.loads(line) for line in run(*arguments, "--json", status=status).stdout.splitlines()]


def start(*arguments, before="", **environment):
    """A real process; `before` is Python that runs first."""
    code = f"{before}\nfrom grader.cli import main\nmain()"
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=os.environ | environment
    )


def write_zip(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


class Classroom:
    def __init__(self, folder, roster=ROSTER):
        (folder / "list.csv").write_text(roster, encoding="utf-8")
        self.folder = folder / "мій курс"
        self.outside = folder
        run("init", self.folder, "--roster", folder / "list.csv")
        # Without `shuffle`, variants follow the roster's order.
        self.configure("")

    def run(self, *arguments, status=0):
        return (
            run("-C", self.folder, *arguments, "--jobs", 1, status=status)
            if arguments[0] in ("issue", "grade")
            else run("-C", self.folder, *arguments, status=status)
        )

    def configure(self, text):
        (self.folder / "course.toml").write_text(f'seed = "test"\n{text}', encoding="utf-8")

    def enrol(self, row):
        with (self.folder / "roster.csv").open("a", encoding="utf-8") as roster:
            roster.write(row + "\n")

    def paper(self, id, student, **changes):
        """The student's own key as JSON, with some answers changed."""
        (solved,) = lines("-C", self.folder, "solve", id, "--student", student)
        return json.dumps(solved | {"answers": solved["answers"] | changes})

    def hand_in(self, id, name, content):
        path = self.folder / "submissions" / id / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
        return path

    def book(self, field="score", id="lr2"):
        return {
            row["student"]: row[field]
            for row in lines("-C", self.folder, "gradebook")
            if row["assignment"] == id
        }

    def grade(self, *arguments, status=0):
        """`lr2`, with no PDFs."""
        return self.run("grade", "lr2", *arguments, "--no-pdf", status=status)

    def send(self, student, *arguments, name=None, **changes):
        """Hand in the student's key of `lr2` with some answers changed, and grade it."""
        self.hand_in("lr2", name or f"{student}.json", self.paper("lr2", student, **changes))
        return self.grade(*arguments)

    def attempts(self, student):
        return lines("-C", self.folder, "attempts", "lr2", student)

    def undo(self, status=0):
        """The last change in the history."""
        number = lines("-C", self.folder, "history")[-1]["change"]
        return self.run("history", "--undo", number, status=status)

    def report(self, student, id="lr2"):
        (path,) = (self.folder / "reports" / id).glob(f"{id}_{student}_*")
        return path
