"""Times rustworkx's maximum-weight matching on a file of `u v weight` lines, and prints one JSON line."""

import json
import sys
import time
from pathlib import Path

import rustworkx


def main(path: Path) -> None:
    heaviest: dict[tuple[int, int], int] = {}
    for line in path.read_text().splitlines():
        u, v, weight = map(int, line.split())
        pair = (min(u, v), max(u, v))
        heaviest[pair] = max(weight, heaviest.get(pair, weight))
    graph: rustworkx.PyGraph[None, int] = rustworkx.PyGraph()
    graph.extend_from_weighted_edge_list([(u, v, weight) for (u, v), weight in heaviest.items()])

    start = time.perf_counter()
    pairs = rustworkx.max_weight_matching(graph, weight_fn=int)
    seconds = time.perf_counter() - start
    total = sum(graph.get_edge_data(u, v) for u, v in pairs)
    print(json.dumps({"objective": total, "bound": total, "seconds": seconds}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
