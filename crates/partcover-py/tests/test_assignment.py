"""`linear_sum_assignment`, beside SciPy's and against exact enumeration."""

import inspect
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from partcover import linear_sum_assignment
from scipy import optimize

INF = float("inf")


def outcome(function, *arguments):
    try:
        return [side.tolist() for side in function(*arguments)]
    except (TypeError, ValueError) as error:
        return type(error), str(error) if isinstance(error, ValueError) else None


def test_the_signature_is_scipys():
    parameters = inspect.signature(linear_sum_assignment).parameters
    assert list(parameters) == ["cost_matrix", "maximize"]
    assert parameters["maximize"].default is False


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "costs",
    [
        [1, 2, 3],
        5,
        np.ones((2, 2, 2)),
        [[1, 2], [3]],
        [[1, np.nan], [2, 3]],
        [[1, -INF], [2, 3]],
        [[1, INF], [2, 3]],
        [[INF, INF], [2, 3]],
        [[INF, 1, INF], [INF, 2, INF]],
        [["a", "b"], ["c", "d"]],
        np.array([[1j, 2], [3, 4]]),
        np.array([[1, 2], [3, 5]], dtype=object),
        [[Fraction(1, 3), 2], [3, 5]],
        [[10**30, 2], [3, 5]],
        [[]],
        np.ones((0, 3)),
        np.eye(2, dtype=bool),
        np.array([[1, 2], [3, 5]], dtype=np.uint64),
        np.array([[1, 2], [3, 5]], dtype=">f4"),
        np.array([[1, 2, 9], [3, 8, 7]], dtype=np.int8).T,
    ],
)
def test_odd_input_is_taken_or_refused_as_scipy_does(costs, maximize):
    expected = outcome(optimize.linear_sum_assignment, costs, maximize)
    assert outcome(linear_sum_assignment, costs, maximize) == expected


@pytest.mark.parametrize("seed", range(120))
def test_random_matrices_cost_the_same(seed):
    rng = np.random.default_rng(seed)
    shape = [(7, 7), (3, 12), (12, 3), (120, 120), (100, 130), (400, 25)][seed % 6]
    costs = [
        rng.random(shape),
        rng.normal(size=shape) * 1e9,
        rng.integers(-3, 4, size=shape),
        np.outer(rng.random(shape[0]), rng.random(shape[1])),
        np.abs(rng.random((shape[0], 1)) - rng.random(shape[1])),
    ][seed % 5]
    maximize = bool(rng.integers(2))
    if seed >= 60:
        costs = np.where(rng.random(shape) < 0.2, -INF if maximize else INF, costs)
    ours, expected = (
        solve(costs, maximize) for solve in (linear_sum_assignment, optimize.linear_sum_assignment)
    )
    assert [side.dtype for side in ours] == [side.dtype for side in expected]
    assert ours[0].tolist() == sorted(set(ours[0]))
    assert len(set(ours[1])) == len(expected[1])
    assert costs[ours].sum() == pytest.approx(costs[expected].sum(), rel=1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_costs_from_tiny_to_huge_agree_with_exact_enumeration(seed):
    rng = np.random.default_rng(seed)
    costs = rng.integers(-2, 4, size=(5, 5)) * rng.choice([1e-30, 0.1, 1e20, 1e300], size=(5, 5))

    def total(columns):
        return sum(Fraction(costs[row, column]) for row, column in enumerate(columns))

    assert total(linear_sum_assignment(costs)[1]) == min(map(total, permutations(range(5))))


def test_whole_costs_past_the_precision_of_floats_stay_apart():
    assert linear_sum_assignment(2**62 + np.array([[1, 0], [0, 1]]))[1].tolist() == [1, 0]
