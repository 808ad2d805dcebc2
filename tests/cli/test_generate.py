"""bugge generate, on extracted grammars."""

import random
from collections import Counter
from itertools import product

from common import CommandTest, parse_graph


def copying_graph(count):
    """Each vertex links to an earlier one and to most of its targets: hubs and near-twins."""
    rng = random.Random(1)
    targets = [set()]
    for v in range(1, count):
        old = rng.randrange(v)
        targets.append({old, rng.randrange(v)} | {x for x in targets[old] if rng.random() < 0.7})
    return {(str(v), str(x)) for v in range(count) for x in targets[v]}


class GenerateTest(CommandTest):
    def generate(self, model, *options):
        return parse_graph(self.bugge("generate", model, *options).stdout)

    def test_replay_has_the_inputs_size_and_is_not_a_copy(self):
        edges = copying_graph(400)
        text = "".join(f"{u} {v}\n" for u, v in sorted(edges))
        for objective, kmax in product(("pcr", "bits"), (2, 6)):
            model = self.extract(text, "--objective", objective, "--kmax", kmax)
            graphs = [self.generate(model, "--seed", seed) for seed in range(4)]
            for vertices, grown in graphs:
                self.assertEqual(len(vertices), 400)
                self.assertAlmostEqual(len(grown) / len(edges), 1, delta=0.1)
                self.assertLess(len(grown & edges), len(edges) / 4)
            self.assertNotEqual(graphs[0], graphs[1])
            self.assertEqual(self.generate(model), graphs[1])

    def test_a_clean_trees_grammar_gives_a_forest(self):
        settings = [(), ("--kmax", 7), ("--shortcut", "none", "--kmax", 4), ("--objective", "bits")]
        for children, options in product((2, 3), settings):
            tree = self.bugge("synth", "tree", "--vertices", 200, "--children", children).stdout
            vertices, edges = self.generate(self.extract(tree, *options), "--vertices", 3001)
            self.assertEqual(len(vertices), 3001)
            self.assertGreater(len(edges), 2900)
            parents = {child: parent for parent, child in edges}
            self.assertEqual(len(parents), len(edges))
            while parents:
                rest = {child: parent for child, parent in parents.items() if parent in parents}
                self.assertLess(len(rest), len(parents), "a cycle")
                parents = rest

    def test_a_model_without_rules_says_so(self):
        done = self.bugge("generate", self.extract("a a\nb b\n"), "--vertices", 3)
        self.assertEqual(parse_graph(done.stdout), ({"0", "1", "2"}, set()))
        self.assertIn("no rules", done.stderr)

    def test_a_large_remainder_is_warned_of(self):
        text = self.bugge("synth", "skewed", "--vertices", 300, "--degree", 12).stdout
        text += "".join(f"0\tleaf{v}\n" for v in range(100))
        stopped = self.extract(text, "--stop", "best", name="stopped.bugge")
        self.assertIn("nearly copies the input", self.bugge("generate", stopped).stderr)
        self.assertFalse(self.bugge("generate", stopped, "--vertices", 50).stderr)
        self.assertFalse(self.bugge("generate", self.extract(text)).stderr)


class LabelsTest(CommandTest):
    def model(self, labels, edges, *options):
        table = "".join(f"{v}\t{kind}\n" for v, kind in labels.items())
        self.write("vertices.tsv", "name\tkind\n" + table)
        text = "".join(f"{u}\t{v}\t{label}\n" for u, v, label in edges)
        return self.extract(text, "--vertex-table", "vertices.tsv", "--edge-label", 3, *options)

    def generate(self, model, *options):
        """The labels by vertex, and the rows that are edges."""
        text = self.bugge("generate", model, "--vertex-table", "grown.tsv", *options).stdout
        edges, vertices = (
            [tuple(line.split("\t")) for line in lines.splitlines() if not line.startswith("#")]
            for lines in (text, (self.folder / "grown.tsv").read_text())
        )
        return dict(vertices), [row for row in edges if len(row) == 3]

    def test_a_rule_replaces_only_a_vertex_with_its_head_s_label(self):
        """A tree of C, with groups N(=O)=O. A misplaced rule would put one on an O."""
        rng = random.Random(1)
        labels = {f"c{v}": "C" for v in range(200)}
        edges = [(f"c{rng.randrange(v)}", f"c{v}", "single") for v in range(1, 200)]
        for v in range(0, 200, 2):
            labels |= {f"n{v}": "N", f"o{v}": "O", f"p{v}": "O"}
            edges += [(f"c{v}", f"n{v}", "single")] + [(f"n{v}", f"{o}{v}", "double") for o in "op"]

        def bonds(labels, edges):
            return Counter((*sorted((labels[u], labels[v])), label) for u, v, label in edges)

        for grammar in "directed", "undirected":
            model = self.model(labels, edges, "--grammar", grammar, "--kmax", 4)
            replayed = self.generate(model)
            self.assertEqual(Counter(replayed[0].values()), Counter(labels.values()))
            self.assertEqual(bonds(*replayed), bonds(labels, edges))
            sampled = self.generate(model, "--vertices", 2000)
            self.assertEqual(len(sampled[0]), 2000)
            self.assertEqual(set(bonds(*sampled)), set(bonds(labels, edges)))

    def test_edits_and_copies_keep_labels_and_undirectedness(self):
        rng = random.Random(2)
        labels = {str(v): rng.choice("AAB") for v in range(300)}
        edges = [(u, v, rng.choice("++-")) for u, v in sorted(copying_graph(300))]
        for grammar, objective in product(("directed", "undirected"), ("pcr", "bits")):
            model = self.model(labels, edges, "--grammar", grammar, "--objective", objective)
            grown_labels, grown = self.generate(model)
            self.assertEqual(Counter(grown_labels.values()), Counter(labels.values()))
            for sign in "+-":
                ratio = sum(e[2] == sign for e in grown) / sum(e[2] == sign for e in edges)
                self.assertAlmostEqual(ratio, 1, delta=0.25)
            written = self.bugge("generate", model, "--output-format", "graphml").stdout
            self.assertIn(f'edgedefault="{grammar}"', written)
