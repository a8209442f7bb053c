"""The solvers' entry points."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

from . import _native
from ._attributes import Attribute, Instance, Quota, Quotas, Side
from ._errors import InputError
from ._graphs import Layout
from ._results import Frontier, Result, frontier_of, result_of

CoverProblem = Literal["vertex-cover", "edge-cover"]
EdgeGroups = Literal["source", "target", "pair", "both"] | None
Position = Attribute | tuple[str, str]
Gap = str | float | None

TENTHS = tuple(f"{percent}%" for percent in range(10, 101, 10))


def vertex_cover(
    graph: Any,
    *,
    quota: Quotas = None,
    quotas: Mapping[Any, Quota] | None = None,
    cost: Attribute = None,
    profit: Attribute = None,
    group: Attribute = None,
    edge_groups_from: EdgeGroups = None,
    algorithm: Literal["auto", "guess", "bicriteria", "local-ratio", "exact"] = "auto",
    epsilon: float | None = None,
    repair: bool = True,
    exhaustive: bool = False,
    lp: Literal["microlp", "highs"] = "microlp",
    gap: Gap = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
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
    `time_limit` seconds.

    `source` and `target` name the ends in a DataFrame, `vertices` is a list or DataFrame of all vertices,
    and `id` its column of labels. `position` gives the report a map: pairs, or two attribute names.

    Raises InputError for bad input, and InfeasibleError for a quota that cannot be met.
    """
    search = _native.Search(text(gap), time_limit, seed)
    task = _native.Task.vertex_cover(search, algorithm, epsilon, repair, exhaustive, lp)
    layout = Layout(vertices, source, target, id)
    instance = cover_instance(task, graph, layout, cost, profit, group, edge_groups_from, position)
    instance.set_quotas(quota, quotas)
    return result_of(instance, instance.network.solve(task, threads))


def edge_cover(
    graph: Any,
    *,
    quota: Quotas = None,
    quotas: Mapping[Any, Quota] | None = None,
    cost: Attribute = None,
    profit: Attribute = None,
    group: Attribute = None,
    disjoint: bool = False,
    algorithm: Literal["auto", "exact"] = "auto",
    gap: Gap = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    position: Position = None,
    vertices: Any = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    id: Hashable | None = None,
) -> Result:
    """The cheapest edges whose vertices give every group its quota.

    `cost` belongs to the edges; `profit` and `group` belong to the vertices. Without profits the answer is
    always optimal. With `disjoint`, no two edges share a vertex. The rest is as in `vertex_cover`.
    """
    task = _native.Task.edge_cover(_native.Search(text(gap), time_limit, seed), algorithm, disjoint)
    layout = Layout(vertices, source, target, id)
    instance = cover_instance(task, graph, layout, cost, profit, group, None, position)
    instance.set_quotas(quota, quotas)
    return result_of(instance, instance.network.solve(task, threads))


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


def frontier(
    graph: Any,
    quotas: Iterable[Quota] = TENTHS,
    *,
    problem: CoverProblem = "vertex-cover",
    cost: Attribute = None,
    profit: Attribute = None,
    group: Attribute = None,
    edge_groups_from: EdgeGroups = None,
    disjoint: bool = False,
    gap: Gap = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    position: Position = None,
    vertices: Any = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    id: Hashable | None = None,
) -> Frontier:
    """The cost of a cover at each of `quotas`, given to every group, and the price of fairness.

    `time_limit` is for the whole sweep, and `gap` for each step. The rest is as in `vertex_cover` and
    `edge_cover`.
    """
    search = _native.Search(text(gap), time_limit, seed)
    if problem == "vertex-cover" and not disjoint:
        task = _native.Task.vertex_cover(search)
    elif problem == "edge-cover" and edge_groups_from is None:
        task = _native.Task.edge_cover(search, "auto", disjoint)
    else:
        raise InputError(
            'problem is "vertex-cover", which takes edge_groups_from, or "edge-cover", which takes disjoint'
        )
    layout = Layout(vertices, source, target, id)
    instance = cover_instance(task, graph, layout, cost, profit, group, edge_groups_from, position)
    texts = [quotas] if isinstance(quotas, str) else [str(quota) for quota in quotas]
    return frontier_of(instance, instance.network.frontier(task, texts, threads))


def cover_instance(
    task: _native.Task,
    graph: Any,
    layout: Layout,
    cost: Attribute,
    profit: Attribute,
    group: Attribute,
    edge_groups_from: EdgeGroups,
    position: Position,
) -> Instance:
    chosen, covered = task.sides()
    grouped: Side = "vertex" if edge_groups_from else covered
    attributes = [(chosen, cost), (covered, profit), (grouped, group)]
    instance = Instance(graph, layout, [given for side, given in attributes if side == "vertex"])
    instance.set_amounts(chosen, "cost", cost)
    instance.set_amounts(covered, "profit", profit)
    instance.set_groups(grouped, group, edge_groups_from)
    instance.set_positions(position)
    return instance


def text(gap: Gap) -> str | None:
    return None if gap is None else str(gap)
