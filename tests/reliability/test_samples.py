import numpy as np
import pytest

from grader.reliability.samples import gaps, modes


@pytest.mark.parametrize(
    ("sample", "found"),
    [
        ([2, 6, 6, 8, 9, 9, 9, 10], (9,)),
        ([0.5, 0.5, 1.6, 1.6, 3.9, 3.9], ()),
        ([0, 1, 1, 2, 2, 2, 3, 3, 3, 4], (2.5,)),
        ([10, 11, 11, 11, 12, 13, 14, 14, 14, 17], (11, 14)),
        ([1, 4, 4, 8, 8], (6,)),
        ([3, 3, 2, 2, 1, 1, 0], (1, 2, 3)),
        ([7, 7], (7,)),
    ],
)
def test_modes(sample, found):
    assert modes(np.array(sample)) == found


def test_gaps_start_from_zero_at_each_position():
    assert gaps([np.array([3, 10, 10]), np.array([]), np.array([5])]).tolist() == [3, 7, 0, 5]
