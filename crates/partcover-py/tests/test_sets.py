"""Set cover from each kind of container, and the planners' keywords of all three covers."""

import itertools
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import partcover
import pytest
import scipy.sparse

ITEMS, SITES = ["w", "x", "y", "z"], ["a", "b", "c"]
MINUTES = np.array([[0, 9, 7], [5, 2, 9], [9, 5, 6], [np.inf, 9, 1]])
PAIRS = pd.DataFrame(
    [
        (site, item, MINUTES[row, column], 10**row)
        for row, item in enumerate(ITEMS)
        for column, site in enumerate(SITES)
    ],
    columns=["site", "item", "distance", "people"],
)
NEAR = PAIRS[PAIRS["distance"] <= 5]
PEOPLE = {"w": 1, "x": 10, "y": 100, "z": 1000}
LABELS = {"sites": SITES, "items": ITEMS}
TOWNS = pd.DataFrame(
    {"id": ["<b>", "near", "far"], "longitude": [10.0, 10.1, 12.0], "latitude": [60.0, 60.0, 60.0]}
)


@pytest.mark.parametrize(
    ("covers", "options"),
    [
        (PAIRS, {"radius": 5}),
        (
            PAIRS.set_axis(["s", "i", "d", "p"], axis=1),
            {"radius": 5, "site": "s", "item": "i", "distance": "d"},
        ),
        (NEAR[["site", "item"]], {}),
        (list(zip(NEAR["site"], NEAR["item"], strict=True)), {}),
        ({"a": {"w", "x"}, "b": ["x", "y"], "c": ["z"]}, {}),
        (MINUTES, {"radius": 5, **LABELS}),
        (MINUTES.tolist(), {"radius": dict.fromkeys(ITEMS, 5), **LABELS}),
        (np.ma.masked_greater(MINUTES, 5), {"radius": 100, **LABELS}),
        (MINUTES <= 5, LABELS),
        (pd.DataFrame(MINUTES, ITEMS, SITES), {"radius": 5, "items": ITEMS[::-1]}),
        (scipy.sparse.csr_array(MINUTES <= 5), LABELS),
        (
            scipy.sparse.coo_array(([0, 5, 2, 5, 1, 6], ([0, 1, 1, 2, 3, 2], [0, 0, 1, 1, 2, 2]))),
            {"radius": 5, **LABELS},
        ),
    ],
)
def test_every_container_says_the_same(covers: Any, options: dict[str, Any]) -> None:
    assert sorted(partcover.set_cover(covers, **options).sites) == SITES
    best = partcover.set_cover(covers, profit=PEOPLE, budget=2, **options)
    assert (best.objective, best.uncovered, best.verify().objective) == (1110, ["w"], 1110)


@pytest.mark.parametrize("profit", ["people", PAIRS["people"], PAIRS.groupby("item")["people"].first()])
def test_attributes_may_stand_on_the_pairs(profit: Any) -> None:
    assert partcover.set_cover(PAIRS, radius=5, profit=profit, budget=1).objective == 1000


@pytest.mark.parametrize(
    ("covers", "options", "message"),
    [
        (PAIRS, {}, "need a radius"),
        (PAIRS, {"radius": "5km"}, "has a unit"),
        (PAIRS, {"radius": 5, "cost": "people"}, "rows of the site 'a' differ"),
        (PAIRS, {"radius": 5, "sites": ["a", "b"]}, "site 'c', which is not among"),
        (PAIRS, {"radius": 5, "lock_in": ["d"]}, "'d', which is no site"),
        (PAIRS, {"radius": 5, "lock_in": "a", "lock_out": "a"}, "both in and out"),
        (PAIRS, {"radius": 5, "lock": [True, False, False]}, "lock of site"),
        (PAIRS, {"radius": 5, "maximize": "worst"}, "goes with a budget"),
        (PAIRS, {"radius": 5, "budget": -1}, "negative"),
        (PAIRS, {"radius": 5, "alternatives": 0}, "from 1 to"),
        (NEAR[["site", "item"]], {"radius": 5}, "no distances"),
        (pd.DataFrame({"shop": [1], "tract": [2], "km": [3]}), {"radius": 5}, "site= and item="),
        (MINUTES, {}, "need a radius"),
        (-MINUTES, {"radius": 5}, "negative"),
        (MINUTES.T, {"radius": 5, **LABELS}, "a row for each item"),
        (MINUTES, {"radius": 5, "lock_in": [True, False, False]}, "takes labels"),
        (TOWNS, {"radius": 5}, "needs a unit"),
        (TOWNS, {"radius": "5km", "position": ("latitude", "longitude")}, "longitude comes first"),
        (TOWNS.assign(latitude=[60, None, 60]), {"radius": "5km"}, "'near' has no coordinates"),
        (TOWNS.assign(latitude=100), {"radius": "5km"}, "not a longitude and a latitude"),
    ],
)
def test_what_could_be_misread_is_refused(covers: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(partcover.InputError, match=message):
        partcover.set_cover(covers, **options)


def test_places_in_any_system_are_the_same_distance_apart() -> None:
    points = geopandas.points_from_xy(TOWNS["longitude"], TOWNS["latitude"])
    degrees = geopandas.GeoDataFrame(TOWNS[["id"]], geometry=points, crs=4326)
    # The first two are 5.56 km apart.
    for places in (TOWNS, degrees, degrees.to_crs(3857), degrees.geometry):
        assert [partcover.set_cover(places, radius=km).objective for km in ("5.5km", "5.6km")] == [3, 2]
    assert [partcover.set_cover(degrees.to_crs(32632), radius=m).objective for m in (5500, 5600)] == [3, 2]
    plan = partcover.set_cover(items=degrees.to_crs(32632), sites=TOWNS[:1], radius="6km", budget=1)
    features = geopandas.GeoDataFrame.from_features(plan)
    assert features["role"].tolist() == ["uncovered", "chosen"]
    assert features.geometry.x.round(6).tolist() == [12, 10]


def test_groups_overlap_in_three_ways() -> None:
    items = pd.DataFrame(
        {"side": [*"llrr"], "age": [*"oyoy"], "old": [0.1, 0, 0.2, 0], "young": [0, 3, 0, 4]}, ITEMS
    )

    def totals(**options: Any) -> dict[Any, float]:
        groups = partcover.set_cover(MINUTES, radius=5, items=items, **options).groups
        return {name: group.total for name, group in groups.items()}

    assert totals(group=["side", "age"]) == {"l": 2, "r": 2, "o": 2, "y": 2}
    assert totals(group_profits=["old", "young"]) == {"old": 0.3, "young": 7}
    assert totals(group="side", memberships=[("w", 1, 5), ("z", 1)]) == {"l": 2, "r": 2, 1: 6}


def covers_of(
    seed: int,
) -> list[tuple[Callable[..., partcover.Result], Any, list[Any], list[Any], Callable[..., bool]]]:
    """Each cover of one random graph: its function, its input, what it chooses, what it covers, and when."""
    rng = np.random.default_rng(seed)
    pairs = list(itertools.combinations(range(6), 2))
    edges = [pairs[at] for at in sorted(rng.choice(len(pairs), 7, replace=False))]
    vertices = sorted({end for edge in edges for end in edge})
    matrix = rng.random((7, 6)) < 0.3
    return [
        (partcover.set_cover, matrix, list(range(6)), list(range(7)), lambda site, item: matrix[item, site]),
        (partcover.vertex_cover, edges, vertices, edges, lambda vertex, edge: vertex in edge),
        (partcover.edge_cover, edges, edges, vertices, lambda edge, vertex: vertex in edge),
    ]


@pytest.mark.parametrize("seed", range(12))
def test_budgets_with_locks_and_overlaps_agree_with_enumeration(seed: int) -> None:
    rng = np.random.default_rng(seed)
    for solve, data, sites, items, covers in covers_of(seed):
        cost = {site: int(rng.integers(1, 5)) for site in sites}
        profit = {item: int(rng.integers(1, 9)) for item in items}
        groups = {"even": items[::2], "first": items[:4], "last": items[3:]}
        budget, totals, worsts = cost[sites[0]] + 4, [], []
        for size in range(len(sites) - 1):
            for chosen in ((sites[0], *rest) for rest in itertools.combinations(sites[2:], size)):
                if sum(map(cost.get, chosen)) <= budget:
                    has = {item: profit[item] * any(covers(site, item) for site in chosen) for item in items}
                    totals.append(sum(has.values()))
                    worsts.append(
                        min(sum(map(has.get, own)) / sum(map(profit.get, own)) for own in groups.values())
                    )
        memberships = [(item, name) for name, own in groups.items() for item in own]
        options = {"cost": cost, "profit": profit, "memberships": memberships, "budget": budget}
        for maximize, best in (("total", max(totals)), ("worst", max(worsts))):
            result = solve(data, lock_in=sites[0], lock_out=[sites[1]], maximize=maximize, **options)
            assert (result.status, result.verify().objective) == ("optimal", pytest.approx(best, abs=1e-9))
            assert sites[0] in result.chosen and result.cost == sum(map(cost.get, result.chosen)) <= budget


def test_alternatives_and_their_frames() -> None:
    square = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("a", "e")]
    result = partcover.vertex_cover(square, alternatives=5, within="50%")
    assert sorted(sorted(own.chosen) for own in result.alternatives) == [[*"abd"], [*"ac"], [*"bde"]]
    assert result.alternatives[0].chosen == result.vertices and result.frequencies["a"] == 2 / 3
    assert result.to_frame().to_dict("list") == {
        "vertex": ["a", "c"], "locked": [False, False], "cost": [1, 1], "covers": [3, 2], "alone": [3, 2]
    }  # fmt: skip
    assert result.to_frame("alternatives").set_index("vertex")["plan_1"].sum() == 2
    links = partcover.edge_cover(square, lock_in=("d", "c"), budget=1)
    assert links.to_frame()[["index", "source", "target", "locked"]].values.tolist() == [[2, "c", "d", True]]
    assert links.to_frame("uncovered")["vertex"].tolist() == ["a", "b", "e"]
    assert partcover.b_matching(square).to_frame()["count"].tolist() == [1, 1]


def test_a_budget_that_is_too_small_says_what_is_needed() -> None:
    with pytest.raises(partcover.InfeasibleError, match="costs at least 3"):
        partcover.set_cover(PAIRS, radius=5, quota="100%", budget=2)
    curve = partcover.frontier(PAIRS, radius=5, profit="people", budgets=[3, 0, 1], quota=1)
    assert curve.to_frame()["objective"].tolist() == [1000, 1111] and list(curve.infeasible) == [0]


def test_names_stay_text_in_a_notebook_and_on_a_map(tmp_path: Path) -> None:
    result = partcover.set_cover(TOWNS, radius="1km", group=["<i>", "<i>", "x"])
    shown = result._repr_html_()
    assert "Proven optimal" in shown and "<td>&lt;b&gt;</td>" in shown and "<i>" not in shown
    assert "&amp;lt;b&amp;gt;" in shown.split("srcdoc")[1]
    result.save_geojson(tmp_path / "plan.geojson")
    assert json.loads((tmp_path / "plan.geojson").read_text())["features"][0]["properties"]["id"] == "<b>"
    with pytest.raises(partcover.InputError, match="needs coordinates"):
        partcover.set_cover(PAIRS, radius=5).save_geojson(tmp_path / "none.geojson")


def test_the_certificate_holds_the_search_unless_that_is_declined(tmp_path: Path) -> None:
    edges = [(v, (v + step) % 31) for v in range(31) for step in (1, 5, 12)]
    proven, plain = (partcover.vertex_cover(edges, algorithm="exact", certify=own) for own in (True, False))
    assert plain.verify().certified_bound < proven.verify().certified_bound == plain.objective
    proven.save_veripb(tmp_path / "proof.pbp")
    assert f"BOUNDS {proven.objective} " in (tmp_path / "proof.pbp").read_text()
    assert "min:" in (tmp_path / "proof.opb").read_text()


def test_too_large_a_radius_is_refused_without_naming_a_flag():
    with pytest.raises(partcover.InputError, match=r"more than 100000000 pairs .*; choose a smaller one$"):
        partcover.set_cover(items=np.arange(20_002.0).reshape(-1, 2), radius=1e6)
