"""Every view of a labelled or undirected model."""

import csv
import io
import json
import re
from collections import defaultdict
from itertools import product
from xml.etree import ElementTree

from common import CommandTest
from names import AWKWARD, labelled_graphml, random_labelled, spelt_out, unquoted
from pictures import SVG, drawn_by_dot, texts

VERTICES, EDGES = ("--vertex-label", "colour"), ("--edge-label", "bond")
UNDIRECTED = "--grammar", "undirected"
KINDS = [VERTICES, EDGES, VERTICES + EDGES, UNDIRECTED, VERTICES + EDGES + UNDIRECTED]
LETTERS = "abcdefgh"


def pair(u, v, undirected):
    return (min(u, v), max(u, v)) if undirected else (u, v)


def expanded(model):
    """The edges and their labels, from undoing an export's steps."""
    undirected = model["undirected"]
    sets = model.get("remainder_labels", [[]] * len(model["remainder"]))
    edges = {pair(*ends, undirected): s for ends, s in zip(model["remainder"], sets, strict=True)}
    for step in reversed(model["steps"]):
        rule, members, into = model["rules"][step["rule"]], step["members"], step["into"]
        outside = {ends: edges.pop(ends) for ends in list(edges) if into in ends}
        for (u, v), labels in outside.items():
            for member in (members[p] for p in rule["out" if u == into else "in"]):
                edges[pair(*((member, v) if u == into else (u, member)), undirected)] = labels
        sets = rule.get("edge_labels", [[]] * len(rule["edges"]))
        for (p, q), labels in zip(rule["edges"], sets, strict=True):
            edges[pair(members[p], members[q], undirected)] = labels
        for i, ends in enumerate(pair(*edit, undirected) for edit in step["edits"]):
            now = edges.pop(ends, None)
            before = [] if now is None else None
            if "edit_labels" in step:
                assert now == step["edit_labels"][i]["after"]
                before = step["edit_labels"][i]["before"]
            if before is not None:
                edges[ends] = before
    sets = model.get("self_loop_labels", [[]] * len(model["self_loops"]))
    return edges | {(v, v): s for v, s in zip(model["self_loops"], sets, strict=True)}


def edges_in(words, undirected):
    found = set()
    for chain in words.split(", "):
        if "all linked" in chain:
            clique = [LETTERS.index(c) for c in chain[1:chain.index("}")].split(",")]
            return {pair(u, v, undirected) for u, v in product(clique, clique) if u != v}
        parts = re.split("(-)" if undirected else "(<?->)", chain)
        ends = [[LETTERS.index(c) for c in part.strip("{}").split(",")] for part in parts[::2]]
        for sources, arrow, targets in zip(ends, parts[1::2], ends[1:]):
            found |= {pair(u, v, undirected) for u, v in product(sources, targets)}
            found |= set(product(targets, sources)) if arrow == "<->" else set()
    return found


class LabelledViews(CommandTest):
    def learn(self, kind, colours=("C", "N", "O"), bonds=("x", "y", "z"), seed=1):
        self.vertices, self.rows = random_labelled(seed, colours, bonds)
        graph = labelled_graphml(self.vertices, self.rows)
        self.model = self.extract(graph, *kind, "--kmax", 5, "--objective", "bits")
        return self.json("rules", self.model, "--json")["rules"]

    def shown(self, form, *options):
        return self.bugge("rules", self.model, "--format", form, *options).stdout

    def test_the_export_holds_all_that_a_replay_needs(self):
        for kind, seed in product(KINDS, (1, 2)):
            self.learn(kind, seed=seed)
            model = self.json("export", self.model)
            self.assertEqual(model["undirected"], "undirected" in kind)
            index = {name: i for i, name in enumerate(model["vertices"])}
            expected = defaultdict(set)
            for u, v, bond in self.rows:
                ends = pair(index[u], index[v], model["undirected"])
                expected[ends] |= {bond} if "bond" in kind else set()
            self.assertEqual(expanded(model), {ends: sorted(s) for ends, s in expected.items()})
            if "colour" in kind:
                labels = [self.vertices[name] for name in model["vertices"]]
                self.assertEqual((model["vertex_attribute"], model["labels"]), ("colour", labels))
                for step in model["steps"]:
                    rule = model["rules"][step["rule"]]
                    self.assertEqual(rule["labels"], [labels[v] for v in step["members"]])
                    labels[step["into"]] = rule["labels"][rule["head"]]

    def test_words_say_exactly_the_rule(self):
        for kind in KINDS:
            undirected = "undirected" in kind
            for rule in self.learn(kind):
                parts = rule["text"].split("; ")
                if "colour" in kind:
                    named = re.findall(r"(\w)\((.*?)\)", parts.pop(0))
                    labels = {p: label for label, places in named for p in places.split(",")}
                    self.assertEqual(labels, dict(zip(LETTERS, rule["labels"])))
                    masked = rule["in"] + rule["out"] or range(rule["size"])
                    taking = {rule["labels"][p] for p in masked}
                    head = parts[2].removeprefix("replaces ") if parts[2:] else "".join(taking)
                    self.assertEqual(head, rule["labels"][rule["head"]])
                named = re.findall(r"(\S+)\((.*?)\)", parts[0]) or [("", parts[0])]
                found = {
                    ends: re.findall(r"\w", labels)
                    for labels, words in named
                    for ends in edges_in(words, undirected)
                }
                sets = rule.get("edge_labels", [[]] * len(rule["edges"]))
                self.assertEqual(found, dict(zip(map(tuple, rule["edges"]), sets)))

    def test_edits_name_their_labels(self):
        actions = set()
        for kind in EDGES, EDGES + UNDIRECTED:
            rules = self.learn(kind)
            steps = self.json("export", self.model)["steps"]
            for rule in (rule["id"] for rule in rules if rule["edits"]):
                uses = json.loads(self.shown("json", "--occurrences", rule))["occurrences"]
                edits = [edit for use in uses for edit in use["edits"]]
                sets = [{key: edit[key] for key in ("before", "after")} for edit in edits]
                self.assertEqual(sets, [s for u in uses for s in steps[u["step"]]["edit_labels"]])
                rows = csv.DictReader(io.StringIO(self.shown("csv", "--occurrences", rule)))
                text = self.shown("text", "--occurrences", rule)
                for edit, row in zip(edits, (r for r in rows if r["target"]), strict=True):
                    before, after = (json.loads(row[key] or "null") for key in ("before", "after"))
                    action = "relabelled" if before and after else "added" if after else "removed"
                    self.assertEqual((edit["before"], edit["after"]), (before, after))
                    self.assertEqual((edit["action"], row["role"]), (action, action))
                    change = " to ".join(",".join(s) for s in (before, after) if s)
                    self.assertRegex(re.sub("[{}]", "", text), rf"{action} .*\({change}\)\n")
                    actions.add(action)
        self.assertLessEqual({"removed", "relabelled"}, actions)

    def test_undirected_rules_have_no_arrows(self):
        rules = self.learn(UNDIRECTED)
        edited = max(rules, key=lambda rule: rule["edits"])["id"]
        for form, listing in product(("text", "csv", "dot"), ((), ("--occurrences", edited))):
            self.assertNotIn("->", self.shown(form, *listing))
        for graph, rule in zip(drawn_by_dot(self.shown("dot")), rules, strict=True):
            lines = graph.findall(".//*[@class='edge']")
            self.assertEqual(len(lines), len(rule["edges"]) + len(rule["in"]) + bool(rule["in"]))
            self.assertFalse([line for line in lines if line.findall(SVG + "polygon")])
        drawn_by_dot(self.shown("dot", "--occurrences", edited))
        paths = ElementTree.fromstring(self.shown("svg")).iter(SVG + "path")
        self.assertEqual({path.get("fill") for path in paths}, {"none"})

    def test_each_picture_names_its_labels_in_styles_that_differ(self):
        for colours in ("C", "N", "Cl"), [f"colour{i}" for i in range(20)]:
            rules = self.learn(VERTICES + EDGES, colours, [f"bond{i}" for i in range(12)])
            pictures = ElementTree.fromstring(self.shown("svg")).findall(SVG + "svg")
            for picture, rule in zip(pictures, rules, strict=True):
                sets = {re.sub(r"^(.*,.*)", r"{\1}", ",".join(s)) for s in rule["edge_labels"]}
                self.assertEqual(set(texts(picture)) - set(LETTERS), sets | set(rule["labels"]))
                fills = [circle.get("fill") for circle in picture.iter(SVG + "circle")]
                painted = set(zip([rule["labels"][rule["head"]], *rule["labels"]], fills))
                self.assertEqual({len(painted), len(set(fills))}, {len(set(rule["labels"]))})
                key = picture.find(".//*[@class='key']").iter(SVG + "path")
                lines = {(line.get("stroke"), line.get("stroke-dasharray")) for line in key}
                self.assertEqual(len(lines), len(sets))

    def test_labels_stay_text(self):
        for kind in VERTICES, EDGES:
            rules = self.learn(kind, AWKWARD, AWKWARD)
            rows = csv.DictReader(io.StringIO(self.shown("csv")))
            labels = set()
            for row, rule in zip(rows, rules, strict=True):
                self.assertEqual(LETTERS.index(row["head"]), rule["head"])
                for key in "labels", "edge_labels":
                    self.assertEqual(json.loads(row[key]), rule[key])
                labels |= {*rule["labels"], *(s[0] for s in rule["edge_labels"] if len(s) == 1)}
            self.assertEqual(labels - {""}, set(AWKWARD))
            views = {
                "text": unquoted([self.shown("text")]),
                "json": unquoted(rule["text"] for rule in rules),
                "svg": texts(ElementTree.fromstring(self.shown("svg"))),
                "dot": "".join(t for tree in drawn_by_dot(self.shown("dot")) for t in texts(tree)),
            }
            for (form, view), label in product(views.items(), AWKWARD):
                self.assertIn(spelt_out(label), view, form)
            for rule in rules[:8]:
                drawn_by_dot(self.shown("dot", "--occurrences", rule["id"]))
                ElementTree.fromstring(self.shown("svg", "--occurrences", rule["id"]))

    def test_the_summary_counts_labels(self):
        self.learn(VERTICES + UNDIRECTED)
        text = self.bugge("info", self.model).stdout
        self.assertIn("Labels    3 on vertices, none on edges\n", text)
        self.assertIn(", grammar undirected\n", text)
        info = self.json("info", self.model, "--json")
        kind = [info[key] for key in ("undirected", "vertex_labels", "edge_labels")]
        self.assertEqual(kind, [True, 3, 0])
