"""The recipes of docs/clusters.md, with three null graphs in place of a hundred."""

import re
import subprocess

import slurm
from common import BUGGE, HANG_SECONDS, ROOT, CommandTest

PAGE = (ROOT / "docs/clusters.md").read_text().replace("100", "3")
JOB, PARALLEL, SLURM = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)


class RecipeTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        cls.cluster = cls.enterClassContext(slurm.cluster())

    def setUp(self):
        super().setUp()
        self.bugge("synth", "rings", "--vertices", 150, "--rewire", 0.1, "-o", "graph.txt")
        self.write("job.sh", JOB)
        (self.folder / "bugge").symlink_to(BUGGE)
        self.ranking = self.folder / "ranking.txt"

    def shell(self, script):
        own = {"HOME": str(self.folder), "PATH": f"{self.folder}:{self.cluster['PATH']}"}
        return subprocess.check_output(["sh", "-ec", script], cwd=self.folder, text=True,
                                       env=self.cluster | own, timeout=HANG_SECONDS)

    def submit(self):
        """Returns the state that the ranking job ends in."""
        job = self.shell(SLURM).split()[-1]
        slurm.wait_for(lambda: self.shell("squeue"), lambda: not self.shell("squeue -h"))
        return self.shell(f"squeue -h --states=all --jobs={job} -o %T").strip()

    def test_slurm_and_parallel_give_the_same_ranking(self):
        self.assertEqual(self.submit(), "COMPLETED")
        ranking = self.ranking.read_text()
        self.assertIn("Against 3 other models", ranking)
        self.shell(f"rm -r nulls graph.bugge ranking.txt\n{PARALLEL}")
        self.assertEqual(self.ranking.read_text(), ranking)

    def test_one_failed_task_cancels_the_ranking(self):
        (self.folder / "nulls/2.tsv").mkdir(parents=True)
        self.assertEqual(self.submit(), "CANCELLED")
        self.assertFalse(self.ranking.exists())
        self.assertIn("nulls/2.tsv", self.shell("cat slurm-*_2.out"))
