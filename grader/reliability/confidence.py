"""Quantiles for a two-sided confidence interval of a mean."""

from statistics import NormalDist


def normal_quantile(confidence: float) -> float:
    return NormalDist().inv_cdf((1 + confidence) / 2)


def student_quantile(confidence: float, sample_size: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(sample_size - 1, (1 + confidence) / 2))
