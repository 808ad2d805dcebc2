"""The paper's experiments and their published results.

Source: J. Hibshman, S. Sikdar and T. Weninger, "Towards Interpretable Graph Modeling with Vertex
Replacement Grammars", 2019, arXiv:1910.08579. The numbers are the coordinates of its figures. The
options of each run, and the real graphs' exact sizes, come from the authors' logs in
github.com/SteveWillowby/ThreePartsTree. A size is bits after the last step over bits before the
first. Seconds were measured by the authors, with their program on their machine.
"""

from dataclasses import dataclass, replace
from typing import Iterator


@dataclass(frozen=True, order=True)
class Experiment:
    graph: str
    vertices: int
    rewire: float
    kmax: int
    shortcut: int

    @property
    def options(self) -> list[object]:
        return ["--kmax", self.kmax, "--shortcut", self.shortcut]


@dataclass(frozen=True)
class Result:
    experiment: Experiment
    size: float
    seconds: float


@dataclass(frozen=True)
class RealGraph:
    file: str
    result: Result
    steps: int
    top_uses: tuple[int, ...]  # of its most frequent rules
    contributions: dict[str, tuple[float, ...]]  # of the top three rules against each null model

    @property
    def experiment(self) -> Experiment:
        return self.result.experiment


# Each sweep varies one field of these.
USUAL = {
    "tree": Experiment("tree", 3000, 0, 7, 1),
    "rings": Experiment("rings", 3000, 0, 6, 2),
    "lattice": Experiment("lattice", 3000, 0, 7, 2),
}

# The field, then for each of its values the (size, seconds) of the tree, the rings and the lattice.
SWEEPS: dict[str, dict[float, tuple[tuple[float, float], ...]]] = {
    "vertices": {
        1000: ((0.1690, 138.104), (0.1978, 181.507), (0.1987, 274.707)),
        2000: ((0.1640, 695.326), (0.1858, 351.845), (0.1916, 538.105)),
        3000: ((0.1600, 284.472), (0.1825, 516.323), (0.1880, 1071.641)),
        4000: ((0.1600, 5481.128), (0.1816, 710.985), (0.1876, 1060.701)),
        5000: ((0.1610, 546.059), (0.1812, 895.96), (0.1858, 1341.575)),
    },
    "kmax": {
        2: ((0.9420, 8.514), (0.8790, 11.383), (1.0380, 43.847)),
        3: ((0.4670, 23.56), (0.4460, 41.426), (0.5380, 92.775)),
        4: ((0.3150, 33.103), (0.2960, 107.126), (0.3590, 221.627)),
        5: ((0.3170, 92.735), (0.2326, 239.533), (0.2790, 387.101)),
        6: ((0.1990, 167.511), (0.1820, 516.323), (0.2250, 603.991)),
        7: ((0.1600, 284.472), (0.1780, 2386.096), (0.1880, 1076.811)),
        8: ((0.1510, 9448.861), (0.1410, 84142.435), (0.1630, 1120.429)),
    },
    "rewire": {
        0: ((0.1601, 284.472), (0.1825, 516.323), (0.1880, 1071.641)),
        0.0025: ((0.1692, 996.885), (0.2011, 4928.068), (0.2471, 6670.213)),
        0.005: ((0.1877, 7675.94), (0.2122, 4889.255), (0.2560, 1607.282)),
        0.01: ((0.2110, 12419.34), (0.2454, 4763.292), (0.2815, 1499.766)),
        0.02: ((0.2407, 18760.846), (0.2953, 43409.529), (0.3217, 1835.681)),
        0.04: ((0.3129, 141468.141), (0.3812, 46009.578), (0.4913, 11108.883)),
        0.08: ((0.3667, 193188.446), (0.4287, 100898.17), (0.6898, 7093.248)),
        0.16: ((0.4891, 258705.447), (0.5238, 125697.536), (0.8890, 12967.158)),
        0.32: ((0.6204, 191681.811), (0.6275, 117288.739), (0.9961, 14179.592)),
        0.64: ((0.6591, 288478.094), (0.6988, 110936.799), (1.1037, 10434.132)),
        1.0: ((0.7103, 134239.468), (0.7101, 136065.858), (1.0657, 10546.263)),
    },
}

# The synthetic graphs whose rules the paper draws: how many, their steps, and all steps.
DRAWN = {
    USUAL["tree"]: (1, 499, 501),
    USUAL["rings"]: (2, 599, 601),
    replace(USUAL["lattice"], kmax=8): (1, 427, 430),
}

REAL = (
    RealGraph(
        "out.maayan-Stelzl",
        Result(Experiment("PPI", 1706, 0, 6, 6), 0.7166, 1193.6),
        1177,
        (844, 73, 60, 53, 36, 25),
        {"cl": (2.13, 0.29, 0.19), "er": (3.62, 0.29, 0.20)},
    ),
    RealGraph(
        "out.dblp-cite",
        Result(Experiment("DBLP", 12591, 0, 4, 0), 0.9677, 64687.3),
        8257,
        (2667, 1935, 1157, 855, 446, 430, 362, 240, 165),
        {"cl": (0.07, 0.05, 0.03), "er": (0.69, 0.37, 0.33)},
    ),
    RealGraph(
        "out.moreno_blogs_blogs",
        Result(Experiment("Blogs", 1224, 0, 6, 0), 0.9901, 5168.8),
        1018,
        (323, 226, 155, 127, 99, 88),
        {"cl": (0.23, 0.06, 0.04), "er": (0.49, 0.45, 0.29)},
    ),
)


def curve(field: str, graph: str) -> Iterator[Result]:
    column = list(USUAL).index(graph)
    for value, results in SWEEPS[field].items():
        yield Result(replace(USUAL[graph], **{field: value}), *results[column])


def synthetic_results() -> list[Result]:
    """One for each distinct run. The usual run is in every sweep, to most digits in the last."""
    results = {
        result.experiment: result
        for field in SWEEPS
        for graph in USUAL
        for result in curve(field, graph)
    }
    return [results[key] for graph in USUAL for key in sorted(results) if key.graph == graph]
