"""The figures that show rules. Positions are in inches from the figure's top left corner."""

import io
from pathlib import Path
from typing import Any

from matplotlib.image import imread
from matplotlib.ticker import StrMethodFormatter

from . import published, style
from .measure import NULL_MODELS, Grammar, Measurements
from .program import execute
from .published import RealGraph
from .sweep_figure import GRAPHS

HOW_TO_READ = (
    "A rule replaces the vertex on the left with the fragment on the right. "
    "Red edges lead from and to the rest of the graph."
)
NULL_NAMES = {"cl": "same degrees (cl)", "er": "uniform (er)"}
SYNTHETIC_RULES = 2
PICTURE_ZOOM = 4  # pixels to a point of a rule's drawing


def box(figure: Any, left: float, top: float, width: float, height: float) -> Any:
    across, down = figure.get_size_inches()
    bottom = down - top - height
    return figure.add_axes([left / across, bottom / down, width / across, height / down])


def label(figure: Any, x: float, y: float, text: str, **how: Any) -> None:
    across, down = figure.get_size_inches()
    figure.text(x / across, 1 - y / down, text, **{"ha": "center", "va": "top", **how})


def place(figure: Any, drawing: bytes, x: float, top: float, card: tuple[float, float],
          scale: float) -> None:
    """Centres the SVG on a card below (x, top), at `scale` times its size or what fits."""
    picture = imread(io.BytesIO(execute(["rsvg-convert", "--zoom", PICTURE_ZOOM], drawing)))
    rows, columns = picture.shape[:2]
    width, height = card
    pixels = max(72 * PICTURE_ZOOM / scale, 1.04 * columns / width, 1.04 * rows / height)  # an inch
    axes = box(figure, x - width / 2, top, width, height)
    axes.imshow(picture, extent=(-columns, columns, -rows, rows), interpolation="antialiased")
    axes.set(xlim=(-width * pixels, width * pixels), ylim=(-height * pixels, height * pixels),
             xticks=[], yticks=[], facecolor="#F3F3F3")
    axes.spines[:].set_visible(False)


def draw_synthetic(data: Measurements, path: Path) -> None:
    width, height, heading = style.WIDTH / 3, 1.1, 0.42
    figure = style.new_figure(heading + SYNTHETIC_RULES * (height + 0.25) + 0.2)
    for column, (experiment, (count, uses, steps)) in enumerate(published.DRAWN.items()):
        grammar, x = data.grammars[experiment], (column + 0.5) * width
        name = GRAPHS[experiment.graph][0]
        label(figure, x, 0.06, f"{name}, kmax {experiment.kmax}", weight="bold", size=8.5)
        lead = "top rule" if count == 1 else f"top {count} rules"
        label(figure, x, 0.23, f"Paper's {lead}: {uses} of {steps} steps", color=style.GREY)
        for row, rule in enumerate(grammar.rules[:SYNTHETIC_RULES]):
            top = heading + row * (height + 0.25)
            place(figure, grammar.drawings[rule["id"]], x, top, (width - 0.08, height), 0.5)
            label(figure, x, top + height + 0.04, f"{rule['frequency']} of {grammar.steps} steps")
    style.save(figure, path, HOW_TO_READ)


def draw_bars(figure: Any, real: RealGraph, grammar: Grammar, top: float) -> list[Any]:
    """Returns the legend's handles."""
    left, width, height = 0.5, style.WIDTH - 1.12, 1.15
    rules = grammar.rules[:len(real.top_uses)]
    places = range(len(rules))
    axes = box(figure, left, top, width, height)
    bars = axes.bar(places, [rule["share"] for rule in rules], 0.5, color=style.SKY,
                    label="Frequency")
    paper = axes.hlines([uses / real.steps for uses in real.top_uses[:len(rules)]],
                        [at - 0.3 for at in places], [at + 0.3 for at in places],
                        color=style.INK, lw=0.9, label="Published frequency at that rank")
    axes.set(xlim=(-0.5, len(real.top_uses) - 0.5), xticks=[], ylabel="Share of steps")
    axes.set_title(f"{real.experiment.graph}, kmax {real.experiment.kmax}")
    twin = axes.twinx()
    edits = [rule["edits"] / rule["size"] for rule in rules]
    (line,) = twin.plot(places, edits, "o-", color=style.VERMILION, clip_on=False,
                        label="Edits per vertex (a rule's edits over its size)")
    twin.set_ylim(0, 1.05 * max(*edits, 1))
    twin.set_ylabel("Edits per vertex", color=style.VERMILION)
    twin.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    twin.tick_params(colors=style.VERMILION)
    twin.spines["right"].set(visible=True, color=style.VERMILION)
    slot = width / len(real.top_uses)
    for at, rule in enumerate(rules):
        place(figure, grammar.drawings[rule["id"]], left + (at + 0.5) * slot, top + height + 0.06,
              (slot - 0.04, 0.74), 0.38)
    return [bars, paper, line]


def draw_real(data: Measurements, path: Path) -> None:
    figure = style.new_figure(7.25)
    for row, real in enumerate(published.REAL):
        handles = draw_bars(figure, real, data.grammars[real.experiment], 0.5 + 2.25 * row)
    figure.legend(handles=handles, loc="upper center", ncol=3)
    style.save(figure, path, HOW_TO_READ)


def draw_interesting(data: Measurements, path: Path) -> None:
    margin, heading, height, step = 0.2, 0.45, 0.8, 1.17
    width = (style.WIDTH - margin) / 6
    figure = style.new_figure(heading + 3 * step + 0.34)
    for rank in range(3):
        label(figure, margin / 2, heading + rank * step + height / 2, f"{rank + 1}.", weight="bold")
    for group, real in enumerate(published.REAL):
        grammar, left = data.grammars[real.experiment], margin + 2 * group * width
        label(figure, left + width, 0.06, real.experiment.graph, weight="bold", size=8.5)
        rule_off = box(figure, left + 0.03, 0.22, 2 * width - 0.06, 0)
        rule_off.set(xticks=[], yticks=[])
        for column, null in enumerate(NULL_MODELS):
            x = left + (column + 0.5) * width
            label(figure, x, 0.27, NULL_NAMES[null])
            ranked = data.rankings[real.experiment][null]["rules"][:3]
            for rank, (rule, paper) in enumerate(zip(ranked, real.contributions[null])):
                top = heading + rank * step
                if rule["id"] is not None:
                    place(figure, grammar.drawings[rule["id"]], x, top, (width - 0.06, height), 0.4)
                label(figure, x, top + height + 0.04, f"{rule['contribution']:.2f}",
                      color=style.BLUE, weight="bold", size=8.5)
                label(figure, x, top + height + 0.18, f"paper {paper:.2f}", color=style.GREY,
                      size=6.5)
    style.save(figure, path, (
        f"Blue: the rule's contribution to the KL divergence, the mean over {data.samples} null "
        "graphs. Grey: the published contribution at that rank, from one null graph.\n"
        + HOW_TO_READ
    ))
