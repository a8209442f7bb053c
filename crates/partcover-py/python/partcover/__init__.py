"""The cheapest cover of a network that gives every group its quota, with a checkable proof.

>>> import partcover
>>> cover = partcover.vertex_cover([("a", "b"), ("b", "c"), ("c", "d")], quota="60%")
>>> cover.objective, cover.status
(1, 'optimal')
"""

from ._assignment import linear_sum_assignment
from ._errors import InfeasibleError, InputError, LimitError, PartcoverError, VerificationError
from ._native import __version__
from ._networkx import max_weight_matching, min_weight_matching
from ._results import Alternative, BudgetFrontier, Frontier, Group, Result, Step, Verification
from ._solvers import b_matching, edge_cover, frontier, set_cover, vertex_cover

__all__ = [
    "Alternative",
    "BudgetFrontier",
    "Frontier",
    "Group",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "PartcoverError",
    "Result",
    "Step",
    "Verification",
    "VerificationError",
    "__version__",
    "b_matching",
    "edge_cover",
    "frontier",
    "linear_sum_assignment",
    "max_weight_matching",
    "min_weight_matching",
    "set_cover",
    "vertex_cover",
]
