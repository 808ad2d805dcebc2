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

    def saved_nulls(self, graph, count, *options):
        return [
            self.extract(self.bugge("null", "swap", graph, "--seed", seed).stdout, *options,
                         name=f"{seed}.bugge")
            for seed in range(count)
        ]

    def test_q_values_treat_each_null_graph_as_the_graph(self):
        self.bugge("synth", "rings", "--vertices", 900, "--rewire", 0.3, "-o", "large.txt")
        model = self.extract((self.folder / "large.txt").read_text(), "--kmax", 4)
        nulls = self.saved_nulls("large.txt", 12, "--kmax", 4)
        graphs = [self.uses(each) for each in (model, *nulls)]

        def scores(index):
            """Of the rules that this graph tests. Lower is better."""
            found = {}
            for rule, uses in graphs[index].items():
                others = [each[rule] for each in graphs[:index] + graphs[index + 1:]]
                lead = (uses - statistics.mean(others)) / math.sqrt(statistics.variance(others) + 1)
                if uses >= 5:
                    found[rule] = sum(count >= uses for count in others), round(-lead, 9)
            return found

        ours = scores(0)
        everyone = [score for index in range(len(graphs)) for score in scores(index).values()]
        rates = {
            bar: sum(score <= bar for score in everyone) / len(graphs)
            / sum(score <= bar for score in ours.values())
            for bar in ours.values()
        }
        rules = self.json("interesting", model, "--json", "--against", *nulls)["against"]["rules"]
        self.assertGreater(len({rule["q_value"] for rule in rules}), 3)
        for rule in rules:
            own = ours.get(canonical(rule))
            least = own and min(1, *(rate for bar, rate in rates.items() if bar >= own))
            self.assertAlmostEqual(rule["q_value"], own and max(least, rule["p_value"]))

    def test_the_luckiest_of_many_rare_rules_are_no_discovery(self):
        rng = random.Random(3)
        self.write("g", "".join(f"{rng.randrange(700)} {rng.randrange(700)}\n" for _ in range(800)))
        self.write("t", "id\tkind\n" + "".join(f"{v}\tk{rng.randrange(20)}\n" for v in range(700)))
        found = self.json("interesting", "g", "--vertex-table", "t", "--kmax", 2, "--null", "er",
                          "--samples", 59, "--json")["er"]["rules"]
        tested = [rule for rule in found if rule["q_value"] is not None]
        # Corrected only for the rules that were tested, some would be.
        p_values = sorted(rule["p_value"] for rule in tested)
        self.assertLess(min(p * len(tested) / rank for rank, p in enumerate(p_values, 1)), 0.05)
        self.assertGreater(min(rule["q_value"] for rule in tested), 0.05)

    def test_the_null_graphs_own_bits_and_evidence(self):
        model = self.extract(self.graph)
        nulls = self.saved_nulls("graph.txt", 3)
        command = "interesting", model, "--against", *nulls
        found = self.json(*command, "--json")["against"]
        infos = [self.json("info", each, "--json") for each in (model, *nulls)]
        for key, (own, *others) in {
            "best": [info["bits"]["best"] for info in infos],
            "evidence": [info["evidence"]["bits"] for info in infos],
        }.items():
            expected = own, statistics.mean(others), statistics.stdev(others)
            for name, value in zip(("graph", "null_mean", "null_sd"), expected):
                self.assertAlmostEqual(found[key][name], value, delta=0.01)
        words = "Evidence: {graph:,.0f} bits, against a mean of {null_mean:,.0f} (sd {null_sd:.0f})"
        self.assertIn(words.format(**found["evidence"]), self.bugge(*command).stdout)
        skipped = self.json(*command, "--json", "--no-evidence")["against"]
        self.assertEqual(set(skipped["evidence"].values()), {None})

    def test_saved_models_come_with_the_noise_of_row_order(self):
        pairs = "".join(f"a{i} b{i}\n" for i in range(9))
        steady = self.extract(pairs, "--source", 1, "--target", 2, name="steady.bugge")
        found = self.json("interesting", steady, "--json", "--against", steady)["against"]
        self.assertEqual((found["noise"]["kl"], found["rules"][0]["reordered"]), (0, [9, 9]))
        model = self.extract(self.graph)
        command = "interesting", model, "--against", model
        found = self.json(*command, "--json", "--reorderings", 6)["against"]
        self.assertEqual((found["kl"], found["noise"]["reorderings"]), (0, 6))
        self.assertGreater(found["noise"]["kl"], 0)
        self.assertTrue(any(rule["reordered"][0] < rule["reordered"][1] for rule in found["rules"]))
        self.assertRegex(self.bugge(*command).stdout, "(?s)uses  reordered .*in 4 other orders")
        unmeasured = self.bugge(*command, "--reorderings", 0).stdout
        self.assertIn("Noise: row order alone", unmeasured)
        self.assertNotIn("reordered", unmeasured)
        self.refused(2, "without --against", "interesting", model, "--reorderings", 2)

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
        footnote = re.search("Every use joins.*", self.bugge(*command).stdout)[0]
        self.assertEqual(re.findall(r"\d+", footnote), ids)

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
        figures = [found["er"][key] for key in ("samples", "complete", "kl", "rules")]
        self.assertEqual(figures, [1, True, 0, []])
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
