"""What the commands say of evidence, and how they treat a model that sought it."""

import csv
import io
import json
import re

from common import CommandTest, parse_graph

SEEK = "--objective", "evidence"


class Evidence(CommandTest):
    def setUp(self):
        super().setUp()
        self.bugge("synth", "planted", "--vertices", 600, "--rule-size", 4, "--rule-edges", 7,
                   "--strays", 200, "-o", "planted")
        self.bugge("synth", "skewed", "--vertices", 600, "-o", "random")

    def test_every_command_gives_the_same_figures(self):
        told = self.json("extract", "planted", "--kmax", 4, "-o", "m", "--json")
        evidence, exported = told["evidence"], self.json("export", "m")
        self.assertEqual(self.json("info", "m", "--json")["evidence"], evidence)
        self.assertEqual(exported["evidence"], evidence)
        self.assertAlmostEqual(evidence["degrees"] - evidence["grammar"], evidence["bits"], 2)
        self.assertIn("evidence", told["seconds"])
        shares = {rule["id"]: rule["evidence"] for rule in exported["rules"]}
        self.assertAlmostEqual(sum(shares.values()), evidence["bits"], 1)
        ranked = self.json("rules", "m", "--sort", "evidence", "--json")["rules"]
        self.assertEqual([rule["evidence"] for rule in ranked], sorted(shares.values())[::-1])
        rows = csv.DictReader(io.StringIO(self.bugge("rules", "m", "--format", "csv").stdout))
        self.assertEqual({int(row["id"]): float(row["evidence"]) for row in rows}, shares)
        text = self.bugge("info", "m").stdout
        self.assertIn(f"Evidence  {evidence['bits']:,.0f} bits shorter than the degrees", text)
        self.assertNotIn("no better", text)

    def test_no_evidence_is_said_with_the_flag_to_try(self):
        for options, advice in ((), ["--objective evidence"]), (SEEK, ["--kmax 8"]), (
            (*SEEK, "--kmax", 8), []
        ):
            text = self.bugge("extract", "random", *options).stdout
            self.assertIn("Evidence  none: ", text)
            self.assertIn("describes the graph no better than its degrees do.", text)
            self.assertEqual(re.findall(r"Try (--objective evidence|--kmax 8)", text), advice)

    def test_the_count_can_be_skipped(self):
        told = self.json("extract", "planted", "-o", "m", "--json", "--no-evidence")
        self.assertIsNone(told["evidence"])
        self.assertIn("not counted", self.bugge("info", "m", "--no-evidence").stdout)
        self.assertNotIn("evidence", self.bugge("rules", "m", "--no-evidence").stdout)
        self.refused(2, "exclude each other", "rules", "m", "--no-evidence", "--sort", "evidence")

    def test_a_limit_that_stops_a_large_extraction_leaves_the_count_for_later(self):
        self.bugge("synth", "tree", "--vertices", 140000, "-o", "tree")
        done = self.bugge("extract", "tree", "-o", "m", "--memory-limit", "1M", "--json", status=3)
        self.assertIn("memory limit", done.stderr)
        self.assertIsNone(json.loads(done.stdout)["evidence"])
        self.assertGreater(self.json("info", "m", "--json")["evidence"]["degrees"], 140000)

    def test_the_count_has_jobs_of_its_own_in_a_trace(self):
        self.bugge("synth", "tree", "--vertices", 20000, "-o", "tree")
        self.bugge("extract", "tree", "--kmax", 2, "--trace", "trace.json")
        events = json.loads((self.folder / "trace.json").read_text())["traceEvents"]
        self.assertGreater(sum(event["name"] == "evidence" for event in events), 4)

    def test_views_of_a_model_that_sought_evidence_lead_with_it_and_use_every_step(self):
        text = self.bugge("extract", "planted", *SEEK, "-o", "m").stdout
        self.assertEqual(self.json("info", "m", "--json")["options"]["objective"], "evidence")
        self.assertRegex(text, "\nEvidence  .*\nPaper     ")
        table = self.bugge("rules", "m", "--sort", "evidence", "--top", 5).stdout
        self.assertTrue(text.endswith("Rules by evidence, in all the steps:\n" + table))
        self.assertEqual(self.bugge("rules", "m", "--top", 5).stdout, table)
        self.assertIn("bits of evidence", self.bugge("rules", "m", "--format", "dot").stdout)
        for command in "groups", "decode", "rules":
            best, end = (self.bugge(command, "m", "--at", at).stdout for at in ("best", "end"))
            self.assertEqual(best, end)

    def test_generate_keeps_the_degrees_and_redraws(self):
        self.bugge("extract", "random", *SEEK, "-o", "m")
        number = {name: str(i) for i, name in enumerate(self.json("export", "m")["vertices"])}
        _, edges = parse_graph(self.bugge("decode", "m").stdout)
        edges = {(number[u], number[v]) for u, v in edges}
        _, drawn = parse_graph(self.bugge("generate", "m").stdout)
        for end in 0, 1:
            self.assertCountEqual([edge[end] for edge in drawn], [edge[end] for edge in edges])
        self.assertLess(len(drawn & edges), 0.7 * len(edges))

    def test_the_objective_is_a_section_that_an_older_reader_refuses_by_name(self):
        self.bugge("extract", "planted", *SEEK, "-o", "m")
        data = (self.folder / "m").read_bytes()
        head = data.index(b"HEAD") + 12
        self.assertEqual(data[head + 48:head + 56], bytes(8))
        self.assertEqual(data[head + 80:head + 92], b"EVID" + bytes(8))
