"""Every container gives the same answers, in the caller's labels."""

import json
import pickle
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import partcover
import pytest
import scipy.sparse

# 0 -1- 1 -2- 2 -3- 3 -4- 4
PATH = [(0, 1, 1), (1, 2, 2), (2, 3, 3), (3, 4, 4)]


def containers(attribute):
    graph = nx.Graph()
    graph.add_weighted_edges_from(PATH, weight=attribute)
    matrix = nx.to_scipy_sparse_array(graph, weight=attribute)
    frame = pd.DataFrame(PATH, columns=["From", "To", attribute])
    return [
        graph,
        nx.DiGraph(list(graph.edges(data=True))),
        frame,
        PATH,
        np.array(PATH),
        np.array(PATH, float),
        matrix,
        scipy.sparse.triu(matrix),
    ]


@pytest.mark.parametrize("graph", containers("profit"))
def test_vertex_cover(graph):
    result = partcover.vertex_cover(graph, quota="70%", cost=[5, 4, 6, 3, 5])
    assert (result.vertices, result.objective, result.status) == ([3], 3, "optimal")
    assert (result.groups["all"].covered, result.verify().objective) == (7, 3)


@pytest.mark.parametrize("graph", containers("cost"))
def test_edge_cover(graph):
    groups = {0: "north", 1: "north", 2: "north", 3: "south", 4: "south"}
    assert partcover.edge_cover(graph, group=groups, quotas={"north": 3}).edges == [(0, 1), (1, 2)]
    assert partcover.edge_cover(graph, group=groups, quota={"north": 3}, disjoint=True).edges == [
        (0, 1),
        (2, 3),
    ]


@pytest.mark.parametrize("graph", containers("weight"))
def test_b_matching(graph):
    assert partcover.b_matching(graph).edge_indices == [1, 3]
    result = partcover.b_matching(graph, b=10**9, capacity=10**9)
    assert (result.counts, result.verify().certified_bound) == ([10**9, 10**9], 6 * 10**9)


def test_a_multigraph_keeps_its_keys():
    graph = nx.MultiGraph([("a", "b", "slow", {"km": 1}), ("a", "b", "fast", {"km": 2})])
    assert partcover.b_matching(graph, weight="km").edges == [("a", "b", "fast")]


def test_labels_and_groups_come_back_as_given():
    graph = nx.Graph([(1, "1", {"group": (0, 0)}), ("1", (2, 3), {"group": 7})])
    result = partcover.vertex_cover(graph, quotas={(0, 0): 1, 7: 1})
    assert (result.vertices, list(result.groups)) == (["1"], [(0, 0), 7])
    result.verify()


def test_a_frame_of_vertices_gives_groups_to_the_edges():
    flights = pd.DataFrame({"origin": ["A", "A", "C"], "destination": ["B", "C", "D"], "count": [5, 5, 1]})
    airports = pd.DataFrame({"state": ["NA", "X", "Y", "Y"], "fee": [1, 2, 3, 2]}, index=list("ABCD"))
    result = partcover.vertex_cover(
        flights, vertices=airports, cost="fee", profit="count", group="state", edge_groups_from="source"
    )
    assert (result.vertices, list(result.groups)) == (["A", "D"], ["NA", "Y"])
    assert partcover.vertex_cover(flights, cost=airports.fee.iloc[::-1]).objective == 3


def test_an_edge_may_count_for_the_groups_of_both_ends():
    result = partcover.vertex_cover(PATH, group=[7, 7, 7, 8, 8], edge_groups_from="both", quotas={7: 3, 8: 7})
    assert (result.vertices, result.groups[7].covered, result.verify().objective) == ([3], 3, 1)


@pytest.mark.parametrize("profits", [[0.1, 0.7], np.float32([0.1, 0.7]), [Decimal("0.1"), Decimal("0.7")]])
def test_decimals_are_exact(profits):
    result = partcover.vertex_cover([(0, 1), (0, 2)], profit=profits, cost=0.1, quota=0.8)
    assert result.exact_objective == Decimal("0.1")


def test_an_empty_graph_has_an_empty_cover():
    assert partcover.vertex_cover(nx.Graph()).vertices == partcover.edge_cover([]).edges == []


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (PATH, {"cost": [1, 1, -1, 1, 1]}, "negative"),
        (PATH, {"profit": [1, float("nan"), 1, 1]}, r"profit of edge \(1, 2\)"),
        (PATH, {"profit": [1, 2]}, "each of the 4 edges"),
        (PATH, {"cost": [1, 2]}, "ends at 2"),
        (PATH, {"cost": {0: 1}}, "cost of vertex 1: there is no value"),
        (PATH, {"group": ["a", None, "a", "a"]}, r"edge \(1, 2\) has no group"),
        (PATH, {"quota": "110%"}, "not a quota"),
        (PATH, {"quotas": {"west": 1}}, "'west'"),
        (PATH, {"algorithm": "best"}, "auto"),
        (PATH, {"gap": 5}, "like 1%"),
        (PATH, {"time_limit": -1}, "time_limit"),
        (PATH, {"threads": 0}, "threads"),
        (PATH, {"edge_groups_from": "source"}, "groups of the vertices"),
        (nx.path_graph(3), {"profit": "km"}, "no attribute 'km'"),
        (pd.DataFrame({"a": [1], "b": [2]}), {}, "source= and target="),
        (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), {}, "edge 1 lacks"),
        (np.zeros((4, 4)), {}, "shape"),
        ("edges.csv", {}, "not str"),
    ],
)
def test_bad_input_is_named(graph, options, message):
    with pytest.raises(partcover.InputError, match=message):
        partcover.vertex_cover(graph, **options)


def test_infeasibility_has_its_own_exception():
    with pytest.raises(partcover.InfeasibleError, match="asks for 11, but only 10"):
        partcover.vertex_cover(PATH, quota=11)
    with pytest.raises(partcover.InfeasibleError):
        partcover.b_matching(PATH, perfect=True)


def test_infeasibility_is_proven_here_and_to_the_command(tmp_path):
    with pytest.raises(partcover.InfeasibleError) as caught:
        partcover.b_matching([("a", "b"), ("a", "c"), ("a", "d")], perfect=True)
    error = caught.value
    assert "fall short" in error.verify()
    error.save_certificate(tmp_path / "proof.bin")
    (tmp_path / "answer.json").write_text(error.to_json())
    (tmp_path / "star.csv").write_text("source,target\na,b\na,c\na,d\n")
    verify = ["verify", "answer.json", "star.csv", "--perfect", "--certificate", "proof.bin", "--strict"]
    subprocess.run([sys.executable, "-m", "partcover", *verify], cwd=tmp_path, check=True)

    copy = pickle.loads(pickle.dumps(error))
    assert str(copy) == str(error)
    with pytest.raises(partcover.VerificationError, match="pickled"):
        copy.verify()


def test_strict_verification_refuses_what_is_not_verified():
    graph = nx.random_regular_graph(5, 60, seed=1)
    assert partcover.vertex_cover(graph, algorithm="exact").verify(strict=True).not_verified == ()
    unrecorded = partcover.vertex_cover(graph, algorithm="exact", certify=False)
    assert unrecorded.verify().not_verified == ("bound", "optimality")
    with pytest.raises(partcover.VerificationError, match="proves only"):
        unrecorded.verify(strict=True)


def test_likely_mistakes_warn():
    with pytest.warns(UserWarning, match="write 80%"):
        partcover.vertex_cover(PATH, quota=0.8)
    with pytest.warns(UserWarning, match='cost="weight"'):
        partcover.edge_cover(nx.karate_club_graph())


def test_the_frontier_prices_fairness(tmp_path):
    edges = [("h", leaf) for leaf in "abcd"] + [("x", "y")]
    curve = partcover.frontier(edges, ["75%", "100%"], group=[0, 0, 0, 0, 1])
    assert [(step.price_of_fairness, step.left_short) for step in curve.steps] == [(2, [1]), (1, [])]
    assert curve.to_frame().pooled_objective.tolist() == [1, 2]
    curve.save_report(tmp_path / "curve.html")
    assert "price of fairness" in (tmp_path / "curve.html").read_text()


def test_the_command_verifies_what_python_saved(tmp_path):
    result = partcover.vertex_cover(PATH, quota="50%", position={v: (v, v % 2) for v in range(5)})
    pd.DataFrame(PATH, columns=["source", "target", "profit"]).to_csv(tmp_path / "e.csv", index=False)
    (tmp_path / "a.json").write_text(result.to_json())
    result.save_certificate(tmp_path / "p.bin")
    result.save_report(tmp_path / "r.html")
    arguments = "verify a.json e.csv --quota 50% --certificate p.bin --json"
    command = [sys.executable, "-m", "partcover", *arguments.split()]
    assert json.loads(subprocess.check_output(command, cwd=tmp_path))["certified_bound"] == 1
    assert "<svg" in (tmp_path / "r.html").read_text()
