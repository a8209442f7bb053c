"""The drop-in matchings, under networkx's own tests and beside networkx."""

import random

import networkx as nx
import partcover
import pytest
from networkx.algorithms.tests import test_matching as theirs


class TestTheirSuite(theirs.TestMaxWeightMatching):
    @pytest.fixture(autouse=True)
    def ours_in_place_of_theirs(self, monkeypatch):
        monkeypatch.setattr(nx, "max_weight_matching", partcover.max_weight_matching)
        monkeypatch.setattr(nx, "min_weight_matching", partcover.min_weight_matching)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("function", [partcover.max_weight_matching, partcover.min_weight_matching])
def test_other_graph_types_are_refused_as_networkx_does(function, kind):
    with pytest.raises(nx.NetworkXNotImplemented):
        function(kind([(0, 1)]))


@pytest.mark.parametrize("seed", range(150))
def test_random_graphs_weigh_the_same(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.randint(2, 30), rng.uniform(0.05, 0.5), seed=seed)
    draw = rng.choice([rng.random, lambda: rng.randint(-3, 9), lambda: rng.gauss(0, 1e9), lambda: 1])
    nx.set_edge_attributes(graph, {edge: draw() for edge in graph.edges}, "weight")
    for name, options in [("max", {}), ("max", {"maxcardinality": True}), ("min", {})]:
        ours, expected = (getattr(m, f"{name}_weight_matching")(graph, **options) for m in (partcover, nx))
        weights = [sum(graph.edges[edge]["weight"] for edge in pairs) for pairs in (ours, expected)]
        assert nx.is_matching(graph, ours)
        assert weights[0] == pytest.approx(weights[1], rel=1e-12)
        assert len(ours) == len(expected) or (name, options) == ("max", {})


def test_rounding_an_integer_weight_is_not_silent():
    graph = nx.Graph([(0, 1, {"weight": 10**30 + 1}), (1, 2, {"weight": 10**30 + 2})])
    with pytest.warns(UserWarning, match="rounded"):
        partcover.max_weight_matching(graph)
