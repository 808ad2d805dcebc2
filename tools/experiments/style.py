"""What the figures share. The colours are Okabe and Ito's, which colour-blind readers can tell
apart."""

from pathlib import Path
from typing import Any, Sequence

import matplotlib
from matplotlib.figure import Figure

BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
SKY, PURPLE, YELLOW, GREY, INK = "#56B4E9", "#CC79A7", "#F0E442", "#666666", "#222222"
WIDTH = 7.2  # inches: both columns of a page
DOTS_PER_INCH = 250

SETTINGS = {
    "font.size": 7.5,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 3.2,
    "lines.markeredgewidth": 0.8,
    "legend.frameon": False,
}


def new_figure(height: float) -> Any:
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(SETTINGS)
    return Figure(figsize=(WIDTH, height), dpi=DOTS_PER_INCH)


def plain_ticks(axis: Any, values: Sequence[float]) -> None:
    axis.set_ticks(values, [f"{value:g}" for value in values])
    axis.set_ticks([], minor=True)


def save(figure: Any, path: Path, footnote: str) -> None:
    """The footnote takes the bottom left corner, which the layout must leave free."""
    figure.text(0.008, 0.04 / figure.get_figheight(), footnote.replace("$", r"\$"),
                color=GREY, fontsize=6.5, va="bottom", linespacing=1.35, wrap=True)
    figure.savefig(path, metadata={"Software": None})
