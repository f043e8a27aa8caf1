import numpy as np
import pytest

from grader.reliability import grouping


@pytest.mark.parametrize(("upper_closed", "counts"), [(False, [1, 2, 3]), (True, [3, 1, 2])])
def test_values_on_edges(upper_closed, counts):
    sample, edges = np.array([0.1, 0.2, 0.2, 0.3, 0.35, 0.4]), grouping.equal_edges(0.1, 0.1, 3)
    assert grouping.class_counts(sample, edges, upper_closed).tolist() == counts


def test_counts_agree_with_a_histogram_and_leave_out_what_lies_beyond():
    sample, edges = np.random.default_rng(1).integers(0, 60, 500), grouping.equal_edges(5, 4, 12)
    counts = grouping.class_counts(sample, edges, upper_closed=False)
    assert counts.tolist() == np.histogram(sample, edges)[0].tolist()


@pytest.mark.parametrize("classes", [0, 10**9])
def test_absurd_number_of_classes_is_refused(classes):
    with pytest.raises(ValueError, match="number of classes"):
        grouping.equal_edges(0, 1, classes)


@pytest.mark.parametrize(
    ("counts", "starts"),
    [
        ([5, 5, 5], [0, 1, 2]),
        ([1, 2, 2, 9, 4, 3], [0, 3, 4]),
        ([6, 7, 2, 2], [0, 1]),
        ([1, 1], [0]),
        ([0.1] * 50 + [5], [0, 50]),
    ],
)
def test_pooling(counts, starts):
    assert grouping.pooled_groups(np.array(counts), 5) == starts


def test_outer_classes_take_in_the_tails():
    assert grouping.expected_counts(np.array([0.2, 0.7, 0.9]), 100) == pytest.approx([20, 50, 30])


@pytest.mark.parametrize(("degrees", "tabulated"), [(1, 3.841), (3, 7.815), (8, 15.507)])
def test_critical_values(degrees, tabulated):
    assert grouping.chi_square_critical(degrees, 0.05) == pytest.approx(tabulated, abs=5e-4)
