"""What a model gives, compared with the installed command."""

import gc
import gzip
import json
import pickle
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import bugge
from bugge._options import EXTRACTING, READING

TREE = nx.relabel_nodes(nx.balanced_tree(2, 6, nx.DiGraph), lambda v: (v, "<x>"))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def model(in_an_empty_folder: None) -> bugge.Model:
    made = bugge.extract(TREE, kmax=3)
    made.save("m.bugge")
    return made


def command(line: str) -> str:
    program = Path(sys.executable).with_name("bugge")
    return subprocess.check_output([program, *line.split()], text=True)


def test_versions_agree() -> None:
    assert command("--version").split()[1] == bugge.__version__ == version("bugge")


def test_the_command_makes_the_same_file() -> None:
    command("synth rings --vertices 300 --rewire 0.1 -o g.tsv")
    told = json.loads(command("extract g.tsv --kmax 5 --objective bits --json -o theirs.bugge"))
    model = bugge.extract("g.tsv", kmax=5, objective="bits", time_limit=None)
    model.save(Path("ours.bugge"))
    assert Path("ours.bugge").read_bytes() == Path("theirs.bugge").read_bytes()
    assert model.bits._asdict() == told["bits"]
    for name in "vertices edges self_loops steps best_steps edits complete".split():
        assert getattr(model, name) == told[name]
    assert bugge.extract("g.tsv", **dict[str, Any](model.options)).bits == model.bits


def test_evidence_is_the_command_s() -> None:
    command("synth planted --vertices 300 --rule-edges 10 -o g.tsv")
    told = json.loads(command("extract g.tsv --objective evidence --json -o m.bugge"))["evidence"]
    shares = {r["id"]: r["evidence"] for r in json.loads(command("export m.bugge"))["rules"]}
    for model in bugge.extract("g.tsv", objective="evidence"), bugge.load("m.bugge"):
        assert model.evidence[:3] == pytest.approx(tuple(told.values()), abs=0.001)
        assert {rule.id: rule.evidence for rule in model.rules} == pytest.approx(shares, abs=0.001)
        assert f" {told['bits']:,.0f} bits of evidence, " in repr(model)


def test_a_random_graph_has_no_evidence() -> None:
    model = bugge.extract(nx.gnm_random_graph(300, 400, seed=1))
    assert model.evidence.bits < 0 and "no evidence" in repr(model)
    assert 'no better than its degrees do. Try objective="evidence",' in str(model.evidence)
    row = model.interesting(null="swap", samples=3)[0]
    assert row.null_evidence_mean == pytest.approx(model.evidence.bits, rel=0.3)


def test_rules_are_the_command_s(model: bugge.Model) -> None:
    frame = model.rules.to_pandas()
    listed = json.loads(command("rules m.bugge --json"))["rules"]
    assert len(listed) == len(model.rules) == len(frame) > 0
    for told in listed:
        rule = model.rules[told["id"]]
        assert (list(rule.in_mask), list(rule.out_mask)) == (told["in"], told["out"])
        assert list(map(list, rule.edges)) == told["edges"]
        assert str(rule) == told["text"] == frame.text[rule.id]
        for name in "size frequency literal edits bits_saved".split():
            assert getattr(rule, name) == told[name] == frame[name][rule.id]
    assert model.rules[-1] == list(model.rules)[-1] == model.rules[:][-1]


def test_a_rule_is_a_graph_and_its_uses_are_in_the_input(model: bugge.Model) -> None:
    rule = max(model.rules, key=lambda rule: rule.bits_saved)
    fragment = rule.to_networkx()
    assert nx.is_isomorphic(fragment, nx.balanced_tree(2, 1, nx.DiGraph))
    assert tuple(v for v in fragment if fragment.nodes[v]["in_mask"]) == rule.in_mask
    assert tuple(rule.to_igraph().get_edgelist()) == rule.edges
    literal = [use.members for use in rule.occurrences() if set(use.sizes) == {1}]
    assert len(literal) == rule.literal > 0
    assert all(TREE.has_edge(use[a], use[b]) for use in literal for a, b in rule.edges)


def test_occurrences_are_the_command_s() -> None:
    command("synth rings --vertices 200 --rewire 0.2 -o g.tsv")
    command("extract g.tsv --kmax 4 -o m.bugge")
    for rule in bugge.load("m.bugge").rules:
        told = json.loads(command(f"rules m.bugge --occurrences {rule.id} --json"))["occurrences"]
        assert list(rule.occurrences()) == [
            (use["step"], *zip(*((m["name"], m["size"]) for m in use["members"])), use["into"])
            for use in told
        ]


def test_the_typed_options_are_the_library_s() -> None:
    assert set(bugge.Options.__annotations__) == READING | EXTRACTING
    flags = command("extract --help").replace("-", "_")
    assert all(f"__{name} " in flags for name in READING | EXTRACTING)
    Path("g.tsv").write_text("a\tb\n")
    with pytest.warns(UserWarning, match="seed has no effect"):
        bugge.extract("g.tsv", **dict[str, Any](seed=1))


def test_a_vertex_table_s_key_can_be_named() -> None:
    Path("g.csv").write_text("source,target\n1,2\n2,3\n")
    Path("v.csv").write_text("old,new,kind\n1,3,x\n2,1,y\n3,2,z\n")
    for key, labels in (("old", "xyz"), ("new", "yzx"), (2, "yzx")):
        assert isinstance(key, str | int)
        graph = bugge.read("g.csv", vertex_table="v.csv", vertex_key=key, vertex_label="kind")
        assert list(graph.vertices()) == list(zip("123", labels))


def test_labelled_rules_have_the_user_s_labels() -> None:
    waters = nx.Graph()
    for at in range(0, 90, 3):
        waters.add_nodes_from([(at, {"z": 8}), (at + 1, {"z": 1}), (at + 2, {"z": 1})])
        waters.add_edges_from([(at, at + 1), (at, at + 2)], order=1.0)
    model = bugge.extract(waters, vertex_label="z", edge_label="order", kmin=3)
    (rule,) = model.rules
    assert rule.labels and sorted(rule.labels) == [1, 1, 8]
    assert rule.edge_labels == ((1.0,), (1.0,))
    one = waters.subgraph(range(3))
    assert nx.is_isomorphic(rule.to_networkx(), one, lambda a, b: a["z"] == b["z"], dict.__eq__)
    assert model.rules.to_pandas()["labels"][0] == rule.labels
    assert set(model.generate().vertices()["label"]) == {1, 8}


def test_groups_are_the_command_s(model: bugge.Model) -> None:
    command("groups m.bugge --at 5 -o groups.csv")
    told = pd.read_csv("groups.csv", dtype=dict.fromkeys(["step", "rule", "position"], "Int64"))
    pd.testing.assert_frame_equal(bugge.load("m.bugge").groups(at=5).to_pandas(), told)
    groups = model.groups(at=5)
    assert groups["name"] == list(TREE) == list(groups.to_pandas()["name"])
    sizes = {row.group: row.group_size for row in groups}
    assert dict(model.to_networkx(at=5).nodes("group_size")) == sizes
    assert groups[-1] == list(groups)[-1]
    assert "&lt;x&gt;" in groups._repr_html_() and "127 rows" in repr(groups)


def test_the_ranking_is_the_command_s(model: bugge.Model) -> None:
    told = json.loads(command("interesting m.bugge --null er,swap --samples 3 --json"))
    table = model.interesting(null=["er", "swap"], samples=3)
    wanted = [(null, rule) for null in told for rule in told[null]["rules"]]
    assert [(row.null, row.id, row.q_value, row.text) for row in table] == [
        (null, rule["id"], rule["q_value"], rule["text"]) for null, rule in wanted
    ]
    assert set(table["null"]) == {"er", "swap"}


def test_generated_graphs_are_the_command_s() -> None:
    model = bugge.extract(nx.gnm_random_graph(60, 150, seed=1, directed=True))
    model.save("m.bugge")
    command("generate m.bugge --seed 4 -o theirs.tsv")
    graph = model.generate(seed=4)
    graph.save("ours.tsv")
    assert Path("ours.tsv").read_text() == Path("theirs.tsv").read_text()
    assert set(graph.to_networkx()) == set(range(60))
    assert set(graph.edges()) != set(model.generate(seed=5).edges())


def test_a_graph_s_extension_chooses_its_format(model: bugge.Model) -> None:
    model.decode().save("tree.graphml.gz")
    assert len(nx.parse_graphml(gzip.open("tree.graphml.gz").read()).edges) == len(TREE.edges)


@pytest.mark.parametrize("name", ["g.gexf", "g.json.gz", "g.tsv.xz"])
def test_an_extension_that_would_mislead_is_refused(name: str) -> None:
    with pytest.raises(ValueError, match="cannot write"):
        bugge.read([(0, 1)]).save(name)
    assert not Path(name).exists()


def test_vertex_labels_are_not_lost_in_silence() -> None:
    graph = bugge.read([("a", "b")], vertex_label={"a": "x", "b": "y"})
    with pytest.warns(UserWarning, match="vertex_table="):
        graph.save("g.csv")
    graph.save("g.csv", vertex_table="v.tsv")
    assert list(bugge.read("g.csv", vertex_table="v.tsv").vertices()) == [("a", "x"), ("b", "y")]
    assert repr(graph) == "<bugge.Graph: 2 vertices, 1 directed edge>"


def test_an_option_that_would_do_nothing_is_refused(model: bugge.Model) -> None:
    with pytest.raises(TypeError, match="'kmax' for a ranking"):
        model.interesting(kmax=4)


def test_pickles_keep_the_user_s_objects() -> None:
    club = nx.relabel_nodes(nx.karate_club_graph(), lambda v: (v,))
    model = bugge.extract(club, vertex_label="club", edge_label="weight")
    again, rule, graph = pickle.loads(pickle.dumps((model, model.rules[0], model.decode("best"))))
    assert again.bits == model.bits and rule == again.rules[0]
    assert nx.utils.edges_equal(again.to_networkx().edges("weight"), club.edges("weight"))
    assert list(graph.vertices()) == list(model.decode("best").vertices())
    assert list(graph.edges()) == list(model.decode("best").edges())


def test_a_rule_outlives_the_name_of_its_model() -> None:
    rule = bugge.extract(TREE).rules[0]
    gc.collect()
    assert len(rule.occurrences()) == rule.frequency


def test_pictures(model: bugge.Model, monkeypatch: pytest.MonkeyPatch) -> None:
    rule = model.rules[-1]
    assert ElementTree.fromstring(rule.to_svg()).tag.endswith("svg")
    assert "<svg" in rule._repr_html_() and "<svg" in model._repr_html_()
    model.report("m.html", "A tree")
    assert "A tree" in Path("m.html").read_text()
    monkeypatch.setenv("PATH", "")
    assert "<pre>" in model._repr_html_() and "graphviz" in rule._repr_html_()
    with pytest.raises(OSError, match="graphviz"):
        model.report("m.html")
    assert "A tree" in Path("m.html").read_text()


def test_the_report_is_the_command_s(model: bugge.Model) -> None:
    command("report m.bugge --title tree --significance -o theirs.html")
    model.report("ours.html", "tree", significance=True)
    assert Path("ours.html").read_text() == Path("theirs.html").read_text()


def test_files_raise_the_ordinary_exceptions(model: bugge.Model) -> None:
    Path("cut.bugge").write_bytes(Path("m.bugge").read_bytes()[:-5])
    with pytest.raises(bugge.DataError, match="cut.bugge"):
        bugge.load("cut.bugge")
    with pytest.raises(FileNotFoundError, match="absent"):
        bugge.extract("absent")
    with pytest.raises(FileNotFoundError):
        model.save("absent/m.bugge")
    with pytest.raises(IsADirectoryError):
        model.save(".")


def test_notes_say_what_was_set_aside() -> None:
    Path("g.csv").write_text("source,target,weight\na,b,0.5\nb,c,2\n")
    assert "weight" in " ".join(bugge.extract("g.csv").notes)
