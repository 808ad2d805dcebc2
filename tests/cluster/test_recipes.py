"""The recipes of docs/clusters.md, with three jobs in place of a hundred."""

import random
import re
import subprocess

import slurm
from common import BUGGE, HANG_SECONDS, ROOT, CommandTest

PAGE = (ROOT / "docs/clusters.md").read_text().replace("100", "3")
ENSEMBLE, SHARDS, PARALLEL, SLURM = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)


def molecules(count):
    """A gSpan file of labelled trees, each with one more edge. One has a label of its own."""
    draw = random.Random(1)
    for number in range(count):
        size = draw.randint(1, 12)
        yield f"t # {2 * number} {number % 2}\n"
        yield from (f"v {v} {'S' if number == 7 else draw.choice('CCN')}\n" for v in range(size))
        yield from (f"e {draw.randrange(v)} {v} 1\n" for v in range(1, size))
        yield f"e 0 {size - 1} 1\n"
    yield "t # -1\n"


class RecipeTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        cls.cluster = cls.enterClassContext(slurm.cluster())

    def setUp(self):
        super().setUp()
        self.bugge("synth", "rings", "--vertices", 150, "--rewire", 0.1, "-o", "graph.txt")
        self.write("job.sh", ENSEMBLE)
        (self.folder / "bugge").symlink_to(BUGGE)
        self.ranking = self.folder / "ranking.txt"

    def shell(self, script):
        own = {"HOME": str(self.folder), "PATH": f"{self.folder}:{self.cluster['PATH']}"}
        return subprocess.check_output(["sh", "-ec", script], cwd=self.folder, text=True,
                                       env=self.cluster | own, timeout=HANG_SECONDS)

    def submit(self):
        """Returns the state that the last job ends in."""
        job = self.shell(SLURM).split()[-1]
        slurm.wait_for(lambda: self.shell("squeue"), lambda: not self.shell("squeue -h"))
        return self.shell(f"squeue -h --states=all --jobs={job} -o %T").strip()

    def test_slurm_and_parallel_give_the_same_ranking(self):
        self.assertEqual(self.submit(), "COMPLETED")
        ranking = self.ranking.read_text()
        self.assertIn("Against 3 other models", ranking)
        self.shell(f"rm -r nulls graph.bugge ranking.txt\n{PARALLEL}")
        self.assertEqual(self.ranking.read_text(), ranking)

    def test_the_joined_shards_equal_one_run(self):
        self.write("job.sh", SHARDS)
        self.write("graphs.txt", "".join(molecules(200)))
        self.assertEqual(self.submit(), "COMPLETED")
        self.assertEqual(self.json("info", "sample.bugge", "--json")["graphs"], 20)
        whole = self.bugge("match", "sample.bugge", "graphs.txt", "--format", "csv").stdout
        rows = [row.split(",") for row in whole.splitlines()[1:]]
        self.assertEqual([row[0] for row in rows], [f'"{2 * number}"' for number in range(200)])
        self.assertGreater(sum(int(count) for row in rows for count in row[2:-1]), 200)
        self.assertEqual((self.folder / "counts.csv").read_text(), whole)
        self.shell(f"rm -r shards sample.* counts.csv\n{PARALLEL}")
        self.assertEqual((self.folder / "counts.csv").read_text(), whole)

    def test_one_failed_task_cancels_the_ranking(self):
        (self.folder / "nulls/2.tsv").mkdir(parents=True)
        self.assertEqual(self.submit(), "CANCELLED")
        self.assertFalse(self.ranking.exists())
        self.assertIn("nulls/2.tsv", self.shell("cat slurm-*_2.out"))
