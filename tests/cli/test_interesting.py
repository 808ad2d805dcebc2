"""The command interesting."""

import csv
import io
import json
import math
import random
import re
import statistics
from collections import Counter
from itertools import permutations
from xml.etree import ElementTree

from common import EXAMPLE, CommandTest


def canonical(rule):
    def labels(key, count):
        return rule.get(key) or [""] * count

    edges = list(zip(rule["edges"], map(tuple, labels("edge_labels", len(rule["edges"])))))
    return min(
        (
            tuple(sorted((to[a], to[b], texts) for (a, b), texts in edges)),
            tuple(sorted(to[a] for a in rule["in"])),
            tuple(sorted(to[a] for a in rule["out"])),
            tuple(sorted(zip(to, labels("labels", rule["size"])))),
        )
        for to in permutations(range(rule["size"]))
    )


def contributions(ours, theirs):
    union = set(ours) | set(theirs)
    p, q = ({r: (c[r] + 1) / (sum(c.values()) + len(union)) for r in union} for c in (ours, theirs))
    return Counter({rule: p[rule] * math.log(p[rule] / q[rule]) for rule in union})


class InterestingTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.bugge("synth", "rings", "--vertices", 150, "--rewire", 0.1, "-o", "graph.txt")
        self.graph = (self.folder / "graph.txt").read_text()

    def uses(self, model):
        rules = self.json("rules", model, "--json")["rules"]
        return Counter({canonical(rule): rule["frequency"] for rule in rules})

    def check_against_plain_calculation(self, model, nulls):
        found = self.json("interesting", model, "--json", "--against", *nulls)["against"]
        ours, theirs = self.uses(model), [self.uses(null) for null in nulls]
        parts = [contributions(ours, each) for each in theirs]
        self.assertCountEqual(map(canonical, found["rules"]), set(ours).union(*theirs))
        self.assertAlmostEqual(found["kl"], statistics.mean(sum(p.values()) for p in parts))
        self.assertIn(None, [rule["id"] for rule in found["rules"]])
        ranked = [rule["contribution"] for rule in found["rules"]]
        self.assertEqual(ranked, sorted(ranked, reverse=True))
        for rule in found["rules"]:
            key = canonical(rule)
            uses = [each[key] for each in theirs]
            mean, spread = statistics.mean(uses), statistics.stdev(uses)
            expected = {
                "frequency": ours[key],
                "contribution": statistics.mean(part[key] for part in parts),
                "null_mean": mean,
                "null_sd": spread,
                "z_score": (ours[key] - mean) / spread if spread else None,
                "p_value": (1 + sum(count >= ours[key] for count in uses)) / (1 + len(uses)),
            }
            for name, value in expected.items():
                self.assertAlmostEqual(rule[name], value, 6, name)
        return found["rules"]

    def test_figures_match_a_plain_calculation(self):
        model = self.extract(self.graph, "--kmax", 4)
        nulls = [
            self.extract(self.bugge("null", "er", "graph.txt", "--seed", seed).stdout, "--kmax", 4,
                         name=f"{seed}.bugge")
            for seed in range(6)
        ] + [model]
        self.check_against_plain_calculation(model, nulls)

    def test_q_values_are_benjamini_and_hochberg_s(self):
        self.bugge("synth", "rings", "--vertices", 900, "--rewire", 0.3, "-o", "large.txt")
        rules = self.json("interesting", "large.txt", "--null", "swap", "--samples", 19,
                          "--kmax", 4, "--json")["swap"]["rules"]
        tested = sorted(rule["p_value"] for rule in rules if rule["frequency"] >= 5)
        self.assertGreater(len(set(tested)), 3)
        self.assertLess(len(tested), len(rules))
        for rule in rules:
            bounds = [p * len(tested) / rank for rank, p in enumerate(tested, 1)
                      if p >= rule["p_value"]]
            self.assertAlmostEqual(rule["q_value"], min(bounds) if rule["frequency"] >= 5 else None)

    def test_a_model_brings_its_options_and_ids(self):
        options = ["--kmax", 3, "--objective", "bits", "--shortcut", 0]
        sampling = ["--null", "er,cl,swap", "--samples", 3, "--json"]
        model = self.extract(self.graph, *options)
        found = self.json("interesting", model, *sampling)
        self.assertEqual(found, self.json("interesting", "graph.txt", *options, *sampling))
        self.assertNotEqual(found, self.json("interesting", "graph.txt", *sampling))
        ranked = {rule["id"]: rule for rule in found["swap"]["rules"]}
        for rule in self.json("rules", model, "--json")["rules"]:
            for key in "edges", "in", "out", "frequency", "literal", "text":
                self.assertEqual(ranked[rule["id"]][key], rule[key])

    def test_lost_reciprocity_is_warned_of(self):
        mutual = ["interesting", "graph.txt", "--undirected"]
        for null, warned in ("er", True), ("cl", True), ("swap", False):
            done = self.bugge(*mutual, "--null", null, "--json")
            self.assertEqual("mutual pairs" in done.stderr, warned)
            self.assertEqual("warning" in json.loads(done.stdout)[null], warned)
        self.assertIn("Warning: the graph has", self.bugge(*mutual, "--format", "svg").stdout)
        self.assertNotIn("mutual pairs", self.bugge("interesting", "graph.txt").stderr)

    def test_a_rule_without_literal_uses_is_named(self):
        command = ["interesting", "graph.txt", "--null", "swap", "--top", 1000]
        rules = self.json(*command, "--json")["swap"]["rules"]
        ids = [str(rule["id"]) for rule in rules if rule["frequency"] and not rule["literal"]]
        self.assertTrue(ids)
        self.assertEqual(re.findall(r"\d+", self.bugge(*command).stdout.splitlines()[-1]), ids)

    def test_csv_has_the_figures_of_json(self):
        command = ["interesting", "graph.txt", "--null", "cl,swap", "--samples", 3]
        self.bugge(*command, "-o", "ranking.csv")
        rows = list(csv.DictReader(io.StringIO((self.folder / "ranking.csv").read_text())))
        rules = [{"null_model": null, "samples": 3, **rule}
                 for null, found in self.json(*command, "--json").items()
                 for rule in found["rules"]]
        self.assertEqual(len(rows), len(rules))
        for row, rule in zip(rows, rules):
            self.assertEqual(row.pop("rule"), rule["text"])
            self.assertEqual(row.pop("null_model"), rule["null_model"])
            self.assertEqual({key: float(text) if text else None for key, text in row.items()},
                             {key: rule[key] for key in row})

    def test_the_figure_puts_each_rule_beside_its_null_uses(self):
        command = ["interesting", "graph.txt", "--null", "swap", "--samples", 9]
        rules = [r for r in self.json(*command, "--json")["swap"]["rules"] if r["frequency"]]
        self.bugge(*command, "--top", 4, "-o", "figure.svg")
        sheet = ElementTree.parse(self.folder / "figure.svg").getroot()
        captions = re.findall(r"Rule (\d+): (\d+) use", " ".join(sheet.itertext()))
        self.assertEqual(captions, [(str(r["id"]), str(r["frequency"])) for r in rules[:4]])
        self.assertEqual(len(sheet.findall("{*}svg")), 4)
        for rule, chart in zip(rules, sheet.findall("{*}g")):
            self.assertEqual(chart[-1].text, str(rule["frequency"]))
            ticks = [(float(t.get("x")), int(t.text)) for t in chart.findall("{*}text")[:2]]
            (x0, uses0), (x1, uses1) = ticks
            bars = [(uses0 + (int(x) + int(w) / 2 - x0) * (uses1 - uses0) / (x1 - x0), int(h))
                    for x, h, w in re.findall(r"M(\d+) 0v-(\d+)h(\d+)", chart[0].get("d"))]
            centre = sum(uses * height for uses, height in bars) / sum(h for _, h in bars)
            self.assertAlmostEqual(centre, rule["null_mean"], delta=0.1)

    def labelled(self, labels, seed):
        """Stars whose edges are labelled at random."""
        rng = random.Random(seed)
        return "".join(f"{v // 3} {v} {rng.choice(labels)}\n" for v in range(1, 200))

    def test_labelled_rules_are_matched_by_their_texts(self):
        for grammar in "directed", "undirected":
            model, *others = [
                self.extract(self.labelled(labels, seed), "--edge-label", 3, "--kmax", 3,
                             "--grammar", grammar, name=f"{seed}.bugge")
                for seed, labels in enumerate(["xy", "xy", "wx", "yz", "wxyz"])
            ]
            rules = self.check_against_plain_calculation(model, others)
            self.assertTrue(any(rule["frequency"] and rule["null_mean"] for rule in rules))

    def test_every_format_shows_labels_as_text(self):
        self.write("stars", self.labelled(["<up>", "do,wn"], 1).replace(" ", "\t"))
        command = ["interesting", "stars", "--delimiter", "tab", "--edge-label", 3, "--grammar",
                   "undirected", "--null", "er,cl,swap", "--samples", 2, "--format"]
        shown = {form: self.bugge(*command, form).stdout for form in ("text", "csv", "svg")}
        words = [row["rule"] for row in csv.DictReader(io.StringIO(shown["csv"]))]
        drawn = ElementTree.fromstring(shown["svg"].encode()).itertext()
        for text in shown["text"], " ".join(words), " ".join(drawn):
            self.assertIn("<up>", text)
            self.assertIn("do,wn", text)
            self.assertNotIn("->", text)

    def test_csv_gives_a_label_exactly_and_text_spells_it_out(self):
        model = self.extract(self.labelled(["x\x1b[2J"], 1), "--edge-label", 3)
        text = self.bugge("interesting", model, "--format", "csv").stdout
        row = next(csv.DictReader(io.StringIO(text)))
        self.assertEqual(json.loads(row["edge_labels"]),
                         [["x\x1b[2J"]] * len(json.loads(row["edges"])))
        self.assertIn("x\\u001b[2J", self.bugge("interesting", model).stdout)

    def test_a_planted_pattern_leads(self):
        tree = self.bugge("synth", "tree", "--vertices", 300).stdout
        found = self.json("interesting", "-", "--undirected", "--kmax", 2, "--samples", 9, "--json",
                          input=tree)
        self.assertEqual(list(found), ["er", "cl"])
        for ranking in found.values():
            self.assertEqual(ranking["rules"][0]["edges"], [[0, 1], [1, 0]])
            self.assertEqual(ranking["rules"][0]["p_value"], 0.1)

    def test_one_sample_has_no_spread(self):
        found = self.json("interesting", "graph.txt", "--null", "cl", "--top", 2, "--json")
        self.assertEqual(list(found), ["cl"])
        rules = found["cl"]["rules"]
        self.assertEqual([(r["null_sd"], r["z_score"]) for r in rules], [(None, None)] * 2)

    def test_text_shows_the_same_figures(self):
        command = ["interesting", "graph.txt", "--null", "er", "--samples", 3]
        found = self.json(*command, "--json")["er"]
        title, headings, first, *rest = self.bugge(*command).stdout.splitlines()
        self.assertEqual(
            title, f"Against 3 uniform (er) null graphs: mean KL divergence {found['kl']:.3f}"
        )
        self.assertRegex(headings, "rule +contribution +uses +literal +null mean +null sd +z +p +q")
        top = "{id} {contribution:.3f} {frequency} {literal} {null_mean:.1f}"
        self.assertEqual(first.split()[:5], top.format(**found["rules"][0]).split())
        self.assertEqual(rest[9], f"and {len(found['rules']) - 10} more rules")

    def test_a_graph_without_edges(self):
        found = self.json("interesting", "-", "--json", input="a a\n")
        self.assertEqual(found["er"], {"samples": 1, "complete": True, "kl": 0, "rules": []})
        self.assertIn("no rules", self.bugge("interesting", "-", input="a a\n").stdout)

    def test_a_time_limit_leaves_a_ranking_marked_incomplete(self):
        done = self.bugge("interesting", "graph.txt", "--samples", 10**9, "--time-limit", 0.3,
                          "--json", "--threads", 3, status=3)
        self.assertIn("time limit", done.stderr)
        self.assertEqual([r["complete"] for r in json.loads(done.stdout).values()], [False] * 2)

    def test_every_format_survives_an_early_stop_and_an_empty_grammar(self):
        model = self.extract(self.graph)
        for form in "text", "json", "csv", "svg":
            for source in "graph.txt", model:
                self.bugge("interesting", source, f"--format={form}", "--memory-limit=1K", status=3)
            done = self.bugge("interesting", "-", "--null", "swap", "--format", form, input="a a\n")
            self.assertIn("null_model" if form == "csv" else "swap", done.stdout)

    def test_models_made_with_other_options_are_refused(self):
        model = self.extract(EXAMPLE)
        for option in ("kmin 3", "kmax 5", "shortcut none", "shortcut 0", "batch 1",
                       "objective bits", "encoding appendix", "stop best", "grammar undirected"):
            with self.subTest(option):
                self.extract(EXAMPLE, *f"--{option}".split(), name="other.bugge")
                self.refused(1, f"other.bugge was made with --{option},",
                             "interesting", model, "--against", model, "other.bugge")

    def test_stopped_models_are_refused(self):
        model = self.extract(self.graph)
        self.bugge("extract", "graph.txt", "--memory-limit", "1K", "-o", "cut.bugge", status=3)
        self.refused(1, "stopped early", "interesting", model, "--against", "cut.bugge")
        self.refused(1, "stopped early", "interesting", "cut.bugge", "--against", model)

    def test_bad_usage(self):
        model = self.extract(EXAMPLE)
        self.refused(2, "--kmax does not apply to a model", "interesting", model, "--kmax", 3)
        self.refused(2, "--kmax does not", "interesting", model, "--kmax", 3, "--against", model)
        self.refused(2, "--null takes", "interesting", "graph.txt", "--null", "ws")
        self.refused(1, "graph.txt", "interesting", "graph.txt", "--against", model)
        self.refused(1, "absent", "interesting", model, "--against", "absent", "-o", "out.txt")
