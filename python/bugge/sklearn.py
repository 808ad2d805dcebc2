"""Graphs and molecules as rows of numbers, for scikit-learn."""
# mypy: disable-error-code="import-untyped"

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from ._frames import as_frame
from ._graph import Graph, is_path, read
from ._matching import graph_to_match
from ._members import Listing
from ._model import extract
from ._options import EXTRACTING

__all__ = ["RuleVectorizer"]

_NOT_OF_EXTRACT = ("most", "count_labels")
# The options that shape how every batch of graphs is taken, and not only those that are fitted.
_OF_EVERY_BATCH = "vertex_label edge_label vertex_bins edge_bins undirected reverse threads".split()


def _samples(X: Any) -> Any:
    """A list of graphs. ColumnTransformer may hand it over as a table of one column."""
    if (frame := as_frame(X)) is not None and len(frame.names) - frame.levels == 1:
        X = frame.column(frame.levels)
    elif isinstance(X, np.ndarray) and X.shape[1:] == (1,):
        X = X[:, 0]
    if is_path(X) or isinstance(X, Graph):
        return X
    listing = Listing(X)
    if listing.is_empty:
        raise ValueError("X has no graphs")
    if not listing.kind:
        raise TypeError(
            "X is a list of NetworkX graphs, igraph graphs or RDKit molecules; "
            "for SMILES, pass Chem.MolFromSmiles of each"
        )
    return listing.thing


class RuleVectorizer(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Learns a grammar from some graphs, and describes any graph by its copies of each rule.

    X is a list of NetworkX graphs, igraph graphs or RDKit molecules. The result is a sparse array
    with a row for each, and a column for each rule id. With `count_labels`, a column follows for
    each vertex label that `fit` saw. A graph's row does not depend on the other graphs.

    A count stops at `most`, as in `Model.match`, and there is then a `LowerBoundWarning`. The other
    parameters are the options of `extract`, where None keeps a default. The limits bear on `fit`.

    After `fit`, `model_` is the `Model`, and `labels_` are the labels that have columns.
    """

    def __init__(
        self,
        *,
        kmin: int | None = None,
        kmax: int | None = None,
        shortcut: int | str | None = None,
        batch: int | str | None = None,
        objective: str | None = None,
        encoding: str | None = None,
        stop: str | None = None,
        grammar: str | None = None,
        vertex_label: str | None = None,
        edge_label: str | None = None,
        vertex_bins: str | None = None,
        edge_bins: str | None = None,
        no_labels: bool | None = None,
        undirected: bool | None = None,
        reverse: bool | None = None,
        threads: int | None = None,
        time_limit: float | str | None = None,
        memory_limit: int | str | None = None,
        vector: str | None = None,
        most: int | Literal["none"] | None = None,
        count_labels: bool = True,
    ) -> None:
        self.kmin = kmin
        self.kmax = kmax
        self.shortcut = shortcut
        self.batch = batch
        self.objective = objective
        self.encoding = encoding
        self.stop = stop
        self.grammar = grammar
        self.vertex_label = vertex_label
        self.edge_label = edge_label
        self.vertex_bins = vertex_bins
        self.edge_bins = edge_bins
        self.no_labels = no_labels
        self.undirected = undirected
        self.reverse = reverse
        self.threads = threads
        self.time_limit = time_limit
        self.memory_limit = memory_limit
        self.vector = vector
        self.most = most
        self.count_labels = count_labels

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array = False
        tags.input_tags.one_d_array = True
        tags.transformer_tags.preserves_dtype = []
        return tags

    def _fit(self, X: Any) -> Graph:
        options = self.get_params()
        for name in _NOT_OF_EXTRACT:
            del options[name]
        for name in ("vertex_label", "edge_label"):
            if not isinstance(options[name], str | None):
                raise TypeError(f"{name} must be an attribute's name, which new graphs have too")
        for name in ("vertex_bins", "edge_bins"):
            if options[name] not in (None, "sign"):
                raise ValueError(f'{name} must be "sign": quantiles would differ in every batch')
        graph = read(_samples(X), **options)
        if len(graph) == 0:
            raise ValueError("there is nothing to learn from: the graphs have no vertices")
        extracting = {name: options[name] for name in options.keys() & EXTRACTING}
        self.model_ = extract(graph, **extracting)
        self._batch = {name: options[name] for name in _OF_EVERY_BATCH}
        self._label_texts = sorted(set(graph._label_codes()[0])) if self.count_labels else []
        self.labels_ = list(map(graph._glossaries.vertex_labels.label, self._label_texts))
        return graph

    def _count(self, graph: Graph) -> Any:
        copies = self.model_.match(graph, most=self.most, threads=self.threads)
        if not self._label_texts:
            return copies
        texts, codes = graph._label_codes()
        known = {text: column for column, text in enumerate(self._label_texts)}
        columns = np.array([known.get(text, -1) for text in texts], np.int32)[codes]
        rows = graph._members.graph_of if graph._members else np.zeros_like(columns)
        seen = np.flatnonzero(columns >= 0)
        labels = scipy.sparse.csr_array(
            (np.ones(len(seen), copies.dtype), (rows[seen].astype(np.int32), columns[seen])),
            shape=(copies.shape[0], len(known)),
        )
        return scipy.sparse.hstack([copies, labels], format="csr")

    def fit(self, X: Any, y: object = None) -> "RuleVectorizer":
        """Learns the rules. `y` plays no part."""
        self._fit(X)
        return self

    def fit_transform(self, X: Any, y: object = None) -> Any:
        """As `fit` and then `transform`, but it goes through X only once."""
        return self._count(self._fit(X))

    def transform(self, X: Any) -> Any:
        """Counts each rule's copies in each graph."""
        check_is_fitted(self)
        return self._count(graph_to_match(self.model_, _samples(X), self._batch, None))

    def get_feature_names_out(self, input_features: Iterable[str] | None = None) -> NDArray[Any]:
        """Each rule's id and its fragment in words, and then each label."""
        check_is_fitted(self)
        rules = [f"rule {rule.id}: {rule}" for rule in self.model_.rules]
        labels = [f"label {text}" if text else "no label" for text in self._label_texts]
        return np.array(rules + labels, object)
