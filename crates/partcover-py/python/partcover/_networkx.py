"""Drop-in replacements for networkx's weighted matching."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np

from . import _native

Pairs = set[tuple[Hashable, Hashable]]


def max_weight_matching(G: Any, maxcardinality: bool = False, weight: Hashable = "weight") -> Pairs:
    """A matching of greatest weight, as `networkx.max_weight_matching` gives it.

    With `maxcardinality`, the heaviest of the matchings that have the most edges. An edge without the
    attribute `weight` weighs 1, and one that weighs `-inf` is never matched.
    """
    return matched_pairs(G, weight, max_cardinality=bool(maxcardinality), minimize=False)


def min_weight_matching(G: Any, weight: Hashable = "weight") -> Pairs:
    """The lightest of the matchings that have the most edges, as `networkx.min_weight_matching` gives it."""
    return matched_pairs(G, weight, max_cardinality=True, minimize=True)


def matched_pairs(graph: Any, weight: Hashable, *, max_cardinality: bool, minimize: bool) -> Pairs:
    if graph.is_directed() or graph.is_multigraph():
        from networkx import NetworkXNotImplemented

        kind = "directed" if graph.is_directed() else "multigraph"
        raise NetworkXNotImplemented(f"not implemented for {kind} type; partcover.b_matching takes it")
    labels = list(graph)
    place = {label: index for index, label in enumerate(labels)}
    sources, targets, weights = [], [], []
    for label, neighbours in graph.adjacency():
        source = place[label]
        for neighbour, data in neighbours.items():
            if source < (target := place[neighbour]):
                sources.append(source)
                targets.append(target)
                weights.append(data.get(weight, 1))
    ends = (np.array(side, dtype=np.int64).tobytes() for side in (sources, targets))
    network = _native.Network([str(label) for label in labels], *ends)
    network.set_amounts("edge", "weight", weights)
    network.forbid_infinite_weights(minimize)
    task = _native.Task.matching(False, max_cardinality, minimize, _native.Search(None, None, 0))
    found = network.solve(task, 1).figures()
    # networkx is exact for integers of any size.
    if any(isinstance(w, int) and abs(w) >= 10**38 and len(str(abs(w)).rstrip("0")) > 38 for w in weights):
        warnings.warn("weights of over 38 significant digits were rounded to floats", stacklevel=3)
    return {(labels[sources[edge]], labels[targets[edge]]) for edge in found.chosen}
