"""Array types shared by the mathematics."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Values: TypeAlias = float | Vector
