"""The solvers' entry points."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, overload

from . import _native
from ._attributes import Attribute, Instance, Quota, Quotas, Side
from ._covers import Columns, EdgeGroups, Labels, Share, goal_of, text
from ._errors import InputError
from ._graphs import Layout
from ._groups import GroupProfits, Groups
from ._results import BudgetFrontier, Frontier, Result, budget_frontier_of, frontier_of, result_of
from ._set_instance import SetInstance
from ._sets import SetLayout

CoverProblem = Literal["set-cover", "vertex-cover", "edge-cover"]
Position = Attribute | tuple[str, str]
Maximize = Literal["total", "worst"]

TENTHS = tuple(f"{percent}%" for percent in range(10, 101, 10))


def set_cover(
    covers: Any = None,
    *,
    sites: Any = None,
    items: Any = None,
    radius: Attribute = None,
    quota: Quotas = None,
    quotas: Mapping[Any, Quota] | None = None,
    cost: Attribute = None,
    profit: Attribute = None,
    group: Groups = None,
    group_profits: GroupProfits = None,
    memberships: Any = None,
    lock: Attribute = None,
    lock_in: Labels = None,
    lock_out: Labels = None,
    budget: Quota | None = None,
    maximize: Maximize = "total",
    alternatives: int | None = None,
    within: Share = None,
    algorithm: Literal["auto", "exact"] = "auto",
    gap: Share = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    certify: bool = True,
    position: tuple[str, str] | None = None,
    site: Hashable | None = None,
    item: Hashable | None = None,
    distance: Hashable | None = None,
    id: Hashable | None = None,
) -> Result:
    """The cheapest sites whose items give every group its quota, or the best for a budget.

    `covers` says which sites cover an item. It is one of:

    - a DataFrame of pairs, with the columns `site`, `item` and perhaps `distance`, or those that the keywords
      of these names give; or (site, item) tuples, or a mapping from each site to its items;
    - a dense or sparse matrix, or a DataFrame, of items by sites: distances with `radius`, or else 0 and 1;
    - a DataFrame or GeoDataFrame of places, which is the same as passing it as `items`. Places have points,
      `longitude` and `latitude`, `x` and `y`, or the two columns in `position`. A `radius` like "16km" or
      "10mi" is measured on the globe, and a plain number in the plane. Without `sites`, every item is also a
      site.

    `sites` and `items` are lists of labels, or DataFrames of attributes with the labels in `id` or the index.
    `cost` and `lock` belong to the sites; `profit`, `group` and `radius` to the items. Each is an attribute's
    name, one number for all, a mapping, or values by position. Left out, it is the attribute of its own name
    if there is one, else 1, or one group for all.

    Groups overlap if `group` lists several attributes, if `group_profits` lists attributes that each hold the
    profits of one group, or with `memberships`: rows of item, group and perhaps profit.

    `quota` is a share like "80%" or an amount, for every group; `quotas` gives them group by group. With
    neither, everything must be covered. `lock` is "in", "out" or None; `lock_in` and `lock_out` list labels.

    With a `budget`, quotas are floors, there are none by default, and the objective is to `maximize` the
    "total" profit or the share of the "worst" group. `alternatives` asks for up to so many unlike answers
    `within` a share of the best, "2%" by default. The search stops at a proven `gap`, like "1%" or 0.01, or
    after `time_limit` seconds. With `certify`, the search keeps its proof in up to 1 GB, so that the
    certificate proves the whole bound.

    Raises InputError for bad input, and InfeasibleError for a quota that cannot be met or a budget that is
    too small.
    """
    task = _native.Task.cover(
        "set-cover", _native.Search(text(gap), time_limit, seed), algorithm, certify=certify
    )
    goal = goal_of(budget, maximize, alternatives, within)
    instance = SetInstance(covers, SetLayout(sites, items, site, item, distance, id), radius, position)
    Columns(cost, profit, group, group_profits, memberships, lock, lock_in, lock_out).fill(
        instance, "site", "item"
    )
    instance.set_quotas(quota, quotas)
    return result_of(instance, instance.network.solve(task, threads, goal))


def vertex_cover(
    graph: Any,
    *,
    quota: Quotas = None,
    quotas: Mapping[Any, Quota] | None = None,
    cost: Attribute = None,
    profit: Attribute = None,
    group: Groups = None,
    group_profits: GroupProfits = None,
    memberships: Any = None,
    lock: Attribute = None,
    lock_in: Labels = None,
    lock_out: Labels = None,
    budget: Quota | None = None,
    maximize: Maximize = "total",
    alternatives: int | None = None,
    within: Share = None,
    edge_groups_from: EdgeGroups = None,
    algorithm: Literal["auto", "guess", "bicriteria", "local-ratio", "exact"] = "auto",
    epsilon: float | None = None,
    repair: bool = True,
    exhaustive: bool = False,
    lp: Literal["microlp", "highs"] = "microlp",
    gap: Share = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    certify: bool = True,
    position: Position = None,
    vertices: Any = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    id: Hashable | None = None,
) -> Result:
    """The cheapest vertices whose edges give every group its quota.

    `graph` is a networkx graph or multigraph, a DataFrame of edges, a SciPy sparse matrix, or an array or
    list of (u, v) or (u, v, profit). `cost` belongs to the vertices; `profit` and `group` belong to the
    edges, unless `edge_groups_from` takes each edge's group from its ends. Each of them is an attribute's
    name, one number for all, a mapping, or values by position. Left out, it is the attribute of its own
    name if there is one, else 1, or one group for all.

    `quota` is a share like "80%" or an amount, for every group; `quotas` gives them group by group. With
    neither, everything must be covered. The search stops at a proven `gap`, like "1%" or 0.01, or after
    `time_limit` seconds. Locks, overlapping groups, budgets and alternatives are as in `set_cover`; an edge
    goes by (u, v) or by its position.

    `source` and `target` name the ends in a DataFrame, `vertices` is a list or DataFrame of all vertices,
    and `id` its column of labels. `position` gives the report a map: pairs, or two attribute names.

    Raises InputError for bad input, and InfeasibleError for a quota that cannot be met.
    """
    search = _native.Search(text(gap), time_limit, seed)
    task = _native.Task.cover(
        "vertex-cover", search, algorithm, epsilon, repair, exhaustive, lp, certify=certify
    )
    goal = goal_of(budget, maximize, alternatives, within)
    columns = Columns(
        cost, profit, group, group_profits, memberships, lock, lock_in, lock_out, edge_groups_from
    )
    instance = graph_instance("vertex", graph, Layout(vertices, source, target, id), columns, position)
    instance.set_quotas(quota, quotas)
    return result_of(instance, instance.network.solve(task, threads, goal))


def edge_cover(
    graph: Any,
    *,
    quota: Quotas = None,
    quotas: Mapping[Any, Quota] | None = None,
    cost: Attribute = None,
    profit: Attribute = None,
    group: Groups = None,
    group_profits: GroupProfits = None,
    memberships: Any = None,
    lock: Attribute = None,
    lock_in: Labels = None,
    lock_out: Labels = None,
    budget: Quota | None = None,
    maximize: Maximize = "total",
    alternatives: int | None = None,
    within: Share = None,
    disjoint: bool = False,
    algorithm: Literal["auto", "exact"] = "auto",
    gap: Share = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    certify: bool = True,
    position: Position = None,
    vertices: Any = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    id: Hashable | None = None,
) -> Result:
    """The cheapest edges whose vertices give every group its quota.

    `cost` and `lock` belong to the edges; `profit` and `group` belong to the vertices. Without profits, a
    budget or overlapping groups, the answer is always optimal. With `disjoint`, no two edges share a vertex.
    The rest is as in `vertex_cover`.
    """
    search = _native.Search(text(gap), time_limit, seed)
    task = _native.Task.cover("edge-cover", search, algorithm, disjoint=disjoint, certify=certify)
    goal = goal_of(budget, maximize, alternatives, within)
    columns = Columns(cost, profit, group, group_profits, memberships, lock, lock_in, lock_out)
    instance = graph_instance("edge", graph, Layout(vertices, source, target, id), columns, position)
    instance.set_quotas(quota, quotas)
    return result_of(instance, instance.network.solve(task, threads, goal))


def b_matching(
    graph: Any,
    *,
    weight: Attribute = None,
    b: Attribute = None,
    min_degree: Attribute = None,
    capacity: Attribute = None,
    perfect: bool = False,
    max_cardinality: bool = False,
    minimize: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
    vertices: Any = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    id: Hashable | None = None,
) -> Result:
    """The heaviest multiset of edges that gives every vertex a degree from `min_degree` to `b`, exactly.

    An edge is used at most `capacity` times, and a loop takes two units of degree. Where they are missing,
    `b` and `capacity` are 1 and `min_degree` is 0. `perfect` asks for degrees of exactly `b`, and
    `max_cardinality` lets the weight decide only among the largest matchings. Graphs and attributes are
    given as in `vertex_cover`. A weight of `-inf`, or with `minimize` of `inf`, forbids its edge.

    After `time_limit` seconds the result is a matching with a proven bound.

    Raises InputError for bad input, InfeasibleError for degrees that cannot be met, and LimitError if the
    time is up before they are.
    """
    instance = Instance(graph, Layout(vertices, source, target, id), [b, min_degree])
    instance.set_amounts("edge", "weight", weight)
    instance.set_amounts("edge", "capacity", capacity, fill=1)
    instance.set_amounts("vertex", "b", b, fill=1)
    instance.set_amounts("vertex", "min_degree", min_degree, fill=0)
    instance.network.forbid_infinite_weights(minimize)
    task = _native.Task.matching(perfect, max_cardinality, minimize, _native.Search(None, time_limit, 0))
    return result_of(instance, instance.network.solve(task, threads))


@overload
def frontier(
    graph: Any = ..., quotas: Iterable[Quota] = ..., *, budgets: None = ..., **options: Any
) -> Frontier: ...
@overload
def frontier(graph: Any = ..., *, budgets: Iterable[Quota], **options: Any) -> BudgetFrontier: ...
def frontier(  # type: ignore[misc]
    graph: Any = None,
    quotas: Iterable[Quota] = TENTHS,
    *,
    budgets: Iterable[Quota] | None = None,
    maximize: Maximize = "total",
    quota: Quotas = None,
    problem: CoverProblem | None = None,
    cost: Attribute = None,
    profit: Attribute = None,
    group: Groups = None,
    group_profits: GroupProfits = None,
    memberships: Any = None,
    lock: Attribute = None,
    lock_in: Labels = None,
    lock_out: Labels = None,
    edge_groups_from: EdgeGroups = None,
    disjoint: bool = False,
    gap: Share = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    certify: bool = True,
    position: Position = None,
    vertices: Any = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    sites: Any = None,
    items: Any = None,
    radius: Attribute = None,
    site: Hashable | None = None,
    item: Hashable | None = None,
    distance: Hashable | None = None,
    id: Hashable | None = None,
) -> Frontier | BudgetFrontier:
    """The cost of a cover at each of `quotas`, given to every group, and the price of fairness.

    With `budgets` it is the best coverage for each of those instead, and `quota` gives the floors.

    `problem` is "set-cover" if a keyword of sites or items is given, and otherwise "vertex-cover".
    `time_limit` is for the whole sweep, and `gap` for each step. The rest is as in the function of the
    problem.
    """
    is_set_cover = any(given is not None for given in (sites, items, radius, site, item, distance))
    is_graph = any(given is not None for given in (vertices, source, target, edge_groups_from))
    problem = problem or ("set-cover" if is_set_cover else "vertex-cover")
    task = _native.Task.cover(
        problem, _native.Search(text(gap), time_limit, seed), disjoint=disjoint, certify=certify
    )
    has_foreign_keywords = {
        "set-cover": is_graph,
        "vertex-cover": is_set_cover,
        "edge-cover": is_set_cover or edge_groups_from is not None,
    }
    if has_foreign_keywords.get(problem):
        raise InputError(f"the problem is {problem}, and some of the keywords belong to another")
    has_floors_or_aim = quota is not None or maximize != "total"
    if (budgets is None and has_floors_or_aim) or (budgets is not None and quotas is not TENTHS):
        raise InputError("sweep either quotas, or budgets with quota= as the floors and maximize=")
    columns = Columns(
        cost, profit, group, group_profits, memberships, lock, lock_in, lock_out, edge_groups_from
    )
    if problem == "set-cover":
        instance: Instance = SetInstance(
            graph, SetLayout(sites, items, site, item, distance, id), radius, position
        )
        columns.fill(instance, "site", "item")
    else:
        chosen: Side = "vertex" if problem == "vertex-cover" else "edge"
        instance = graph_instance(chosen, graph, Layout(vertices, source, target, id), columns, position)
    if budgets is None:
        return frontier_of(instance, instance.network.frontier(task, texts(quotas), threads))
    instance.set_quotas(quota, None)
    return budget_frontier_of(
        instance, instance.network.budget_frontier(task, maximize, texts(budgets), threads)
    )


def graph_instance(
    chosen: Side, graph: Any, layout: Layout, columns: Columns, position: Position
) -> Instance:
    instance = Instance(graph, layout, columns.of_vertices(chosen))
    columns.fill(instance, chosen, "edge" if chosen == "vertex" else "vertex")
    instance.set_positions(position)
    return instance


def texts(values: Iterable[Quota] | Quota) -> list[str]:
    return (
        [str(value) for value in values]
        if isinstance(values, Iterable) and not isinstance(values, str)
        else [str(values)]
    )
