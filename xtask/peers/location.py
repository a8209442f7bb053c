"""Times `set_cover` beside spopt's LSCP and MCLP, on the distances of the US towns nearest to Pittsburgh.

    location.py [TOWNS [SOLVER...]]

Both sides start from the dense matrix and end with a proven optimum. The times are of the processor, with one
thread each, and include building the model. SOLVER is partcover, HiGHS or CBC; by default all run.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas
from numpy.typing import NDArray

TOWNS = Path(__file__).parents[2] / "datasets/us-towns/towns.csv"
EARTH_KM = 6371.0088
RADIUS_KM = 30
BUDGET = 100


def kilometres(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Between each of the first longitudes and latitudes and each of the second."""
    (x1, y1), (x2, y2) = np.radians(first).T[:, :, None], np.radians(second).T[:, None, :]
    haversine = np.sin((y1 - y2) / 2) ** 2 + np.cos(y1) * np.cos(y2) * np.sin((x1 - x2) / 2) ** 2
    return np.asarray(2 * EARTH_KM * np.arcsin(np.sqrt(haversine)))


def processor_seconds() -> float:
    return sum(os.times()[:4])


def time_ours(distances: NDArray[Any], people: NDArray[Any]) -> None:
    import partcover

    goals: dict[str, dict[str, Any]] = {"LSCP": {}, "MCLP": {"profit": people, "budget": BUDGET}}
    for name, goal in goals.items():
        start = processor_seconds()
        result = partcover.set_cover(distances, radius=RADIUS_KM, algorithm="exact", threads=1, **goal)
        print(f"{name} partcover {processor_seconds() - start:8.2f} s  {result.objective} {result.status}")


def time_spopt(distances: NDArray[Any], people: NDArray[Any], solvers: list[str]) -> None:
    import pulp
    from spopt.locate import LSCP, MCLP

    builders: dict[str, Callable[[], Any]] = {
        "LSCP": lambda: LSCP.from_cost_matrix(distances, RADIUS_KM),
        "MCLP": lambda: MCLP.from_cost_matrix(distances, people, RADIUS_KM, BUDGET),
    }
    for name, build in builders.items():
        start = processor_seconds()
        model = build()
        building = processor_seconds() - start
        for solver in solvers:
            start = processor_seconds()
            backend = pulp.HiGHS if solver == "HiGHS" else pulp.PULP_CBC_CMD
            model.solve(backend(msg=False, threads=1, gapRel=0), results=False)
            solving, objective = processor_seconds() - start, round(model.problem.objective.value())
            print(f"{name} spopt {building:8.2f} s + {solver} {solving:.2f} s  {objective}", flush=True)


def main(count: int, solvers: list[str]) -> None:
    towns = pandas.read_csv(TOWNS)
    places = towns[["longitude", "latitude"]].to_numpy()
    nearest = np.argsort(kilometres(np.array([[-80.0, 40.44]]), places)[0], kind="stable")[:count]
    distances, people = kilometres(places[nearest], places[nearest]), towns["population"].to_numpy()[nearest]
    if "partcover" in solvers:
        time_ours(distances, people)
    if peers := [solver for solver in solvers if solver != "partcover"]:
        time_spopt(distances, people, peers)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3000, sys.argv[2:] or ["partcover", "HiGHS", "CBC"])
