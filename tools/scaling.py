"""Time one extraction from one thread to all, and write the curve as CSV and as a figure."""

import hashlib
import os
import shlex
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any

from experiments import program

DEFAULT_GRAPH = "web-NotreDame.txt.gz"
GENERATED = ("skewed", "--vertices", 50000, "--degree", 10)


@dataclass
class Point:
    """The repeats at one thread count. Phases come from runs of their own, since timing them
    costs a little."""

    threads: int
    seconds: list[float] = field(default_factory=list)
    peak_kibibytes: list[int] = field(default_factory=list)
    stats: list[Any] = field(default_factory=list)


def thread_counts(most: int) -> list[int]:
    """Each count up to 8, then two to a doubling, then all."""
    steps = [base << shift for shift in range(10) for base in (12, 16)]
    return [count for count in [*range(1, 9), *steps] if count < most] + [most]


def sweep(bugge: program.Bugge, command: list[object], counts: list[int], repeats: int,
          scratch: Path) -> list[Point]:
    """Each repeat visits every count, so that a slow spell of the machine is shared by all."""
    points = [Point(threads) for threads in counts]
    peak, model = scratch / "peak", scratch / "model.bugge"
    models = set()
    for repeat in range(repeats):
        for point in points:
            run = [*command, "--threads", point.threads]
            # A child of this process would inherit its peak memory; one of GNU time's does not.
            summary = bugge.json(*run, under=["time", "--format", "%M", "--output", peak])
            point.seconds.append(summary["seconds"]["extract"])
            point.peak_kibibytes.append(int(peak.read_text()))
            point.stats.append(bugge.json(*run, "--stats", "-o", model)["stats"])
            models.add(hashlib.sha256(model.read_bytes()).digest())
            if len(models) > 1:
                raise program.Failure(f"the model changed with --threads {point.threads}")
        times = ", ".join(f"{point.seconds[-1]:.3f} s on {point.threads}" for point in points)
        program.note(f"repeat {repeat + 1} of {repeats}: {times}")
    return points


def measured_row(point: Point, alone: float) -> dict[str, Any]:
    seconds = median(point.seconds)
    phases = zip(*(stats["phases"] for stats in point.stats))
    return {
        "threads": point.threads,
        "kind": "measured",
        "speedup": alone / seconds,
        "efficiency": alone / seconds / point.threads,
        "seconds": seconds,
        "seconds_min": min(point.seconds),
        "seconds_max": max(point.seconds),
        "peak_mib": max(point.peak_kibibytes) / 1024,
        **{f"phase_{runs[0]['name']}": median(run["seconds"] for run in runs) for runs in phases},
    }


def projected_rows(points: list[Point]) -> list[dict[str, Any]]:
    """From the one-thread runs, for the counts beyond those measured."""
    projections = [stats["projected_speedup"] for stats in points[0].stats]
    speedups = {int(count): median(each[count] for each in projections) for count in projections[0]}
    return [
        {"threads": count, "kind": "projected", "speedup": speedup, "efficiency": speedup / count}
        for count, speedup in speedups.items()
        if count > points[-1].threads
    ]


def default_graph(bugge: program.Bugge, datasets: Path, scratch: Path) -> Path:
    if (datasets / DEFAULT_GRAPH).is_file():
        return datasets / DEFAULT_GRAPH
    program.note(f"{datasets} lacks {DEFAULT_GRAPH}, so the graph is generated; "
                 "GRAPH=FILE takes your own")
    path = scratch / "a generated skewed graph"
    bugge.run("synth", *GENERATED, "-o", path)
    return path


def main() -> None:
    parser = program.parser(__doc__)
    parser.add_argument("--graph", type=Path, help=f"instead of {DEFAULT_GRAPH} or a generated one")
    parser.add_argument("--options", default="--kmax 8", help="for `bugge extract`")
    parser.add_argument("--repeats", type=program.positive, default=5, help="runs for each count")
    parser.add_argument("--threads", type=program.positive, help="the most to use (default: all)")
    arguments = parser.parse_args()
    program.require({"time": "time"})
    from experiments import scaling_figure  # imports matplotlib

    # Without this, the program's default is every CPU that affinity and quota allow.
    os.environ.pop("OMP_NUM_THREADS", None)
    bugge = program.Bugge(arguments.bugge)
    with program.staged(arguments.results) as (stage, scratch):
        graph = arguments.graph or default_graph(bugge, arguments.datasets, scratch)
        command = ["extract", graph, *shlex.split(arguments.options)]
        limit = ["--threads", arguments.threads] if arguments.threads else []
        program.note(f"warming up on {graph.name}")
        warm_up = bugge.json(*command, *limit)
        counts = thread_counts(warm_up["threads"])
        points = sweep(bugge, command, counts, arguments.repeats, scratch)
        measured = [measured_row(point, median(points[0].seconds)) for point in points]
        projected = projected_rows(points)
        setting = {"graph": graph.name, "options": arguments.options,
                   "processor": program.processor(), "repeats": arguments.repeats}
        program.write_csv(stage / "scaling.csv", [row | setting for row in measured + projected])
        scaling_figure.draw(measured, projected, warm_up | setting, stage / "scaling.png")
    for row in measured + projected:
        print("{threads:4} threads: speed-up {speedup:5.2f}, efficiency {efficiency:4.0%} ({kind})"
              .format(**row))


if __name__ == "__main__":
    program.run_tool("scaling", main)
