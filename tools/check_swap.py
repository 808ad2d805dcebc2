"""Measure how well the swap null mixes, and how often its p- and q-values raise a false alarm.

Prints the two tables that results/nulls.md gives.
"""

import argparse
import random
import tempfile
from pathlib import Path
from statistics import fmean, stdev
from typing import Callable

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
NULL_GRAPHS = 40
SAMPLES = 99
RANDOM_VERTICES = 1600
RANDOM_EDGES = 2000
LABELS = 30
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


def rewired(bugge: Bugge, path: Path, seed: int, scratch: Path) -> list[object]:
    """Writes a swap null graph of a real one, and returns the arguments that read it."""
    bugge.run("null", "swap", path, "--seed", seed, "-o", scratch / "null.tsv")
    return [scratch / "null.tsv"]


def labelled(seed: int, scratch: Path) -> list[object]:
    """The same for uniform edges and vertex labels. Many labels make many rare rules."""
    source = random.Random(seed)
    edges: Edges = set()
    while len(edges) < RANDOM_EDGES:
        edges.add(tuple(f"v{end}" for end in source.sample(range(RANDOM_VERTICES), 2)))
    rows = ["\t".join(edge) + "\n" for edge in sorted(edges)]
    source.shuffle(rows)
    labels = [f"v{vertex}\tc{source.randrange(LABELS)}\n" for vertex in range(RANDOM_VERTICES)]
    graph, table = scratch / "uniform.tsv", scratch / "labels.tsv"
    graph.write_text("".join(["source\ttarget\n", *rows]))
    table.write_text("".join(["id\tlabel\n", *labels]))
    return [graph, "--vertex-table", table, "--vertex-label", "label", "--kmax", 3]


def false_alarms(bugge: Bugge, name: str, draw: Callable[[int], list[object]]) -> None:
    """Tests graphs that have nothing to find. No two draws share a seed."""
    p_values: list[float] = []
    alarms = 0
    for seed in range(NULL_GRAPHS):
        sampling = ["--null", "swap", "--samples", SAMPLES, "--seed", (SAMPLES + 1) * (seed + 1)]
        rules = bugge.json("interesting", *draw(seed), *sampling, "--no-evidence")["swap"]["rules"]
        tested = [rule for rule in rules if rule["q_value"] is not None]
        p_values += [rule["p_value"] for rule in tested]
        alarms += any(rule["q_value"] <= LEVEL for rule in tested)
    small = sum(p <= LEVEL for p in p_values)
    print(f"| {name} | {small:,} of {len(p_values):,} | {alarms} of {NULL_GRAPHS} |", flush=True)


def print_mixing(bugge: Bugge, datasets: Path, scratch: Path) -> None:
    print("| Graph | Runs | Input's edges, % | Triangles | Degree assortativity |")
    print("|---|--:|--:|--:|--:|")
    for name, file in GRAPHS.items():
        mixing(bugge, name, datasets / file, scratch)


def print_alarms(bugge: Bugge, datasets: Path, scratch: Path) -> None:
    print(f"| Graphs | Rules with p ≤ {LEVEL} | Graphs with any q ≤ {LEVEL} |")
    print("|---|--:|--:|")
    ppi = datasets / GRAPHS["PPI"]
    false_alarms(bugge, "`swap` graphs of PPI", lambda seed: rewired(bugge, ppi, seed, scratch))
    false_alarms(bugge, f"Uniform, with {LABELS} labels", lambda seed: labelled(seed, scratch))


TABLES = {"mixing": print_mixing, "alarms": print_alarms}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("datasets", type=Path, help="the folder with the real graphs")
    parser.add_argument("--bugge", type=Path, default=Path("build/bugge"))
    parser.add_argument("--only", choices=TABLES, help="print this table alone")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for table in [options.only] if options.only else TABLES:
            TABLES[table](Bugge(options.bugge), options.datasets, Path(scratch))
            print()


if __name__ == "__main__":
    run_tool("check_swap", main)
