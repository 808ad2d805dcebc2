"""Compression and running time of the synthetic graphs, against size, rule size and rewiring."""

from pathlib import Path
from statistics import mean, median
from typing import Any

from matplotlib.lines import Line2D

from . import published, style
from .measure import OBJECTIVES, Measurements
from .program import processor

GRAPHS = {
    "tree": ("Binary tree", style.BLUE),
    "rings": ("Tree of rings", style.VERMILION),
    "lattice": ("Ring lattice", style.GREEN),
}
SOURCES: dict[str, tuple[str, dict[str, Any]]] = {
    "paper": ("Published", {"ls": ":", "marker": "o", "ms": 4.6, "mfc": "none", "lw": 0.9}),
    "pcr": ("bugge, objective pcr", {"ls": "-", "marker": "o", "ms": 2}),
    "bits": ("bugge, objective bits", {"ls": (0, (4, 1.5)), "marker": "x", "ms": 3, "lw": 0.9}),
}
COLUMNS = {
    "vertices": ("Graph size", "Vertices"),
    "kmax": ("Rule size", "Most vertices in a rule (kmax)"),
    "rewire": ("Noise", "Rewiring probability (log scale)"),
}


def draw_curves(data: Measurements, field: str, graph: str, top: Any, bottom: Any) -> None:
    results = list(published.curve(field, graph))
    along = list(published.SWEEPS[field])
    colour = GRAPHS[graph][1]
    top.plot(along, [1 - r.size for r in results], color=colour, **SOURCES["paper"][1])
    bottom.plot(along, [r.seconds for r in results], color=colour, **SOURCES["paper"][1])
    for objective in OBJECTIVES:
        runs = [data.of(result.experiment, objective) for result in results]
        rates = [[1 - run.size for run in point] for point in runs]
        seconds = [[run.seconds for run in point] for point in runs]
        for axes, points, centre in ((top, rates, mean), (bottom, seconds, median)):
            axes.plot(along, [centre(p) for p in points], color=colour, **SOURCES[objective][1])
            axes.fill_between(along, [min(p) for p in points], [max(p) for p in points],
                              color=colour, alpha=0.16, lw=0)


def scale_column(field: str, axes: Any) -> None:
    if field == "rewire":
        # Logarithmic but for the first stretch, which makes a place for 0.
        axes.set_xscale("symlog", linthresh=0.0025, linscale=0.45)
        axes.set_xlim(-0.0007, 1.4)
        style.plain_ticks(axes.xaxis, [0, 0.01, 0.1, 1])
    else:
        style.plain_ticks(axes.xaxis, list(published.SWEEPS[field]))


def draw_legends(figure: Any) -> None:
    graphs = [Line2D([], [], color=colour, lw=3, label=name) for name, colour in GRAPHS.values()]
    sources = [Line2D([], [], color=style.INK, label=name, **how) for name, how in SOURCES.values()]
    handles = [handle for pair in zip(graphs, sources) for handle in pair]
    figure.legend(handles=handles, loc="upper center", ncol=3, handlelength=3, columnspacing=3)


def draw(data: Measurements, path: Path) -> None:
    figure = style.new_figure(5.8)
    grid = figure.subplots(2, 3, sharex="col", gridspec_kw={
        "left": 0.085, "right": 0.985, "bottom": 0.16, "top": 0.87, "wspace": 0.24, "hspace": 0.09,
    })
    for (field, (title, label)), top, bottom in zip(COLUMNS.items(), *grid):
        for graph in GRAPHS:
            draw_curves(data, field, graph, top, bottom)
        scale_column(field, bottom)
        top.set_title(title)
        bottom.set(xlabel=label, yscale="log", ylim=(5e-4, 1e6))
        bottom.set_yticks([10.0**power for power in range(-2, 7, 2)])
        bottom.set_yticks([], minor=True)
        top.grid()
        bottom.grid()
    grid[0][0].set_ylabel("Compression rate")
    grid[1][0].set_ylabel("Seconds (log scale)")
    figure.align_ylabels()
    draw_legends(figure)
    threads = data.runs[0].summary["threads"]
    style.save(figure, path, (
        "Compression rate = 1 − bits after / bits before: at the best prefix for objective bits, "
        "else after the last step. The top left panel is magnified.\n"
        f"Mean rates and median times over {data.seeds} seeds; bands span all seeds. "
        f"Our times: {threads} threads of {processor()}.\n"
        "Published times (Hibshman, Sikdar and Weninger, 2019) come from another machine."
    ))
