"""bugge generate, on extracted grammars."""

import random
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
