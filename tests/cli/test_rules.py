"""bugge rules and bugge report."""

import csv
import io
import json
from xml.etree import ElementTree

from common import EXAMPLE, CommandTest
from names import AWKWARD, awkward_graph, spelt_out, unquoted
from pictures import SVG, drawn_by_dot, texts

FORMATS = ("text", "json", "csv", "dot", "svg")
HEADINGS = ["rule", "uses", "literal", "of steps", "edits", "bits saved", "evidence",
            "one vertex becomes"]


class RulesTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.graph = self.bugge("synth", "lattice", "--vertices", 150, "--rewire", 0.2).stdout
        self.model = self.extract(self.graph, "--kmax", 5)
        self.rules = self.json("rules", self.model, "--format", "json")["rules"]

    def shown(self, form, *options):
        return self.bugge("rules", self.model, "--format", form, *options).stdout

    def listed(self, *options):
        return self.json("rules", self.model, "--json", *options)["rules"]

    def test_the_running_example_reads_without_a_legend(self):
        self.extract(EXAMPLE, "--kmax", 2, "--shortcut", "none", "--batch", 1)
        heading, row = self.shown("text").splitlines()
        self.assertEqual(heading.split("  "), HEADINGS)
        words = "b->a; outside edges attach to a"
        self.assertRegex(row, rf"^ +0 +5 +2 +100\.0% +1 +-\d+ +\d+  {words}$")

    def test_rules_come_most_frequent_first(self):
        exported = self.json("export", self.model)
        expected = sorted(exported["rules"], key=lambda rule: (-rule["frequency"], rule["id"]))
        self.assertGreater(len(expected), 3)
        text = self.shown("text")
        for rule, wanted in zip(self.rules, expected, strict=True):
            self.assertAlmostEqual(rule.pop("share"), rule["frequency"] / len(exported["steps"]), 5)
            self.assertIn(f"  {rule.pop('text')}\n", text)
            self.assertEqual(rule, wanted)

    def test_sort_orders_by_its_key_then_by_uses_and_id(self):
        for word, key in ("uses", "frequency"), ("bits", "bits_saved"), ("size", "size"):
            order = sorted(self.rules, key=lambda r: (-r[key], -r["frequency"], r["id"]))
            self.assertEqual(self.listed("--sort", word), order)
            self.assertEqual(self.listed("--sort", word, "--top", 2), order[:2])

    def test_only_keeps_the_rules_that_it_names(self):
        first, _, third, *_ = self.rules
        only = f"{third['id']}, {first['id']},{third['id']}"
        self.assertEqual(self.listed("--only", only), [first, third])
        self.assertEqual(self.listed("--only", only, "--top", 1), [first])
        self.assertIn(f"and {len(self.rules) - 2} more rule", self.shown("text", "--only", only))
        sheet = ElementTree.fromstring(self.shown("svg", "--only", third["id"]))
        self.assertEqual([e.get("id") for e in sheet.findall(SVG + "svg")], [f"rule_{third['id']}"])
        for bad in "0,", ",0", "0 1", "-1", "0-3", "one":
            self.refused(2, "--only takes rule ids", "rules", self.model, f"--only={bad}")
        for missing in len(self.rules), 2**32, 10**30:
            self.refused(1, "has no rule", "rules", self.model, "--only", f"0,{missing}")
        self.refused(2, "--only", "rules", self.model, "--only", 0, "--occurrences", 0)

    def test_at_counts_a_prefix_of_the_steps(self):
        info = self.json("info", self.model, "--json")
        self.assertTrue(0 < info["best_steps"] < info["steps"])
        steps = self.json("export", self.model)["steps"]
        saved = {}
        for at, count in ("best", info["best_steps"]), ("end", len(steps)), (7, 7), (0, 0):
            expected, groups = {}, set()
            for step in steps[:count]:
                uses, literal, edits = expected.get(step["rule"], (0, 0, 0))
                literal += groups.isdisjoint(step["members"])
                expected[step["rule"]] = uses + 1, literal, edits + len(step["edits"])
                groups.add(step["into"])
            rules = self.listed("--at", at)
            found = {r["id"]: (r["frequency"], r["literal"], r["edits"]) for r in rules}
            self.assertEqual(found, expected)
            for rule in rules:
                uses = json.loads(self.shown("json", "--at", at, "--occurrences", rule["id"]))
                self.assertEqual(len(uses["occurrences"]), rule["frequency"])
            saved[at] = sum(rule["bits_saved"] for rule in rules)
        lost = info["bits"]["final"] - info["bits"]["best"]
        self.assertEqual(saved["best"] - saved["end"], lost)
        self.assertEqual(self.listed("--at", 0, "--only", 0)[0]["share"], 0)
        self.refused(2, "past the end", "rules", self.model, "--at", len(steps) + 1)

    def test_every_format_lists_the_top_rules(self):
        top = self.rules[:3]
        ids = [str(rule["id"]) for rule in top]
        self.assertEqual(self.json("rules", self.model, "--json", "--top", 3)["rules"], top)
        lines = self.shown("text", "--top", 3).splitlines()
        self.assertEqual([line.split()[0] for line in lines[1:-1]], ids)
        self.assertIn(f"and {len(self.rules) - 3} more rule", lines[-1])
        rows = csv.DictReader(io.StringIO(self.shown("csv", "--top", 3)))
        for row, rule in zip(rows, top, strict=True):
            for key in ("id", "size", "frequency", "literal", "share", "edits", "bits_saved"):
                self.assertEqual(float(row[key]), rule[key])
            self.assertEqual(len(row["edges"].split()), len(rule["edges"]))
            self.assertEqual(row["in"].split(), ["abcdefgh"[i] for i in rule["in"]])
        sheet = ElementTree.fromstring(self.shown("svg", "--top", 3))
        self.assertEqual([part.get("id")[5:] for part in sheet.findall(SVG + "svg")], ids)
        graphs = drawn_by_dot(self.shown("dot", "--top", 3))
        self.assertEqual([graph.findtext(f"*/{SVG}title")[5:] for graph in graphs], ids)

    def test_mutual_edges_are_one_line_and_boundary_edges_are_red(self):
        self.extract("a b\nb a\nb c\nc b\nc d\nd c\n", "--kmax", 2)
        graph = drawn_by_dot(self.shown("dot", "--top", 1))[0]
        edges = [
            (part.find(SVG + "path").get("stroke"), len(part.findall(SVG + "polygon")))
            for part in graph.iterfind(".//*[@class='edge']")
        ]
        self.assertEqual(sorted(edges), [("black", 2)] + 4 * [("red", 1)])

    def test_occurrences_replay_the_derivation(self):
        uses = []
        for rule in self.rules:
            listed = self.json("rules", self.model, "--json", "--occurrences", rule["id"])
            self.assertEqual(len(listed["occurrences"]), rule["frequency"])
            uses += [(use["step"], use, rule) for use in listed["occurrences"]]
        edges = {tuple(line.split("\t")) for line in self.graph.splitlines() if "\t" in line}
        groups = {}
        for step, use, rule in sorted(uses):
            ends = [edit[end] for edit in use["edits"] for end in ("source", "target")]
            for vertex in use["members"] + ends:
                known = groups.get(vertex["name"], (1, None))
                self.assertEqual((vertex["size"], vertex["from_step"]), known)
            for edit in use["edits"]:
                edge = edit["source"]["name"], edit["target"]["name"]
                self.assertEqual(edit["action"], "removed" if edge in edges else "added")
                edges ^= {edge}
            names = [member["name"] for member in use["members"]]
            inner = {(names[u], names[v]) for u, v in rule["edges"]}
            self.assertEqual({edge for edge in edges if set(edge) <= set(names)}, inner)
            edges = {tuple(use["into"] if v in names else v for v in e) for e in edges - inner}
            groups[use["into"]] = sum(member["size"] for member in use["members"]), step
        self.assertEqual(edges, set())

    def test_top_limits_occurrences(self):
        rule = self.rules[0]
        text = self.shown("text", "--occurrences", rule["id"], "--top", 2)
        self.assertEqual(text.count("\nstep "), 2)
        self.assertIn(f"and {rule['frequency'] - 2} more use", text)

    def test_names_stay_text(self):
        self.extract(awkward_graph(), "--kmax", 3)
        ids = [rule["id"] for rule in self.json("rules", self.model, "--json")["rules"]]
        out = {form: [self.shown(form, "--occurrences", i) for i in ids] for form in FORMATS}
        rows = [row for text in out["csv"] for row in csv.DictReader(io.StringIO(text))]
        self.assertEqual({row["name"].removeprefix("'") for row in rows}, set(AWKWARD))
        self.assertFalse([row for row in rows if row["name"].startswith(("=", "@"))])
        views = {
            "text": out["text"],
            "svg": [line for text in out["svg"] for line in texts(ElementTree.fromstring(text))],
            "dot": [line for tree in drawn_by_dot("".join(out["dot"])) for line in texts(tree)],
        }
        for form, lines in views.items():
            for name in AWKWARD:
                self.assertIn(spelt_out(name), unquoted(lines), form)

    def test_a_model_without_rules(self):
        self.extract("a a\nb b\n")
        self.assertIn("no rules", self.shown("text"))
        self.assertEqual(self.json("rules", self.model, "--json"), {"rules": []})
        self.assertEqual(texts(ElementTree.fromstring(self.shown("svg"))), [])
        self.assertIn("no rules", self.bugge("report", self.model, "-o", "-").stdout)
        self.refused(1, "no rule 0", "rules", self.model, "--occurrences", 0)

    def test_a_missing_rule_or_damaged_model_gives_no_output(self):
        missing = len(self.rules)
        for form in FORMATS:
            arguments = "rules", self.model, "--format", form, "--occurrences", missing
            self.refused(1, f"no rule {missing}", *arguments)
        self.write("cut.bugge", self.model.read_bytes()[:-9])
        for command in ("rules", "report", "generate"):
            self.refused(1, "cut.bugge", command, "cut.bugge", "-o", "result")

    def test_a_missing_or_broken_graphviz_is_named(self):
        path = {"PATH": str(self.folder)}
        for script, words in [
            (None, "install the package graphviz"),
            ("echo 'Error: no plugin' >&2; exit 3", "status 3: Error: no plugin"),
            ("echo 'node a 1 1 '; echo stop", "incomplete layout"),
            ("echo 'Layout type: circo not recognized' >&2; exit 1", "libgvplugin-neato-layout8"),
            ("kill -KILL $$", "signal 9"),
        ]:
            if script:
                self.write("dot", f"#!/bin/sh\n{script}\n").chmod(0o755)
            self.refused(1, words, "rules", self.model, "--format", "svg", env=path)
            self.refused(1, words, "report", self.model, "-o", "page.html", env=path)
        self.bugge("rules", self.model, "--format", "dot", env=path)

    def test_the_report_is_self_contained(self):
        page = self.bugge("report", self.model, "-o", "-", "--title", "<Lattice>").stdout
        self.assertIn("<h1>&lt;Lattice&gt;</h1>", page)
        shortest = self.listed("--at", "best")
        self.assertEqual(page.count('<tr id="rule_'), len(shortest))
        self.assertNotRegex(page, r"https?:|src=|url\(|@import")
        page = self.bugge("report", self.model, "-o", "-", "--top", 1).stdout
        self.assertIn(f"the first 1 of {len(shortest)} rules", page)

    def test_the_report_has_significance_when_it_is_asked_for(self):
        report = "report", self.model, "-o", "-"
        self.assertNotIn('id="significance"', self.bugge(*report).stdout)
        page = self.bugge(*report, "--significance", "--samples", 3).stdout
        self.assertRegex(page, r'(?s)id="significance".*swap.*3 samples')
        self.refused(2, "only with --significance", *report, "--samples", 3)
        stopped = self.bugge(*report, "--significance", "--time-limit", 0.000001, status=3)
        self.assertTrue(stopped.stdout.endswith("</html>\n"))
