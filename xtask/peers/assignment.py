"""Times the command beside SciPy's `linear_sum_assignment`, on seeded full matrices.

    assignment.py PARTCOVER

Both times leave out reading the matrix, and are the best of three runs.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

REPEATS = 3


def matrices() -> dict[str, NDArray[np.int64]]:
    rng = np.random.default_rng(1)
    rows, columns = rng.integers(10**5, size=(2, 1000, 2))
    return {
        "random": rng.integers(10**6, size=(2000, 2000)),
        "random, tall": rng.integers(10**6, size=(4000, 250)),
        "product": np.outer(np.arange(1, 1001), np.arange(1, 1001)),
        "city-block distances": np.abs(rows[:, None] - columns[None] - 10**4).sum(axis=2),
    }


def main(partcover: str) -> None:
    print("| Costs | Size | SciPy ms | partcover ms | Speed-up |\n|---|--:|--:|--:|--:|")
    options = [
        "--format",
        "matrix",
        "--bipartite",
        "--zeros",
        "edge",
        "--max-cardinality",
        "--minimize",
        "--json",
    ]
    for name, costs in matrices().items():
        floats, theirs, ours = costs.astype(float), [], []
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / "costs.csv"
            np.savetxt(path, costs, fmt="%d", delimiter=",")
            for _ in range(REPEATS):
                start = time.perf_counter()
                chosen = linear_sum_assignment(floats)
                theirs.append(time.perf_counter() - start)
                answer = json.loads(subprocess.check_output([partcover, "matching", path, *options]))
                ours.append(answer["seconds"]["solve"])
                if answer["objective"] != costs[chosen].sum():
                    sys.exit(f"{name}: the two optima differ")
        size, speed_up = " by ".join(f"{side:,}" for side in costs.shape), min(theirs) / min(ours)
        print(f"| {name} | {size} | {1e3 * min(theirs):.1f} | {1e3 * min(ours):.1f} | {speed_up:.1f} |")


if __name__ == "__main__":
    main(sys.argv[1])
