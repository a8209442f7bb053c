"""What the three covers share: from a caller's keywords to a native network and goal."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _native
from ._attributes import Attribute, Instance, Quota, Side
from ._errors import InputError
from ._groups import GroupProfits, Groups, column_names, set_groups
from ._values import factorise

EdgeGroups = Literal["source", "target", "pair", "both"] | None
Labels = Iterable[Any] | str | int | None
Share = str | float | None
LOCKS: dict[Any, int] = {None: 0, "": 0, "in": 1, "out": 2}


@dataclass(frozen=True)
class Columns:
    """The keywords that say what things cost, what they earn whom, and what is locked."""

    cost: Attribute
    profit: Attribute
    group: Groups
    group_profits: GroupProfits
    memberships: Any
    lock: Attribute
    lock_in: Labels
    lock_out: Labels
    edge_groups_from: EdgeGroups = None

    def of_vertices(self, chosen: Side) -> list[Any]:
        """Those that belong to the vertices of a graph."""
        if chosen == "vertex":
            return [self.cost, self.lock, self.group if self.edge_groups_from else None]
        return [self.profit, self.group]

    def fill(self, instance: Instance, chosen: Side, covered: Side) -> None:
        instance.set_amounts(chosen, "cost", self.cost)
        profits = instance.set_amounts(covered, "profit", self.profit)
        if self.edge_groups_from is None:
            set_groups(instance, covered, self.group, self.group_profits, self.memberships, profits)
        elif (
            self.group_profits is not None
            or self.memberships is not None
            or column_names(instance, "vertex", self.group)
        ):
            raise InputError("edge_groups_from goes with one attribute of groups, and no memberships")
        else:
            instance.set_groups("vertex", self.group, self.edge_groups_from)
        self.set_locks(instance, chosen)

    def set_locks(self, instance: Instance, side: Side) -> None:
        locks = np.zeros(instance.count(side), np.uint8)
        if (values := instance.resolve(side, "lock", self.lock)) is not None:
            distinct, codes = factorise(values)
            words = [word.strip().lower() if isinstance(word, str) else word for word in distinct]
            for index, word in enumerate(words):
                if word not in LOCKS:
                    name = instance.network.describe(side, int(np.argmax(codes == index)))
                    raise InputError(f'the lock of {name} is {word!r}; write "in", "out" or None')
            locks = np.array([LOCKS[word] for word in words], np.uint8)[codes]
        inside, outside = (
            locked(instance, side, *own) for own in (("lock_in", self.lock_in), ("lock_out", self.lock_out))
        )
        if both := inside & outside:
            raise InputError(f"{instance.network.describe(side, min(both))} is locked both in and out")
        locks[list(inside)], locks[list(outside)] = LOCKS["in"], LOCKS["out"]
        if locks.any():
            instance.network.set_locks(side, locks.tobytes())


def locked(instance: Instance, side: Side, keyword: str, given: Labels) -> set[int]:
    """The positions of one label, or of several."""
    if given is None:
        return set()
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    if isinstance(given, tuple) and given:
        ends = given[:2] if side == "edge" else (given,)
        is_one = all(end in instance.views[side].labels for end in ends) and (
            side != "edge" or len(given) in (2, 3)
        )
    labels = [given] if is_one else list(given)  # type: ignore[arg-type]
    if any(isinstance(label, bool | np.bool_) for label in labels):
        raise InputError(f"{keyword} takes labels, not True and False; select them, as in table.index[mask]")
    found = instance.find(side, keyword, labels)
    for label, positions in zip(labels, found, strict=True):
        if len(positions) > 1 and keyword == "lock_in":
            raise InputError(
                f"lock_in has {label!r}, which names several edges; give the position of one: {positions}"
            )
    return {position for positions in found for position in positions}


def goal_of(budget: Quota | None, maximize: str, alternatives: int | None, within: Share) -> _native.Goal:
    if budget is None and maximize != "total":
        raise InputError("maximize goes with a budget")
    if alternatives is None and within is not None:
        raise InputError("within goes with alternatives")
    return _native.Goal(text(budget), maximize, alternatives, text(within))


def text(value: object) -> str | None:
    return None if value is None else str(value)
