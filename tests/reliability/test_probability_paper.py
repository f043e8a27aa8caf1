import numpy as np
import pytest

from grader.errors import BadValueError
from grader.reliability.laws import parse_law
from grader.reliability.probability_paper import curve_through


@pytest.mark.parametrize(
    "written",
    [
        "exp(0.004)",
        "uniform(100, 400)",
        "gamma(2, 120)",
        "normal(250, 60)",
        "truncnormal(220, 90)",
        "rayleigh(1.2e-5)",
        "weibull(2.6, 280)",
    ],
)
def test_a_law_is_recovered_between_the_rows_of_its_table(written):
    law, rows, between = parse_law(written), 65 * np.arange(1.0, 21), np.arange(5.0, 1500, 7)
    curve = curve_through(rows, law.survival(rows).round(5))
    assert curve(between) == pytest.approx(law.survival(between), rel=0.01, abs=1e-3)


def test_a_table_of_ones_and_zeros_gives_no_curve():
    with pytest.raises(BadValueError, match="too few values"):
        curve_through(np.arange(1.0, 5), np.array([1, 1, 0.4, 0]))
