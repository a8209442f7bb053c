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


def path(*weights):
    return nx.Graph([(v, v + 1, {"weight": weight}) for v, weight in enumerate(weights)])


@pytest.mark.parametrize("marker", [-1e30, -(10**300), -1.7976931348623157e308, float("-inf")])
def test_a_forbidden_pair_does_not_drown_the_other_weights(marker):
    graph = path(marker, 1, 9, 1)
    assert partcover.max_weight_matching(graph) == {(2, 3)}
    assert partcover.b_matching(graph).objective == 9


def test_only_the_unwanted_infinity_is_no_edge():
    graph = path(float("inf"), 1, 2)
    assert partcover.min_weight_matching(graph) == {(1, 2)}
    with pytest.raises(partcover.InputError, match="write -inf"):
        partcover.max_weight_matching(graph)


def test_long_integers_are_exact_or_rounded_aloud():
    assert partcover.max_weight_matching(path(10**30 + 1, 10**30 + 2)) == {(1, 2)}
    with pytest.warns(UserWarning, match="rounded"):
        partcover.max_weight_matching(path(10**40 + 1, 10**40 + 2))


def test_a_time_limit_leaves_a_bound():
    result = partcover.b_matching(path(1, 5, 2, 7), time_limit=0)
    assert result.objective <= 12 <= result.bound
    assert result.status == "feasible"
