"""Runs a specialist on a cover that needs every item or edge, and prints the result as one JSON line.

    covers.py CFT|CHILS|LearnAndReduce INSTANCE.json SECONDS

The instance is what `partcover convert` writes. The clock leaves out reading it, building the peer's
model, and checking its cover. The cost is added up here; a bound is the peer's own claim.
"""

from __future__ import annotations

import itertools
import json
import math
import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass
class Instance:
    """A set cover. In a vertex cover, the sites of an edge are its ends."""

    costs: list[float]
    sites_of_items: list[list[int]]

    def cost_of(self, chosen: set[int]) -> float:
        return math.fsum(self.costs[site] for site in chosen)

    def has_whole_costs(self) -> bool:
        return all(float(cost).is_integer() for cost in self.costs)


@dataclass
class Outcome:
    chosen: set[int]
    seconds: float
    bound: float | None = None


@dataclass
class IndependentSet:
    vertices: Any
    is_proven_heaviest: bool = False


def read(path: Path) -> Instance:
    stored = json.loads(path.read_text(encoding="utf-8"))
    if "memberships" in stored:
        sys.exit("with memberships, an item may be in no group and need no cover")
    if "items" in stored:
        sites, items = stored["sites"], [item["sites"] for item in stored["items"]]
    else:
        sites, items = stored["nodes"], [(edge["source"], edge["target"]) for edge in stored["edges"]]
    numbers = {site["id"]: number for number, site in enumerate(sites)}
    return Instance(
        costs=[site.get("cost", 1) for site in sites],
        sites_of_items=[sorted({numbers[site] for site in item}) for item in items],
    )


def cft(instance: Instance, seconds: float) -> Outcome:
    import pycft

    items_of_sites: dict[int, list[int]] = {}
    for item, sites in enumerate(instance.sites_of_items):
        for site in sites:
            items_of_sites.setdefault(site, []).append(item)
    useful_sites = sorted(items_of_sites)  # pycft takes no empty set.
    solver = pycft.SetCoverSolver()
    for site in useful_sites:
        solver.add_set(items_of_sites[site], instance.costs[site])
    start = time.perf_counter()
    solver.solve(time_limit=seconds, verbose=0)
    elapsed = time.perf_counter() - start
    chosen = {useful_sites[index] for index in solver.get_solution()}
    # It sums in single precision, so the bound is lowered a little before it is rounded up.
    bound = solver.get_lower_bound() * (1 - 1e-5)
    return Outcome(chosen, elapsed, math.ceil(bound) if instance.has_whole_costs() else bound)


def chils(graph: Any, seconds: float) -> IndependentSet:
    from chszlablib import IndependenceProblems

    # Four searches are the library's default; a larger machine gets one for each core.
    searches = max(4, os.cpu_count() or 1)
    return IndependentSet(IndependenceProblems.chils(graph, seconds, num_concurrent=searches).vertices)


def learn_and_reduce(graph: Any, seconds: float) -> IndependentSet:
    """The reductions get up to half of the time, and CHILS gets the rest for their kernel."""
    from chszlablib import LearnAndReduceKernel

    deadline = time.perf_counter() + seconds
    reducer = LearnAndReduceKernel(graph, time_limit=seconds / 2)
    kernel = reducer.kernelize()
    if reducer.kernel_nodes == 0:  # The reductions are exact, so this is a proof.
        return IndependentSet(reducer.lift_solution([]).vertices, is_proven_heaviest=True)
    in_kernel = chils(kernel, max(deadline - time.perf_counter(), 0.0))
    return IndependentSet(reducer.lift_solution(in_kernel.vertices).vertices)


def complement_of(
    search: Callable[[Any, float], IndependentSet], instance: Instance, seconds: float
) -> Outcome:
    """The vertex cover that a heavy independent set leaves."""
    from chszlablib import Graph

    if not instance.has_whole_costs():
        sys.exit("chszlablib takes whole costs only")
    # The peers take simple graphs, so a vertex with a loop is chosen here and loses its edges.
    looped = {ends[0] for ends in instance.sites_of_items if len(ends) == 1}
    neighbours: list[set[int]] = [set() for _ in instance.costs]
    for u, v in filter(looped.isdisjoint, instance.sites_of_items):
        neighbours[u].add(v)
        neighbours[v].add(u)
    graph = Graph.from_csr(
        [0, *itertools.accumulate(map(len, neighbours))],
        [v for around in neighbours for v in sorted(around)],
        node_weights=instance.costs,
    )
    start = time.perf_counter()
    independent = search(graph, seconds)
    elapsed = time.perf_counter() - start
    chosen = set(range(len(neighbours))).difference(map(int, independent.vertices)) | looped
    return Outcome(chosen, elapsed, instance.cost_of(chosen) if independent.is_proven_heaviest else None)


def checked(instance: Instance, outcome: Outcome) -> dict[str, object]:
    missed = sum(map(outcome.chosen.isdisjoint, instance.sites_of_items))
    if missed:
        sys.exit(f"its cover misses {missed} of {len(instance.sites_of_items)} items")
    return {
        "objective": instance.cost_of(outcome.chosen),
        "bound": outcome.bound,
        "seconds": outcome.seconds,
        "seeks_no_bound": outcome.bound is None,
    }


def main(peer: str, path: Path, seconds: float) -> None:
    instance = read(path)
    if peer == "CFT":
        outcome = cft(instance, seconds)
    else:
        outcome = complement_of({"CHILS": chils, "LearnAndReduce": learn_and_reduce}[peer], instance, seconds)
    print(json.dumps(checked(instance, outcome)))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]))
