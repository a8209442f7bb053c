"""Lines the values of a mapping or a Series up with the vertices or edges that they are for."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError, warn
from ._graphs import GraphView
from ._values import Table, Values, factorise, series_values

PLURALS = {"edge": "edges", "vertex": "vertices", "site": "sites", "item": "items"}


def vertex_values(view: GraphView, role: str, given: Any) -> Values:
    """A Series goes by the labels of the vertices, or by the rows of the DataFrame that it came from."""
    if not isinstance(given, Mapping):
        if is_by_pairs(view, given):
            return from_pairs(view, role, series_values(given))
        if is_by_rows(view, role, given):
            return by_rows(view.vertices.rows, given)
        given = as_mapping(role, given)
    check_keys(role, given, view.labels, view.noun)
    return [given.get(label) for label in view.labels]


def is_by_pairs(view: GraphView, series: Any) -> bool:
    """Whether a Series for sites or items has a value for each row of the DataFrame of pairs."""
    if view.pairs is None or not has_rows(view.pairs.table, series) or has_rows(view.vertices, series):
        return False
    return len(series) != len(view.labels) or series.name in list(view.pairs.table.names())


def from_pairs(view: GraphView, role: Hashable, values: Values) -> Values:
    """The value of each site or item, on which all its rows of the pairs must agree."""
    assert view.pairs is not None
    owners, (distinct, codes) = view.pairs.owners, factorise(values)
    own = np.full(len(view.labels), -1)
    own[owners] = codes
    if (differs := own[owners] != codes).any():
        row = int(np.argmax(differs))
        both = f"{distinct[codes[row]]!r} and {distinct[own[owners[row]]]!r}"
        raise InputError(f"the rows of the {view.noun} {view.labels[owners[row]]!r} differ in {role}: {both}")
    rows = np.zeros(len(view.labels), np.int64)
    rows[owners] = np.arange(len(owners))
    return [None if code < 0 else values[row] for code, row in zip(own.tolist(), rows.tolist(), strict=True)]


def is_by_rows(view: GraphView, role: str, series: Any) -> bool:
    table, index, plural = view.vertices, series.index, PLURALS[view.noun]
    if table.rows is None or list(table.rows) == view.labels or not can_align(table.rows, index):
        return False
    if index.name is not None and index.name in (table.id, table.rows.name):
        return bool(index.name == table.rows.name)
    if not set(view.labels) <= set(index) or series.name in list(table.names()):
        return True
    raise InputError(
        f"the index of the Series for {role} could hold {plural} or rows of `{plural}`; "
        f"pass .to_dict() for {plural}, or .to_numpy() for rows"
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
