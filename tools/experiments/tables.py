"""The measurements as CSV files, and beside the paper's as a Markdown table."""

from dataclasses import asdict
from pathlib import Path
from statistics import mean, median
from typing import Any, Iterable

from . import published
from .measure import NULL_MODELS, Measurements
from .program import processor, write_csv

HEADINGS = {
    "graph": "Graph",
    "vertices": "Vertices",
    "rewire": "Rewired",
    "kmax": "kmax",
    "shortcut": "Shortcut",
    "paper_size": "Size, paper",
    "pcr_size": "Size, pcr",
    "bits_size": "Size, bits",
    "paper_seconds": "Seconds, paper",
    "pcr_seconds": "Seconds, pcr",
    "bits_seconds": "Seconds, bits",
}

LEGEND = """\
# Size and time beside the paper's

Written by `make reproduce` with {version}, on {threads} threads of {processor}.
**The paper's seconds come from the authors' program on another machine**, so they show orders of
magnitude, not a controlled comparison.

A size is the description length over the input's; lower is better. The paper's and that of
`--objective pcr` are taken after the last step, and that of `--objective bits` at its best prefix.
Our sizes are means over {seeds} seeds, and our seconds are medians, reading included.
"""


def comparison(data: Measurements) -> list[dict[str, Any]]:
    rows = []
    for result in published.synthetic_results() + [real.result for real in published.REAL]:
        pcr, bits = data.of(result.experiment, "pcr"), data.of(result.experiment, "bits")
        if pcr:
            rows.append({
                **asdict(result.experiment),
                "paper_size": result.size,
                "pcr_size": mean(run.size for run in pcr),
                "bits_size": mean(run.size for run in bits),
                "paper_seconds": result.seconds,
                "pcr_seconds": median(run.seconds for run in pcr),
                "bits_seconds": median(run.seconds for run in bits),
            })
    return rows


def markdown(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    titles = list(headings)
    lines = [titles, ["---"] + ["--:"] * (len(titles) - 1), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def cell(column: str, value: Any) -> str:
    if column == "paper_seconds":
        return f"{value:,.0f}"
    if column.endswith(("_size", "_seconds")):
        return f"{value:.3f}"
    return value if isinstance(value, str) else f"{value:,g}"


def summary(rows: list[dict[str, Any]]) -> str:
    """Sizes are averaged and seconds added up."""
    groups: dict[str, list[dict[str, Any]]] = {}
    for row in rows:
        state = "rewired" if row["rewire"] else "clean"
        name = f"{row['graph']}, {state}" if row["graph"] in published.USUAL else row["graph"]
        groups.setdefault(name, []).append(row)
    groups["All"] = rows
    columns = [column for column in HEADINGS if "_" in column]
    lines = []
    for name, members in groups.items():
        totals = {column: sum(row[column] for row in members) for column in columns}
        cells = [cell(c, v / len(members) if "size" in c else v) for c, v in totals.items()]
        lines.append([name, str(len(members)), *cells])
    return markdown(["Graph", "Runs", *(HEADINGS[column] for column in columns)], lines)


def write_comparison(data: Measurements, version: str, folder: Path) -> None:
    rows = comparison(data)
    threads = data.runs[0].summary["threads"]
    write_csv(folder / "comparison.csv", rows)
    parts = [
        LEGEND.format(version=version, threads=threads, processor=processor(), seeds=data.seeds),
        "## Summary\n\nMean sizes and total seconds.\n",
        summary(rows),
        "## Every run\n",
        markdown(HEADINGS.values(), ([cell(c, row[c]) for c in HEADINGS] for row in rows)),
    ]
    (folder / "comparison.md").write_text("\n".join(parts), encoding="utf-8")


def write_runs(data: Measurements, path: Path) -> None:
    write_csv(path, [
        {
            **asdict(run.experiment),
            "objective": run.objective,
            "seed": run.seed,
            **{key: run.summary[key] for key in ("edges", "rules", "steps", "edits", "threads")},
            **{f"{key}_bits": run.summary["bits"][key] for key in ("original", "final", "best")},
            "seconds": run.seconds,
        }
        for run in data.runs
    ])


def write_rules(
    data: Measurements, experiments: Iterable[published.Experiment], path: Path
) -> None:
    write_csv(path, [
        {
            "graph": experiment.graph,
            "kmax": experiment.kmax,
            **{key: rule[key] for key in ("id", "size", "frequency", "share", "edits")},
            "edits_per_vertex": rule["edits"] / rule["size"],
            "rule": data.grammars[experiment].words[rule["id"]],
        }
        for experiment in experiments
        for rule in data.grammars[experiment].rules
    ])


def write_rankings(data: Measurements, path: Path) -> None:
    keys = ("id", "contribution", "frequency", "null_mean", "null_sd", "z_score", "p_value")
    write_csv(path, [
        {
            "graph": real.experiment.graph,
            "null": null,
            "samples": data.samples,
            "rank": rank + 1,
            "paper_contribution_at_rank": paper,
            **{key: rule[key] for key in keys},
            "rule": data.grammars[real.experiment].words.get(rule["id"]),
        }
        for real in published.REAL
        for null in NULL_MODELS
        for rank, (paper, rule) in enumerate(
            zip(real.contributions[null], data.rankings[real.experiment][null]["rules"])
        )
    ])
