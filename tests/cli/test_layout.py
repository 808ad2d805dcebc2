"""The sources depend on each other only as docs/architecture.md says."""

import re
import unittest

from common import ROOT

SOURCES = ROOT / "src"


def includes():
    """Pairs of a file and a header that it includes, as paths under src/ with no extension."""
    return {
        (str(path.relative_to(SOURCES).with_suffix("")), header)
        for path in SOURCES.rglob("*.[ch]*")
        for header in re.findall(r'^#include "(\w+/[\w/]+)\.h"', path.read_text(), re.MULTILINE)
    }


def folder(file):
    return file.split("/")[0]


class Layout(unittest.TestCase):
    def test_each_folder_uses_only_those_above_it(self):
        page = (ROOT / "docs" / "architecture.md").read_text()
        order = re.findall(r"^\| `src/(\w+)/` \|", page, re.MULTILINE)
        self.assertCountEqual(order, [path.name for path in SOURCES.iterdir() if path.is_dir()])
        for file, header in includes():
            self.assertLessEqual(
                order.index(folder(header)), order.index(folder(file)), f"{file} uses {header}"
            )

    def test_no_two_files_include_each_other(self):
        pairs = includes()
        self.assertEqual({(a, b) for a, b in pairs if a < b and (b, a) in pairs}, set())

    def test_the_command_uses_only_the_public_header(self):
        self.assertEqual({folder(b) for a, b in includes() if folder(a) == "cli"}, {"cli"})

    def test_what_is_written_depends_on_no_guess_of_the_reader(self):
        def used_by(files):
            return {b for a, b in includes() if a.startswith(files) and folder(b) == "read"}

        contract = ("read/written", "read/spelling", "read/lists", "read/rows")
        self.assertEqual(used_by(("write/", *contract)), set(contract))
