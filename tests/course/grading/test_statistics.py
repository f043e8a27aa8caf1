import numpy as np
import pytest

from grader.course.grading.statistics import statistics_of
from grader.course.grading.summary import StepSummary, Summary

POINTS = np.array(
    [[20, 20, 0], [20, 15, 0], [20, 10, 5], [20, 0, 20], [20, 5, 10], [20, 20, 20]], dtype=float
)


def summary(points):
    steps = [
        StepSummary(key, "wrong", own, 20, None if own else "slip", False)
        for key, own in zip("abc", points, strict=True)
    ]
    return Summary(score=sum(points), max_score=60, steps=steps)


def test_the_figures_agree_with_numpy():
    whole_mark = Summary(score=3, max_score=60)
    found = statistics_of(9, [*map(summary, POINTS), whole_mark])
    assert (found.mean, found.median) == (pytest.approx((POINTS.sum() + 3) / 7), 35)
    assert found.counts == [1, 0, 0, 0, 0, 3, 2, 0, 0, 1]
    assert found.difficulties() == [
        (key, pytest.approx(POINTS[:, "abc".index(key)].mean() / 20)) for key in "cba"
    ]
    assert found.mistakes() == [("slip", "c", 2), ("slip", "b", 1)]
    # Everyone has `a` right, so it tells nobody apart.
    rest = POINTS.sum(axis=1) - POINTS[:, 1]
    assert found.discrimination == pytest.approx(dict.fromkeys("bc", np.corrcoef(POINTS[:, 1], rest)[0, 1]))


def test_too_few_papers_give_no_discrimination():
    assert statistics_of(4, list(map(summary, POINTS[:4]))).discrimination == {}
    assert statistics_of(1, [Summary(score=3, max_score=60)]).difficulties() == []
