"""Columns of values and tables of them, out of lists, NumPy arrays and pandas' containers."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Indices = NDArray[np.int64]
Values = NDArray[Any] | list[Any]
"""One value for each edge or vertex. None stands where an item has no value."""


@dataclass
class Table:
    """The attributes of the edges, or of the vertices."""

    names: Callable[[], Iterable[Hashable]] = tuple
    column: Callable[[Hashable], Values | None] = lambda _name: None
    rows: Any = None
    """The index, if they came as a DataFrame."""
    id: Hashable = None
    """The column that holds the labels, if one does."""


def is_instance(value: object, module: str, name: str) -> bool:
    """`isinstance` without importing an optional package: who has such a value has imported it."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def find_column(frame: Any, names: Iterable[str]) -> Hashable | None:
    """The first column that has one of these names, but for case, spaces and punctuation."""
    simple = {"".join(filter(str.isalnum, str(name))).lower(): name for name in reversed(frame.columns)}
    return next((simple[name] for name in names if name in simple), None)


def plain(values: Any) -> Any:
    """Masked arrays, and pandas' indexes and arrays, as `Values`. Anything else stays as it is."""
    if isinstance(values, np.ma.MaskedArray):
        if not np.ma.is_masked(values):
            return values.data
        if values.ndim > 1:
            return [list(plain(row)) for row in values]
        return [
            None if hidden else value
            for value, hidden in zip(values.data, np.ma.getmaskarray(values), strict=True)
        ]
    if is_instance(values, "pandas", "Index") or is_instance(
        values, "pandas.api.extensions", "ExtensionArray"
    ):
        return series_values(sys.modules["pandas"].Series(values))
    return values


def frame_table(frame: Any) -> Table:
    def column(name: Hashable) -> Values | None:
        if name not in frame.columns:
            return None
        if frame[name].ndim != 1:
            raise InputError(f"the DataFrame has more than one column named {name!r}")
        return series_values(frame[name])

    return Table(lambda: frame.columns, column, frame.index)


def series_values(series: Any) -> Values:
    if series.dtype.kind in "biuf" and not series.hasnans:
        return np.asarray(series.to_numpy())
    return list(series.to_numpy(dtype=object, na_value=None))


def required(table: Table, name: Hashable, of: str) -> Values:
    values = table.column(name)
    if values is None:
        raise InputError(f"the {of} have no attribute {name!r}; they have {list(table.names())}")
    return values


def as_list(values: Iterable[Any]) -> list[Any]:
    """NumPy's scalars become Python's own, which is what callers expect to get back."""
    return list(values.tolist() if hasattr(values, "tolist") else values)


def join(first: Values, second: Values) -> Values:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray) and first.dtype == second.dtype:
        return np.concatenate([first, second])
    return as_list(first) + as_list(second)


def factorise(values: Values) -> tuple[list[Hashable], Indices]:
    """The distinct values, with None for NaN, and the position of each value among them."""
    distinct: list[Any]
    if isinstance(values, np.ndarray) and values.dtype.kind in "biufU":
        unique, codes = np.unique(values, return_inverse=True)
        distinct = unique.tolist()
    else:
        place: dict[Hashable, int] = {}
        try:
            codes = np.array([place.setdefault(value, len(place)) for value in values], dtype=np.int64)
        except TypeError as error:
            raise InputError(f"vertices and groups must be hashable: {error}") from None
        distinct = list(place)
    return [None if value != value else value for value in distinct], codes.astype(np.int64)
