"""Gathers groups that overlap, from several columns, from columns of profits, and from a list."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._attributes import Attribute, Instance, Side, distinct_texts, exact, packed
from ._errors import InputError
from ._values import Indices, Values, as_list, factorise, frame_table, is_frame, required

Groups = Attribute | Sequence[str]
GroupProfits = Sequence[str] | Mapping[Any, Attribute] | None


@dataclass
class Memberships:
    """For each item and group, the profit there; None stands for the item's own."""

    profits: dict[tuple[int, Hashable], Any] = field(default_factory=dict)
    labels: dict[Hashable, None] = field(default_factory=dict)

    def add(self, items: Iterable[int], groups: Iterable[Hashable], profits: Iterable[Any]) -> None:
        for item, group, profit in zip(items, groups, profits, strict=True):
            if group is not None:
                self.labels[group] = None
                self.profits[item, group] = profit


def set_groups(
    instance: Instance,
    side: Side,
    group: Groups,
    group_profits: GroupProfits,
    memberships: Any,
    profits: Values | None,
) -> None:
    """`profits` are the items' own, if they have any."""
    columns = column_names(instance, side, group)
    if len(columns) < 2 and group_profits is None and memberships is None:
        instance.set_groups(side, columns[0] if columns else group)
        return
    count, found = instance.count(side), Memberships()
    sources: list[Any] = [*columns] or [group]
    labels = [instance.resolve(side, "group", source) for source in sources]
    parts = [factorise(values) for values in labels if values is not None]
    values = [label for part in parts for label in part[0] if label is not None]
    for source, (distinct, codes) in zip(sources, parts, strict=False):
        if len(set(values)) < len(values):
            distinct = [None if label is None else f"{source}:{label}" for label in distinct]
        found.add(range(count), [distinct[code] for code in codes.tolist()], [None] * count)

    named = {} if group_profits is None else by_name(group_profits)
    cells = {name: exact(instance.resolve(side, "group_profits", given)) for name, given in named.items()}
    for name, column in cells.items():
        found.labels[name] = None
        members = [item for item, cell in enumerate(column) if cell]
        found.add(members, [name] * len(members), [column[item] for item in members])
    if cells and profits is None:
        profits = [sum(cell or 0 for cell in row) for row in zip(*cells.values(), strict=True)]
        instance.network.set_amounts(side, "profit", packed(profits))
    if memberships is not None:
        found.add(*listed(instance, side, memberships))

    place = {label: index for index, label in enumerate(found.labels)}
    items: Indices = np.array([item for item, _ in found.profits], dtype=np.int64)
    codes = np.array([place[label] for _, label in found.profits], dtype=np.int64)
    own = [1] * count if profits is None else profits
    earned = [own[item] if profit is None else profit for (item, _), profit in found.profits.items()]
    has_profits = any(profit is not None for profit in found.profits.values())
    names = distinct_texts(list(place))
    instance.groups = dict(zip(names, place, strict=True))
    instance.network.set_memberships(
        side, items.tobytes(), names, codes.tobytes(), earned if has_profits else None
    )


def column_names(instance: Instance, side: Side, group: Groups) -> list[str]:
    """The attributes that `group` names, if it is a list of such names and not one of groups."""
    if not isinstance(group, list | tuple) or not all(isinstance(name, str) for name in group):
        return []
    known = set(instance.table(side).names())
    if len(group) == instance.count(side) and not set(group) <= known:
        return []
    return list(dict.fromkeys(group))


def by_name(given: Any) -> dict[Hashable, Any]:
    if isinstance(given, str):
        return {given: given}
    return dict(given.items()) if hasattr(given, "items") else {name: name for name in given}


def listed(instance: Instance, side: Side, given: Any) -> tuple[list[int], list[Hashable], list[Any]]:
    """The item, the group and the profit of each row of `memberships`."""
    if is_frame(given):
        table = frame_table(given)
        if side == "edge" and "item" not in given.columns:
            ends = (as_list(required(table, end, "memberships")) for end in ("source", "target"))
            items = list(zip(*ends, strict=True))
        else:
            items = as_list(required(table, "item", "memberships"))
        groups, profits = as_list(required(table, "group", "memberships")), table.column("profit")
        rows = list(
            zip(items, groups, [None] * len(items) if profits is None else exact(profits), strict=True)
        )
    elif isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        rows = []
        for index, row in enumerate(given):
            if not isinstance(row, tuple | list) or len(row) not in (2, 3):
                raise InputError(
                    f"a membership is (item, group) or (item, group, profit); row {index} is {row!r}"
                )
            rows.append((row[0], row[1], row[2] if len(row) == 3 else None))
    else:
        raise InputError("memberships must be a DataFrame with item and group, or rows of (item, group)")
    seen: dict[tuple[int, Hashable], Any] = {}
    for (label, group, profit), items_named in zip(
        rows, instance.find(side, "memberships", [row[0] for row in rows]), strict=True
    ):
        if group is None or group != group:
            raise InputError(f"a membership of {label!r} has no group")
        for item in items_named:
            if (item, group) in seen and (profit is not None or seen[item, group] is not None):
                raise InputError(f"{label!r} is listed twice in the group {group!r}; add its profits up")
            seen[item, group] = profit
    return [item for item, _ in seen], [group for _, group in seen], list(seen.values())
