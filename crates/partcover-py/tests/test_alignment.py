"""Values reach the vertices and edges that they are meant for, or the caller hears of it."""

from typing import Any

import numpy as np
import pandas as pd
import partcover
import pytest
import scipy.sparse

STAR = [(0, 1), (0, 2)]
PRICES = pd.DataFrame({"id": [2, 0, 1], "price": [1, 9, 7]})


def test_a_column_of_the_vertices_goes_by_their_rows() -> None:
    people = pd.DataFrame({"id": ["a", "b", "c"], "slots": [2, 1, 1]})
    assert partcover.b_matching([("a", "b"), ("a", "c")], vertices=people, b=people["slots"]).objective == 2
    by_id = PRICES.set_index("id")["price"]
    for cost in [PRICES["price"], PRICES["price"].sort_values(), by_id, by_id.sort_index()]:
        assert partcover.vertex_cover(STAR, vertices=PRICES, cost=cost).objective == 8


def test_a_column_of_the_edges_goes_by_their_rows() -> None:
    edges = pd.DataFrame({"u": [0, 0, 5], "v": [1, 2, 6], "km": [3, 1, 2]})
    assert partcover.b_matching(edges.sort_values("km"), weight=edges["km"]).edges == [(5, 6), (0, 1)]
    assert partcover.b_matching(edges[1:], weight=edges["km"]).objective == 3
    assert partcover.b_matching(edges, weight=edges.set_index(["v", "u"])["km"][::-1]).objective == 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"b": {"0": 2}}, "did you mean 0"),
        ({"b": {"x": 2}}, "no key of b"),
        ({"capacity": {(0, 1): 2, ("0", "2"): 2}}, r"did you mean \(0, 2\)"),
        ({"b": pd.Series([2, 1], index=[0, 0])}, "more than once"),
        ({"b": pd.Series([2, 1, 1]), "vertices": PRICES}, "vertices or rows"),
        ({"weight": pd.Series([2, 1], index=[1, 0])}, "does not line up"),
        ({"weight": np.ma.array([2, 1], mask=[False, True])}, r"edge \(0, 2\): there is no value"),
    ],
)
def test_what_does_not_line_up_is_refused(options: dict[str, Any], message: str) -> None:
    with pytest.raises(partcover.InputError, match=message):
        partcover.b_matching(STAR, **options)


def test_values_for_other_vertices_draw_a_warning_at_the_call() -> None:
    with pytest.warns(UserWarning, match="such as 9") as caught:
        assert partcover.b_matching(STAR, b={0: 2, 9: 2}).objective == 2
    assert caught[0].filename == __file__


def test_a_masked_value_is_missing() -> None:
    assert partcover.b_matching(STAR, b=np.ma.array([2, 1, 1], mask=[True, False, False])).objective == 1
    with pytest.raises(partcover.InputError, match="no value"):
        partcover.b_matching(np.ma.masked_equal([[0, 1, 5], [0, 2, -1]], -1))


@pytest.mark.parametrize("cost", [pd.Index([9, 7, 1]), pd.array([9, 7, 1]), pd.Categorical([9, 7, 1])])
def test_the_arrays_of_pandas_go_by_position(cost: Any) -> None:
    assert partcover.vertex_cover([(2, 0), (1, 0)], cost=cost).objective == 8


def test_stored_zeros_are_reported() -> None:
    matrix = scipy.sparse.csr_array([[1, 5], [5, 1]])
    matrix.setdiag(0)
    with pytest.warns(UserWarning, match="not taken as loops"):
        assert partcover.edge_cover(matrix).objective == 5
    with pytest.warns(UserWarning, match="taken as edges"):
        assert partcover.edge_cover(scipy.sparse.coo_array(([0], ([0], [1])), shape=(2, 2))).edges == [(0, 1)]


@pytest.mark.parametrize(("value", "dtype"), [(100, np.int8), (200, np.uint8), (3e38, np.float32)])
def test_repeated_entries_do_not_overflow(value: float, dtype: Any) -> None:
    matrix = scipy.sparse.coo_array((np.array([value, value], dtype), ([0, 0], [1, 1])), shape=(2, 2))
    assert float(partcover.b_matching(matrix).objective) == 2 * value
