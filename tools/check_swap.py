"""Measure how well the swap null mixes, and how often its p-values raise a false alarm.

Prints the table and the rates that docs/interesting.md gives.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import fmean, stdev

import igraph

from experiments.program import Bugge, run_tool

GRAPHS = {
    "PPI": "out.maayan-Stelzl",
    "Blogs": "out.moreno_blogs_blogs",
    "wiki-Vote": "wiki-Vote.txt.gz",
    "ca-HepPh": "ca-HepPh.txt.gz",
}
SEEDS = 10
CHAIN = 8
NULL_GRAPHS = 20
LEVEL = 0.05

Edges = set[tuple[str, ...]]


def edges_of(text: bytes) -> Edges:
    rows = (line.split("\t") for line in text.decode().splitlines() if not line.startswith("#"))
    return {tuple(row) for row in rows if len(set(row)) == 2}


def measure(edges: Edges, source: Edges) -> list[float]:
    """The percentage of the source's edges that are there, triangles, and assortativity."""
    graph = igraph.Graph.TupleList(edges).simplify()
    triples = sum(degree * (degree - 1) / 2 for degree in graph.degree())
    triangles = graph.transitivity_undirected() * triples / 3
    return [100 * len(edges & source) / len(source), triangles, graph.assortativity_degree()]


def print_row(graph: str, swaps: str, runs: list[list[float]]) -> None:
    cells = [
        f"{fmean(values):,.{digits}f}" + (f" ± {stdev(values):,.{digits}f}" if runs[1:] else "")
        for values, digits in zip(zip(*runs), (2, 0, 4))
    ]
    print("|", " | ".join([graph, swaps, *cells]), "|", flush=True)


def mixing(bugge: Bugge, name: str, path: Path, scratch: Path) -> None:
    bugge.run("extract", path, "--kmax", 2, "-o", scratch / "model")
    source = edges_of(bugge.run("decode", scratch / "model"))
    print_row(name, "0", [measure(source, source)])
    runs: dict[int, list[list[float]]] = {1: [], CHAIN: []}
    for seed in range(SEEDS):
        latest = path
        for length in range(1, CHAIN + 1):
            text = bugge.run("null", "swap", latest, "--seed", CHAIN * seed + length)
            latest = scratch / "chain.tsv"
            latest.write_bytes(text)
            if length in runs:
                runs[length].append(measure(edges_of(text), source))
    for length, measures in runs.items():
        print_row("", str(length), measures)


def false_alarms(bugge: Bugge, path: Path, scratch: Path) -> None:
    p_values: list[float] = []
    discoveries = 0
    for seed in range(NULL_GRAPHS):
        graph = scratch / "null.tsv"
        bugge.run("null", "swap", path, "--seed", seed, "-o", graph)
        sampling = ["--null", "swap", "--samples", 399, "--seed", 1000 * (seed + 1)]
        rules = bugge.json("interesting", graph, *sampling)["swap"]["rules"]
        tested = [rule for rule in rules if rule["q_value"] is not None]
        p_values += [rule["p_value"] for rule in tested]
        discoveries += any(rule["q_value"] <= LEVEL for rule in tested)
    print(f"{sum(p <= LEVEL for p in p_values)} of {len(p_values)} rules have p <= {LEVEL}")
    print(f"{discoveries} of {NULL_GRAPHS} null graphs have a rule with q <= {LEVEL}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("datasets", type=Path, help="the folder with the real graphs")
    parser.add_argument("--bugge", type=Path, default=Path("build/bugge"))
    options = parser.parse_args()
    bugge = Bugge(options.bugge)
    print("| Graph | Runs | Input's edges, % | Triangles | Degree assortativity |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, file in GRAPHS.items():
            mixing(bugge, name, options.datasets / file, Path(scratch))
        false_alarms(bugge, options.datasets / GRAPHS["PPI"], Path(scratch))


if __name__ == "__main__":
    run_tool("check_swap", main)
