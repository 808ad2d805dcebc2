"""Speed-up, efficiency, time per phase and peak memory against threads."""

from pathlib import Path
from typing import Any

from matplotlib.ticker import PercentFormatter

from . import style

Rows = list[dict[str, Any]]
PHASE_COLOURS = (style.BLUE, style.ORANGE, style.GREEN, style.VERMILION, style.SKY, style.PURPLE,
                 style.YELLOW, style.GREY)
MOST_LABELS = 14


def column(rows: Rows, key: str) -> list[Any]:
    return [row[key] for row in rows]


def draw_curve(axes: Any, key: str, measured: Rows, projected: Rows) -> None:
    """`key` is a column that is inversely proportional to the time."""
    threads = column(measured, "threads")
    most = (measured + projected)[-1]["threads"]
    axes.plot([1, most], [1, most if key == "speedup" else 1], color="#AAAAAA", lw=0.8,
              label="Ideal")
    below = [row[key] * (1 - row["seconds"] / row["seconds_max"]) for row in measured]
    above = [row[key] * (row["seconds"] / row["seconds_min"] - 1) for row in measured]
    axes.errorbar(threads, column(measured, key), [below, above], fmt="o-", color=style.BLUE,
                  capsize=2, elinewidth=0.7, label="Measured")
    if projected:
        axes.plot(column(projected, "threads"), column(projected, key), "o--", mfc="white",
                  color=style.VERMILION, label="Projection,\nnot measured")
    axes.set_xscale("log", base=2)
    doublings = [1 << power for power in range(most.bit_length())]
    style.plain_ticks(axes.xaxis, doublings)
    if key == "speedup":
        axes.set_yscale("log", base=2)
        style.plain_ticks(axes.yaxis, doublings)
    axes.set_xlabel("Threads (log scale)")
    axes.grid()


def draw_stacks(axes: Any, measured: Rows, parts: dict[str, str]) -> None:
    """One bar for each thread count, from the columns `parts` in their colours."""
    places = range(len(measured))
    base = [0.0] * len(measured)
    for key, colour in parts.items():
        heights = column(measured, key)
        axes.bar(places, heights, 0.6, base, color=colour, label=key.removeprefix("phase_"))
        base = [low + height for low, height in zip(base, heights)]
    labelled = places[::-(1 + (len(places) - 1) // MOST_LABELS)]
    axes.set_xticks(labelled, [measured[at]["threads"] for at in labelled], size=6.5)
    axes.set(xlabel="Threads", xlim=(-0.8, len(measured) - 0.2), ylim=(0, 1.05 * max(base)))
    axes.grid(axis="y")


def draw(measured: Rows, projected: Rows, setting: dict[str, Any], path: Path) -> None:
    figure = style.new_figure(5.4)
    (speedup, efficiency), (memory, phases) = figure.subplots(2, 2, gridspec_kw={
        "left": 0.09, "right": 0.84, "bottom": 0.165, "top": 0.95, "wspace": 0.33, "hspace": 0.4,
    })
    draw_curve(speedup, "speedup", measured, projected)
    speedup.set(title="Speed-up", ylabel="Over one thread (log scale)")
    draw_curve(efficiency, "efficiency", measured, projected)
    efficiency.set(title="Efficiency", ylabel="Speed-up / threads")
    efficiency.set_ylim(0, 1.03 * efficiency.get_ylim()[1])
    efficiency.yaxis.set_major_formatter(PercentFormatter(1))
    efficiency.legend(loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.8)
    draw_stacks(memory, measured, {"peak_mib": style.BLUE})
    memory.set(title="Peak memory", ylabel="Resident set (MiB)")
    names = [key for key in measured[0] if key.startswith("phase_")]
    draw_stacks(phases, measured, dict(zip(names, PHASE_COLOURS)))
    phases.set(title="Time per phase", ylabel="Wall time (seconds)")
    handles = phases.get_legend_handles_labels()[0]
    phases.legend(handles=handles[::-1], loc="upper left", bbox_to_anchor=(1, 1), handlelength=1)
    figure.align_ylabels()
    footnote = (
        "Extraction from {graph} ({vertices:,} vertices, {edges:,} edges) with {options}; reading "
        "is not timed.\n{processor}. Points are medians, and whiskers span the repeats ({repeats})."
    ).format(**setting)
    if projected:
        footnote += ("\nThe projection divides each phase's parallel work among the threads, "
                     "down to its longest tasks. It ignores memory bandwidth and barriers.")
    style.save(figure, path, footnote)
