"""Time extractions from one thread to all, and write the curves as CSV and as a figure."""

import hashlib
import os
import shlex
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from experiments import program, projection

DEFAULT_GRAPHS = ("out.dblp-cite", "cit-HepTh.txt.gz", "web-NotreDame.txt.gz")
GENERATED = ("skewed", "--vertices", 50000, "--degree", 10)
PROJECTED_THREADS = (8, 16, 32, 64)
WIDE = PROJECTED_THREADS[-1]

Row = dict[str, Any]


@dataclass(frozen=True)
class Run:
    summary: Any
    seconds: float
    peak_mib: float
    trace: projection.Trace


@dataclass
class Series:
    """One graph's runs, by thread count."""

    graph: Path
    runs: dict[int, list[Run]] = field(default_factory=dict)
    model_digest: bytes = b""

    def median(self, threads: int) -> Run:
        runs = sorted(self.runs[threads], key=lambda run: run.seconds)
        return runs[(len(runs) - 1) // 2]

    def fastest(self, threads: int) -> float:
        return min(run.seconds for run in self.runs[threads])

    def project(self, traced_on: int, threads: int) -> float:
        return projection.least([run.trace for run in self.runs[traced_on]]).project(threads)


def thread_counts(most: int) -> list[int]:
    """Each count up to 8, then two to a doubling, then all."""
    steps = [base << shift for shift in range(10) for base in (12, 16)]
    return [count for count in [*range(1, 9), *steps] if count < most] + [most]


def available_threads(bugge: program.Bugge, scratch: Path) -> int:
    # Without this, the program's default is every CPU that affinity and quota allow.
    os.environ.pop("OMP_NUM_THREADS", None)
    (scratch / "edge").write_text("1 2\n")
    return int(bugge.json("extract", scratch / "edge")["threads"])


def add_run(bugge: program.Bugge, series: Series, options: list[str], threads: int,
            scratch: Path) -> Run:
    peak, model, trace = scratch / "peak", scratch / "model.bugge", scratch / "trace.json"
    # A child of this process would inherit its peak memory; one of GNU time's does not.
    summary = bugge.json("extract", series.graph, *options, "--threads", threads, "--stats",
                         "--trace", trace, "-o", model,
                         under=["time", "--format", "%M", "--output", peak])
    digest = hashlib.sha256(model.read_bytes()).digest()
    if series.model_digest not in (b"", digest):
        raise program.Failure(f"{series.graph.name}: the model changed with --threads {threads}")
    series.model_digest = digest
    seconds = summary["seconds"]["extract"]
    run = Run(summary, seconds, int(peak.read_text()) / 1024, projection.read(trace, seconds))
    series.runs.setdefault(threads, []).append(run)
    return run


def speedup_cells(threads: int, kind: str, speedup: float) -> Row:
    return {
        "threads": threads,
        "kind": kind,
        "speedup": speedup,
        "efficiency": speedup / threads,
        "serial_fraction": projection.serial_fraction(speedup, threads) if threads > 1 else None,
    }


def predictions(threads: int) -> dict[str, int]:
    """The columns that predict the time on that many threads, and whose traces each uses."""
    return {"predicted_from_1": 1, "predicted_from_own": threads, f"predicted_from_{WIDE}": WIDE}


def measured_row(series: Series, threads: int) -> Row:
    """All but the range and the predictions come from one run, so that the panels agree."""
    run = series.median(threads)
    return {
        **speedup_cells(threads, "measured", series.median(1).seconds / run.seconds),
        "seconds": run.seconds,
        "seconds_min": series.fastest(threads),
        "seconds_max": max(each.seconds for each in series.runs[threads]),
        **{column: series.project(count, threads) if threads > 1 else None
           for column, count in predictions(threads).items()},
        "peak_mib": run.peak_mib,
        **{f"phase_{phase['name']}": phase["seconds"] for phase in run.summary["stats"]["phases"]},
    }


def rows_of(series: Series, counts: list[int]) -> list[Row]:
    rows = [measured_row(series, threads) for threads in counts]
    rows += [speedup_cells(threads, "projected", series.fastest(1) / series.project(WIDE, threads))
             for threads in PROJECTED_THREADS if threads > counts[-1]]
    summary = series.median(1).summary
    graph = {"graph": series.graph.name, "vertices": summary["vertices"], "edges": summary["edges"]}
    return [row | graph for row in rows]


def print_rows(rows: list[Row]) -> None:
    print(rows[0]["graph"])
    for row in rows:
        line = "{threads:4} threads: speed-up {speedup:5.2f}, efficiency {efficiency:4.0%}"
        line += ", serial fraction {serial_fraction:5.1%}" * (row["threads"] > 1)
        print(f"{line} ({{kind}})".format(**row))
    for row in rows:
        if (row["threads"], row["kind"]) == (2, "measured"):
            seconds = row["seconds_min"]
            print(f"   check: 2 threads took {seconds:.3f} s at best; the projection gives")
            for column, count in predictions(2).items():
                predicted = row[column]
                print(f"          {predicted:.3f} s ({predicted / seconds - 1:+.0%}) "
                      f"from the traces of --threads {count}")


def choose_graphs(bugge: program.Bugge, named: list[Path], datasets: Path,
                  scratch: Path) -> list[Path]:
    if named:
        return [datasets / path if not path.exists() and (datasets / path).exists() else path
                for path in named]
    if found := [datasets / name for name in DEFAULT_GRAPHS if (datasets / name).is_file()]:
        return found
    program.note(f"{datasets} lacks {', '.join(DEFAULT_GRAPHS)}, so the graph is generated; "
                 "GRAPH=FILE takes your own")
    path = scratch / "a generated skewed graph"
    bugge.run("synth", *GENERATED, "-o", path)
    return [path]


def main() -> None:
    parser = program.parser(__doc__)
    parser.add_argument("--graph", type=Path, action="append", default=[],
                        help="a file, or a name among the datasets; may be repeated")
    parser.add_argument("--graphs", type=shlex.split, default=[], help="several, between spaces")
    parser.add_argument("--options", default="--kmax 8", help="for `bugge extract`")
    parser.add_argument("--repeats", type=program.positive, default=5, help="runs for each count")
    parser.add_argument("--threads", type=program.positive, help="the most to use (default: all)")
    arguments = parser.parse_args()
    program.require({"time": "time"})
    from experiments import scaling_figure  # imports matplotlib

    bugge = program.Bugge(arguments.bugge)
    options = shlex.split(arguments.options)
    named = arguments.graph + [Path(name) for name in arguments.graphs]
    with program.staged(arguments.results) as (stage, scratch):
        graphs = choose_graphs(bugge, named, arguments.datasets, scratch)
        sweep = [Series(graph) for graph in graphs]
        counts = thread_counts(arguments.threads or available_threads(bugge, scratch))
        # Each repeat visits every graph and count, so that all share a slow spell of the machine.
        for repeat in range(arguments.repeats):
            for series in sweep:
                times = [f"{add_run(bugge, series, options, n, scratch).seconds:.3f} s on {n}"
                         for n in sorted({*counts, WIDE})]
                program.note(f"repeat {repeat + 1} of {arguments.repeats}, {series.graph.name}: "
                             + ", ".join(times))
        curves = [rows_of(series, counts) for series in sweep]
        setting = {"options": arguments.options, "processor": program.processor(),
                   "repeats": arguments.repeats}
        program.write_csv(stage / "scaling.csv", [row | setting for rows in curves for row in rows])
        scaling_figure.draw(curves, setting, stage / "scaling.png")
    for rows in curves:
        print_rows(rows)


if __name__ == "__main__":
    program.run_tool("scaling", main)
