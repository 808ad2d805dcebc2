"""What the command-level tests share. They run the program that $BUGGE names."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUGGE = os.path.abspath(os.environ.get("BUGGE", ROOT / "build" / "bugge"))
SANITIZED = bool(os.environ.get("SANITIZE"))
EXAMPLE = "a b\nb c\nb d\nc d\nd f\ne d\n"
HANG_SECONDS = 120


def parse_graph(text):
    """The vertices and edges of a graph that the program wrote with plain names."""
    rows = [line.split("\t") for line in text.splitlines() if not line.startswith("#")]
    return {name for row in rows for name in row}, {tuple(row) for row in rows if len(row) == 2}


class CommandTest(unittest.TestCase):
    """Each test runs the program in an empty folder of its own, self.folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def bugge(self, *arguments, status=0, **how):
        """Runs the program and checks its exit status. `how` goes to subprocess.run."""
        usual = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        if "input" not in how:
            usual["stdin"] = subprocess.DEVNULL
        command = [BUGGE, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, timeout=HANG_SECONDS, **{**usual, **how})
        self.assertEqual(done.returncode, status, f"{command}: {done.stderr}")
        return done

    def json(self, *arguments, **how):
        return json.loads(self.bugge(*arguments, **how).stdout)

    def refused(self, status, words, *arguments, **how):
        """The command fails with one line that holds `words`, and leaves no output."""
        before = self.files()
        done = self.bugge(*arguments[:1], "--quiet", *arguments[1:], status=status, **how)
        self.assertRegex(done.stderr, r"\Abugge: [^\n]+\n\Z")
        self.assertIn(words, done.stderr)
        self.assertFalse(done.stdout)
        self.assertEqual(self.files(), before)
        return done

    def extract(self, graph, *options, name="model.bugge"):
        """Extracts from the text of a graph, and returns the model's path."""
        self.bugge("extract", "-", "-o", name, *options, input=graph)
        return self.folder / name
