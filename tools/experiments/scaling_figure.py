"""Speed-up, efficiency, serial fraction, peak memory and time per phase against threads."""

from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from . import projection, style

Row = dict[str, Any]
Rows = list[Row]  # of one graph
COLOURS = (style.BLUE, style.VERMILION, style.GREEN, style.PURPLE, style.ORANGE, style.SKY)
MARKERS = "os^Dv"
IDEAL: dict[str, Any] = {"color": "#AAAAAA", "lw": 0.8}
MOST_LABELS = 24


def column(rows: Rows, key: str) -> list[Any]:
    return [row[key] for row in rows]


def of_kind(rows: Rows, kind: str) -> Rows:
    return [row for row in rows if row["kind"] == kind]


def looks(curves: list[Rows]) -> list[dict[str, str]]:
    return [{"color": colour, "marker": marker}
            for _, colour, marker in zip(curves, cycle(COLOURS), cycle(MARKERS))]


def whisker(row: Row, key: str) -> list[float]:
    """The least and the greatest that `key` would be at the repeats' times."""
    if key == "peak_mib":
        return [row[key], row[key]]
    ratios = [row["seconds"] / row[end] for end in ("seconds_max", "seconds_min")]
    if key == "serial_fraction":
        return [projection.serial_fraction(row["speedup"] * r, row["threads"]) for r in ratios]
    return [row[key] * ratio for ratio in ratios]


def draw_curves(axes: Any, key: str, curves: list[Rows]) -> None:
    most = 2
    for rows, look in zip(curves, looks(curves)):
        known = [row for row in rows if row.get(key) is not None]
        measured, projected = of_kind(known, "measured"), of_kind(known, "projected")
        axes.plot(column(measured, "threads"), column(measured, key), **look)
        for row in measured:
            axes.plot([row["threads"]] * 2, whisker(row, key), color=look["color"], lw=0.7,
                      marker="_")
        axes.plot(column(projected, "threads"), column(projected, key), ls="--", mfc="white",
                  **look)
        most = max([most, *column(known or rows, "threads")])
    axes.set_xscale("log", base=2)
    doublings = [1 << power for power in range(most.bit_length())]
    style.plain_ticks(axes.xaxis, doublings)
    if key == "speedup":
        axes.plot([1, most], [1, most], zorder=1, **IDEAL)
        axes.set_yscale("log", base=2)
        style.plain_ticks(axes.yaxis, doublings)
    else:
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, 0), 1.03 * high)
    axes.set(xlabel="Threads (log scale)", xlim=(0.85, most / 0.85))
    axes.grid()


def draw_phases(axes: Any, curves: list[Rows]) -> None:
    """A bar for each graph and thread count, as a share of the graph's time on one thread."""
    keys = [key for key in curves[0][0] if key.startswith("phase_")]
    shades = colormaps["cividis"].resampled(len(keys))
    ticks: dict[int, int] = {}
    for number, (rows, look) in enumerate(zip(curves, looks(curves))):
        measured = of_kind(rows, "measured")
        places = range(number * (len(measured) + 1), (number + 1) * (len(measured) + 1) - 1)
        base = [0.0] * len(measured)
        for shade, key in enumerate(keys):
            heights = [row[key] / measured[0]["seconds"] for row in measured]
            axes.bar(places, heights, 0.75, base, color=shades(shade), edgecolor="white", lw=0.2,
                     label=None if number else key.removeprefix("phase_"))
            base = [low + height for low, height in zip(base, heights)]
        axes.plot(places[0], 1.06, **look)
        stride = 1 + (len(curves) * len(measured) - 1) // MOST_LABELS
        ticks.update(list(zip(places, column(measured, "threads")))[::-stride])
    axes.set_xticks(list(ticks), list(ticks.values()), size=6.5)
    axes.set(title="Time per phase", xlabel="Threads, for each graph",
             ylabel="Of one thread's time")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y")
    handles = axes.get_legend_handles_labels()[0]
    axes.legend(handles=handles[::-1], loc="upper left", bbox_to_anchor=(1, 1), handlelength=1)


def legend_entries(curves: list[Rows]) -> list[Any]:
    label = "{graph}: {edges:,} edges, {seconds:.3g} s on one thread"
    entries = [Line2D([], [], label=label.format(**rows[0]).replace("$", r"\$"), **look)
               for rows, look in zip(curves, looks(curves))]
    entries.append(Line2D([], [], color=style.GREY, marker="o", label="Measured"))
    if of_kind(curves[0], "projected"):
        entries.append(Line2D([], [], color=style.GREY, marker="o", ls="--", mfc="white",
                              label="Projection, not measured"))
    return [*entries, Line2D([], [], label="Ideal", **IDEAL)]


def draw(curves: list[Rows], setting: dict[str, Any], path: Path) -> None:
    entries = legend_entries(curves)
    legend_inches = 0.4 + 0.16 * ((len(entries) + 1) // 2)
    height = 5.0 + legend_inches
    figure = style.new_figure(height)
    figure.legend(handles=entries, loc="upper center", ncols=2, handlelength=2.4)
    grid = figure.add_gridspec(2, 3, left=0.075, right=0.985, bottom=0.95 / height,
                               top=1 - legend_inches / height, wspace=0.42, hspace=0.45)
    panels = (
        ("speedup", "Speed-up", "Over one thread (log scale)"),
        ("efficiency", "Efficiency", "Speed-up / threads"),
        ("serial_fraction", "Serial fraction", "After Karp and Flatt"),
        ("peak_mib", "Peak memory", "Resident set (MiB)"),
    )
    for place, (key, title, label) in enumerate(panels):
        axes = figure.add_subplot(grid[place])
        draw_curves(axes, key, curves)
        axes.set(title=title, ylabel=label)
        if key in ("efficiency", "serial_fraction"):
            axes.yaxis.set_major_formatter(PercentFormatter(1))
    figure.align_ylabels()
    beside_legend = grid[1, 1:].subgridspec(1, 2, width_ratios=(4, 1), wspace=0)
    draw_phases(figure.add_subplot(beside_legend[0]), curves)
    footnote = (
        "Extraction with {options} on {processor}; reading is not timed.\n"
        "Each measured point is the median run of {repeats}, and whiskers span them all."
    ).format(**setting)
    if of_kind(curves[0], "projected"):
        footnote += ("\nProjected from traces of 64 threads: a job takes a barrier plus the longer "
                     "of work / threads and its longest task. Memory bandwidth is ignored.")
    if any(row["speedup"] is None for rows in curves for row in rows):
        footnote += "\nThe machine was busy. Speed-ups that rest on a disturbed run are left out."
    style.save(figure, path, footnote)
