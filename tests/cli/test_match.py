"""match and contrast, against NetworkX and against formulas."""

import csv
import io
import math
import random
import re
from collections import Counter

import networkx as nx
from networkx.algorithms.isomorphism import DiGraphMatcher

from common import EXAMPLE, CommandTest

UNDIRECTED = "--grammar", "undirected"


def random_graphs(seed, count, atoms="CCCNO"):
    rng = random.Random(seed)
    graphs = []
    for _ in range(count):
        graph = nx.DiGraph()
        for v in range(rng.randint(1, 9)):
            graph.add_node(v, label=rng.choice(atoms))
            for u in {rng.randrange(v) for _ in range(rng.choice((1, 1, 2)) if v else 0)}:
                graph.add_edge(*rng.sample((u, v), 2), label=rng.choice("sssd"))
        graphs.append(graph)
    return graphs


def ring(size, atom="C"):
    graph = nx.cycle_graph(size, nx.DiGraph)
    nx.set_node_attributes(graph, atom, "label")
    nx.set_edge_attributes(graph, "s", "label")
    return graph


def copies(shape, graph, undirected):
    """The sets of vertices that induce a rule or a structure, as the program lists those."""
    fragment = nx.DiGraph()
    fragment.add_nodes_from((p, {"label": label}) for p, label in enumerate(shape["labels"]))
    for ends, [label] in zip(shape["edges"], shape["edge_labels"]):
        fragment.add_edge(*ends, label=label)
    if undirected:
        graph, fragment = (g.to_undirected().to_directed() for g in (graph, fragment))
    matcher = DiGraphMatcher(graph, fragment, node_match=dict.__eq__, edge_match=dict.__eq__)
    return {frozenset(found) for found in matcher.subgraph_isomorphisms_iter()}


def fisher(size, held, others, others_held):
    total = held + others_held
    ways = [math.comb(size, k) * math.comb(others, total - k) for k in range(total + 1)]
    return sum(w for w in ways if w <= ways[held]) / sum(ways)


class CopiesTest(CommandTest):
    def collection(self, name, graphs, classes=None):
        """Writes a TU folder, and returns its name."""
        parts = {"A": [], "edge_labels": [], "node_labels": [], "graph_indicator": []}
        for number, graph in enumerate(graphs, 1):
            first = len(parts["node_labels"]) + 1
            parts["node_labels"] += [label for _, label in graph.nodes("label")]
            parts["graph_indicator"] += [number] * len(graph)
            parts["A"] += [f"{first + u}, {first + v}" for u, v in graph.edges]
            parts["edge_labels"] += [label for *_, label in graph.edges(data="label")]
        (self.folder / name).mkdir(exist_ok=True)
        for part, rows in {**parts, **({"graph_labels": classes} if classes else {})}.items():
            self.write(f"{name}/{name}_{part}.txt", "".join(f"{row}\n" for row in rows))
        return name

    def learn(self, graphs, classes=None, *options):
        folder = self.collection("known", graphs, classes)
        self.bugge("extract", folder, "-o", "m.bugge", "--kmax", 4, *options)
        return self.json("rules", "m.bugge", "--json")["rules"]


class Match(CopiesTest):
    def test_counts_by_graph_and_by_vertex_are_those_of_networkx(self):
        others = random_graphs(2, 12, "ACCCNZ")  # two new labels, and one fewer
        new = self.collection("new", others)
        for options in (), UNDIRECTED:
            rules = self.learn(random_graphs(1, 60), None, *options)
            by_graph, by_vertex, first = Counter(), Counter(), 0
            for g, graph in enumerate(others):
                for rule in rules:
                    for found in copies(rule, graph, bool(options)):
                        by_graph[g, rule["id"]] += 1
                        by_vertex.update((first + v, rule["id"]) for v in found)
                first += len(graph)
            self.assertGreater(len(by_graph), 20)
            for per, right in ("graph", by_graph), ("vertex", by_vertex):
                found = self.json("match", "m.bugge", new, "--per", per, "--json")
                self.assertEqual({(row, r): n for row, r, n in found["counts"]}, right)
                self.assertEqual((found["lower_bounds"], found["complete"]), ([], True))
            self.assertEqual(len(found["vertices"]), first)

    def test_every_format_has_the_same_counts_and_marks(self):
        rules = self.learn(random_graphs(3, 40), ["yes", "no"] * 20)
        command = "match", "m.bugge", "--most", 2
        found = self.json(*command, "--json")
        self.assertEqual(found, self.json(*command, "known", "--json"))
        self.assertEqual(found["classes"], ["yes", "no"] * 20)
        counts = {(g, r): n for g, r, n in found["counts"]}
        marks = set(map(tuple, found["lower_bounds"]))
        self.assertEqual(marks, {cell for cell, n in counts.items() if n == 2})
        self.assertTrue(marks)

        self.assertIn("stopped at 2 copies", self.bugge(*command, "-o", "counts.csv").stderr)
        rows = list(csv.DictReader(io.StringIO((self.folder / "counts.csv").read_text())))
        self.assertEqual([row["graph"] for row in rows], found["graphs"])
        for g, row in enumerate(rows):
            for r in range(len(rules)):
                self.assertEqual(int(row[f"rule_{r}"]), counts.get((g, r), 0))
                self.assertEqual(f"rule_{r}" in row["lower_bounds"].split(), (g, r) in marks)

        self.bugge(*command, "-o", "counts.mtx")
        text = (self.folder / "counts.mtx").read_text()
        size, *cells = [list(map(int, x.split())) for x in text.splitlines() if x[0] != "%"]
        self.assertEqual(size, [40, len(rules), len(counts)])
        self.assertEqual({(g - 1, r - 1): n for g, r, n in cells}, counts)
        bounds = re.findall(r"% lower bound (\d+) (\d+)", text)
        self.assertEqual({(int(g) - 1, int(r) - 1) for g, r in bounds}, marks)

        lines = re.findall(r"^(\d+) +(\d+) +(\d+)(\+?)", self.bugge(*command).stdout, re.MULTILINE)
        self.assertTrue(lines)
        for name, rule, count, mark in lines:
            cell = found["graphs"].index(name), int(rule)
            self.assertEqual((int(count), bool(mark)), (counts[cell], cell in marks))

    def test_labels_that_one_side_lacks_are_noted(self):
        graphs = random_graphs(4, 30)
        self.learn(graphs, None, "--no-labels")
        done = self.bugge("match", "m.bugge", "known")
        self.assertIn("no vertex labels, so the graph's are ignored", done.stderr)
        self.assertEqual(done.stdout, self.bugge("match", "m.bugge").stdout)
        self.learn(graphs)
        done = self.bugge("match", "m.bugge", "-", "--json", input=EXAMPLE)
        self.assertIn("the model has vertex labels and the graph has none", done.stderr)
        self.assertIn('"counts": []', done.stdout)

    def test_structures_are_counted_apart_from_rules(self):
        graphs = [ring(12, "N")] * 15 + random_graphs(5, 15)
        self.learn(graphs, ["ring"] * 15 + ["other"] * 15, *UNDIRECTED)
        listed = self.json("structures", "m.bugge", "--json")["structures"]
        [whole] = [shape["id"] for shape in listed if shape["size"] == 12]
        found = self.json("match", "m.bugge", "--structures", "--json")
        self.assertEqual(found["counts"], self.json("match", "m.bugge", "--json")["counts"])
        right = [
            [g, shape["id"], len(copies(shape, graph, True))]
            for g, graph in enumerate(graphs)
            for shape in listed
        ]
        self.assertEqual(found["structure_counts"], [cell for cell in right if cell[2]])
        table = self.bugge("match", "m.bugge", "--structures", "--format", "csv").stdout
        self.assertEqual(next(csv.DictReader(io.StringIO(table)))[f"structure_{whole}"], "1")
        ranked = self.json("contrast", "m.bugge", "--structures", "--json")["structures"]
        self.assertEqual([s["graphs"] for s in ranked if s["id"] == whole], [[0, 15]])
        self.assertIn(f" S{whole} ", self.bugge("contrast", "m.bugge", "--structures").stdout)

    def test_a_limit_leaves_a_result_that_says_so(self):
        self.learn(random_graphs(6, 30))
        found = self.json("match", "m.bugge", "known", "--memory-limit", "1K", "--json", status=3)
        self.assertEqual((found["complete"], found["graphs"]), (False, []))

    def test_options_that_would_do_nothing_are_refused(self):
        self.learn(random_graphs(7, 5))
        self.refused(2, "none follows the model", "match", "m.bugge", "--undirected")
        self.refused(2, "only with --structures", "match", "m.bugge", "--top", 3)
        self.refused(2, "only with --structures", "contrast", "m.bugge", "--most-vertices", 9)
        self.refused(2, "unexpected argument", "match", "m.bugge", "known", "known")
        self.refused(2, "MODEL", "match")


class Contrast(CopiesTest):
    def planted(self, names, *options):
        """The graphs of the first class have a ring of sulphur besides."""
        graphs, classes = random_graphs(8, 120), [names[g % len(names)] for g in range(120)]
        for g in range(0, 120, len(names)):
            graphs[g] = nx.disjoint_union(graphs[g], ring(3, "S"))
        return self.learn(graphs, classes, *options), classes

    def test_p_and_q_values_follow_from_the_counts_for_any_number_of_classes(self):
        for names in "ab", "abc", "abcdefgh":
            rules, classes = self.planted(names, *UNDIRECTED)
            counts = self.json("match", "m.bugge", "--json")["counts"]
            holders = Counter((r, classes[g]) for g, r, _ in counts)
            found = self.json("contrast", "m.bugge", "--json")
            self.assertEqual(found["classes"], list(names))
            self.assertCountEqual([r["id"] for r in found["rules"]], [r["id"] for r in rules])
            size = 120 // len(names)
            distinct = [rule["p_value"] for rule in found["rules"] if rule["same_as_rule"] is None]
            self.assertEqual(distinct, sorted(distinct))
            self.assertLess(len(distinct), len(rules))
            for rule in found["rules"]:
                held = [holders[rule["id"], name] for name in names]
                self.assertEqual(rule["graphs"], held)
                least = min(fisher(size, n, 120 - size, sum(held) - n) for n in held)
                p = min(1, least * (len(names) if len(names) > 2 else 1))
                rates = [x * len(distinct) / i for i, x in enumerate(distinct, 1) if x >= p * 0.999]
                self.assertAlmostEqual(rule["p_value"] / p, 1, places=6)
                self.assertAlmostEqual(rule["q_value"] / min(rates), 1, places=2)
            best = found["rules"][0]
            self.assertEqual((best["class"], best["shares"][0], best["text"][0]), ("a", 1, "S"))
            text = self.bugge("contrast", "m.bugge", "--top", 1000).stdout
            self.assertEqual(len(re.findall(r"^ +\d+ ", text, re.MULTILINE)), len(distinct))
            table = self.bugge("contrast", "m.bugge", "--format", "csv", "--top", 1).stdout
            first = next(csv.DictReader(io.StringIO(table)))
            self.assertEqual((int(first["id"]), int(first["graphs_a"])), (best["id"], size))
            self.bugge("report", "m.bugge", "-o", "page.html")
            self.assertIn(f'id="contrast_{best["id"]}"', (self.folder / "page.html").read_text())

    def test_shuffled_classes_show_nothing(self):
        graphs = random_graphs(9, 200)
        self.learn(graphs)
        findings = 0
        for seed in range(20):
            classes = random.Random(seed).choices("aab" if seed % 2 else "aaaabbc", k=200)
            folder = self.collection("shuffled", graphs, classes)
            rules = self.json("contrast", "m.bugge", folder, "--json")["rules"]
            findings += rules[0]["q_value"] <= 0.05
        self.assertLessEqual(findings, 1)

    def test_a_search_that_was_cut_short_is_no_absence(self):
        """Every graph has a ring of four, but in one class it comes after a large maze."""
        maze = nx.DiGraph(nx.convert_node_labels_to_integers(nx.hexagonal_lattice_graph(6, 6)))
        nx.set_node_attributes(maze, "C", "label")
        nx.set_edge_attributes(maze, "s", "label")
        self.learn([ring(4)] * 20, None, *UNDIRECTED, "--kmin", 4)
        graphs = [ring(4), nx.disjoint_union(maze, ring(4))] * 20
        command = "contrast", "m.bugge", self.collection("new", graphs, ["a", "b"] * 20), "--json"
        [rule] = self.json(*command)["rules"]
        self.assertEqual((rule["graphs"], rule["unknown"]), ([20, 20], [0, 0]))
        [rule] = self.json(*command, "--effort", 1)["rules"]
        self.assertEqual((rule["graphs"], rule["unknown"], rule["p_value"]), ([20, 0], [0, 20], 1))
        self.assertIn("cut short", self.bugge(*command, "--effort", 1).stderr)

    def test_it_needs_two_classes(self):
        self.refused(1, "no classes", "contrast", self.extract(EXAMPLE))
        self.learn(random_graphs(10, 5), ["a"] * 5)
        self.refused(1, "only one class, 'a'", "contrast", "m.bugge")
        self.bugge("report", "m.bugge", "-o", "page.html")
        self.assertNotIn('id="contrast"', (self.folder / "page.html").read_text())
