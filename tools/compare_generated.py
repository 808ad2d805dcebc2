"""Compare generated graphs with their inputs and with the null models.

Rewrites the table in results/generated.md and the picture results/generated.png. Fails, changing
neither, if a replayed graph misses the input's vertex count or is 10% off its edge count,
or if a redrawn graph misses its degrees.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from bisect import bisect_left
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import igraph
from matplotlib.figure import Figure

GRAPHS = {"PPI": "out.maayan-Stelzl", "Blogs": "out.moreno_blogs_blogs", "DBLP": "out.dblp-cite"}
OBJECTIVES = ["pcr", "bits", "evidence"]
SEEDS = range(1, 6)
TABLE = re.compile(r"^\| Graph \| Source \|.*\n(\|.*\n)*", re.MULTILINE)
STYLES = {
    "input": ("#222222", "-", 2.6),
    "replay, pcr": ("#d62728", "-", 1.3),
    "replay, bits": ("#e69f00", "-", 1.3),
    "redrawn, evidence": ("#7b3f00", "-", 1.3),
    "sampled, pcr": ("#8e44ad", "-.", 1.3),
    "sampled, bits": ("#009e73", "-.", 1.3),
    "null swap": ("#0072b2", "--", 1.3),
    "null cl": ("#56b4e9", "--", 1.3),
    "null er": ("#888888", ":", 1.5),
}


@dataclass
class Measures:
    vertices: int
    edges: int
    degrees: list[int]  # in plus out, ascending
    reciprocity: float
    triangles: int


Comparison = dict[str, list[Measures]]


def run(bugge: str, *arguments: object) -> str:
    done = subprocess.run([bugge, *map(str, arguments), "--quiet"], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr.strip() or f"{bugge} failed with status {done.returncode}")
    return done.stdout


def measure(text: str) -> Measures:
    rows = [line.split("\t") for line in text.splitlines() if not line.startswith("#")]
    index = {name: i for i, name in enumerate({name for row in rows for name in row})}
    edges = [(index[row[0]], index[row[1]]) for row in rows if len(set(row)) == 2]
    graph = igraph.Graph(len(index), edges, directed=True)
    triangles = len(graph.as_undirected().list_triangles())
    return Measures(len(index), len(edges), sorted(graph.degree()), graph.reciprocity(), triangles)


def compare(bugge: str, path: Path, objectives: list[str], folder: Path) -> Comparison:
    commands: dict[str, list[object]] = {}
    for objective in objectives:
        model = folder / objective
        run(bugge, "extract", path, "--objective", objective, "-o", model)
        source = measure(run(bugge, "decode", model))
        way = "redrawn" if objective == "evidence" else "replay"
        commands[f"{way}, {objective}"] = ["generate", model]
        commands[f"sampled, {objective}"] = ["generate", model, "--vertices", source.vertices]
    commands |= {f"null {kind}": ["null", kind, path] for kind in ("swap", "cl", "er")}
    result = {"input": [source]}
    for label in filter(commands.__contains__, STYLES):
        result[label] = [measure(run(bugge, *commands[label], "--seed", seed)) for seed in SEEDS]
    for grown in (m for label in result if label.startswith("replay") for m in result[label]):
        if grown.vertices != source.vertices or abs(grown.edges / source.edges - 1) > 0.1:
            sys.exit(f"{path}: a replay has {grown.vertices} vertices and {grown.edges} edges")
    if any(m.degrees != source.degrees for m in result.get("redrawn, evidence", [])):
        sys.exit(f"{path}: a redrawn graph does not have the input's degrees")
    return result


def share_at_least(degrees: list[int], degree: int) -> float:
    return 1 - bisect_left(degrees, degree) / len(degrees)


def degree_gap(a: list[int], b: list[int]) -> float:
    """The Kolmogorov-Smirnov distance."""
    return max(abs(share_at_least(a, d) - share_at_least(b, d)) for d in {*a, *b})


def table(results: dict[str, Comparison]) -> str:
    lines = [
        "| Graph | Source | Edges | Highest degree | Degree gap | Reciprocity | Triangles |",
        "|---|---|--:|--:|--:|--:|--:|",
    ]
    for name, result in results.items():
        for label, runs in result.items():
            cells = [
                f"**{name}**" if label == "input" else "",
                label,
                f"{fmean(m.edges for m in runs):,.0f}",
                f"{fmean(m.degrees[-1] for m in runs):,.0f}",
                f"{fmean(degree_gap(m.degrees, result['input'][0].degrees) for m in runs):.2f}",
                f"{fmean(m.reciprocity for m in runs):.3f}",
                f"{fmean(m.triangles for m in runs):,.0f}",
            ]
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def plot(results: dict[str, Comparison], path: Path) -> None:
    figure = Figure(figsize=(10, 3.7))
    panels = figure.subplots(1, len(results), sharey=True)
    for panel, (name, result) in zip(panels, results.items()):
        for label, runs in result.items():
            degrees = sorted(d for m in runs for d in m.degrees)
            xs = sorted(set(degrees) - {0})
            ys = [share_at_least(degrees, x) for x in xs]
            colour, dashes, width = STYLES[label]
            panel.loglog(xs, ys, color=colour, linestyle=dashes, linewidth=width, label=label)
        panel.set(title=name, xlabel="degree $d$ (in + out)", ylim=(1e-4, 1.4))
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("share of vertices with degree $\\geq d$")
    handles, labels = panels[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="lower center", ncol=len(labels), frameon=False, fontsize=7)
    figure.tight_layout(rect=(0, 0.07, 1, 1))
    figure.savefig(path, dpi=150, metadata={"Software": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("datasets", type=Path, help="the folder with the real graphs")
    parser.add_argument("--bugge", default="build/bugge")
    parser.add_argument("--results", type=Path, default=Path(__file__).parent.parent / "results")
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES, default=OBJECTIVES)
    options = parser.parse_args()
    page = options.results / "generated.md"
    if not TABLE.search(page.read_text()):
        sys.exit(f"{page} has no table to replace")
    for file in GRAPHS.values():
        if not (options.datasets / file).exists():
            sys.exit(f"{options.datasets / file} is missing; run make datasets")
    with tempfile.TemporaryDirectory() as folder:
        results = {
            name: compare(options.bugge, options.datasets / file, options.objectives, Path(folder))
            for name, file in GRAPHS.items()
        }
    plot(results, options.results / "generated.png")
    text = table(results)
    page.write_text(TABLE.sub(text, page.read_text()))
    print(text, end="")


if __name__ == "__main__":
    main()
