import pytest

from grader.reliability.confidence import normal_quantile, student_quantile


@pytest.mark.parametrize(
    ("confidence", "normal", "student_of_ten"),
    [(0.8, 1.282, 1.383), (0.95, 1.960, 2.262), (0.99, 2.576, 3.250)],
)
def test_quantiles_match_the_tables(confidence, normal, student_of_ten):
    assert normal_quantile(confidence) == pytest.approx(normal, abs=5e-4)
    assert student_quantile(confidence, 10) == pytest.approx(student_of_ten, abs=5e-4)
