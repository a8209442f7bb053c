"""A native set cover under construction."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from . import _native
from ._attributes import Attribute, Instance, distinct_texts
from ._errors import InputError
from ._places import Places, measured, places_of
from ._sets import SetLayout, holds_places, set_view, within_reach
from ._values import Values, as_list, is_frame


class SetInstance(Instance):
    def __init__(self, covers: Any, layout: SetLayout, radius: Attribute, position: Any) -> None:
        is_pair = isinstance(position, tuple | list) and len(position) == 2
        if position is not None and not (is_pair and all(isinstance(name, str) for name in position)):
            raise InputError("position names the two columns of coordinates in `sites` and `items`")
        columns = None if position is None else (position[0], position[1])
        if holds_places(covers, layout, columns):
            covers, layout = None, replace(layout, items=covers)
        tables = [table for table in (layout.sites, layout.items) if is_frame(table)]
        if layout.id is not None and not any(layout.id in table.columns for table in tables):
            raise InputError(f"neither `sites` nor `items` has the column {layout.id!r} that id= names")
        view = set_view(covers, layout, radius is not None)
        self.view, self.groups = view.sites, {}
        self.views = {"site": view.sites, "item": view.items}

        names = distinct_texts(view.sites.labels), distinct_texts(view.items.labels)
        items = places_of(layout.items, columns, "items")
        sites = (
            items if covers is None and layout.sites is None else places_of(layout.sites, columns, "sites")
        )
        radii = self.radii(radius)
        has_unit = radii is not None and any(
            isinstance(own, str) and own.strip()[-1:].isalpha() for own in radii
        )
        if covers is None:
            if radii is None:
                raise InputError('nothing says which sites cover an item; pass a radius, such as "16km"')
            points = measured(self.complete("site", sites), self.complete("item", items), has_unit)
            texts = [str(own) for own in radii]
            self.network = _native.Network.within(*names, points[0].tobytes(), points[1].tobytes(), texts)
        else:
            if has_unit:
                raise InputError("the radius has a unit, and the distances have none; write a plain number")
            pairs = within_reach(view, None if radii is None else self.plain_radii(radii))
            self.network = _native.Network.of_pairs(*names, pairs[0].tobytes(), pairs[1].tobytes())
        for side, places in (("site", sites), ("item", items)):
            if places is not None:
                places = places.in_degrees()
                self.network.set_positions(
                    side, places.points.tobytes(), bool(places.are_degrees) or has_unit
                )

    def radii(self, radius: Attribute) -> Values | None:
        """One for each item, or one for all."""
        is_name = (
            isinstance(radius, str) and not radius.strip()[:1].replace(".", "0").replace("-", "0").isdigit()
        )
        if isinstance(radius, str | int | float) and not is_name:
            return [radius]
        radii = self.resolve("item", "radius", radius)
        for label, own in zip(self.views["item"].labels, [] if radii is None else radii, strict=False):
            if own is None or own != own:
                raise InputError(f"the item {label!r} has no radius")
        return None if radii is None else list(radii)

    def plain_radii(self, radii: Values) -> Any:
        try:
            numbers = np.array([float(str(own)) for own in as_list(radii)])
        except ValueError as error:
            raise InputError(f"a radius must be a number: {error}") from None
        if not (numbers >= 0).all():
            raise InputError("a radius must be 0 or more")
        return np.broadcast_to(numbers, self.count("item"))

    def complete(self, side: Any, places: Places | None) -> Places:
        if places is None:
            raise InputError(
                f"the {side}s have no coordinates; give them the columns longitude and latitude, or x and y, "
                "or name those with position="
            )
        if not (is_known := np.isfinite(places.points).all(axis=1)).all():
            raise InputError(
                f"the {side} {self.views[side].labels[int(np.argmin(is_known))]!r} has no coordinates"
            )
        return places
