"""The sources depend on each other only as docs/architecture.md says."""

import re
import subprocess
import unittest
from pathlib import Path

from common import BUGGE, ROOT

SOURCES = ROOT / "src"


def includes():
    """Pairs of a file and a header that it includes, as paths under src/ with no extension."""
    return {
        (str(path.relative_to(SOURCES).with_suffix("")), header)
        for path in SOURCES.rglob("*.[ch]*")
        for header in re.findall(r'^#include "(\w+/[\w/]+)\.h"', path.read_text(), re.MULTILINE)
    }


def calls():
    """Pairs of a file and another whose function or data it refers to, from the built objects."""
    objects = {
        str(Path(BUGGE).parent / f"{path.relative_to(ROOT)}.o"): str(path.relative_to(SOURCES))
        for path in [*SOURCES.rglob("*.c"), *SOURCES.rglob("*.cc")]
        if path.name != "aligned_alloc.c"  # It stands in for the C library's.
    }
    listing = subprocess.run(["nm", "-APg", *objects], capture_output=True, text=True, check=True)
    symbols = [
        (objects[path].split(".")[0], name, kind)
        for path, name, kind in re.findall(r"^(.+): (\S+) (\S)", listing.stdout, re.MULTILINE)
    ]
    homes = {name: file for file, name, kind in symbols if kind != "U"}
    return {(file, homes[name]) for file, name, kind in symbols if kind == "U" and name in homes}


def folder(file):
    return file.split("/")[0]


class Layout(unittest.TestCase):
    def test_each_folder_uses_only_those_above_it(self):
        page = (ROOT / "docs" / "architecture.md").read_text()
        order = re.findall(r"^\| `src/(\w+)/` \|", page, re.MULTILINE)
        self.assertCountEqual(order, [path.name for path in SOURCES.iterdir() if path.is_dir()])
        for file, used in includes() | calls():
            self.assertLessEqual(
                order.index(folder(used)), order.index(folder(file)), f"{file} uses {used}"
            )

    def test_no_two_files_call_each_other(self):
        pairs = calls()
        self.assertIn(("write/marking", "read/written"), pairs)
        self.assertEqual({(a, b) for a, b in pairs if a < b and (b, a) in pairs}, set())

    def test_the_command_uses_only_the_public_header(self):
        self.assertEqual({folder(b) for a, b in includes() if folder(a) == "cli"}, {"cli"})

    def test_what_is_written_depends_on_no_guess_of_the_reader(self):
        def used_by(files):
            return {b for a, b in includes() if a.startswith(files) and folder(b) == "read"}

        contract = ("read/written", "read/spelling", "read/lists", "read/rows")
        self.assertEqual(used_by(("write/", *contract)), set(contract))
