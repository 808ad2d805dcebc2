"""Redo the paper's experiments, and write their tables and figures."""

import time
from pathlib import Path

from experiments import measure, program, published, tables


def write_results(data: measure.Measurements, version: str, folder: Path) -> None:
    # These import matplotlib, whose absence main() reports first.
    from experiments import rule_figures, sweep_figure

    tables.write_runs(data, folder / "runs.csv")
    tables.write_comparison(data, version, folder)
    tables.write_rules(data, published.DRAWN, folder / "synthetic-rules.csv")
    sweep_figure.draw(data, folder / "synthetic-sweeps.png")
    rule_figures.draw_synthetic(data, folder / "synthetic-rules.png")
    if data.rankings:
        tables.write_rules(data, data.rankings, folder / "real-rules.csv")
        tables.write_rankings(data, folder / "real-interesting.csv")
        rule_figures.draw_real(data, folder / "real-rules.png")
        rule_figures.draw_interesting(data, folder / "real-interesting.png")


def main() -> None:
    parser = program.parser(__doc__)
    parser.add_argument("--need-datasets", action="store_true", help="fail without the real graphs")
    parser.add_argument("--seeds", type=program.positive, default=5, help="runs for each point")
    parser.add_argument("--samples", type=program.positive, default=20, help="null graphs of each")
    arguments = parser.parse_args()
    started = time.monotonic()
    program.require({"graphviz": "dot", "librsvg2-bin": "rsvg-convert"})
    absent = [r.file for r in published.REAL if not (arguments.datasets / r.file).is_file()]
    lack = (
        f"{arguments.datasets} lacks {', '.join(absent)}; `make datasets` downloads the real "
        "graphs, and DATASETS=DIR names a folder that has them"
    )
    if absent and arguments.need_datasets:
        raise program.Failure(lack)
    bugge = program.Bugge(arguments.bugge)
    data = measure.Measurements(arguments.seeds, arguments.samples)
    with program.staged(arguments.results) as (stage, scratch):
        for real in () if absent else published.REAL:
            measure.measure_real(bugge, data, real, arguments.datasets, scratch)
        measure.measure_synthetic(bugge, data, scratch)
        write_results(data, bugge.run("--version").decode().strip(), stage)
    program.note(f"{len(data.runs)} timed runs; {time.monotonic() - started:.0f} s in all")
    if absent:
        program.note(f"Only the synthetic part was done: {lack}.")
        if any(arguments.results.glob("real-*")):
            program.note(f"{arguments.results / 'real-*'} are still those of an earlier run.")


if __name__ == "__main__":
    program.run_tool("reproduce", main)
