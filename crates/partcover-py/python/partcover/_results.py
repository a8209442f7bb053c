"""What the solvers return, in the caller's own labels."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from . import _native
from ._attributes import Instance

Path = str | os.PathLike[str]


def number(text: str) -> float:
    """An int where the value is whole, so that it stays exact; else the nearest float."""
    return float(text) if "." in text else int(text)


@dataclass(frozen=True)
class Group:
    """How one group fares."""

    quota: float
    covered: float
    total: float
    price: float
    """About what one more unit of its quota would cost."""


@dataclass(frozen=True)
class Verification:
    """What the verifier has established."""

    objective: float
    certified_bound: float
    """What the certificate proves. A search may have proven a tighter `Result.bound`."""


@dataclass(frozen=True)
class Result:
    """A solution, how far from the best it can be, and the proof."""

    status: Literal["optimal", "feasible", "relaxed"]
    objective: float
    bound: float
    """No solution is better than this."""
    gap: float
    stop: str
    """Why the solver returned: "optimal", "gap", "finished" or "time-limit"."""
    exact_objective: Decimal = field(repr=False)
    vertices: list[Hashable] = field(repr=False)
    """The chosen vertices of a vertex cover."""
    edges: list[tuple[Hashable, ...]] = field(repr=False)
    """The chosen edges of the other problems, as (u, v), or (u, v, key) in a multigraph."""
    edge_indices: list[int] = field(repr=False)
    """The position of each chosen edge in the input."""
    counts: list[int] = field(repr=False)
    """How often each chosen edge is used."""
    groups: dict[Hashable, Group] = field(repr=False)
    notes: list[str] = field(repr=False)
    """What a person should know, such as any rounding."""
    seconds: float = field(repr=False, compare=False)
    _answer: _native.Answer = field(repr=False, compare=False)

    def verify(self) -> Verification:
        """Re-derives feasibility, objective and bound from the input and the certificate alone.

        Raises VerificationError if anything does not hold.
        """
        return Verification(*map(number, self._answer.verify()))

    def to_json(self) -> str:
        """The JSON that the command prints, and that `partcover verify` reads."""
        return self._answer.to_json()

    def save_certificate(self, path: Path) -> None:
        """Writes the proof of the bound."""
        self._answer.save_certificate(path)

    def save_report(self, path: Path, title: str = "partcover") -> None:
        """Writes a self-contained HTML page that explains a cover."""
        self._answer.save_report(path, title)


@dataclass(frozen=True)
class Step:
    """One quota for every group, beside one pooled quota that asks as much in all."""

    quota: str
    result: Result
    pooled_objective: float
    pooled_bound: float
    price_of_fairness: float
    """The cost of `result` divided by `pooled_objective`."""
    left_short: list[Hashable]
    """The groups that the pooled cover leaves short, the worst first."""


@dataclass(frozen=True)
class Frontier:
    """Cost against quota."""

    steps: list[Step]
    infeasible: dict[str, str]
    """The quotas that cannot be met, each with the reason."""
    _frontier: _native.Frontier = field(repr=False, compare=False)

    def to_frame(self) -> Any:
        """A pandas DataFrame with one row for each step."""
        import pandas

        own = ("pooled_objective", "pooled_bound", "price_of_fairness", "left_short")
        rows = [
            {"quota": step.quota}
            | {name: getattr(step.result, name) for name in ("status", "objective", "bound", "gap")}
            | {name: getattr(step, name) for name in own}
            for step in self.steps
        ]
        return pandas.DataFrame(rows)

    def save_report(self, path: Path, title: str = "partcover") -> None:
        """Writes a self-contained HTML page with the curve."""
        self._frontier.save_report(path, title)


def result_of(instance: Instance, answer: _native.Answer) -> Result:
    figures = answer.figures()
    return Result(
        status=figures.status,
        objective=number(figures.objective),
        bound=number(figures.bound),
        gap=figures.gap,
        stop=figures.stop,
        exact_objective=Decimal(figures.objective),
        vertices=[instance.view.labels[vertex] for vertex in figures.vertices],
        edges=instance.view.edge_labels(np.array(figures.edges, dtype=np.int64)),
        edge_indices=figures.edges,
        counts=figures.counts,
        groups={
            instance.groups.get(name, name): Group(number(quota), number(covered), number(total), price)
            for name, quota, covered, total, price in figures.groups
        },
        notes=figures.notes,
        seconds=figures.seconds,
        _answer=answer,
    )


def frontier_of(instance: Instance, frontier: _native.Frontier) -> Frontier:
    steps = [
        Step(
            quota,
            result_of(instance, answer),
            number(objective),
            number(bound),
            price,
            [instance.groups.get(name, name) for name in short],
        )
        for quota, answer, objective, bound, price, short in frontier.steps()
    ]
    return Frontier(steps, dict(frontier.infeasible()), frontier)
