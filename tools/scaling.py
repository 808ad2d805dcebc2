"""Time extractions from one thread to all, and write the curves as CSV and as a figure."""

import hashlib
import os
import shlex
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from experiments import load, program, projection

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
    share_lost: float  # of its CPUs, to other work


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

    def least_lost(self, threads: int) -> float:
        return min(run.share_lost for run in self.runs[threads])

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
            scratch: Path, cpu_times: Path) -> Run:
    peak, model, trace = scratch / "peak", scratch / "model.bugge", scratch / "trace.json"
    before = load.read(cpu_times)
    # A child of this process would inherit its peak memory; one of GNU time's does not.
    summary = bugge.json("extract", series.graph, *options, "--threads", threads, "--stats",
                         "--trace", trace, "-o", model,
                         under=["time", "--format", "%M", "--output", peak])
    share_lost = load.read(cpu_times).since(before).share_lost(threads)
    digest = hashlib.sha256(model.read_bytes()).digest()
    if series.model_digest not in (b"", digest):
        raise program.Failure(f"{series.graph.name}: the model changed with --threads {threads}")
    series.model_digest = digest
    seconds = summary["seconds"]["extract"]
    run = Run(summary, seconds, int(peak.read_text()) / 1024, projection.read(trace, seconds),
              share_lost)
    series.runs.setdefault(threads, []).append(run)
    return run


def speedup_cells(threads: int, kind: str, speedup: float, share_lost: float) -> Row:
    """`share_lost` is the most of any run that the speed-up rests on."""
    busy = share_lost > load.TOLERATED_SHARE
    # Below a speed-up of 1, Karp and Flatt's measure passes 100% and is a fraction of nothing.
    has_fraction = not busy and threads > 1 and speedup >= 1
    return {
        "threads": threads,
        "kind": kind,
        "speedup": None if busy else speedup,
        "efficiency": None if busy else speedup / threads,
        "serial_fraction": projection.serial_fraction(speedup, threads) if has_fraction else None,
        "share_lost": share_lost,
    }


def predictions(threads: int) -> dict[str, int]:
    """The columns that predict the time on that many threads, and whose traces each uses."""
    return {"predicted_from_1": 1, "predicted_from_own": threads, f"predicted_from_{WIDE}": WIDE}


def measured_row(series: Series, threads: int) -> Row:
    """All but the range and the predictions come from one run, so that the panels agree."""
    run, alone = series.median(threads), series.median(1)
    return {
        **speedup_cells(threads, "measured", alone.seconds / run.seconds,
                        max(alone.share_lost, run.share_lost)),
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
    rows += [speedup_cells(threads, "projected", series.fastest(1) / series.project(WIDE, threads),
                           max(series.least_lost(1), series.least_lost(WIDE)))
             for threads in PROJECTED_THREADS if threads > counts[-1]]
    summary = series.median(1).summary
    graph = {"graph": series.graph.name, "vertices": summary["vertices"], "edges": summary["edges"]}
    return [row | graph for row in rows]


def in_words(row: Row) -> str:
    if row["speedup"] is None:
        return f"the machine was busy: other work took {row['share_lost']:.0%} of a run's CPUs"
    words = f"speed-up {row['speedup']:5.2f}, efficiency {row['efficiency']:4.0%}"
    if row["serial_fraction"] is not None:
        return f"{words}, serial fraction {row['serial_fraction']:5.1%}"
    return f"{words}, slower than one thread" if row["threads"] > 1 else words


def print_rows(rows: list[Row]) -> None:
    print(rows[0]["graph"])
    for row in rows:
        print(f"{row['threads']:4} threads: {in_words(row)} ({row['kind']})")
    for row in rows:
        if (row["threads"], row["kind"]) == (2, "measured") and row["speedup"] is not None:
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
    parser.add_argument("--cpu-times", type=Path, default=load.CPU_TIMES,
                        help="where to read how busy each CPU has been")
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
                runs = {n: add_run(bugge, series, options, n, scratch, arguments.cpu_times)
                        for n in sorted({*counts, WIDE})}
                times = [f"{run.seconds:.3f} s on {n}" for n, run in runs.items()]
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
