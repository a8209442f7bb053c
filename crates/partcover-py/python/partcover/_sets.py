"""One view of the ways to say which sites cover an item: pairs, distances, a matrix, or places."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._graphs import GraphView, Layout, PairRows, summed, vertex_table
from ._places import is_point_array, places_of
from ._values import (
    Indices,
    Table,
    Values,
    as_list,
    factorise,
    find_column,
    frame_table,
    is_frame,
    is_instance,
    required,
)

SITE_COLUMNS = ("site", "siteid", "facility", "facilityid", "set", "setid")
ITEM_COLUMNS = ("item", "itemid", "client", "clientid", "customer", "customerid", "element", "elementid")
DISTANCE_COLUMNS = ("distance", "dist", "traveltime")
NO_ENDS = np.zeros(0, np.int64)


@dataclass(frozen=True)
class SetLayout:
    """The tables of a set cover, and the columns that the caller has named."""

    sites: Any = None
    items: Any = None
    site: Hashable | None = None
    item: Hashable | None = None
    distance: Hashable | None = None
    id: Hashable | None = None


@dataclass
class SetView:
    sites: GraphView
    items: GraphView
    pairs: tuple[Indices, Indices] | None = None
    """The site and the item of each pair. Without pairs or a matrix, places and a radius decide."""
    distances: NDArray[Any] | None = None
    """One for each pair; or without pairs, a matrix of items by sites."""
    are_distances: bool = False
    """Whether they are known to be such, and not truth values."""


def holds_places(covers: Any, layout: SetLayout, position: tuple[str, str] | None) -> bool:
    """Whether the first argument is a table of items with coordinates, and not one of pairs."""
    is_table = is_frame(covers) or is_instance(covers, "geopandas", "GeoSeries")
    if not is_table or any(
        given is not None for given in (layout.items, layout.site, layout.item, layout.distance)
    ):
        return False
    if not is_frame(covers) or is_instance(covers, "geopandas", "GeoDataFrame"):
        return not is_frame(covers) or None in pair_columns(covers, layout)
    return None in pair_columns(covers, layout) and places_of(covers, position, "items") is not None


def set_view(covers: Any, layout: SetLayout, has_radius: bool) -> SetView:
    if covers is None:
        if layout.items is None:
            raise InputError("say which sites cover an item: pass pairs or a matrix, or items= and radius=")
        sites = layout.items if layout.sites is None else layout.sites
        return SetView(listed(sites, layout.id, "site"), listed(layout.items, layout.id, "item"))
    if is_frame(covers):
        return frame_view(covers, layout)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(covers):
        return sparse_view(covers, layout, has_radius)
    if isinstance(covers, Mapping):
        return mapping_view(covers, layout)
    expected = (
        "a DataFrame, a matrix of items by sites, a mapping from sites to items, or (site, item) tuples"
    )
    if isinstance(covers, str | bytes) or not isinstance(covers, Iterable):
        raise InputError(f"who covers what must be {expected}, not {type(covers).__name__}")
    if isinstance(covers, np.ndarray):
        return dense_view(covers, layout)
    rows = list(covers)
    if rows and not isinstance(rows[0], tuple):
        return dense_view(rows, layout)
    for index, row in enumerate(rows):
        if not isinstance(row, tuple) or len(row) not in (2, 3) or len(row) != len(rows[0]):
            raise InputError(f"who covers what must be {expected}, all alike; row {index} is {row!r}")
    distances = numbers([row[2] for row in rows]) if rows and len(rows[0]) == 3 else None
    return pairs_view([row[0] for row in rows], [row[1] for row in rows], distances, layout)


def listed(table: Any, id: Hashable | None, noun: str) -> GraphView:
    """The sites or the items of a table, a list of labels, or bare points."""
    labels: list[Hashable] | None
    if is_point_array(table):
        labels, attributes = list(range(len(table))), Table()
    elif is_instance(table, "geopandas", "GeoSeries"):
        labels, attributes = as_list(table.index), Table()
    else:
        if is_frame(table) and id not in table.columns:
            # One name may be meant for only one of the two tables.
            id = find_column(table, ("id", *(SITE_COLUMNS if noun == "site" else ITEM_COLUMNS)))
        labels, attributes = vertex_table(Layout(table, id=id))
    assert labels is not None
    seen: set[Hashable] = set()
    for label in labels:
        if label is None or label in seen:
            raise InputError(
                f"one of the {noun}s has no id" if label is None else f"the {noun} {label!r} is listed twice"
            )
        seen.add(label)
    return GraphView(labels, NO_ENDS, NO_ENDS, vertices=attributes, noun=noun)


def pair_columns(frame: Any, layout: SetLayout) -> tuple[Hashable | None, Hashable | None]:
    site = find_column(frame, SITE_COLUMNS) if layout.site is None else layout.site
    return site, find_column(frame, ITEM_COLUMNS) if layout.item is None else layout.item


def frame_view(frame: Any, layout: SetLayout) -> SetView:
    site, item = pair_columns(frame, layout)
    distance = find_column(frame, DISTANCE_COLUMNS) if layout.distance is None else layout.distance
    if site is not None and item is not None:
        rows = frame_table(frame)
        distances = None if distance is None else numbers(required(rows, distance, "pairs"))
        return pairs_view(
            required(rows, site, "pairs"), required(rows, item, "pairs"), distances, layout, rows
        )
    has_row_labels = not is_instance(frame.index, "pandas", "RangeIndex") or not any(
        isinstance(name, str) for name in frame.columns
    )
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    if (site, item, distance) != (None, None, None) or not (has_row_labels and is_numeric):
        raise InputError(
            f"name the columns of the pairs with site= and item=, out of {list(frame.columns)[:20]}; "
            "a matrix has only numbers, with its items as the index"
        )
    sites, columns = numbered(listed(frame.columns, None, "site").labels, layout.sites, layout.id, "site")
    items, rows_at = numbered(listed(frame.index, None, "item").labels, layout.items, layout.id, "item")
    cells = frame.to_numpy()
    cells = numbers(frame.to_numpy(dtype=np.float64, na_value=np.nan) if cells.dtype == object else cells)
    return SetView(
        sites, items, (np.tile(columns, len(rows_at)), np.repeat(rows_at, len(columns))), cells.ravel()
    )


def mapping_view(covers: Mapping[Any, Any], layout: SetLayout) -> SetView:
    for site, items in covers.items():
        if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
            raise InputError(f"the site {site!r} must have a list or a set of items, not {items!r}")
    # The order of a set changes from run to run, and the answer must not.
    lists = [
        sorted(items, key=repr) if isinstance(items, set | frozenset) else as_list(items)
        for items in covers.values()
    ]
    sites = [site for site, items in zip(covers, lists, strict=True) for _ in items]
    return pairs_view(
        sites, [item for items in lists for item in items], None, layout, known_sites=list(covers)
    )


def pairs_view(
    sites: Values,
    items: Values,
    distances: NDArray[Any] | None,
    layout: SetLayout,
    rows: Table | None = None,
    known_sites: list[Hashable] | None = None,
) -> SetView:
    site_view, site_at = numbered(
        sites, known_sites if layout.sites is None else layout.sites, layout.id, "site"
    )
    item_view, item_at = numbered(items, layout.items, layout.id, "item")
    if rows is not None:
        site_view.pairs, item_view.pairs = PairRows(rows, site_at), PairRows(rows, item_at)
    return SetView(site_view, item_view, (site_at, item_at), distances, are_distances=True)


def numbered(values: Values, table: Any, id: Hashable | None, noun: str) -> tuple[GraphView, Indices]:
    """The sites or items that some pairs name, or else those of their table, and the position of each."""
    distinct, codes = factorise(values)
    if None in distinct:
        raise InputError(f"pair {int(np.argmax(codes == distinct.index(None)))} lacks its {noun}")
    if table is None:
        return GraphView(distinct, NO_ENDS, NO_ENDS, noun=noun), codes
    view = listed(table, id, noun)
    place = {label: index for index, label in enumerate(view.labels)}
    for label in distinct:
        if label not in place:
            like = f", which are like {view.labels[0]!r}" if view.labels else ""
            raise InputError(f"a pair has the {noun} {label!r}, which is not among the {noun}s{like}")
    return view, np.array([place[label] for label in distinct], dtype=np.int64)[codes]


def by_position(shape: tuple[int, ...], layout: SetLayout) -> tuple[GraphView, GraphView]:
    """The sites and the items of a matrix."""
    if len(shape) != 2:
        raise InputError(
            f"a matrix has a row for each item and a column for each site, not the shape {shape}"
        )
    sites = listed(range(shape[1]) if layout.sites is None else layout.sites, layout.id, "site")
    items = listed(range(shape[0]) if layout.items is None else layout.items, layout.id, "item")
    if (len(items.labels), len(sites.labels)) != shape:
        raise InputError(
            f"a matrix has a row for each item and a column for each site, but its shape is {shape} "
            f"for {len(items.labels)} items and {len(sites.labels)} sites"
        )
    return sites, items


def dense_view(matrix: Any, layout: SetLayout) -> SetView:
    cells = numbers(matrix)
    return SetView(*by_position(cells.shape, layout), distances=cells)


def sparse_view(matrix: Any, layout: SetLayout, has_radius: bool) -> SetView:
    """What is not stored is out of reach. A stored zero is a distance if there is a radius."""
    sites, items = by_position(matrix.shape, layout)
    entries = summed(matrix).tocoo()
    pairs = entries.col.astype(np.int64), entries.row.astype(np.int64)
    if has_radius and entries.nnz and sites.labels == items.labels and not (pairs[0] == pairs[1]).any():
        warn("the matrix stores no diagonal, so no place covers itself; setdiag(0) changes that")
    return SetView(sites, items, pairs, numbers(entries.data))


def numbers(values: Any) -> NDArray[Any]:
    """Distances as an array, with NaN where one is missing."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values if values.dtype.kind == "f" else values.astype(np.float64), np.nan)
        array = np.asarray(values)
        if array.dtype.kind in "US":
            raise ValueError("they are text")
        return array if array.dtype.kind in "biuf" else array.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"the distances must be numbers, in rows of one length: {error}") from None


def within_reach(view: SetView, radii: NDArray[np.float64] | None) -> tuple[Indices, Indices]:
    """The pairs that count. `radii` has one for each item; without, the values say whether a site covers."""
    values = view.distances
    if values is None:
        if radii is not None:
            raise InputError("there is a radius, but the pairs have no distances; name them with distance=")
        assert view.pairs is not None
        return view.pairs
    if radii is None:
        if not np.isin(values, (0, 1)).all() or view.are_distances:
            raise InputError("distances need a radius=; to say only who covers what, pass True and False")
        is_within = values != 0
    else:
        if values.dtype.kind == "b":
            raise InputError("there is a radius, but True and False are no distances")
        if (values < 0).any():
            raise InputError(f"a distance cannot be negative, and one is {values[values < 0][0]}")
        # A radius of 0.1 reaches a 32-bit 0.1, and nothing reaches infinity.
        with np.errstate(over="ignore"):
            own = radii.astype(values.dtype) if values.dtype.kind == "f" else radii
        reach = own[:, None] if view.pairs is None else own[view.pairs[1]]
        is_within = (values <= reach) & np.isfinite(values)
    if view.pairs is None:
        items, sites = np.nonzero(is_within)
        return sites.astype(np.int64), items.astype(np.int64)
    return view.pairs[0][is_within], view.pairs[1][is_within]
