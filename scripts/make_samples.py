"""Writes the made-up class's answer files in `submissions/`. Run it when an assignment's keys change."""

import shutil
import tempfile
from pathlib import Path

from benchmarks import students
from grader.assignments.own.own_files import EXAMPLES, FOLDER
from grader.assignments.registry import Registry
from grader.course.course import Course
from grader.course.issuing.sheets import SheetOptions
from grader.course.operations.issue import issue
from grader.course.student_files import file_stems
from grader.documents.forms.answer_forms import answer_forms
from grader.resources import SHIPPED
from grader.run import Run
from grader.steps.variant import Variant
from grader.texts.phrases import shipped_phrases
from grader.texts.wording import Wording

SAMPLES = SHIPPED / "submissions"


def right(variant: Variant) -> students.Answers:
    return variant.answers


def rounded(variant: Variant) -> students.Answers:
    return students.work(variant)


def taking(*names: str):
    return lambda variant: students.work(variant, [r for r in variant.graph.routes if r.name in names])


def one_slip(variant: Variant) -> students.Answers:
    first = next(iter(variant.graph.steps))
    return students.work(variant, changes={first: lambda value: value * 1.2})


def half_done(variant: Variant) -> students.Answers:
    answers = list(rounded(variant).items())
    return dict(answers[: len(answers) // 2])


def unreadable(variant: Variant) -> students.Answers:
    return rounded(variant) | {"risk_limit": "5 тис. умов. од."}


def copied(variant: Variant) -> students.Answers:
    return rounded(Registry().variant(variant.assignment.id, 1))


PAPERS = {
    "lr2": {
        "0041": (right, "xlsx"),
        "0042": (taking("approximate_as_exact", "linear_risk"), "xlsx"),
        "0043": (rounded, "csv"),
        "0044": (half_done, "csv"),
        "0045": (unreadable, "xlsx"),
        "0046": (copied, "csv"),
        "0047": (one_slip, "json"),
        "0048": (taking("approximate_as_exact"), "xlsx"),
    },
    "pr1": {"0041": (right, "xlsx"), "0042": (rounded, "csv"), "0047": (half_done, "json")},
    "pr2": {"0041": (rounded, "xlsx"), "0043": (one_slip, "xlsx"), "0048": (right, "csv")},
    "pr3": {"0041": (right, "json"), "0045": (half_done, "xlsx")},
    "problems": {"0041": (rounded, "xlsx"), "0047": (taking("with_replacement", "start_ignored"), "csv")},
    "coursework": {"0041": (taking("required_ignores_rest"), "xlsx"), "0048": (rounded, "json")},
    "my-pumps": {"0041": (rounded, "xlsx"), "0042": (taking("in_series"), "xlsx"), "0045": (one_slip, "csv")},
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(SAMPLES / "settings.toml", Path(folder, "course.toml"))
        shutil.copy(SAMPLES / "roster.csv", folder)
        shutil.copytree(EXAMPLES, Path(folder, FOLDER))
        course = Course(Path(folder))
        for id, papers in PAPERS.items():
            shutil.rmtree(SAMPLES / id, ignore_errors=True)
            (SAMPLES / id).mkdir()
            works = issue(course, Run(jobs=1), id, SheetOptions(pdf=False)).works
            stems = file_stems(works)
            for work in works:
                if work.student.id in papers:
                    student, suffix = papers[work.student.id]
                    variant, language = course.variant(work.variant), course.language(work.student)
                    wording = Wording(variant, shipped_phrases(language))
                    forms = answer_forms(wording, course.header(work, language), student(variant))
                    (SAMPLES / id / f"{stems[work.student.id]}.{suffix}").write_bytes(forms[suffix])


if __name__ == "__main__":
    main()
