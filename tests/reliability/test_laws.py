import numpy as np
import pytest
from scipy import stats

from grader.reliability.laws import parse_law

REFERENCES = {
    "exp(0.005)": stats.expon(scale=200),
    "uniform(100, 250)": stats.uniform(100, 150),
    "gamma(3.5, 110)": stats.gamma(3.5, scale=110),
    "normal(300, 50)": stats.norm(300, 50),
    "truncnormal(100, 80)": stats.truncnorm(-1.25, np.inf, 100, 80),
    "rayleigh(5e-05)": stats.rayleigh(scale=100),
    "weibull(1.8, 220)": stats.weibull_min(1.8, scale=220),
}


@pytest.mark.parametrize(("notation", "reference"), REFERENCES.items())
def test_law_agrees_with_scipy(notation, reference):
    law, times = parse_law(notation), np.array([-5, 0, 0.01, 30, 120, 249])
    assert str(law) == notation
    assert (law.mean, law.sd) == pytest.approx((reference.mean(), reference.std()))
    assert law.survival(times) == pytest.approx(reference.sf(times), rel=1e-9, abs=0)
    assert law.failure(times) == pytest.approx(reference.cdf(times), rel=1e-9, abs=0)
    assert law.density(times) == pytest.approx(reference.pdf(times), rel=1e-9, abs=0)
    assert law.hazard(120.0) == pytest.approx(reference.pdf(120) / reference.sf(120))


@pytest.mark.parametrize(
    ("notation", "time", "failure"),
    [("exp(1e-9)", 1e-11, 1e-20), ("weibull(3, 100)", 1e-6, 1e-24), ("normal(300, 15)", 150, 7.619853e-24)],
)
def test_tiny_failure_keeps_its_digits(notation, time, failure):
    assert parse_law(notation).failure(time) == pytest.approx(failure, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lognormal(1, 2)", "one of exp, uniform"),
        ("exp 0.1", "in brackets"),
        ("exp(0,005)", r"exp\(rate\), with decimal points"),
        ("weibull(2; 100)", r"weibull\(shape, scale\)"),
        ("gamma(0, 100)", "above zero"),
        ("normal(nan, 1)", "above zero"),
        ("uniform(200, 100)", "a < b"),
    ],
)
def test_bad_notation_is_refused_with_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_law(text)
