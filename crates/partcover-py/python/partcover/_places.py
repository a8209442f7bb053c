"""Finds the coordinates of sites and items, in whichever container they come."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._values import find_column, is_frame, is_instance

Points = NDArray[np.float64]
LONGITUDES = ("longitude", "lon", "lng", "long")
LATITUDES = ("latitude", "lat")


@dataclass(frozen=True)
class Places:
    points: Points
    """A row of x and y for each place; NaN where it has none."""
    are_degrees: bool | None
    """Whether they are longitudes and latitudes, if the container tells."""
    geometry: Any = None
    """The GeoSeries that they came from, if it has a projected coordinate system."""

    def in_degrees(self) -> Places:
        """Unchanged unless they are projected, and it is known how."""
        return self if self.geometry is None else from_geometry(self.geometry.to_crs(4326))


def places_of(table: Any, columns: tuple[str, str] | None, of: str) -> Places | None:
    """`columns` names x and y. `of` is what the places are, for messages."""
    if is_instance(table, "geopandas", "GeoSeries"):
        return from_geometry(table)
    if is_instance(table, "geopandas", "GeoDataFrame") and columns is None:
        return from_geometry(table.geometry)
    if is_point_array(table):
        return Places(table.astype(np.float64), None)
    if not is_frame(table):
        return None
    names = columns or (find_column(table, LONGITUDES), find_column(table, LATITUDES))
    if None in names:
        names = find_column(table, ("x",)), find_column(table, ("y",))
    if None in names:
        return None
    for name in names:
        if name not in table.columns:
            raise InputError(f"the {of} have no attribute {name!r}; they have {list(table.columns)}")
    x, y = (str(name).strip().lower() for name in names)
    if x in LATITUDES or y in LONGITUDES:
        raise InputError(f"position is {columns}, but the longitude comes first")
    try:
        points = table[list(names)].to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"the coordinates of the {of} must be numbers: {error}") from None
    return Places(points, True if y in LATITUDES else None)


def is_point_array(table: Any) -> bool:
    return (
        isinstance(table, np.ndarray)
        and table.ndim == 2
        and table.shape[1] == 2
        and table.dtype.kind in "iuf"
    )


def from_geometry(geometry: Any) -> Places:
    is_point = (geometry.geom_type == "Point").to_numpy()
    if (kinds := set(geometry.geom_type[~is_point].dropna())) != set():
        warn(f"a {min(kinds)} counts as one point inside it; pass points of your own to choose which")
        geometry = geometry.representative_point()
    points = np.column_stack([geometry.x.to_numpy(), geometry.y.to_numpy()])
    if geometry.crs is None:
        return Places(points, None)
    return Places(points, True) if geometry.crs.is_geographic else Places(points, False, geometry)


def measured(sites: Places, items: Places, has_unit: bool) -> tuple[Points, Points]:
    """The coordinates in which a radius is measured: degrees if it has a unit, or else a plane's."""
    if has_unit:
        both = sites.in_degrees(), items.in_degrees()
        for points in (places.points for places in both):
            # Hardly anyone lives in Antarctica or the high Arctic, where many places land when swapped.
            is_inhabited = (points >= -60) & (points <= 72)
            if (np.abs(points[:, 1]) <= 90).all() and 2 * (
                is_inhabited[:, 0] & ~is_inhabited[:, 1]
            ).sum() > len(points):
                warn("longitude and latitude look swapped; the longitude comes first")
        return both[0].points, both[1].points
    if sites.are_degrees or items.are_degrees:
        raise InputError(
            'with longitude and latitude, the radius needs a unit; write it like "16km" or "10mi"'
        )
    if sites.geometry is not None and items.geometry is not None and sites.geometry.crs != items.geometry.crs:
        raise InputError(
            "the sites and the items have different coordinate systems; use to_crs(), or a radius in km"
        )
    return sites.points, items.points
