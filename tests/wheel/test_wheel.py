"""Installs the Python package into new environments, and uses it away from the sources."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
(WHEEL,) = Path(os.environ["WHEELS"]).glob("*.whl")
CARRIED = ("libbliss", "libgmp", "libgomp", "libutf8proc")
USE = """
import bugge
assert bugge.extract([(v // 2, v) for v in range(2, 64)], kmax=3, threads=2).rules[0].size == 3
print(open("/proc/self/maps").read())
"""


class WheelTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.bin = self.folder / "bin"
        self.succeed(sys.executable, "-m", "venv", self.folder)

    def attempt(self, *command, **environment):
        return subprocess.run(command, cwd=self.folder, env=os.environ | environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def succeed(self, *command, **environment):
        done = self.attempt(*command, **environment)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def use(self):
        """Returns the files that Python mapped."""
        self.assertIn("bits", self.succeed(self.bin / "bugge", "extract",
                                           ROOT / "datasets/example.txt"))
        return set(self.succeed(self.bin / "python", "-c", USE).split())

    @unittest.skipUnless((ROOT / ".git").exists(), "these sources are not a clone")
    def test_from_a_git_url(self):
        self.succeed(self.bin / "pip", "install", f"git+{ROOT.as_uri()}", CFLAGS="-O0")
        self.assertIn(str(next(self.folder.rglob("libbugge.so"))), self.use())

    def clone(self):
        sources = self.folder / "clone"
        shutil.copytree(ROOT, sources, ignore=shutil.ignore_patterns("build", ".git", ".venv"))
        return sources

    def test_an_editable_install_follows_the_clone(self):
        sources = self.clone()
        self.succeed(self.bin / "pip", "install", "-e", sources, CFLAGS="-O0")
        self.assertIn(str((sources / "build/libbugge.so").resolve()), self.use())
        with open(sources / "python/bugge/__init__.py", "a") as source:
            source.write("print('edited')\n")
        self.assertEqual(self.succeed(self.bin / "python", "-c", "import bugge"), "edited\n")

    def test_uv_runs_in_a_clone(self):
        sources = self.clone()
        self.succeed(self.bin / "pip", "install", "uv")
        said = self.succeed(self.bin / "uv", "run", "--directory", sources, "--python",
                            sys.executable, "python", "-c", USE, CFLAGS="-O0")
        self.assertIn(str((sources / "build/libbugge.so").resolve()), said.split())

    def test_without_bliss_one_line_names_its_package(self):
        failed = self.attempt(self.bin / "pip", "install", ROOT, BLISS_CFLAGS="-nostdinc++")
        self.assertNotEqual(failed.returncode, 0)
        self.assertRegex(failed.stdout, r"\[1 lines of output\]\n.*names\): libbliss-dev\.")

    def test_the_wheel_uses_only_its_own_libraries(self):
        self.succeed(self.bin / "pip", "install", WHEEL)
        (program,) = self.folder.rglob("bugge.scripts/bugge")
        linked = {word for word in self.succeed("ldd", program).split() if "/" in word}
        for files, libraries in ((self.use(), CARRIED), (linked, (*CARRIED, "libjemalloc"))):
            for library in libraries:
                folders = {Path(file).parent.name for file in files if f"/{library}" in file}
                self.assertEqual(folders, {"bugge.libs"}, library)

    def test_the_wheel_has_the_terms_of_what_it_carries(self):
        wheel = zipfile.Path(WHEEL)
        (licences,) = (part / "licenses" for part in wheel.iterdir() if "dist-info" in part.name)
        notice = (licences / "NOTICE").read_text()
        for library in (wheel / "bugge.libs").iterdir():
            self.assertIn(f"{library.name}: ", notice)
        (bliss,) = (part for part in licences.iterdir() if "bliss" in part.name)
        self.assertLessEqual({"copyright", "LGPL-3", "GPL-3"}, {f.name for f in bliss.iterdir()})
