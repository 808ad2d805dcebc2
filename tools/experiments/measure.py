"""The paper's experiments, run with bugge."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from . import published
from .program import Bugge, Failure, note
from .published import Experiment, RealGraph

OBJECTIVES = ("pcr", "bits")
NULL_MODELS = ("cl", "er")


@dataclass(frozen=True)
class Run:
    experiment: Experiment
    objective: str
    seed: int
    summary: Any  # of `extract --json`

    @property
    def size(self) -> float:
        """Where the objective is meant to stop: PCR at the end, as in the paper."""
        bits = self.summary["bits"]
        return float(bits["final" if self.objective == "pcr" else "best"] / bits["original"])

    @property
    def seconds(self) -> float:
        return float(self.summary["seconds"]["total"])


@dataclass(frozen=True)
class Grammar:
    steps: int
    rules: list[Any]  # of `rules --json`, most frequent first
    words: dict[int, str]  # by rule id
    drawings: dict[int, bytes]  # SVG documents


@dataclass
class Measurements:
    seeds: int
    samples: int
    runs: list[Run] = field(default_factory=list)
    grammars: dict[Experiment, Grammar] = field(default_factory=dict)  # under PCR
    rankings: dict[Experiment, Any] = field(default_factory=dict)  # of `interesting --json`

    def of(self, experiment: Experiment, objective: str) -> list[Run]:
        return [r for r in self.runs if (r.experiment, r.objective) == (experiment, objective)]


def read_grammar(bugge: Bugge, graph: Path, experiment: Experiment, scratch: Path) -> Grammar:
    model = scratch / "model.bugge"
    steps = bugge.json("extract", graph, *experiment.options, "-o", model)["steps"]
    words, drawings = {}, {}
    for cell in ElementTree.fromstring(bugge.run("rules", model, "--format", "svg")):
        if (name := cell.get("id", "")).startswith("rule_"):
            rule = int(name.removeprefix("rule_"))
            del cell.attrib["x"], cell.attrib["y"]
            words[rule] = cell.findtext("{*}title", "")
            drawings[rule] = ElementTree.tostring(cell)
    return Grammar(steps, bugge.json("rules", model)["rules"], words, drawings)


def extract(bugge: Bugge, graph: Path, experiment: Experiment, seed: int) -> list[Run]:
    command = ["extract", graph, *experiment.options, "--objective"]
    return [Run(experiment, name, seed, bugge.json(*command, name)) for name in OBJECTIVES]


def measure_synthetic(bugge: Bugge, data: Measurements, scratch: Path) -> None:
    graph = scratch / "graph.tsv"
    for seed in range(1, data.seeds + 1):
        note(f"synthetic graphs, seed {seed} of {data.seeds}")
        for experiment in (result.experiment for result in published.synthetic_results()):
            shape = ["--vertices", experiment.vertices, "--rewire", experiment.rewire]
            bugge.run("synth", experiment.graph, *shape, "--seed", seed, "-o", graph)
            data.runs += extract(bugge, graph, experiment, seed)
            if seed == 1 and experiment in published.DRAWN:
                data.grammars[experiment] = read_grammar(bugge, graph, experiment, scratch)


def measure_real(
    bugge: Bugge, data: Measurements, real: RealGraph, datasets: Path, scratch: Path
) -> None:
    graph, experiment = datasets / real.file, real.experiment
    note(f"{experiment.graph} and its null graphs")
    vertices = bugge.json("info", graph)["vertices"]
    if vertices != experiment.vertices:
        raise Failure(f"{graph} has {vertices} vertices; the paper's has {experiment.vertices}")
    # The graph is fixed, so a seed only repeats the timing.
    for seed in range(1, data.seeds + 1):
        data.runs += extract(bugge, graph, experiment, seed)
    data.grammars[experiment] = read_grammar(bugge, graph, experiment, scratch)
    ranking = bugge.json("interesting", graph, *experiment.options, "--samples", data.samples)
    data.rankings[experiment] = ranking
