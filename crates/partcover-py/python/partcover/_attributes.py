"""Fills a native network with the attributes and quotas that a caller names or gives."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Number
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._align import as_mapping, edge_values, vertex_values
from ._errors import InputError, warn
from ._graphs import (
    GraphView,
    Layout,
    Values,
    as_list,
    factorise,
    is_instance,
    plain,
    required,
    view_of,
)

Attribute = str | float | Decimal | Mapping[Any, Any] | ArrayLike | None
"""The name of an attribute; one number for all; a mapping by vertex or edge; or values by position."""
Quota = str | float | Decimal
Quotas = Quota | Mapping[Any, Quota] | None
Side = Literal["edge", "vertex"]


class Instance:
    """A native network under construction, and the way back to the caller's labels."""

    def __init__(self, graph: Any, layout: Layout, vertex_attributes: Sequence[Attribute]) -> None:
        lengths = [
            len(a) for a in map(plain, vertex_attributes) if isinstance(a, list | tuple | range | np.ndarray)
        ]
        self.view: GraphView = view_of(graph, layout, lengths[0] if lengths else None)
        ends = self.view.sources.tobytes(), self.view.targets.tobytes()
        self.network = _native.Network(distinct_texts(self.view.labels), *ends)
        self.groups: dict[str, Hashable] = {}
        """The caller's label for the name that each group has in the network."""

    def set_amounts(self, side: Side, role: str, given: Attribute, fill: int | None = None) -> None:
        """`fill` stands in where an item has no value; without it that is an error."""
        values = self.resolve(side, role, given)
        is_main_edge_amount = side == "edge" and role != "capacity"
        if given is None and values is None and is_main_edge_amount:
            values = self.view.values
            if "weight" in self.view.edges.names():
                advice = f'pass {role}="weight" to use it, or {role}=1 to ignore it'
                warn(f"the edges have a `weight` but no `{role}`: {advice}")
        if values is None:
            return
        if isinstance(values, list) and fill is not None:
            values = [fill if value is None else value for value in values]
        self.network.set_amounts(side, role, packed(values))

    def set_groups(self, side: Side, given: Attribute, edges_from: str | None = None) -> None:
        values = self.resolve(side, "group", given)
        if values is None:
            if edges_from is not None:
                raise InputError("edge_groups_from needs the groups of the vertices: name them with group=")
            return
        labels, codes = factorise(values)
        if None in labels:
            item = int(np.argmax(codes == labels.index(None)))
            raise InputError(f"{self.network.describe(side, item)} has no group")
        names = distinct_texts(labels)
        self.groups = dict(zip(names, labels, strict=True))
        self.network.set_groups(side, names, codes.tobytes())
        if edges_from is not None:
            in_use = self.network.group_edges(edges_from)
            self.groups = {name: name if edges_from == "pair" else self.groups[name] for name in in_use}

    def set_positions(self, given: Attribute | tuple[str, str]) -> None:
        if isinstance(given, tuple) and len(given) == 2 and all(isinstance(name, str) for name in given):
            xs, ys = (required(self.view.vertices, name, "vertices") for name in given)
            points: Values | None = list(zip(xs, ys, strict=True))
        else:
            points = None if given is None else self.resolve("vertex", "position", given)
        if points is not None:
            try:
                table = np.array([(None, None) if p is None else p for p in points], dtype=np.float64)
                self.network.set_positions(table.reshape(len(points), 2).tobytes())
            except (TypeError, ValueError):
                raise InputError("each position must be a pair of numbers") from None

    def set_quotas(self, every: Quotas, by_group: Mapping[Any, Quota] | None) -> None:
        named = {} if by_group is None else quotas_by_group(by_group)
        if hasattr(every, "items"):
            every, named = None, quotas_by_group(every) | named
        names = {label: name for name, label in self.groups.items()}
        for label in named:
            if label not in names:
                raise InputError(f"there is a quota for {label!r}, but the groups are {list(names)[:20]}")
        texts = [(names[label], str(quota)) for label, quota in named.items()]
        self.network.set_quotas(None if every is None else str(every), texts)
        if warning := self.network.quota_warning():
            warn(warning)

    def resolve(self, side: Side, role: str, given: Any) -> Values | None:
        """One value for each edge or vertex, or None if nothing was given and the default is absent."""
        view = self.view
        table, count = (
            (view.edges, len(view.sources)) if side == "edge" else (view.vertices, len(view.labels))
        )
        plural = "edges" if side == "edge" else "vertices"
        if given is None:
            return table.column(role)
        if isinstance(given, str):
            return required(table, given, plural) if count else []
        if isinstance(given, Number):
            return np.full(count, given)
        if isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
            given = (vertex_values if side == "vertex" else edge_values)(view, role, given)
        given = plain(given)
        if not isinstance(given, Sequence | np.ndarray) or len(given) != count:
            raise InputError(
                f"{role} must be a name, a number, a mapping, or one value for each of the {count} {plural}"
            )
        return given if isinstance(given, np.ndarray) else list(given)


def quotas_by_group(given: Any) -> dict[Hashable, Quota]:
    return as_mapping("quotas", given) if is_instance(given, "pandas", "Series") else dict(given.items())


def distinct_texts(labels: list[Hashable]) -> list[str]:
    """A name for each label. Labels such as 1 and "1" must not get the same one."""
    for show in (str, repr):
        texts = [show(label) for label in labels]
        if len(set(texts)) == len(texts):
            return texts
    return [f"{label} #{index}" for index, label in enumerate(labels)]


def packed(values: Values) -> tuple[str, bytes] | list[Any]:
    """Numbers as the native module takes them: in bulk where 64 bits hold them as they were written."""
    if isinstance(values, np.ndarray) and values.ndim == 1:
        if np.can_cast(values.dtype, np.int64):
            return "int", values.astype(np.int64).tobytes()
        if values.dtype == np.float64:
            return "float", values.tobytes()
        if values.dtype.kind == "f":
            # Widening would turn a 32-bit 0.1 into 0.10000000149.
            return as_list(values.astype(str))
    return as_list(values)
