"""Times reading a table of edges with the partcover command, and with pandas, ids factorised.

read_csv.py PARTCOVER EDGES.csv
"""

import json
import statistics
import subprocess
import sys
import time

import pandas

REPEATS = 9


def with_partcover(binary: str, path: str) -> float:
    answer = subprocess.check_output([binary, "vertex-cover", path, "--quota", "0", "--json"])
    return float(json.loads(answer)["seconds"]["read"])


def with_pandas(path: str) -> float:
    start = time.perf_counter()
    edges = pandas.read_csv(path)
    pandas.factorize(pandas.concat([edges["source"], edges["target"]]))
    return time.perf_counter() - start


if __name__ == "__main__":
    binary, path = sys.argv[1:]
    pairs = [(with_partcover(binary, path), with_pandas(path)) for _ in range(REPEATS)]
    ours, theirs = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"partcover {ours:.3f} s, pandas {theirs:.3f} s")
