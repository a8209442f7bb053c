"""What the solvers return, in the caller's own labels."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from . import _display, _native
from ._attributes import Instance, Side
from ._errors import InputError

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
    not_verified: tuple[str, ...] = ()
    """What the result claims beyond its certificate: "bound", "optimality" or "max-cardinality"."""


@dataclass(frozen=True)
class Alternative:
    """One of several solutions that are nearly as good as the best. Its fields are as in `Result`."""

    objective: float
    cost: float
    chosen: list[Any] = field(repr=False)
    indices: list[int] = field(repr=False)
    """The position of each choice in the input."""


@dataclass(frozen=True)
class Result:
    """A solution, how far from the best it can be, and the proof."""

    status: Literal["optimal", "feasible", "relaxed"]
    objective: float
    """The cost or weight; under a budget, the covered profit or the worst group's share."""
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
    sites: list[Hashable] = field(repr=False)
    """The chosen sites of a set cover."""
    cost: float = field(repr=False)
    """What is spent: the objective, unless there is a budget."""
    alternatives: list[Alternative] = field(repr=False)
    """Empty unless they were asked for. Then the first is this result."""
    _answer: _native.Answer = field(repr=False, compare=False)
    _instance: Instance = field(repr=False, compare=False)

    @property
    def chosen(self) -> list[Any]:
        """The sites, vertices or edges, whichever the problem chooses."""
        return [*self.sites, *self.vertices, *self.edges]

    @cached_property
    def uncovered(self) -> list[Any]:
        """The items, edges or vertices that are not covered; in a matching, the vertices without an edge."""
        return self._instance.labels(self._answer.sides()[1], self._answer.uncovered()[0])

    @cached_property
    def frequencies(self) -> dict[Any, float]:
        """The share of the alternatives that choose each site, vertex or edge, if any does."""
        counts = Counter(label for alternative in self.alternatives for label in set(alternative.chosen))
        ordered = sorted(counts.items(), key=lambda own: (-own[1], str(own[0])))
        return {label: count / len(self.alternatives) for label, count in ordered}

    def to_frame(self, of: Literal["chosen", "uncovered", "groups", "alternatives"] = "chosen") -> Any:
        """A pandas DataFrame with a row for each choice, or for each of what `of` names.

        For a choice, `covers` is the profit of all that it covers, and `alone` what would be lost without it.
        The alternatives have a row for all that any of them chooses, and a column for each.
        """
        import pandas

        return pandas.DataFrame(self._columns(of))

    def _columns(self, of: str) -> dict[str, list[Any]]:
        chosen, covered = self._answer.sides()
        if of == "chosen":
            indices, locks, *amounts = self._answer.contributions()
            columns = self._named(chosen, indices)
            if not self.groups:
                return columns | {"count": self.counts}
            cost, covers, alone = ([number(text) for text in column] for column in amounts)
            return columns | {"locked": locks, "cost": cost, "covers": covers, "alone": alone}
        if of == "uncovered":
            indices, profits = self._answer.uncovered()
            return self._named(covered, indices) | {"profit": [number(text) for text in profits]}
        if of == "groups":
            groups = self.groups.values()
            columns = {
                name: [getattr(group, name) for group in groups] for name in ("quota", "covered", "total")
            }
            shares = [group.covered / group.total if group.total else 1.0 for group in groups]
            return (
                {"group": list(self.groups)}
                | columns
                | {"share": shares, "price": [group.price for group in groups]}
            )
        if of == "alternatives":
            plans = [set(alternative.indices) for alternative in self.alternatives]
            indices = sorted(set().union(*plans))
            marks = {
                f"plan_{place}": [index in plan for index in indices] for place, plan in enumerate(plans, 1)
            }
            shares = [sum(index in plan for plan in plans) / len(plans) for index in indices]
            return self._named(chosen, indices) | {"frequency": shares} | marks
        raise InputError(
            f'a result has frames of "chosen", "uncovered", "groups" and "alternatives", not {of!r}'
        )

    def _named(self, side: Side, indices: list[int]) -> dict[str, list[Any]]:
        labels = self._instance.labels(side, indices)
        if side != "edge":
            return {side: labels}
        names = ["source", "target"] + ([] if self._instance.view.keys is None else ["key"])
        return {"index": indices} | {name: [edge[at] for edge in labels] for at, name in enumerate(names)}

    def _repr_html_(self) -> str:
        chosen, groups = self._columns("chosen"), self._columns("groups")
        tables = [
            _display.table("Chosen", _display.ranked(chosen, "alone", descending=True)),
            _display.table("Groups", _display.ranked(groups, "share", descending=False)),
        ]
        page = self._answer.report("") if self._answer.has_map() else None
        return _display.block(self._answer.headline(), tables, page)

    @property
    def __geo_interface__(self) -> Any:
        """The GeoJSON as a mapping, which `geopandas.GeoDataFrame.from_features` takes."""
        if not self._answer.has_map():
            raise AttributeError("a result has __geo_interface__ only if its places have coordinates")
        return json.loads(self._answer.to_geojson())

    def save_geojson(self, path: Path) -> None:
        """Writes what is chosen and what is left uncovered, for a GIS. It needs coordinates."""
        self._answer.save_geojson(path)

    def verify(self, *, strict: bool = False) -> Verification:
        """Re-derives feasibility, objective and bound from the input and the certificate alone.

        Raises VerificationError if anything does not hold, and with `strict` also if a quota is missed or
        a claim is not verified.
        """
        objective, bound, not_verified = self._answer.verify(strict)
        return Verification(number(objective), number(bound), tuple(not_verified))

    def to_json(self) -> str:
        """The JSON that the command prints, and that `partcover verify` reads."""
        return self._answer.to_json()

    def save_certificate(self, path: Path) -> None:
        """Writes the proof of the bound."""
        self._answer.save_certificate(path)

    def save_veripb(self, path: Path) -> None:
        """Writes that proof for the checker VeriPB, and beside it the model, with the ending .opb."""
        self._answer.save_veripb(path)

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

        return pandas.DataFrame(self._columns())

    def _columns(self) -> dict[str, list[Any]]:
        own = ("pooled_objective", "pooled_bound", "price_of_fairness", "left_short")
        return (
            {"quota": [step.quota for step in self.steps]}
            | figures_of([step.result for step in self.steps])
            | {name: [getattr(step, name) for step in self.steps] for name in own}
        )

    def _repr_html_(self) -> str:
        return _display.block(
            "Cost against quota.", [_display.table("Steps", self._columns(), 50)], self._frontier.report("")
        )

    def save_report(self, path: Path, title: str = "partcover") -> None:
        """Writes a self-contained HTML page with the curve."""
        self._frontier.save_report(path, title)


@dataclass(frozen=True)
class BudgetFrontier:
    """Coverage against budget."""

    results: dict[float, Result]
    """By budget, from the smallest up."""
    infeasible: dict[float, str]
    """The budgets for which nothing was found that keeps the locks and the floors, each with the reason."""
    _frontier: _native.BudgetFrontier = field(repr=False, compare=False)

    def to_frame(self) -> Any:
        """A pandas DataFrame with one row for each budget."""
        import pandas

        return pandas.DataFrame(self._columns())

    def _columns(self) -> dict[str, list[Any]]:
        results = list(self.results.values())
        return {"budget": list(self.results), "cost": [result.cost for result in results]} | figures_of(
            results
        )

    def _repr_html_(self) -> str:
        return _display.block(
            "Coverage against budget.",
            [_display.table("Steps", self._columns(), 50)],
            self._frontier.report(""),
        )

    def save_report(self, path: Path, title: str = "partcover") -> None:
        """Writes a self-contained HTML page with the curve."""
        self._frontier.save_report(path, title)


def figures_of(results: list[Result]) -> dict[str, list[Any]]:
    return {
        name: [getattr(result, name) for result in results]
        for name in ("status", "objective", "bound", "gap")
    }


def result_of(instance: Instance, answer: _native.Answer) -> Result:
    figures, side = answer.figures(), answer.sides()[0]
    chosen = instance.labels(side, figures.chosen)
    return Result(
        status=figures.status,
        objective=number(figures.objective),
        bound=number(figures.bound),
        gap=figures.gap,
        stop=figures.stop,
        exact_objective=Decimal(figures.objective),
        vertices=chosen if side == "vertex" else [],
        sites=chosen if side == "site" else [],
        edges=chosen if side == "edge" else [],
        edge_indices=figures.chosen if side == "edge" else [],
        counts=figures.counts,
        cost=number(figures.cost),
        alternatives=[
            Alternative(number(objective), number(cost), instance.labels(side, indices), indices)
            for objective, cost, indices in figures.alternatives
        ],
        groups={
            instance.groups.get(name, name): Group(number(quota), number(covered), number(total), price)
            for name, quota, covered, total, price in figures.groups
        },
        notes=figures.notes,
        seconds=figures.seconds,
        _answer=answer,
        _instance=instance,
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


def budget_frontier_of(instance: Instance, frontier: _native.BudgetFrontier) -> BudgetFrontier:
    results = {number(budget): result_of(instance, answer) for budget, answer in frontier.steps()}
    return BudgetFrontier(
        results, {number(budget): reason for budget, reason in frontier.infeasible()}, frontier
    )
