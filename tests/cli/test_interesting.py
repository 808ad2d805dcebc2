"""The command interesting, and the recipes in its page of the manual."""

import json
import math
import os
import re
import statistics
import subprocess
from collections import Counter
from itertools import permutations

from common import BUGGE, EXAMPLE, HANG_SECONDS, ROOT, CommandTest

# Runs an array's tasks in turn, and then the job that depends on them.
SBATCH = """#!/bin/sh
set -eu
case "$*" in
'--parsable --array=0-3 --cpus-per-task=1 job.sh')
    for task in $(seq 0 3); do SLURM_ARRAY_TASK_ID=$task sh job.sh; done
    echo '42;cluster' ;;
'--dependency=afterok:42 --wrap='*) sh -c "${2#--wrap=}" ;;
*) exit 1 ;;
esac
"""


def canonical(rule):
    return min(
        (
            tuple(sorted((to[a], to[b]) for a, b in rule["edges"])),
            tuple(sorted(to[a] for a in rule["in"])),
            tuple(sorted(to[a] for a in rule["out"])),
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

    def test_figures_match_a_plain_calculation(self):
        model = self.extract(self.graph, "--kmax", 4)
        nulls = [
            self.extract(self.bugge("null", "er", "graph.txt", "--seed", seed).stdout, "--kmax", 4,
                         name=f"{seed}.bugge")
            for seed in range(6)
        ] + [model]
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
                "p_value": (1 + sum(count >= ours[key] for count in uses)) / 8,
            }
            for name, value in expected.items():
                self.assertAlmostEqual(rule[name], value, 6, name)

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
        self.assertRegex(headings, "rule +contribution +uses +literal +null mean +null sd +z +p +q ")
        top = "{id} {contribution:.3f} {frequency}"
        self.assertEqual(first.split()[:3], top.format(**found["rules"][0]).split())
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

    def test_models_made_with_other_options_are_refused(self):
        model = self.extract(EXAMPLE)
        for option in ("kmin 3", "kmax 5", "shortcut none", "shortcut 0", "batch 1",
                       "objective bits", "encoding appendix", "stop best"):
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

    def test_the_manual_s_recipes(self):
        page = (ROOT / "docs" / "interesting.md").read_text().replace("100", "3")
        job, *recipes = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
        self.write("job.sh", job)
        self.write("sbatch", SBATCH).chmod(0o755)
        (self.folder / "bugge").symlink_to(BUGGE)
        home = str(self.folder)
        environment = {**os.environ, "HOME": home, "PATH": f"{home}:{os.environ['PATH']}"}
        rankings = []
        for recipe in recipes:
            subprocess.run(["sh", "-ec", f"rm -rf nulls *.bugge ranking.txt\n{recipe}"], cwd=home,
                           env=environment, check=True, timeout=HANG_SECONDS)
            rankings.append((self.folder / "ranking.txt").read_text())
        parallel, slurm = rankings
        self.assertIn("Against 3 other models", parallel)
        self.assertEqual(parallel, slurm)
