"""Fills a native network with the attributes and quotas that a caller names or gives."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from numbers import Integral, Number
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._align import PLURALS, as_mapping, edge_values, from_pairs, spelling, vertex_values
from ._errors import InputError, warn
from ._graphs import GraphView, Layout, view_of
from ._values import Table, Values, as_list, factorise, is_instance, plain, required

Attribute = str | float | Decimal | Mapping[Any, Any] | ArrayLike | None
"""The name of an attribute; one number for all; a mapping by vertex or edge; or values by position."""
Quota = str | float | Decimal
Quotas = Quota | Mapping[Any, Quota] | None
Side = Literal["edge", "vertex", "site", "item"]


class Instance:
    """A native network under construction, and the way back to the caller's labels."""

    def __init__(self, graph: Any, layout: Layout, vertex_attributes: Sequence[Attribute]) -> None:
        lengths = [
            len(a) for a in map(plain, vertex_attributes) if isinstance(a, list | tuple | range | np.ndarray)
        ]
        self.view: GraphView = view_of(graph, layout, lengths[0] if lengths else None)
        self.views: dict[Side, GraphView] = {"edge": self.view, "vertex": self.view}
        ends = self.view.sources.tobytes(), self.view.targets.tobytes()
        self.network = _native.Network(distinct_texts(self.view.labels), *ends)
        self.groups: dict[str, Hashable] = {}
        """The caller's label for the name that each group has in the network."""

    def count(self, side: Side) -> int:
        return len(self.view.sources if side == "edge" else self.views[side].labels)

    def table(self, side: Side) -> Table:
        """The attributes of a side. Those of sites and items may also stand on the rows of the pairs."""
        view = self.views[side]
        if view.pairs is None:
            return view.edges if side == "edge" else view.vertices
        rows = view.pairs.table

        def column(name: Hashable) -> Values | None:
            if (own := view.vertices.column(name)) is not None:
                return own
            return None if (values := rows.column(name)) is None else from_pairs(view, name, values)

        return Table(lambda: [*view.vertices.names(), *rows.names()], column)

    def labels(self, side: Side, positions: Sequence[int]) -> list[Any]:
        if side == "edge":
            return self.view.edge_labels(np.array(positions, dtype=np.int64))
        return [self.views[side].labels[position] for position in positions]

    def find(self, side: Side, keyword: str, labels: Sequence[Any]) -> list[list[int]]:
        """The positions that each label names. An edge goes by its ends, either way, or by its position."""
        known: dict[Hashable, list[int]] = {}
        for position, label in enumerate(self.labels(side, range(self.count(side)))):
            names = {label}
            if side == "edge":
                names |= {position, label[:2], label[1::-1], (*label[1::-1], *label[2:])}
            for name in names:
                known.setdefault(name, []).append(position)
        keys = [tuple(label) if isinstance(label, list | np.ndarray) else label for label in labels]
        for key in keys:
            if not isinstance(key, Hashable) or key not in known:
                meant = [f"; did you mean {name!r}?" for name in known if spelling(name) == spelling(key)]
                raise InputError(f"{keyword} has {key!r}, which is no {side}{''.join(meant[:1])}")
        return [known[key] for key in keys]

    def set_amounts(self, side: Side, role: str, given: Attribute, fill: int | None = None) -> Values | None:
        """Returns what it has set. `fill` stands in for a missing value; without it that is an error."""
        values = self.resolve(side, role, given)
        is_main_edge_amount = side == "edge" and role != "capacity"
        if given is None and values is None and is_main_edge_amount:
            values = self.view.values
            if "weight" in self.view.edges.names():
                advice = f'pass {role}="weight" to use it, or {role}=1 to ignore it'
                warn(f"the edges have a `weight` but no `{role}`: {advice}")
        if values is None:
            return None
        if isinstance(values, list) and fill is not None:
            values = [fill if value is None else value for value in values]
        self.network.set_amounts(side, role, packed(values))
        return values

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
                self.network.set_positions("vertex", table.reshape(len(points), 2).tobytes(), True)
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
        view, table, count, plural = self.views[side], self.table(side), self.count(side), PLURALS[side]
        if given is None:
            return table.column(role)
        if isinstance(given, str):
            return required(table, given, plural) if count else []
        if isinstance(given, Number):
            return np.full(count, given)
        if isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
            given = (edge_values if side == "edge" else vertex_values)(view, role, given)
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


def exact(values: Values | None) -> list[int | Decimal | None]:
    """Numbers that add up as they were written, with None where one is missing."""
    numbers: list[int | Decimal | None] = []
    for value in [] if values is None else values:
        try:
            if value is None or value != value:
                numbers.append(None)
            else:
                numbers.append(int(value) if isinstance(value, Integral | np.bool_) else Decimal(str(value)))
        except InvalidOperation:
            raise InputError(f"a profit must be a number, and one is {value!r}") from None
    return numbers
