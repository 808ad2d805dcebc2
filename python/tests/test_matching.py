"""Copies against NetworkX's and RDKit's own matchers, classes, and the scikit-learn transformer."""
# mypy: disable-error-code="import-untyped"

import pickle
import random
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rdkit import Chem
from scipy.stats import fisher_exact
from sklearn.base import clone
from sklearn.compose import make_column_transformer
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.tree import DecisionTreeClassifier
from sklearn.utils import estimator_checks
from tqdm import tqdm

import bugge
from bugge.sklearn import RuleVectorizer

CORES = ["c1ccccc1{}", "c1ccncc1{}", "C1CCCCC1{}", "CC(C)C{}", "c1ccc2ccccc2c1{}", "CCOCC{}"]
SMILES = [core.format("C" * n + end) for end in ("[N+](=O)[O-]", "O") for core in CORES
          for n in range(4)]
MOLECULES = [Chem.MolFromSmiles(text) for text in SMILES]
NITRO = ["[N+]" in text for text in SMILES]


def random_graphs(seed: int, directed: bool, roles: Any = "pq") -> list[Any]:
    dice = random.Random(seed)
    graphs = [nx.gnp_random_graph(size, 0.3, dice, directed) for size in dice.sample(range(12), 12)]
    for graph in graphs:
        nx.set_node_attributes(graph, {v: dice.choice(roles) for v in graph}, "role")
        nx.set_edge_attributes(graph, {e: dice.choice([1, 1, 1, None]) for e in graph.edges}, "tie")
    return graphs


def copies(rule: bugge.Rule, graph: Any) -> set[frozenset[Any]]:
    iso = nx.isomorphism
    matcher = (iso.DiGraphMatcher if graph.is_directed() else iso.GraphMatcher)(
        graph,
        rule.to_networkx(),
        iso.categorical_node_match("role", None),
        iso.categorical_edge_match("tie", None),
    )
    return set(map(frozenset, matcher.subgraph_isomorphisms_iter()))


@pytest.mark.filterwarnings("ignore:no rule has a copy")
@pytest.mark.parametrize("directed", [False, True])
def test_counts_are_those_of_networkx(directed: bool, tmp_path: Path) -> None:
    own, others = random_graphs(1, directed), random_graphs(2, directed, "pqpqr")
    model = bugge.extract(own, kmax=4, vertex_label="role", edge_label="tie")
    found = [[copies(rule, graph) for rule in model.rules] for graph in others]
    wanted = [list(map(len, row)) for row in found]
    assert np.count_nonzero(wanted) > 10
    model.save(tmp_path / "m.bugge")
    for same in (model, bugge.load(tmp_path / "m.bugge"), pickle.loads(pickle.dumps(model))):
        assert same.match(iter(others)).toarray().tolist() == wanted
    assert [model.match(graph).toarray()[0].tolist() for graph in others] == wanted
    assert (model.match() != model.match(own)).nnz == 0
    assert model.match(others, per="vertex").toarray().tolist() == [
        [sum(vertex in copy for copy in each) for each in row]
        for graph, row in zip(others, found)
        for vertex in graph
    ]
    assert model.match([]).shape == (0, len(model.rules))


def test_counts_in_molecules_are_those_of_rdkit() -> None:
    model = bugge.extract(MOLECULES, kmax=6)
    ring = Chem.MolFromSmarts("c1:c:c:c:c:c:1")
    benzene = next(
        rule.id for rule in model.rules
        if rule.labels == ("C",) * 6 and rule.edge_labels == (("aromatic",),) * 6
    )
    wanted = [len(molecule.GetSubstructMatches(ring)) for molecule in MOLECULES]
    assert model.match(MOLECULES).toarray()[:, benzene].tolist() == wanted
    bare = bugge.extract(MOLECULES, no_labels=True)
    assert (bare.match(MOLECULES) != bare.match()).nnz == 0


def test_equal_labels_match_however_they_print() -> None:
    graphs = random_graphs(1, False, [1, "1"])
    model = bugge.extract(graphs, vertex_label="role")
    wanted = model.match()
    for graph in graphs:
        graph.add_nodes_from([v for v, role in graph.nodes("role") if role == 1], role=1.0)
    assert wanted.nnz and (model.match(graphs[::-1])[::-1] != wanted).nnz == 0


def test_bins_are_the_model_s_or_refused() -> None:
    graphs = random_graphs(1, False, [-2.5, -1, 3, 4])
    model = bugge.extract(graphs, vertex_label="role", vertex_bins="sign")
    model = pickle.loads(pickle.dumps(model))
    assert model.match().nnz and (model.match(graphs) != model.match()).nnz == 0
    with pytest.raises(ValueError, match="other quantiles"):
        bugge.extract(graphs, vertex_label="role", vertex_bins=2).match(graphs)


def test_a_lower_bound_is_marked_or_warned_of() -> None:
    model, graphs = bugge.extract([nx.path_graph(2)]), [nx.path_graph(3), nx.path_graph(2000)]
    with pytest.warns(bugge.LowerBoundWarning, match="1 count stopped") as caught:
        assert model.match(graphs).toarray().tolist() == [[2], [1000]]
    assert caught[0].filename == __file__
    counts, marks = model.match(graphs, most=7, lower_bounds=True)
    assert (counts.toarray().tolist(), marks.toarray().tolist()) == ([[2], [7]], [[False], [True]])
    assert model.match(graphs, most="none").toarray().tolist() == [[2], [1999]]
    with pytest.warns(bugge.LowerBoundWarning):
        RuleVectorizer().fit(graphs[:1]).transform(graphs)


def test_the_contrast_finds_what_makes_the_class() -> None:
    model = bugge.extract(MOLECULES, classes=NITRO)
    table, held = model.contrast(), model.match().toarray() > 0
    best = table[0]
    assert (best.apart, best.shares) == (True, {False: 0, True: 1}) and "N+1" in best.text
    for row in table:
        graphs = {kind: held[np.equal(NITRO, kind), row.id].sum() for kind in (False, True)}
        cells = [[holders, len(NITRO) // 2 - holders] for holders in graphs.values()]
        assert row.graphs == graphs and row.p_value == pytest.approx(fisher_exact(cells).pvalue)
    assert sorted(id for row in table for id in (row.id, *row.alike)) == [*range(len(model.rules))]
    turned = model.contrast(MOLECULES, classes=[(not nitro,) for nitro in NITRO])[0]
    assert (turned.id, turned.apart) == (best.id, (False,))
    assert "True: 1" in repr(table)


def test_refusals() -> None:
    model = bugge.extract(random_graphs(1, False), vertex_label="role")
    with pytest.raises(ValueError, match="class"):
        model.contrast()
    with pytest.raises(ValueError, match="no attribute or column 'role'"):
        model.match([nx.path_graph(2)])
    with pytest.raises(TypeError, match="no option 'kmax'"):
        model.match(kmax=3)
    with pytest.raises(TypeError, match="classes needs the graphs"):
        model.contrast(classes=[0, 1])


def test_the_vectorizer_s_columns_are_the_rules_and_then_the_labels() -> None:
    words = RuleVectorizer(kmax=4)
    counts = words.fit_transform(iter(MOLECULES))
    rules, names = len(words.model_.rules), words.get_feature_names_out().tolist()
    assert (counts[:, :rules] != words.model_.match()).nnz == 0
    assert names[rules:] == [f"label {label}" for label in ("C", "N", "N+1", "O", "O-1")]
    assert len(set(names)) == counts.shape[1] and names[0].startswith("rule 0: ")
    assert counts[:, rules:].sum(axis=1).tolist() == [m.GetNumAtoms() for m in MOLECULES]
    again = pickle.loads(pickle.dumps(words))
    for at in (0, 30):
        assert (again.transform(MOLECULES[at:at + 2]) != counts[at:at + 2]).nnz == 0
    with pytest.warns(UserWarning, match="no rule has a copy; .*label"):
        assert again.transform(map(Chem.MolFromSmiles, ["[U]", ""])).nnz == 0
    assert (again.transform(tqdm(iter(MOLECULES), disable=True)) != counts).nnz == 0
    assert clone(words).set_params(count_labels=False).fit_transform(MOLECULES).shape[1] == rules


def test_the_vectorizer_in_a_grid_search_over_a_frame() -> None:
    frame = pd.DataFrame({"molecule": MOLECULES, "dose": 1.0}, index=range(len(NITRO), 0, -1))
    for columns in ("molecule", ["molecule"]):
        words = make_column_transformer((RuleVectorizer(), columns), remainder="passthrough")
        search = GridSearchCV(
            make_pipeline(words, DecisionTreeClassifier(random_state=1)),
            {"columntransformer__rulevectorizer__kmax": [2, 5]},
            cv=2,
            error_score="raise",
        )
        assert search.fit(frame, NITRO).best_score_ == 1
        assert "rulevectorizer__label N+1" in search.best_estimator_[0].get_feature_names_out()


@pytest.mark.parametrize(
    "check",
    [
        "estimator_cloneable", "estimator_repr", "no_attributes_set_in_init", "mixin_order",
        "parameters_default_constructible", "get_params_invariance", "set_params",
        "do_not_raise_errors_in_init_or_set_params", "valid_tag_types", "estimator_tags_renamed",
        "transformers_unfitted", "get_feature_names_out_error",
    ],
)
def test_scikit_learn_s_checks_that_need_no_matrix(check: str) -> None:
    getattr(estimator_checks, f"check_{check}")("RuleVectorizer", RuleVectorizer())


@pytest.mark.parametrize(
    "samples, options, kind, words",
    [
        (SMILES, {}, TypeError, "MolFromSmiles"),
        ([(0, 1), (1, 2)], {}, TypeError, "X is a list of"),
        ([], {}, ValueError, "no graphs"),
        ([nx.Graph()], {}, ValueError, "nothing to learn"),
        ([*MOLECULES, None], {}, ValueError, "graph 48 is None"),
        (MOLECULES, {"vertex_label": {0: 1}}, TypeError, "attribute's name"),
        (MOLECULES, {"edge_bins": 3}, ValueError, "quantiles"),
    ],
)
def test_the_vectorizer_s_refusals(samples: Any, options: Any, kind: Any, words: str) -> None:
    vectorizer = RuleVectorizer(**options)
    with pytest.raises(kind, match=words):
        vectorizer.fit(samples)
    with pytest.raises(NotFittedError):
        vectorizer.transform(MOLECULES)
