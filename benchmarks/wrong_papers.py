"""The time to mark one paper, beside the last release's."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import students
from benchmarks.speed import Figure
from grader.assignments.catalogue import manual_by_id
from grader.assignments.registry import Registry
from grader.steps.draw import Draw, significant
from grader.steps.kinds import Count
from grader.steps.variant import Variant

VARIANTS = range(1, 6)
_ROUNDS = 2
# Runs in either version. It prints each paper's least processor time of two, and its score.
_TIMER = """import json, sys, time
from grader.assignments.registry import Registry
from grader.intake.cells import entries_of
from grader.marking.marker import mark
registry, results = Registry(), []
for id, number, answers in json.load(sys.stdin):
    variant, entries, seconds = registry.variant(id, number), entries_of(answers), []
    variant.require_solvable()
    for _ in range(2):
        started = time.process_time()
        score = mark(variant, entries).score
        seconds.append(time.process_time() - started)
    results.append((min(seconds), score))
print(json.dumps(results))"""

Paper = tuple[str, int, dict[str, Any]]


def figures(released_python: Path | None) -> Iterator[Figure]:
    registry = Registry()
    pythons = [Path(sys.executable), *filter(None, [released_python])]
    variants = [registry.variant(id, number) for id in manual_by_id() for number in VARIANTS]
    papers = [
        (v.assignment.id, v.number, write(v)) for write in (random_numbers, students.work) for v in variants
    ]
    # By version, by kind of paper, by assignment, by variant: the seconds and the score.
    # The versions take turns, so that a busy moment does not count against one of them.
    rounds = [[_marked(python, papers) for python in pythons] for _ in range(_ROUNDS)]
    results = np.min(rounds, axis=0).reshape(len(pythons), 2, -1, len(VARIANTS), 2)
    seconds, scores = np.moveaxis(results.mean(axis=3), -1, 0)
    wrong = dict(zip(manual_by_id(), seconds[:, 0].T, strict=True))
    slowest = max(wrong, key=lambda id: wrong[id][0])
    yield Figure("a paper of random numbers, slowest", f"{wrong[slowest][0]:.3f} s, in {slowest}", "", True)
    if released_python is None:
        return
    worst = max(wrong, key=lambda id: wrong[id][0] / wrong[id][1])
    yield _beside_release(f"the same, worst ratio ({worst})", *wrong[worst], 3)
    yield _beside_release("a right paper, mean", *seconds[:, 1].mean(axis=1), 1.1)
    now, before = scores[:, 0].mean(axis=1)
    yield Figure(
        "what random numbers earn, mean", f"{now:.2f} against {before:.2f}", "≤ the release", now <= before
    )


def random_numbers(variant: Variant) -> dict[str, Any]:
    """Every number is off by its own factor, and is still of the right size. Words and schemes are blank."""
    draw, answers = Draw(f"random numbers/{variant.assignment.id}", variant.number), {}
    for key, value in variant.answers.items():
        kind = variant.graph.steps[key].number
        if kind and value is not None:
            cells = [
                cell * draw.uniform(0.4, 0.95) for cell in (value if isinstance(value, list) else [value])
            ]
            cells = [round(cell) if isinstance(kind, Count) else significant(cell, 4) for cell in cells]
            answers[key] = cells if isinstance(value, list) else cells[0]
    return answers


def _marked(python: Path, papers: list[Paper]) -> list[tuple[float, float]]:
    # From an empty folder, each Python imports the version that is installed in it.
    with tempfile.TemporaryDirectory() as folder:
        command = [python.absolute(), "-c", _TIMER]
        done = subprocess.run(
            command, input=json.dumps(papers), cwd=folder, capture_output=True, encoding="utf-8", check=True
        )
    return json.loads(done.stdout)


def _beside_release(measure: str, now: float, before: float, factor: float) -> Figure:
    result = f"{now:.4f} s against {before:.4f} s: {now / before:.2f} ×"
    return Figure(measure, result, f"≤ {factor} × the release", now <= factor * before)
