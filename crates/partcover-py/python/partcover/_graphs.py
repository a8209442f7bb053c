"""One view of the graph containers that callers have: labels, ends, and attributes by name."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._values import (
    Indices,
    Table,
    Values,
    as_list,
    factorise,
    frame_table,
    is_frame,
    is_instance,
    join,
    plain,
    required,
)

END_COLUMNS = [("source", "target"), ("from", "to"), ("src", "dst"), ("origin", "destination"), ("u", "v")]


class PairRows(NamedTuple):
    """A DataFrame of pairs, which may hold attributes of the sites or of the items."""

    table: Table
    owners: Indices
    """The site, or the item, of each row."""


@dataclass
class GraphView:
    labels: list[Hashable]
    sources: Indices
    targets: Indices
    edges: Table = field(default_factory=Table)
    vertices: Table = field(default_factory=Table)
    keys: list[Hashable] | None = None
    """What tells parallel edges apart in a multigraph."""
    values: Values | None = None
    """The one unnamed number that an edge list or a matrix has for each edge."""
    noun: str = "vertex"
    """What the labels are. The sites and the items of a set cover are each a view without edges."""
    pairs: PairRows | None = None

    def edge_labels(self, edges: Indices) -> list[tuple[Hashable, ...]]:
        ends = [[self.labels[v] for v in side[edges].tolist()] for side in (self.sources, self.targets)]
        keys = [] if self.keys is None else [[self.keys[edge] for edge in edges.tolist()]]
        return list(zip(*ends, *keys, strict=True))


@dataclass(frozen=True)
class Layout:
    """Where the ends and the vertices are, for containers that do not say."""

    vertices: Any = None
    source: Hashable | None = None
    target: Hashable | None = None
    id: Hashable | None = None


def view_of(graph: Any, layout: Layout, vertex_count: int | None) -> GraphView:
    """`vertex_count` is the length of a vertex attribute that was given by position, if one was."""
    is_networkx = is_instance(graph, "networkx", "Graph")
    if is_networkx or ("scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph)):
        if layout.vertices is not None:
            raise InputError("`vertices` goes with a list or a DataFrame of edges; this graph has its own")
        return networkx_view(graph) if is_networkx else matrix_view(graph)
    if is_frame(graph):
        edges, values = frame_table(graph), None
        sources, targets = (required(edges, name, "edges") for name in end_columns(graph, layout))
    else:
        edges, (sources, targets, values) = Table(), edge_list_columns(plain(graph))
    labels, vertices = vertex_table(layout)
    if labels is None and vertex_count is not None:
        labels = list(range(vertex_count))
    labels, sources, targets = number_ends(sources, targets, labels)
    return GraphView(labels, sources, targets, edges, vertices, values=values)


def networkx_view(graph: Any) -> GraphView:
    labels = list(graph)
    place = {label: index for index, label in enumerate(labels)}
    rows = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
    sources, targets = (np.array([place[row[end]] for row in rows], dtype=np.int64) for end in (0, 1))
    return GraphView(
        labels,
        sources,
        targets,
        edges=attribute_table([row[-1] for row in rows]),
        vertices=attribute_table([data for _, data in graph.nodes(data=True)]),
        keys=[row[2] for row in rows] if graph.is_multigraph() else None,
    )


def attribute_table(items: list[Mapping[Hashable, Any]]) -> Table:
    def column(name: Hashable) -> Values | None:
        return [item.get(name) for item in items] if any(name in item for item in items) else None

    return Table(lambda: {name: None for item in items for name in item}, column)


def matrix_view(matrix: Any) -> GraphView:
    """A symmetric matrix lists each edge twice, so its upper triangle is taken."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this one has the shape {matrix.shape}")
    rows = summed(matrix)
    entries = rows.tocoo()
    is_zero, is_loop = entries.data == 0, entries.row == entries.col
    if (is_zero & is_loop).any():
        warn("the zeros stored on the diagonal of the matrix are not taken as loops")
    if (is_zero & ~is_loop).any():
        warn("the zeros stored in the matrix are taken as edges; call eliminate_zeros() if they are none")
    kept = ~(is_zero & is_loop) & ((entries.row <= entries.col) | ((rows != rows.T).nnz > 0))
    sources, targets = entries.row[kept].astype(np.int64), entries.col[kept].astype(np.int64)
    return GraphView(list(range(matrix.shape[0])), sources, targets, values=entries.data[kept])


def summed(matrix: Any) -> Any:
    """The matrix by rows, with repeated entries added up in a type that holds their sums."""
    entries = matrix.tocoo()

    def rows_of(values: NDArray[Any]) -> Any:
        return type(entries)((values, (entries.row, entries.col)), shape=entries.shape).tocsr()

    rows = rows_of(entries.data)
    if rows.nnz == entries.nnz or entries.dtype.kind not in "iuf" or entries.dtype == np.float64:
        return rows
    if entries.dtype.kind == "f":
        return rows_of(entries.data.astype(str).astype(np.float64))
    if rows_of(np.abs(entries.data.astype(np.float64))).max() > 9e18:
        raise InputError("repeated entries of the matrix add up to more than 9e18; pass its edges as rows")
    return rows_of(entries.data.astype(np.int64))


def end_columns(frame: Any, layout: Layout) -> tuple[Hashable, Hashable]:
    by_lower_case = {str(name).strip().lower(): name for name in frame.columns}
    usual = [pair for pair in END_COLUMNS if set(pair) <= by_lower_case.keys()]
    found = [by_lower_case[name] for name in usual[0]] if usual else [None, None]
    source = found[0] if layout.source is None else layout.source
    target = found[1] if layout.target is None else layout.target
    if source is None or target is None:
        raise InputError(f"name the ends of the edges with source= and target=, out of {list(frame.columns)}")
    return source, target


def edge_list_columns(edges: Any) -> tuple[Values, Values, Values | None]:
    expected = "a networkx graph, a DataFrame, a SciPy sparse matrix, or rows of (u, v) or (u, v, value)"
    if isinstance(edges, np.ndarray) and edges.size > 0:
        if edges.ndim != 2 or edges.shape[1] not in (2, 3):
            raise InputError(f"the graph must be {expected}, not an array of the shape {edges.shape}")
        ends = edges[:, :2]
        # An array with fractional values holds its whole-number ends as floats too.
        if ends.dtype.kind == "f" and np.all(np.abs(ends) < 2**53) and np.all(ends == np.floor(ends)):
            ends = ends.astype(np.int64)
        return ends[:, 0], ends[:, 1], edges[:, 2] if edges.shape[1] == 3 else None
    if isinstance(edges, str | bytes | Mapping) or not isinstance(edges, Iterable):
        raise InputError(f"the graph must be {expected}, not {type(edges).__name__}")
    rows = list(edges)
    for index, row in enumerate(rows):
        if (
            not isinstance(row, tuple | list | np.ndarray)
            or len(row) not in (2, 3)
            or len(row) != len(rows[0])
        ):
            raise InputError(f"the graph must be {expected}, all alike; row {index} is {row!r}")
    values = [row[2] for row in rows] if rows and len(rows[0]) == 3 else None
    return [row[0] for row in rows], [row[1] for row in rows], values


def vertex_table(layout: Layout) -> tuple[list[Hashable] | None, Table]:
    if layout.vertices is None:
        return None, Table()
    if not is_frame(layout.vertices):
        return as_list(layout.vertices), Table()
    table = frame_table(layout.vertices)
    table.id = "id" if layout.id is None else layout.id
    ids = table.column("id") if layout.id is None else required(table, layout.id, "vertices")
    return as_list(layout.vertices.index if ids is None else ids), table


def number_ends(
    sources: Values, targets: Values, labels: list[Hashable] | None
) -> tuple[list[Hashable], Indices, Indices]:
    """Turns the ends into positions in `labels`, or in a list of the ends that occur."""
    distinct, ends = factorise(join(sources, targets))
    if None in distinct:
        edge = int(np.argmax(ends == distinct.index(None))) % len(sources)
        raise InputError(f"edge {edge} lacks one of its ends")
    if labels is not None:
        place: dict[Hashable, int] = {}
        for index, label in enumerate(labels):
            if place.setdefault(label, index) != index:
                raise InputError(f"the vertex {label!r} is listed twice")
        for label in distinct:
            if label not in place:
                raise InputError(
                    f"an edge ends at {label!r}, which is not among the {len(labels)} vertices; "
                    "list them all in `vertices`, or give their attributes as mappings"
                )
        ends = np.array([place[label] for label in distinct], dtype=np.int64)[ends]
    return distinct if labels is None else labels, ends[: len(sources)], ends[len(sources) :]
