"""Find the vertex-replacement rules that describe a graph in the fewest bits.

>>> import bugge
>>> model = bugge.extract([(v // 2, v) for v in range(2, 64)], kmax=3)
>>> model.rules[0].size
3
"""

from ._call import Option, StoppedWarning
from ._graph import Graph, read
from ._library import VERSION as __version__
from ._library import Cancelled, DataError
from ._matching import LowerBoundWarning
from ._model import Bits, Evidence, Model, extract, load
from ._options import Options
from ._progress import Progress
from ._rule import Rule, Rules
from ._structure import Structure, Structures
from ._table import Table

__all__ = [
    "Bits",
    "Cancelled",
    "DataError",
    "Evidence",
    "Graph",
    "LowerBoundWarning",
    "Model",
    "Option",
    "Options",
    "Progress",
    "Rule",
    "Rules",
    "StoppedWarning",
    "Structure",
    "Structures",
    "Table",
    "__version__",
    "extract",
    "load",
    "read",
]
