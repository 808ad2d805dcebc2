"""extract, decode, export, info and count on good input."""

import json
import random

from common import EXAMPLE, CommandTest, parse_graph

PAPER = ("--kmax", 2, "--shortcut", "none", "--batch", 1)


class Extract(CommandTest):
    def test_the_running_example(self):
        summary = self.json("extract", "-", *PAPER, "--threads", 3, "--json", input=EXAMPLE)
        self.assertEqual(self.files(), [])
        self.assertEqual(summary["bits"], {"original": 35, "final": 53, "best": 35})
        counts = [summary[key] for key in ("vertices", "edges", "rules", "steps", "edits")]
        self.assertEqual(counts, [6, 6, 1, 5, 1])
        self.assertEqual((summary["complete"], summary["threads"]), (True, 3))
        seconds = summary["seconds"]
        self.assertGreater(seconds["total"], seconds["read"] + seconds["extract"])
        self.assertTrue(0 < seconds["serial"] <= seconds["extract"])

    def test_the_summary_for_people_ends_with_the_top_rules(self):
        text = self.bugge("extract", "-", *PAPER, "-o", "m", input=EXAMPLE).stdout
        self.assertIn("1 rule, 5 steps, 1 edit\n", text)
        self.assertIn("Shortest  35 bits (100.0% of the input), with no step\n", text)
        self.assertIn("5 more steps add 18 bits, which makes 53 (151.4%) at the end\n", text)
        self.assertTrue(text.endswith("in all the steps:\n" + self.bugge("rules", "m").stdout))

    def test_the_summary_ranks_the_shortest_description_by_bits_saved(self):
        self.bugge("synth", "lattice", "--vertices", 900, "--rewire", 0.1, "-o", "g")
        text = self.bugge("extract", "g", "-o", "m").stdout
        info = self.json("info", "m", "--json")
        self.assertIn(f"after the first {info['best_steps']} steps\n", text)
        self.assertIn(f"Past it   {info['steps'] - info['best_steps']} more steps add", text)
        table = self.bugge("rules", "m", "--sort", "bits", "--at", "best", "--top", 5).stdout
        self.assertTrue(text.endswith("of the shortest description:\n" + table))

    def test_a_grammar_that_saves_little_says_so(self):
        def summary(graph, *options):
            return self.bugge("extract", "-", *options, input=graph).stdout

        tree = self.bugge("synth", "tree", "--vertices", 300).stdout
        self.assertNotIn("The grammar saves", summary(tree))
        rng = random.Random(1)
        noise = "".join(f"x{rng.randrange(60)} x{rng.randrange(60)}\n" for _ in range(300))
        self.assertRegex(summary(noise), "saves nothing.*\n +Try --objective bits")
        leaves = "".join(f"x0 leaf{i}\n" for i in range(30))
        self.assertRegex(summary(noise + leaves), "saves little.*\n +Try --objective bits")
        for text in summary(noise, "--objective", "bits"), summary(EXAMPLE):
            self.assertIn("The grammar saves", text)
            self.assertNotIn("Try --objective bits", text)
        stopped = self.bugge("extract", "-", "--time-limit", 0.000001, input=noise, status=3)
        self.assertNotIn("saves", stopped.stdout)

    def test_info_repeats_the_summary(self):
        options = "--kmin 3 --kmax 4 --batch 2 --encoding appendix --json".split()
        summary = self.json("extract", "-", "-o", "m", *options, input=EXAMPLE)
        del summary["threads"], summary["seconds"]
        self.assertEqual(self.json("info", "m", "--json"), {"format": "model", **summary})
        self.assertIn("kmin 3, kmax 4, shortcut 1, batch 2", self.bugge("info", "m").stdout)

    def test_info_on_a_graph(self):
        graph = EXAMPLE + "a a\na b\n"
        expected = {"format": "edges", "vertices": 6, "edges": 6, "self_loops": 1, "repeated": 1}
        expected |= {"undirected": False, "vertex_labels": 0, "edge_labels": 0}
        expected |= {"graphs": 1, "classes": 0}
        self.assertEqual(self.json("info", "-", "--json", input=graph), expected)
        text = self.bugge("info", "-", input=graph).stdout
        self.assertIn("6 vertices, 6 edges, 1 self-loop", text)

    def test_decoding_gives_the_input_back_at_every_thread_count(self):
        made = self.bugge("synth", "lattice", "--vertices", 1500, "--rewire", 0.1).stdout
        for graph in made + "7\t7\nalone\n", "a\ta\n", "a\tb\n":
            files = {self.extract(graph, "--threads", n).read_bytes() for n in (1, 2, 5)}
            self.assertEqual(len(files), 1)
            decoded = self.bugge("decode", "model.bugge").stdout
            self.assertEqual(parse_graph(decoded), parse_graph(graph))

    def test_a_graph_with_no_vertices(self):
        self.extract(self.bugge("synth", "tree", "--vertices", 0).stdout)
        self.assertEqual(parse_graph(self.bugge("decode", "model.bugge").stdout), (set(), set()))
        self.assertEqual(self.json("export", "model.bugge")["vertices"], [])

    def test_export(self):
        self.extract(EXAMPLE + "f f\n", *PAPER)
        model = self.json("export", "model.bugge")
        self.assertEqual((model["version"], model["vertices"]), (1, list("abcdfe")))
        self.assertEqual((model["self_loops"], model["remainder"]), ([4], []))
        (rule,) = model["rules"]
        target = [rule["edges"][0][1]]
        self.assertEqual((rule["in"], rule["out"], rule["frequency"]), (target, target, 5))
        self.assertEqual(sum(len(step["edits"]) for step in model["steps"]), 1)
        absorbed = {v for step in model["steps"] for v in step["members"] if v != step["into"]}
        self.assertEqual(len(absorbed), 5)

    def test_a_model_on_standard_output_moves_the_summary(self):
        saved = self.extract(EXAMPLE).read_bytes()
        for path in "-", "/dev/stdout":
            command = ("extract", "-", "--json", "-o", path)
            done = self.bugge(*command, input=EXAMPLE.encode(), encoding=None)
            self.assertEqual(done.stdout, saved)
            self.assertEqual(json.loads(done.stderr.splitlines()[-1])["vertices"], 6)
        decoded = self.bugge("decode", "-", input=saved, encoding=None).stdout.decode()
        self.assertEqual(parse_graph(decoded), parse_graph(EXAMPLE.replace(" ", "\t")))

    def test_stats(self):
        self.bugge("synth", "lattice", "--vertices", 5000, "--rewire", 0.1, "-o", "g")
        stats = self.json("extract", "g", "--stats", "--json")["stats"]
        for key in "rounds", "sets", "occurrences":
            self.assertGreater(stats[key], 0)
        self.assertLessEqual(stats["canonical_forms"], stats["occurrences"])
        self.assertEqual(list(stats["projected_speedup"]), ["8", "16", "32", "64"])
        self.assertGreater(sum(phase["work_seconds"] for phase in stats["phases"]), 0)
        self.assertIn("a projection", self.bugge("extract", "g", "--stats").stdout)

    def test_count(self):
        counts = self.json("count", "-", "--kmax", 3, "--json", input=EXAMPLE)
        self.assertEqual(counts, {"sets": {"2": 6, "3": 8}, "complete": True})
        star = "".join(f"hub {leaf}\n" for leaf in range(100))
        text = self.bugge("count", "-", "--kmin", 3, "--kmax", 3, input=star).stdout
        self.assertEqual(text.splitlines()[1].split(), ["3", "4,950"])
