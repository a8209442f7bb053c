"""Lines the values of a mapping or a Series up with the vertices or edges that they are for."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError, warn
from ._graphs import GraphView, Table, Values, series_values


def vertex_values(view: GraphView, role: str, given: Any) -> Values:
    """A Series goes by the labels of the vertices, or by the rows of the DataFrame that it came from."""
    if not isinstance(given, Mapping):
        if is_by_rows(view, role, given):
            return by_rows(view.vertices.rows, given)
        given = as_mapping(role, given)
    check_keys(role, given, view.labels, "vertex")
    return [given.get(label) for label in view.labels]


def is_by_rows(view: GraphView, role: str, series: Any) -> bool:
    table, index = view.vertices, series.index
    if table.rows is None or list(table.rows) == view.labels or not can_align(table.rows, index):
        return False
    if index.name is not None and index.name in (table.id, table.rows.name):
        return bool(index.name == table.rows.name)
    if not set(view.labels) <= set(index) or series.name in list(table.names()):
        return True
    raise InputError(
        f"the index of the Series for {role} could hold vertices or rows of `vertices`; "
        "pass .to_dict() for vertices, or .to_numpy() for rows"
    )


def edge_values(view: GraphView, role: str, given: Any) -> Values:
    """A Series goes by (u, v) if its index holds those, or else by the rows of the edges."""
    if not isinstance(given, Mapping):
        if not (len(given) and isinstance(given.index[0], tuple)) or has_rows(view.edges, given):
            return edge_series(view, role, given)
        given = as_mapping(role, given)
    edges = view.edge_labels(np.arange(len(view.sources)))
    reverses = [(edge[1], edge[0], *edge[2:]) for edge in edges]
    check_keys(role, given, edges + reverses, "edge")
    return [given.get(edge, given.get(reverse)) for edge, reverse in zip(edges, reverses, strict=True)]


def edge_series(view: GraphView, role: str, series: Any) -> Values:
    import pandas

    table, index = view.edges, series.index
    positions = pandas.RangeIndex(len(view.sources))
    rows = positions if table.rows is None else table.rows
    if index.equals(rows):
        return series_values(series)
    if can_align(rows, index):
        if series.name in list(table.names()) or (table.rows is not None and not index.equals(positions)):
            return by_rows(rows, series)
    elif table.rows is None or index.equals(positions):
        return series_values(series)
    raise InputError(
        f"the index of the Series for {role} does not line up with the edges; "
        "reindex it, or pass .to_numpy() to go by position"
    )


def has_rows(table: Table, series: Any) -> bool:
    return table.rows is not None and bool(series.index.equals(table.rows))


def can_align(rows: Any, index: Any) -> bool:
    return bool(index.equals(rows) or (index.is_unique and set(rows) <= set(index)))


def by_rows(rows: Any, series: Any) -> Values:
    return series_values(series if series.index.equals(rows) else series.reindex(rows))


def as_mapping(role: str, series: Any) -> dict[Hashable, Any]:
    if not series.index.is_unique:
        repeated = series.index[series.index.duplicated()].tolist()[0]
        raise InputError(f"the Series for {role} has {repeated!r} more than once in its index")
    return dict(zip(series.index, series_values(series), strict=True))


def check_keys(role: str, keys: Iterable[Hashable], labels: list[Any], kind: str) -> None:
    """A key that names nothing is a mistake, unless it may come from a table of a larger graph."""
    known, keys = set(labels), list(keys)
    unknown = [key for key in keys if key not in known]
    if not unknown or not known:
        return
    without_value = {spelling(label): label for label in known.difference(keys)}
    for key in unknown:
        if spelling(key) in without_value:
            meant = without_value[spelling(key)]
            raise InputError(f"{role} has a value for {key!r}, which is no {kind}; did you mean {meant!r}?")
    if len(unknown) == len(keys):
        raise InputError(f"no key of {role} is a known {kind}: they are like {keys[0]!r}, not {labels[0]!r}")
    warn(f"{role} has values that are for no {kind}, and are ignored: {len(unknown)}, such as {unknown[0]!r}")


def spelling(label: Hashable) -> Hashable:
    return tuple(map(str, label)) if isinstance(label, tuple) else str(label)
