"""Solves an MPS file with one peer, and prints the result and its trace as one JSON line.

    mip.py HiGHS|SCIP|CP-SAT MODEL.mps SECONDS

The clock leaves out reading the file and building the model. Each solver is imported only when it
is asked for, because highspy and ortools cannot share a process.
"""

from __future__ import annotations

import json
import math
import sys
import time
from typing import Any


def finite(value: float | None) -> float | None:
    return value if value is not None and abs(value) < 1e19 else None


class Trace:
    """The objective and the bound over time, from the moment it is made."""

    def __init__(self) -> None:
        self.start = time.perf_counter()
        self.objective: float | None = None
        self.bound: float | None = None
        self.points: list[tuple[float, float, float]] = []

    def note(self, objective: float | None, bound: float | None) -> None:
        latest = (finite(objective), finite(bound))
        if latest != (self.objective, self.bound):
            self.objective, self.bound = latest
            if self.objective is not None and self.bound is not None:
                self.points.append((time.perf_counter() - self.start, self.objective, self.bound))

    def finish(self, objective: float | None, bound: float | None) -> dict[str, object]:
        self.note(objective, bound)
        seconds = time.perf_counter() - self.start
        return {"objective": self.objective, "bound": self.bound, "seconds": seconds, "trace": self.points}


def highs(path: str, seconds: float) -> dict[str, object]:
    import highspy

    solver = highspy.Highs()
    for name, value in (("output_flag", False), ("time_limit", seconds), ("mip_rel_gap", 0.0)):
        solver.setOptionValue(name, value)
    solver.readModel(path)
    trace = Trace()
    for event in (solver.cbMipInterrupt, solver.cbMipImprovingSolution):
        event.subscribe(lambda e: trace.note(e.data_out.mip_primal_bound, e.data_out.mip_dual_bound))
    solver.run()
    info = solver.getInfo()
    return trace.finish(info.objective_function_value, info.mip_dual_bound)


def scip(path: str, seconds: float) -> dict[str, object]:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", seconds)
    trace = Trace()
    model.attachEventHandlerCallback(
        lambda _model, _event: trace.note(model.getPrimalbound(), model.getDualbound()),
        [pyscipopt.SCIP_EVENTTYPE.GAPUPDATED, pyscipopt.SCIP_EVENTTYPE.LPSOLVED],
    )
    model.optimize()
    return trace.finish(model.getPrimalbound(), model.getDualbound())


def integer_model(path: str) -> Any:
    """The file as a CP-SAT model. Our continuous variables lose nothing by being whole."""
    from ortools.linear_solver.python import model_builder
    from ortools.sat.python import cp_model

    reader = model_builder.Model()
    reader.import_from_mps_file(path)
    source = reader.export_to_proto()
    model = cp_model.CpModel()
    x = [model.new_int_var(int(v.lower_bound), int(v.upper_bound), "") for v in source.variable]
    for row in source.constraint:
        if not all(coefficient.is_integer() for coefficient in row.coefficient):
            sys.exit(f"CP-SAT takes whole numbers only, and row {row.name} has others")
        total = cp_model.LinearExpr.weighted_sum(
            [x[i] for i in row.var_index], [int(a) for a in row.coefficient]
        )
        low = math.ceil(row.lower_bound) if math.isfinite(row.lower_bound) else cp_model.INT_MIN
        high = math.floor(row.upper_bound) if math.isfinite(row.upper_bound) else cp_model.INT_MAX
        model.add_linear_constraint(total, low, high)
    costs = [v.objective_coefficient for v in source.variable]
    objective = cp_model.LinearExpr.weighted_sum(x, [int(c) if c.is_integer() else c for c in costs])
    (model.maximize if source.maximize else model.minimize)(objective)
    return model


def cp_sat(path: str, seconds: float) -> dict[str, object]:
    from ortools.sat.python import cp_model

    class OnSolution(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            trace.note(self.objective_value, self.best_objective_bound)

    model = integer_model(path)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 8  # With fewer, its LP-based workers do not run.
    trace = Trace()
    solver.best_bound_callback = lambda bound: trace.note(trace.objective, bound)
    if solver.solve(model, OnSolution()) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return trace.finish(None, None)
    return trace.finish(solver.objective_value, solver.best_objective_bound)


if __name__ == "__main__":
    solve = {"HiGHS": highs, "SCIP": scip, "CP-SAT": cp_sat}[sys.argv[1]]
    print(json.dumps(solve(sys.argv[2], float(sys.argv[3]))))
