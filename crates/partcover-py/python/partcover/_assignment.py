"""A drop-in replacement for SciPy's assignment solver."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native


def linear_sum_assignment(
    cost_matrix: ArrayLike, maximize: bool = False
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows and columns of the cheapest assignment, as `scipy.optimize.linear_sum_assignment` gives them.

    Every row gets a column of its own, or the reverse if there are fewer columns. The rows come sorted. A
    cost of `inf`, or with `maximize` of `-inf`, forbids its pair. The optimum is exact: no sum is rounded,
    and int64 costs are not turned into floats.

    Raises ValueError for anything but a matrix, for NaN or the other infinity, and if no assignment exists.

    >>> rows, columns = linear_sum_assignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    >>> columns.tolist()
    [1, 0, 2]
    """
    is_array = isinstance(cost_matrix, np.ndarray)
    cells = np.asarray(cost_matrix)
    are_whole = bool(np.can_cast(cells.dtype, np.int64))
    if not are_whole:
        cells = (
            cells.astype(np.float64, casting="safe", copy=False)
            if is_array
            else np.asarray(cost_matrix, np.float64)
        )
    if cells.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {cells.ndim} array")
    if cells.size == 0:
        return np.empty(0, np.intp), np.empty(0, np.intp)
    packed = np.asarray(cells, np.int64 if are_whole else np.float64).tobytes()
    rows, columns = _native.assign((cells.shape[0], cells.shape[1]), packed, are_whole, bool(maximize))
    return np.array(rows, np.intp), np.array(columns, np.intp)
