"""Times the Python `max_weight_matching` beside networkx's and rustworkx's, on one seeded random graph.

    drop_in.py [VERTICES]

partcover's time includes converting the networkx graph. rustworkx gets its own graph type for free.
"""

import random
import sys
import time
from collections.abc import Callable, Iterable

import networkx
import partcover
import rustworkx


def main(vertex_count: int) -> None:
    graph = networkx.gnm_random_graph(vertex_count, 5 * vertex_count, seed=1)
    rng = random.Random(1)
    networkx.set_edge_attributes(graph, {edge: rng.randint(1, 1000) for edge in graph.edges}, "weight")
    converted = rustworkx.PyGraph()
    converted.extend_from_weighted_edge_list(list(graph.edges(data="weight")))
    matchers: dict[str, Callable[[], Iterable[object]]] = {
        "partcover": lambda: partcover.max_weight_matching(graph),
        "rustworkx": lambda: rustworkx.max_weight_matching(converted, weight_fn=int),
        "networkx": lambda: networkx.max_weight_matching(graph),
    }
    for name, matcher in matchers.items():
        start = time.perf_counter()
        pairs = matcher()
        seconds = time.perf_counter() - start
        print(f"{name:10} {seconds:8.3f} s  weight {sum(graph.edges[pair]['weight'] for pair in pairs)}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
